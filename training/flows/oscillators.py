"""Oscillators that are driven, coupled or fed their own past."""

from itertools import combinations

from numpy.random import Generator

from benchmarks.accuracy.family import log_uniform
from training.draws import pick, signed
from training.equations import (
    ABS,
    BELL,
    EXP,
    HILL,
    ONE,
    SINE,
    Equations,
    Factor,
    Term,
)
from training.flows.attractors import nonlinearity


def _oscillator(rng: Generator, x: int, self_sustained: bool) -> list[Term]:
    v, stiffness = x + 1, log_uniform(rng, 0.4, 2.5)
    springs: tuple[list[Term], ...] = (
        [(v, stiffness * pick(rng, (-1, 0, 1)), [x]), (v, -1.0, [x, x, x])],
        [(v, -stiffness, [x]), (v, signed(rng, 0.5, 3), nonlinearity(rng, x))],
        [(v, -stiffness, [x])]
        if self_sustained
        else [
            (v, -stiffness, [x]),
            (v, -8.0, [Factor(x, ABS, c=-1)]),
            (v, -8.0, [Factor(x, c=-1)]),
        ],
    )
    terms: list[Term] = [(x, 1.0, [v]), *pick(rng, springs)]
    if self_sustained:
        gain = log_uniform(rng, 0.1, 3)
        return [*terms, (v, gain, [v]), (v, -gain, pick(rng, ([x, x, v], [v, v, v])))]
    return [*terms, (v, -log_uniform(rng, 0.03, 0.5), [v])]


def particle(rng: Generator) -> Equations:
    """One oscillator, which cannot be chaotic: it rests in one of its wells, or keeps a cycle."""
    terms = _oscillator(rng, 0, rng.random() < 0.4)
    terms += [(1, -log_uniform(rng, 0.1, 1.5), [1])] * (rng.random() < 0.4)
    if rng.random() < 0.3:
        terms = [(0, 1.0, [1]), (1, rng.uniform(0.3, 1), [0]), (1, -1.0, [0, 0, 0])]
        terms.append((1, -log_uniform(rng, 0.2, 2.5), [1]))
    return Equations(terms, rng.normal(0, 0.7, 2), 0.1)


def self_sustained(rng: Generator) -> Equations:
    """A limit cycle in the plane."""
    return Equations(_oscillator(rng, 0, self_sustained=True), rng.normal(0, 0.7, 2), 0.1)


def wells(rng: Generator) -> Equations:
    """A damped particle in a spring that ripples, or that is stiff on one side."""
    ripple: Term = (1, signed(rng, 0.5, 1.5), [Factor(0, SINE, rng.uniform(1.5, 4), rng.normal())])
    lopsided: Term = (1, rng.uniform(0.5, 2), [Factor(0, EXP, -rng.uniform(1, 3))])
    terms: list[Term] = [(0, 1.0, [1]), pick(rng, (ripple, ripple, lopsided))]
    terms += [(1, -log_uniform(rng, 0.1, 0.6), [0]), (1, -log_uniform(rng, 0.08, 1.5), [1])]
    return Equations(terms, rng.normal(0, 0.7, 2), 0.1)


def driven(rng: Generator) -> Equations:
    """An oscillator or a pendulum under one or two drives, direct or parametric."""
    swings, drives = rng.random() < 0.25, list(range(2, pick(rng, (3, 3, 3, 4))))
    terms = _oscillator(rng, 0, rng.random() < 0.35)
    if swings:
        terms = [
            (0, 1.0, [1]),
            (1, -1.0, [Factor(0, SINE)]),
            (1, -log_uniform(rng, 0.05, 0.7), [1]),
        ]
    for phase in drives:
        lever = [Factor(0, SINE) if swings else Factor(0)] * (rng.random() < 0.25)
        terms.append((1, log_uniform(rng, 0.2, 5) / (phase - 1), [Factor(phase, SINE), *lever]))
        terms.append((phase, log_uniform(rng, 0.4, 2.5), [ONE]))
    start = rng.normal(0, 0.7, 2 + len(drives))
    return Equations(terms, start, 0.08, angles=[0] * swings + drives, drives=drives)


def coupled(rng: Generator) -> Equations:
    """Two to four oscillators, of which the first sustains itself."""
    count = pick(rng, (2, 2, 2, 3, 4))
    terms = [t for k in range(count) for t in _oscillator(rng, 2 * k, not k or rng.random() < 0.6)]
    for a, b in combinations(range(0, 2 * count, 2), 2):
        terms.append((b + 1, signed(rng, 0.05, 2), [a + pick(rng, (0, 1))]))
        terms += [(a + 1, signed(rng, 0.05, 1), [b])] * (rng.random() < 0.6)
    return Equations(terms, rng.normal(0, 0.7, 2 * count), 0.1)


def delayed(rng: Generator) -> Equations:
    """A leak, or a resonance, fed a function of its own past."""
    d = pick(rng, (1, 1, 1, 2))
    past = Factor(d, pick(rng, (SINE, BELL, HILL, ABS)), c=pick(rng, (0, rng.normal())))
    terms: list[Term] = [(d - 1, -1.0, [d - 1]), (d - 1, signed(rng, 1.3, 5), [past])]
    if past.function == ABS:
        terms[1:] = [(d - 1, -rng.uniform(1.3, 2.5), [past]), (d - 1, 1.0, [ONE])]
    if d == 2:
        terms += [(0, 1.0, [1]), (1, -rng.uniform(0.3, 1.5), [0])]
    return Equations(terms, rng.uniform(0.2, 1, d), 0.1, delay=int(log_uniform(rng, 12, 90)))
