"""Small flows with something added: a memory, a drive or a partner."""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.family import log_uniform
from training.draws import pick, signed
from training.equations import ABS, SINE, TANH, Equations, Factor, Term
from training.flows.attractors import feedback, gyrostat, quadratic, saddle_focus, two_winged
from training.flows.circuits import quenched
from training.search import Family, search


def _small(rng: Generator) -> Equations:
    return pick(rng, (quadratic, saddle_focus, two_winged, gyrostat, feedback, quenched))(rng)


def memristive(rng: Generator) -> Equations:
    """A small flow, with a conductance that remembers what has passed through it."""
    plain = _small(rng)
    w, (i, j) = len(plain.start), rng.integers(len(plain.start), size=2).tolist()
    memory = pick(rng, ([w, w], [Factor(w, ABS)], [Factor(w, TANH)], [Factor(w, SINE)]))
    terms: list[Term] = [
        (w, log_uniform(rng, 0.2, 1.5), [i]),
        (w, -log_uniform(rng, 0.005, 0.5), [w]),
    ]
    terms.append((pick(rng, (i, j)), signed(rng, 0.05, 1), [i, *memory]))
    return replace(plain, terms=plain.terms + terms, start=np.r_[plain.start, 0.1])


def rocked(rng: Generator) -> Equations:
    """A small flow under a periodic drive."""
    plain = _small(rng)
    i = int(rng.integers(len(plain.start)))
    lever = [i] * (rng.random() < 0.4)
    return plain.under_tone(i, log_uniform(rng, 0.05, 1), log_uniform(rng, 0.15, 2), lever)


def pairs(rng: Generator) -> Family:
    """The family of one small oscillating flow and a copy at another speed, which it feels."""
    while not (unit := pick(rng, search(_small, rng))):
        pass
    return partial(_paired, unit)


def _paired(unit: Equations, rng: Generator) -> Equations:
    d, speed = len(unit.start), pick(rng, (rng.uniform(0.9, 1), log_uniform(rng, 0.1, 1)))
    terms = unit.present_terms()
    for target, size, factors in unit.present_terms():
        moved = [f + d if isinstance(f, int) else f._replace(i=f.i + d, j=f.j + d) for f in factors]
        terms.append((target + d, speed * size, moved))
    i = int(rng.integers(d))
    for target, source, size in ((i, i + d, 1.0), (i + d, i, speed * pick(rng, (0, 1)))):
        pull = size * log_uniform(rng, 0.01, 0.3)
        terms += [(target, pull, [source]), (target, -pull, [target])]
    return Equations(terms, np.r_[unit.start, 0.9 * unit.start], unit.dt, rigid=True)
