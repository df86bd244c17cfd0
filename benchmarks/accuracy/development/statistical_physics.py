"""Random walks, cascades and avalanches. Each takes (rng, n)."""

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from benchmarks.accuracy.driven import SETTLE
from benchmarks.accuracy.family import built


def montroll_weiss(rng: Generator, n: int) -> np.ndarray:
    """A walk with heavy-tailed waits between its steps."""
    times = np.cumsum(0.3 * (1 + rng.pareto(1.2, 4 * n)))
    return np.cumsum(rng.standard_normal(4 * n))[np.searchsorted(times, np.arange(n))]


def sinai_walk(rng: Generator, n: int) -> np.ndarray:
    """A walk whose bias at each site was drawn once and for all, seen at every tenth step."""
    bias, site, sites = rng.uniform(0.3, 0.7, 1000).tolist(), 0, []
    for chance in rng.random(10 * n).tolist():
        site += 1 if chance < bias[site % 1000] else -1
        sites.append(site)
    return np.array(sites[::10])


def run_and_tumble(rng: Generator, n: int) -> np.ndarray:
    """A bacterium in a harmonic trap."""
    runs = np.cumsum(rng.random(n + SETTLE) < 0.1)
    return lfilter([1], [1, -0.9], np.cos(rng.uniform(0, 2 * np.pi, runs[-1] + 1))[runs])[-n:]


def lognormal_cascade(rng: Generator, n: int) -> np.ndarray:
    """The dissipation of turbulence, after Kolmogorov and Obukhov (1962)."""
    places = np.arange(n) + rng.integers(n)
    return np.exp(sum(rng.normal(0, 0.25, 2 * n)[places >> level] for level in range(10)))


def bak_sneppen(rng: Generator, n: int) -> np.ndarray:
    """The mean fitness of a ring of species, whose weakest is replaced with its neighbours."""
    fitness, means = rng.random(32), []
    for drawn in rng.random((n + SETTLE, 3)):
        fitness[(fitness.argmin() + np.arange(-1, 2)) % 32] = drawn
        means.append(fitness.mean())
    return np.array(means[-n:])


def oslo_pile(rng: Generator, n: int) -> np.ndarray:
    """Avalanches in a pile of rice whose critical slopes are random (Christensen and others)."""
    width, sizes = 12, []
    slopes, limits = [1] * width, [2] * width
    for _ in range(n + SETTLE):
        slopes[0] += 1
        sizes.append(0)
        while steep := [k for k in range(width) if slopes[k] > limits[k]]:
            for k in steep:
                slopes[k] -= 2
                slopes[min(k + 1, width - 1)] += 1
                if k:
                    slopes[k - 1] += 1
                limits[k] = 1 + (rng.random() < 0.5)
            sizes[-1] += len(steep)
    return np.array(sizes[-n:])


FAMILIES = [
    built("stochastic", make, held_out=True)
    for make in (
        montroll_weiss,
        sinai_walk,
        run_and_tumble,
        lognormal_cascade,
        bak_sneppen,
        oslo_pile,
    )
]
