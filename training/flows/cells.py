"""Flows of membranes, neural masses, reactors, rival species and delayed feedback."""

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.family import log_uniform
from training.draws import pick, signed
from training.equations import EXP, ONE, SINE, TANH, Equations, Factor, Term


def _gated(target: int, size: float, gate: Factor, *factors: Factor | int) -> list[Term]:
    """A term times (1 + tanh) / 2."""
    return [(target, size / 2, [*factors, ONE]), (target, size / 2, [*factors, gate])]


def membrane(rng: Generator) -> Equations:
    """A voltage, an instant inward current, and outward ones behind fast and slow gates."""
    opens = Factor(0, TANH, rng.uniform(4, 8), rng.uniform(0, 0.4))
    terms = _gated(0, -rng.uniform(0.9, 1.5), opens, Factor(0, c=-1.0))
    terms += [(0, -0.5, [Factor(0, c=0.5)]), (0, rng.uniform(0.05, 0.35), [ONE])]
    rates = [log_uniform(rng, 0.3, 1.5), *[log_uniform(rng, 0.01, 0.15)] * pick(rng, (0, 1, 1))]
    for k, rate in enumerate(rates, 1):
        steep = rng.uniform(3, 9)
        gate = Factor(0, TANH, steep, -steep * rng.uniform(-0.2, 0.15))
        terms += [*_gated(k, rate, gate), (k, -rate, [k])]
        terms.append((0, -rng.uniform(1.5, 2.5) / k**1.5, [k, Factor(0, c=0.7)]))
    cell = Equations(terms, rng.uniform(0, 0.2, len(rates) + 1), 0.15)
    if len(rates) > 1 and rng.random() < 0.8:
        return cell
    return cell.under_tone(0, log_uniform(rng, 0.005, 0.12), log_uniform(rng, 0.2, 2))


def masses(rng: Generator) -> Equations:
    """Three to six units with unlike time constants, each a sigmoid of two of them."""
    d = pick(rng, (3, 3, 4, 4, 5, 6))
    terms: list[Term] = []
    for i in range(d):
        rate, other = log_uniform(rng, 0.12, 1.5), pick(rng, (i, i, int(rng.integers(d))))
        gate = Factor(
            (i + 1) % d, TANH, signed(rng, 1.5, 6), rng.normal(0, 0.7), other, rng.normal(1, 2)
        )
        terms += [(i, rate, [gate]), (i, -rate, [i])]
        terms += [(i, rate * rng.normal(), [int(rng.integers(d))])] * (rng.random() < 0.4)
    units = Equations(terms, rng.normal(0, 0.3, d), 0.15)
    if rng.random() < 0.6:
        return units
    return units.under_tone(0, log_uniform(rng, 0.05, 0.6), log_uniform(rng, 0.2, 1.5))


def lagging(rng: Generator) -> Equations:
    """A growth or an oscillation, held back by a product or a sigmoid of its own past."""
    d = pick(rng, (1, 2, 2))
    past = Factor(
        d, pick(rng, (TANH, SINE, EXP)), signed(rng, 0.5, 2), pick(rng, (0, rng.normal()))
    )
    factors = pick(rng, ([past], [past], [past, 0], [d], [d, d]))
    terms: list[Term] = [
        (d - 1, signed(rng, 0.4, 3), factors),
        (d - 1, rng.normal(-0.3, 0.6), [d - 1]),
    ]
    terms += [(d - 1, -log_uniform(rng, 0.1, 1), [0, 0, 0])] * (rng.random() < 0.6)
    terms += [(d - 1, signed(rng, 0.3, 1.5), pick(rng, ([d], [ONE])))] * (rng.random() < 0.6)
    if d == 2:
        terms += [(0, 1.0, [1]), (1, rng.normal(-0.6, 0.6), [0])]
    return Equations(terms, rng.uniform(0.2, 1, d), 0.1, delay=int(log_uniform(rng, 10, 150)))


def reactor(rng: Generator) -> Equations:
    """A feed that its own product or heat uses up, and a slower step that feeds back."""
    fast, slow = log_uniform(rng, 1, 8), log_uniform(rng, 0.1, 2)
    rate = pick(rng, ([0, 1, 1], [0, Factor(1, EXP)]))
    terms: list[Term] = [(0, log_uniform(rng, 0.2, 1.2), [ONE]), (0, -1.0, rate), (1, fast, rate)]
    leak = log_uniform(rng, 0.01, 0.15)
    terms += [(0, -leak, [0]), (1, fast * leak, [0]), (1, -fast * rng.uniform(0.8, 2.5), [1])]
    terms += [(2, slow, [1]), (2, -slow, [2])]
    terms.append(pick(rng, ((0, rng.uniform(0.1, 0.8), [2]), (1, -fast * rng.random(), [1, 2]))))
    return Equations(terms, rng.uniform(0.2, 1, 3), 0.1 / fast)


def rivals(rng: Generator) -> Equations:
    """In logarithms: four to six species that win in turn, and of which a few always immigrate."""
    d = pick(rng, (4, 4, 5, 6))
    rates = rng.uniform(0.6, 1.5, d)
    harm = rng.uniform(0, 2, (d, d)) * (rng.random((d, d)) < 0.8)
    harm[np.arange(d), np.arange(d) - 1], harm[np.diag_indices(d)] = rng.uniform(0, 0.7, d), 1
    terms: list[Term] = [(i, rate, [ONE]) for i, rate in enumerate(rates)]
    terms += [(i, -rates[i] * h, [Factor(j, EXP)]) for (i, j), h in np.ndenumerate(harm) if h]
    trickle = log_uniform(rng, 1e-6, 3e-3)
    terms += [(i, trickle, [Factor(i, EXP, -1.0)]) for i in range(d)]
    return Equations(terms, rng.normal(-1.5, 0.5, d), 0.6, logarithmic=True, rigid=True)
