"""Flows of orbits, tops, thermostats, phases and linked masses."""

from itertools import combinations

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.family import log_uniform
from training.draws import pick, signed
from training.equations import BELL, EXP, LORENTZIAN, ONE, SINE, TANH, Equations, Factor, Term


def thermostat(rng: Generator) -> Equations:
    """An oscillator whose friction, of either sign, sums the excess of its heat."""
    spring = pick(rng, ([0], [0], [0, 0, 0], [Factor(0, SINE)], [Factor(0, TANH)]))
    speed, power = log_uniform(rng, 0.2, 3), pick(rng, (1, 1, 3))
    terms: list[Term] = [(0, 1.0, [1]), (1, -1.0, spring), (1, -1.0, [1] + [2] * power)]
    terms += [(2, speed, pick(rng, ([1, 1], [1, 1], [0, 0]))), (2, -speed, [ONE])]
    terms += [(2, speed * rng.uniform(0.1, 0.6), [Factor(0, TANH)])] * (rng.random() < 0.4)
    return Equations(terms, rng.normal(0, 1, 3) * [1, 1.5, 0.3], 0.05, rigid=True)


def orbiting(rng: Generator) -> Equations:
    """A body in a plane among soft centres of attraction, perhaps in a turning frame."""
    turn, width = pick(rng, (0, rng.uniform(0.1, 1.2))), log_uniform(rng, 0.7, 3)
    terms: list[Term] = [(0, 1.0, [2]), (1, 1.0, [3]), (2, turn, [3]), (3, -turn, [2])]
    terms += [(2 + i, -log_uniform(rng, 0.02, 0.6), [i]) for i in (0, 1)]
    for _ in range(pick(rng, (1, 2, 2))):
        depth, function = signed(rng, 0.5, 4), pick(rng, (BELL, LORENTZIAN))
        offsets = [Factor(i, a=width, c=rng.normal()) for i in (0, 1)]
        well = [offset._replace(function=function) for offset in offsets]
        for i in (0, 1):
            slope = [offsets[i], *[well[i]] * (function == LORENTZIAN)]
            terms.append((2 + i, -depth, [*well, *slope]))
    return Equations(terms, rng.normal(0, 0.7, 4), 0.08, momenta=(2, 3), rigid=True)


def spins(rng: Generator) -> Equations:
    """Two coupled tops, or one in a field that sways. Each keeps the length of its vector."""
    d = pick(rng, (3, 6))
    coupling = rng.normal(0, 0.7, (d, d)) * (rng.random((d, d)) < 1.5 / d) + np.diag(
        rng.normal(size=d)
    )
    coupling, field = coupling + coupling.T, rng.normal(0, 0.7, d) * (rng.random(d) < 0.6)
    terms: list[Term] = [(d, log_uniform(rng, 0.4, 2.5), [ONE])] if d == 3 else []
    sway = log_uniform(rng, 0.1, 1) * (d == 3)
    for i in range(d):
        j, k = (i - i % 3 + (i + shift) % 3 for shift in (1, 2))
        for sign, axis, arm in ((1, j, k), (-1, k, j)):
            terms.append((i, sign * field[axis], [arm]))
            terms += [(i, sign * c, [m, arm]) for m, c in enumerate(coupling[axis]) if c]
            terms += [(i, sign * sway, [arm, Factor(3, SINE)])] * (d == 3 and axis == 0)
    drives = [d] * (d == 3)
    start = rng.normal(0, 0.55, d + len(drives))
    return Equations(terms, start, 0.08, angles=drives, drives=drives, rigid=True)


def phases(rng: Generator) -> Equations:
    """Three or four angles that pull on each other, or a junction or a phase lock with filters."""
    if rng.random() < 0.5:
        d = pick(rng, (3, 3, 4))
        terms: list[Term] = [(i, rng.normal(0, 0.6), [ONE]) for i in range(d)]
        for i in range(d):
            for j in rng.permutation(d)[:2].tolist():
                wave = Factor(j, SINE, c=rng.normal(), j=i, b=pick(rng, (0.0, -1.0)) * (i != j))
                terms.append((i, signed(rng, 0.3, 1.2), [wave]))
        return Equations(terms, rng.uniform(-3, 3, d), 0.15, angles=range(d))
    rate = log_uniform(rng, 0.1, 1.5)
    terms = [(0, 1.0, [1]), (1, -1.0, [Factor(0, SINE)]), (1, rng.uniform(0, 1.6), [ONE])]
    terms += [(1, -log_uniform(rng, 0.05, 0.7), [1]), (1, signed(rng, 0.3, 2), [2])]
    terms += [
        (2, rate, pick(rng, ([1], [1], [Factor(0, SINE, c=rng.normal())]))),
        (2, -rate * rng.random(), [2]),
    ]
    return Equations(terms, rng.normal(0, 1, 3), 0.12, angles=[0])


def linked(rng: Generator) -> Equations:
    """Two or three damped masses near a resonance, with soft or hard springs, and one shaken."""
    count = pick(rng, (1, 2, 2, 2, 3))
    pitches = np.cumprod(
        [1, *(pick(rng, (0.5, 1, 2)) * rng.normal(1, 0.07) for _ in range(count - 1))]
    )
    terms: list[Term] = []
    for k, pitch in enumerate(pitches):
        x, v = 2 * k, 2 * k + 1
        terms += [(x, 1.0, [v]), (v, -log_uniform(rng, 0.02, 0.25), [v])]
        springs: tuple[list[Term], ...] = (
            [
                (v, -(pitch**2), [x]),
                (v, rng.normal(0, 0.5), [x, x]),
                (v, -rng.uniform(0, 0.5), [x] * 3),
            ],
            [(v, pitch**2, [Factor(x, EXP, -1.0)]), (v, -(pitch**2), [ONE])],
            [(v, pitch**2, [Factor(x, EXP, -2.0)]), (v, -(pitch**2), [Factor(x, EXP, -1.0)])],
        )
        terms += pick(rng, springs)
    for a, b in combinations(range(0, 2 * count, 2), 2):
        size = signed(rng, 0.1, 0.8)
        terms += [(a + 1, size, [b, b]), (b + 1, 2 * size, [a, b])]
    masses = Equations(terms, rng.normal(0, 0.3, 2 * count), 0.12)
    return masses.under_tone(
        1, log_uniform(rng, 0.05, 2), pick(rng, (1, 1, 2)) * rng.uniform(0.6, 1.15)
    )
