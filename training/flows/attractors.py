"""Autonomous flows of a few terms, like those of circuits and truncated fluids."""

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.family import log_uniform
from training.draws import pick, signed
from training.equations import (
    ABS,
    BELL,
    EXP,
    ONE,
    RAMP,
    SINE,
    TANH,
    Equations,
    Factor,
    Term,
)


def nonlinearity(rng: Generator, i: int) -> list[Factor | int]:
    """A function of one coordinate."""
    gain = log_uniform(rng, 1, 6)
    smooth = Factor(i, pick(rng, (SINE, TANH, RAMP, BELL)), gain, pick(rng, (0, 0, rng.normal())))
    shapes = [i, i], [i, i, i], [Factor(i, ABS)], [i, Factor(i, ABS)], [Factor(i, EXP)]
    return pick(rng, (*shapes, [smooth], [smooth], [smooth]))


def quadratic(rng: Generator) -> Equations:
    """A few linear terms round a loop, and one to three products."""
    d = pick(rng, (3, 3, 3, 3, 4, 4, 5))

    def some() -> int:
        return int(rng.random() * d)

    terms: list[Term] = [(0, 1.0, [1]), (1, -1.0, [0])] if rng.random() < 0.6 else []
    terms += [
        (i, signed(rng, 0.3, 3), [(i + 1) % d] if rng.random() < 0.6 else [some(), some()])
        for i in range(d)
    ]
    terms += [(i, -log_uniform(rng, 0.1, 3), [i]) for i in range(d) if rng.random() < 0.45]
    terms += [(some(), signed(rng, 0.1, 2), [some()]) for _ in range(pick(rng, (0, 1, 2)))]
    terms += [(some(), signed(rng, 0.3, 3), [some(), some()]) for _ in range(pick(rng, (1, 1, 2)))]
    terms += [(some(), signed(rng, 0.1, 2), [ONE])] * (rng.random() < 0.5)
    return Equations(terms, rng.normal(0, 0.3, d), 0.08)


def bent(rng: Generator) -> Equations:
    """A quadratic flow in which some products give way to corners, cubes and saturation."""
    plain = quadratic(rng)
    terms: list[Term] = []
    for target, size, factors in plain.terms:
        if len(factors) == 2 and rng.random() < 0.7:
            kept = [factors[0]] * (rng.random() < 0.6)
            factors = [*kept, *nonlinearity(rng, int(rng.integers(len(plain.start))))]
        terms.append((target, size, factors))
    return Equations(terms, plain.start, plain.dt)


def saddle_focus(rng: Generator) -> Equations:
    """A sparse linear flow that spirals about the origin, folded back by one or two terms."""
    while True:
        matrices = rng.normal(size=(64, 3, 3)) * (rng.random((64, 3, 3)) < 0.55)
        roots = np.linalg.eigvals(matrices)
        real, _, pair = np.take_along_axis(roots, np.abs(roots.imag).argsort(axis=1), 1).T
        turn = np.abs(pair.imag)
        growth, decay = (part.real / (turn + 1e-9) for part in (pair, -real))
        suits = (growth > 0.02) & (growth < 0.35) & (decay > 2 * growth) & (decay < 3)
        if suits.any():
            break
    matrix = matrices[suits][0] / turn[suits][0]
    terms: list[Term] = [(i, size, [j]) for (i, j), size in np.ndenumerate(matrix) if size]
    for _ in range(pick(rng, (1, 1, 2))):
        i, j, k = rng.integers(3, size=3).tolist()
        terms.append((i, signed(rng, 0.5, 2), pick(rng, ([j, k], [j, k], [j, j], [j, k, k]))))
    return Equations(terms, rng.normal(0, 0.03, 3), 0.12)


def two_winged(rng: Generator) -> Equations:
    """Quadratic flows that keep their form when all coordinates but z change sign."""
    d = pick(rng, (3, 3, 3, 4, 5))
    terms: list[Term] = [
        (0, log_uniform(rng, 0.3, 3), [1]),
        (1, -1.0, [0, 2]),
        (2, 1.0, pick(rng, ([0, 1], [0, 1], [0, 0], [1, 1]))),
        (2, -log_uniform(rng, 0.03, 1), [2]),
        (0, -log_uniform(rng, 0.1, 2), [0]),
        (1, signed(rng, 0.03, 1), [1]),
    ]
    optional: list[Term] = [
        (1, signed(rng, 0.3, 4), [0]),
        (0, signed(rng, 0.03, 1), [1, 2]),
        (2, signed(rng, 0.1, 2), [ONE]),
        (0, signed(rng, 0.03, 0.5), [0, 2]),
    ]
    terms += [
        term
        for term, odds in zip(optional, (0.8, 0.4, 0.3, 0.15), strict=True)
        if rng.random() < odds
    ]
    for w in range(3, d):
        terms += [
            (w, signed(rng, 0.05, 1), pick(rng, ([0], [1], [0, 2]))),
            (w, signed(rng, 0.01, 0.3), [w]),
        ]
        terms.append((pick(rng, (0, 1)), signed(rng, 0.05, 1), [w]))
    return Equations(terms, rng.normal(0, 0.5, d), 0.08)


def integrating(rng: Generator) -> Equations:
    """A two-winged flow and the integral of a coordinate, which wanders far more slowly."""
    wings = two_winged(rng)
    w = len(wings.start)
    terms: list[Term] = [*wings.terms, (w, -0.2, pick(rng, ([0], [1], [0, 2])))]
    terms.append((pick(rng, (0, 1)), log_uniform(rng, 0.02, 0.7), [w]))
    return Equations(terms, rng.normal(0, 0.5, w + 1), wings.dt)


def gyrostat(rng: Generator) -> Equations:
    """Euler's top with gain, loss and feedback, which may pass through a leaky integrator."""
    d, turn = pick(rng, (3, 3, 4)), log_uniform(rng, 0.2, 2)
    terms: list[Term] = [(0, signed(rng, 0.3, 2), [1, 2]), (1, -1.0, [0, 2]), (2, 1.0, [0, 1])]
    rates = rng.permutation([log_uniform(rng, 0.05, 1), *-np.exp(rng.uniform(-2, 0.7, 2))])
    terms += [(i, rate, [i]) for i, rate in enumerate(rates)]
    for _ in range(pick(rng, (0, 1, 2, 3))):
        i, j = rng.permutation(3)[:2].tolist()
        terms.append((i, signed(rng, 0.1, 1.5) * turn, pick(rng, ([j], [j], [j], [ONE], [j, j]))))
    if d == 4:
        terms += [(3, signed(rng, 0.03, 0.5), pick(rng, ([0], [1], [0, 2], [1, 2])))]
        terms += [(3, -log_uniform(rng, 0.001, 0.1), [3])]
        terms += [(pick(rng, (0, 1)), signed(rng, 0.02, 0.5), [3])]
    return Equations(terms, rng.normal(0, 0.7, d), 0.08)


def fold_hopf(rng: Generator) -> Equations:
    """A fast rotation whose size trades with a slow variable: tori, which break into chaos."""
    slow = log_uniform(rng, 0.08, 0.7)
    gain, shear = slow * rng.normal(0, 0.5), slow * rng.normal() * (rng.random() < 0.4)
    terms: list[Term] = [(0, -1.0, [1]), (1, 1.0, [0]), (0, -shear, [1, 2]), (1, shear, [0, 2])]
    terms += [(i, size, f) for i in (0, 1) for size, f in ((gain, [i]), (slow, [i, 2]))]
    terms += [(2, -slow, [0, 0]), (2, -slow, [1, 1]), (2, slow * log_uniform(rng, 0.2, 2), [ONE])]
    terms += [(2, -slow * rng.uniform(0, 1), [2, 2]), (2, -slow * rng.uniform(0.05, 0.5), [2] * 3)]
    terms += [(2, slow * rng.normal(0, 0.6), [2])]
    for _ in range(pick(rng, (1, 1, 2))):
        uneven = pick(rng, ([ONE], [2], [0], [0, 0], [0, 0, 2], [0, 0, 0]))
        terms.append((pick(rng, (0, 2)), signed(rng, 0.03, 1) * slow**0.5, uneven))
    return Equations(terms, rng.normal(0, 0.4, 3), 0.15)


def feedback(rng: Generator) -> Equations:
    """A linear chain or ladder closed by one nonlinear element, as most chaotic circuits are."""
    d = pick(rng, (3, 3, 3, 4))
    terms: list[Term] = [(i, 1.0, [i + 1]) for i in range(d - 1)]
    if rng.random() < 0.6:
        gains = (
            (signed(rng, 0.1, 1.5), -1.0, -log_uniform(rng, 0.2, 1))
            if d == 3
            else (signed(rng, 0.1, 1), -rng.uniform(0.5, 3), -rng.uniform(2, 5), -1.0)
        )
        terms += [(d - 1, gain, [i]) for i, gain in enumerate(gains)]
        terms.append((d - 1, signed(rng, 0.5, 4), nonlinearity(rng, pick(rng, (0, 0, 0, 1)))))
        terms += [(d - 1, signed(rng, 0.1, 1.5), [ONE])] * (rng.random() < 0.4)
    else:
        terms += [(i + 1, signed(rng, 0.3, 2), [i]) for i in range(d - 1)]
        terms += [(i, rng.normal(-0.25, 0.4), [i]) for i in range(d)]
        terms.append((0, signed(rng, 0.5, 4), nonlinearity(rng, 0)))
    return Equations(terms, rng.normal(0, 0.3, d), 0.12)


def triads(rng: Generator) -> Equations:
    """Forced and damped modes that trade energy in threes, as in a truncated fluid."""
    d = int(rng.integers(4, 11))
    terms: list[Term] = [(i, -log_uniform(rng, 0.05, 0.5), [i]) for i in range(d)]
    terms += [(i, signed(rng, 0.3, 2), [ONE]) for i in range(d) if not i or rng.random() < 0.4]
    for i in range(d - pick(rng, (0, 1, 2))):
        j, k = (i + 1) % d, (i + int(rng.integers(2, d))) % d
        a, b = rng.normal(0, 0.7, 2)
        terms += [(i, a, [j, k]), (j, b, [i, k]), (k, -a - b, [i, j])]
    return Equations(terms, rng.normal(0, 1, d), 0.1)
