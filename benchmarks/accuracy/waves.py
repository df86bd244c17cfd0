"""Regular signals, as the suites of named systems make them."""

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.family import samples_per_cycle


def steady_phase(rng: Generator, n: int, fewest: float = 3) -> np.ndarray:
    return 2 * np.pi * (np.arange(n) / samples_per_cycle(rng, n, fewest) + rng.random())


def lines(rng: Generator, phase: np.ndarray, sizes: dict[float, float]) -> np.ndarray:
    """Sines at these multiples of the phase, each with its size and a random offset."""
    return sum(size * np.sin(k * phase + rng.uniform(0, 2 * np.pi)) for k, size in sizes.items())
