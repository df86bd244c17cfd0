"""Populations, reactions and neurons, whose variables often spike."""

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.family import log_uniform
from training.draws import pick
from training.equations import (
    EXP,
    ONE,
    RAMP,
    SINE,
    TANH,
    Equations,
    Factor,
    Term,
)


def network(rng: Generator) -> Equations:
    """Leaky units that feed each other through a sigmoid or a sine."""
    function = pick(rng, (TANH, RAMP, RAMP, SINE))
    d = int(rng.integers(3, 6) if function == SINE else rng.integers(3, 11))
    terms: list[Term] = [(i, -log_uniform(rng, 0.1, 0.4), [i]) for i in range(d)]
    for i in range(d):
        sources = {(i + 1) % d, *rng.integers(d, size=1 if function == SINE else 3).tolist()}
        terms += [(i, rng.normal(0, 0.8), [Factor(j, function)]) for j in sorted(sources)]
    return Equations(terms, rng.normal(0, 1, d), 0.25)


def populations(rng: Generator) -> Equations:
    """A food chain in logarithms, so that its numbers spike. Two species also feel seasons."""
    d = pick(rng, (2, 2, 3))
    terms: list[Term] = [(0, 1.0, [ONE]), (0, -log_uniform(rng, 0.02, 0.3), [Factor(0, EXP)])]
    for prey in range(d - 1):
        rate, eater = log_uniform(rng, 0.4, 3) / (1 + 3 * prey), prey + 1
        # Holling's saturating response, as n / (1 + n) = (1 + tanh(ln n / 2)) / 2.
        terms += [
            (eater, rate, [Factor(prey, TANH, 0.5)]),
            (eater, rate * rng.uniform(0, 0.7), [ONE]),
        ]
        terms += [
            (prey, -0.5, [Factor(eater, EXP)]),
            (prey, 0.5, [Factor(eater, EXP), Factor(prey, TANH, 0.5)]),
        ]
    drives = [d] * (d == 2 or rng.random() < 0.3)
    for phase in drives:
        terms += [
            (0, log_uniform(rng, 0.1, 1), [Factor(phase, SINE)]),
            (phase, log_uniform(rng, 0.2, 1.2), [ONE]),
        ]
    start = rng.normal(0, 0.5, d + len(drives))
    return Equations(terms, start, 0.2, angles=drives, drives=drives, logarithmic=True)


def reactions(rng: Generator) -> Equations:
    """Three to five species under mass action, in logarithms, about a balance at one of each."""
    d = pick(rng, (3, 3, 4, 4, 5))
    while True:
        effects = rng.normal(0, 1, (d, d)) * (rng.random((d, d)) < 0.7)
        effects = effects - effects.T * rng.uniform(0.3, 1, (d, d))
        effects[np.diag_indices(d)] = rng.normal(-0.15, 0.25, d)
        roots = np.linalg.eigvals(effects)
        growing = roots[roots.real > 0]
        if len(growing) == 2 and growing[0].imag and effects.trace() < 0:
            break
    effects /= abs(growing[0])
    terms: list[Term] = [(i, -size, [ONE]) for i, size in enumerate(effects.sum(axis=1))]
    terms += [(i, size, [Factor(j, EXP)]) for (i, j), size in np.ndenumerate(effects) if size]
    # A feed, or a conversion of another species, keeps each from dying out.
    for i in range(d):
        feed = Factor(i, EXP, -1.0, j=(i + 1) % d, b=pick(rng, (0.0, 1.0)))
        terms.append((i, log_uniform(rng, 1e-4, 0.05), [feed]))
    return Equations(terms, rng.normal(0, 0.3, d), 0.08, logarithmic=True)


def outbreaks(rng: Generator) -> Equations:
    """A stock that sharp pulses drain, as in a laser or an epidemic, under a drive or feedback."""
    loss = log_uniform(rng, 0.01, 0.25)
    terms: list[Term] = [(0, 5.0, [1]), (1, 0.2, [ONE]), (1, -0.2, [Factor(0, EXP)])]
    terms += [(1, -loss, [1]), (1, -loss * rng.random(), [1, Factor(0, EXP)])]
    terms.append((0, log_uniform(rng, 1e-6, 1e-2), [Factor(0, EXP, -1.0)]))
    start = rng.normal(0, 0.2, 3)
    if rng.random() < 0.6:
        terms += [(0, log_uniform(rng, 0.2, 2), [Factor(2, SINE)])]
        terms += [(2, log_uniform(rng, 0.4, 2), [ONE])]
        return Equations(terms, start, 0.1, angles=[2], drives=[2], logarithmic=True)
    rate = log_uniform(rng, 0.05, 1.5)
    terms += [(2, -rate, [2]), (2, rate, [Factor(0, TANH, 0.5, rng.normal(-0.5, 0.7))])]
    terms.append((0, log_uniform(rng, 0.3, 6), [2]))
    return Equations(terms, start, 0.1, logarithmic=True)


def spiking(rng: Generator) -> Equations:
    """A fast cubic membrane with recovery, and a slow adaptation or a drive."""
    terms: list[Term] = [(0, -1.0, [0, 0, 0]), (0, 1.0, [1])]
    if rng.random() < 0.6:
        slow = log_uniform(rng, 0.005, 0.05)
        terms += [(0, rng.uniform(2.4, 3.3), [0, 0]), (0, -1.0, [2]), (0, rng.uniform(3, 5), [ONE])]
        terms += [(1, -rng.uniform(4, 6), [0, 0]), (1, -1.0, [1]), (2, -slow, [2])]
        terms.append((2, slow * rng.uniform(3, 5), [Factor(0, c=rng.uniform(1.3, 1.7))]))
        return Equations(terms, np.array([-1.0, -5.0, 3.0]), 0.12)
    slow = log_uniform(rng, 0.04, 0.3)
    terms += [
        (0, 1.0, [0]),
        (1, -slow, [Factor(0, c=rng.uniform(0.2, 0.7))]),
        (1, -slow * rng.random(), [1]),
    ]
    terms += [
        (0, log_uniform(rng, 0.02, 0.6), [Factor(2, SINE)]),
        (2, log_uniform(rng, 0.15, 1.5), [ONE]),
    ]
    return Equations(terms, rng.normal(0, 0.5, 3), 0.2, angles=[2], drives=[2])
