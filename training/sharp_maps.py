"""Families of maps with jumps, corners, poles or steep walls."""

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.family import log_uniform
from training.draws import pick, signed
from training.equations import (
    ABS,
    BELL,
    EXP,
    FRACTION,
    INVERSE,
    LOGARITHM,
    LORENTZIAN,
    ONE,
    POSITIVE,
    RAMP,
    ROOT,
    SINE,
    STEP,
    TANH,
    Equations,
    Factor,
    Term,
)


def _across(rng: Generator, d: int, function: int, gain: float = 1.0) -> Factor:
    """A function of the distance from a random line."""
    i, j = rng.integers(d, size=2).tolist()
    tilt = pick(rng, (0, rng.normal(0, 0.7)))
    return Factor(i, function, gain, gain * pick(rng, (0, rng.normal(0, 0.5))), j, gain * tilt)


def switched(rng: Generator) -> Equations:
    """Linear on each side of a line or two, as converters, quantisers and controllers are."""
    d = pick(rng, (1, 2, 2, 2, 2, 3))
    matrix = rng.normal(0, 0.9 / d**0.5, (d, d)) * (rng.random((d, d)) < 0.8)
    matrix[0, 0] += signed(rng, 0.3, 1.3)
    terms: list[Term] = [(i, size, [j]) for (i, j), size in np.ndenumerate(matrix) if size]
    terms += [(i, rng.normal(0, 0.5), [ONE]) for i in range(d)]
    for _ in range(pick(rng, (1, 1, 2))):
        border = _across(rng, d, pick(rng, (STEP, STEP, STEP, POSITIVE, RAMP, FRACTION, ROOT)))
        terms += [(i, signed(rng, 0.4, 2), [border]) for i in range(d) if rng.random() < 0.75]
        if border.function == STEP and rng.random() < 0.4:
            terms.append((0, rng.normal(), [border, int(rng.integers(d))]))
    return Equations(terms, rng.normal(0, 0.3, d))


def nested(rng: Generator) -> Equations:
    """A bounded function of a stretch, a power or a pole, which can have many branches."""
    shift = pick(rng, (0, rng.normal(0, 0.5)))
    bends = ([Factor(1, function, c=shift)] for function in (INVERSE, LOGARITHM, ROOT, EXP))
    inner = pick(rng, ([1], [1], [1, 1], [1, 1, 1], [1, Factor(1, ROOT)], *bends))
    outer = pick(rng, (SINE, SINE, FRACTION, FRACTION))
    stretch = signed(rng, 0.3, 2.5) * (3.5 if outer == SINE else 1)
    terms: list[Term] = [(0, stretch, inner), (0, rng.normal(), [ONE])]
    terms += [(0, 1.0, [1])] * (rng.random() < 0.4)
    terms += [(1, 1.0, [Factor(0, outer)]), (1, pick(rng, (0, 0, rng.uniform(-0.6, 0.6))), [1])]
    return Equations(terms, rng.uniform(0.1, 0.9, 2), hidden=[0], rigid=True, in_turn=True)


def rational(rng: Generator) -> Equations:
    """Products that a denominator, a root or a logarithm holds in."""
    d = pick(rng, (1, 2, 2, 2, 3))
    terms: list[Term] = [(i, signed(rng, 0.4, 1.2), [i - 1]) for i in range(1, d)]
    terms += [(i, rng.normal(0, 0.6), [i]) for i in range(d) if rng.random() < 0.6]
    terms += [(0, rng.normal(), [ONE])] * (rng.random() < 0.5)
    for target in range(pick(rng, (1, 1, d))):
        bend = _across(
            rng, d, pick(rng, (LORENTZIAN, LORENTZIAN, BELL, LOGARITHM, ROOT, SINE, ABS))
        )
        others = rng.integers(d, size=pick(rng, (0, 1, 1, 2))).tolist()
        terms.append((target, signed(rng, 0.7, 6), [bend, *others]))
    return Equations(terms, rng.normal(0, 0.5, d))


def choosing(rng: Generator) -> Equations:
    """Leaky units that steep sigmoids switch, like neurons, or traders who change their minds."""
    d = pick(rng, (1, 2, 2, 2, 3))
    terms: list[Term] = [(i, rng.uniform(-0.3, 1.2), [i]) for i in range(d)]
    terms += [(i, signed(rng, 0.3, 1.2), [i - 1]) for i in range(1, d) if rng.random() < 0.6]
    for _ in range(pick(rng, (1, 2, 2))):
        choice = _across(rng, d, pick(rng, (TANH, TANH, BELL)), log_uniform(rng, 1.5, 20))
        share = [int(rng.integers(d))] * (rng.random() < 0.35)
        terms += [
            (i, signed(rng, 0.3, 1.5), [choice, *share]) for i in range(d) if rng.random() < 0.7
        ]
    return Equations(terms, rng.normal(0, 0.3, d))


def swept_jump(rng: Generator) -> Equations:
    """A fast variable with a jump or a fold, and a slow one that sums it: spikes in bursts."""
    slow, edge = log_uniform(rng, 0.003, 0.15), rng.uniform(0.1, 0.7)
    reset = Factor(0, pick(rng, (STEP, STEP, TANH)), 12.0, -12 * edge)
    terms: list[Term] = [
        (0, rng.uniform(0.9, 1.6), [0]),
        (0, -log_uniform(rng, 0.05, 0.6), [0] * 3),
    ]
    terms += [(0, -log_uniform(rng, 0.08, 0.8), [reset]), (0, -1.0, [1]), (1, 1.0, [1])]
    terms.append((1, slow, [Factor(0, c=-edge * rng.uniform(-1, 1))]))
    return Equations(terms, rng.normal(0, 0.1, 2), rigid=True)


def layered(rng: Generator) -> Equations:
    """An action and an angle whose advance has a pole or a turning point, as near a separatrix."""
    pole = [Factor(0, pick(rng, (LOGARITHM, INVERSE)))]
    advance = pick(rng, (pole, pole, pole, [0, 0], [Factor(0, ABS)], [Factor(0, SINE)]))
    # Far from a pole, curves hold the action in. Without one it would diffuse like a random walk.
    keeps = 1.0 if advance is pole and rng.random() < 0.7 else rng.uniform(0.4, 0.95)
    terms: list[Term] = [(0, keeps, [0]), (0, 1.0, [Factor(1, SINE)])]
    terms.append((0, pick(rng, (0, rng.normal(0, 0.4))), [Factor(1, SINE, 2.0)]))
    terms += [(1, 1.0, [1]), (1, signed(rng, 0.5, 15), advance), (1, rng.uniform(0, 6.3), [ONE])]
    return Equations(terms, rng.normal(0, 1.5, 2), angles=[1], rigid=True, in_turn=True)


def staged(rng: Generator) -> Equations:
    """Two to four age classes, or a host and its enemy, whose survival falls with crowding."""
    d = pick(rng, (2, 2, 3, 3, 4))

    def crowding() -> Factor:
        i, j = rng.integers(d, size=2).tolist()
        return Factor(i, pick(rng, (EXP, EXP, LORENTZIAN)), -1.0, j=j, b=-rng.random())

    terms: list[Term] = [
        (0, log_uniform(rng, 3, 60), [i, crowding()]) for i in {d - 1, int(rng.integers(d))}
    ]
    for i in range(1, d):
        terms.append((i, rng.uniform(0.3, 1), [i - 1, *[crowding()] * (rng.random() < 0.4)]))
    terms.append((d - 1, rng.uniform(0, 0.8), [d - 1]))
    return Equations(terms, rng.uniform(0.2, 1, d))
