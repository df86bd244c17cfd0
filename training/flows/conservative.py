"""Flows that keep their volume."""

from itertools import combinations_with_replacement

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.family import log_uniform
from training.draws import pick, signed
from training.equations import (
    LINEAR,
    ONE,
    SINE,
    Equations,
    Factor,
    Term,
    hamiltonian_terms,
)


def _conservative(energy: list, start: np.ndarray, dt: float, angles: range) -> Equations:
    freedoms = len(start) // 2
    terms = hamiltonian_terms(energy, freedoms)
    return Equations(
        terms, start, dt, angles=angles, momenta=range(freedoms, 2 * freedoms), rigid=True
    )


def potential_well(rng: Generator) -> Equations:
    """A particle of two to five degrees of freedom in a quartic well."""
    f = pick(rng, (2, 2, 2, 2, 3, 3, 5))
    q = [Factor(i) for i in range(f)]
    energy = [(0.5, [Factor(f + i)] * 2) for i in range(f)]
    energy += [(rng.uniform(-0.2, 1), [x, x]) for x in q] + [
        (log_uniform(rng, 0.01, 0.3), [x] * 4) for x in q
    ]
    energy += [(log_uniform(rng, 0.1, 1.5), [q[i], q[i], q[i + 1], q[i + 1]]) for i in range(f - 1)]
    cubics = list(combinations_with_replacement(q, 3))
    energy += [(rng.normal(0, 0.4), list(pick(rng, cubics))) for _ in range(pick(rng, (0, 1, 2)))]
    return _conservative(energy, rng.normal(0, log_uniform(rng, 0.3, 1.2), 2 * f), 0.1, range(0))


def rotors(rng: Generator) -> Equations:
    """Pendulums joined by springs, or by an inertia that depends on the angle between them."""
    f = pick(rng, (2, 2, 2, 3))
    p, lightness = [Factor(f + i) for i in range(f)], np.cumprod([1, *rng.uniform(1, 3, f - 1)])
    energy = [(lightness[i] / 2, [p[i]] * 2) for i in range(f)]
    energy += [
        (-rng.uniform(0.5, 1.2) / lightness[i], [Factor(i, SINE, c=np.pi / 2)]) for i in range(f)
    ]
    for i in range(f - 1):
        cosine = Factor(i, SINE, c=np.pi / 2, j=i + 1, b=-1.0)
        if rng.random() < 0.7:
            share = rng.uniform(0.3, 0.85) / (f - 1) ** 0.5
            energy.append(
                (-share * (lightness[i] * lightness[i + 1]) ** 0.5, [p[i], p[i + 1], cosine])
            )
        else:
            energy.append((-log_uniform(rng, 0.1, 1), [cosine]))
    start = np.r_[
        rng.uniform(0.4, 2.6) * rng.uniform(0.4, 1.1, f) * rng.choice([-1, 1], f),
        rng.normal(0, 0.2, f),
    ]
    return _conservative(energy, start, 0.15, range(f))


def stirred(rng: Generator) -> Equations:
    """A tracer in swaying eddies, or a pendulum without friction in travelling waves."""
    terms: list[Term] = [(2, log_uniform(rng, 0.3, 2.5), [ONE])]
    eddies = rng.random() < 0.5
    terms += [(0, 1.0, [Factor(1, SINE if eddies else LINEAR)]), (1, -1.0, [Factor(0, SINE)])]
    for _ in range(pick(rng, (1, 2))):
        moved = pick(rng, (0, 1)) if eddies else 1
        wave = Factor(1 - moved, SINE, pick(rng, (0, 1, 1, 2)), rng.uniform(0, 6.3), 2, 1.0)
        terms.append((moved, signed(rng, 0.1, 1.2), [wave]))
    angles = [0, 1, 2] if eddies else [0, 2]
    return Equations(terms, rng.uniform(-2.5, 2.5, 3), 0.15, angles=angles, drives=[2], rigid=True)
