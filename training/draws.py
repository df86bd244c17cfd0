"""Random choices that every source of series shares."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.signal import lfilter

from benchmarks.accuracy.family import log_uniform
from chaoskit._core.checks import Floats
from chaoskit.series.averages import standardised

T = TypeVar("T")
FEWEST_CYCLES, MOST_CYCLES = 10, 1500


@dataclass(frozen=True)
class Record:
    """A series of shape (n, channels) before any instrument, and its true label."""

    values: Floats
    label: str
    #: Samples in a cycle. A map counts as `MAP_CYCLE`.
    cycle: float


MAP_CYCLE = 2.0


def pick(rng: Generator, options: Sequence[T]) -> T:
    return options[int(rng.random() * len(options))]


def signed(rng: Generator, low: float, high: float) -> float:
    """Log-uniform in size, of either sign."""
    return low * (high / low) ** rng.random() * (1 if rng.random() < 0.5 else -1)


def length(rng: Generator) -> int:
    """From 200 to 50,000 points, and most often a few thousand."""
    low, high = pick(
        rng, [(200, 1000)] * 6 + [(1000, 3000)] * 14 + [(3000, 12_000)] * 2 + [(8000, 50_000)] * 2
    )
    return int(log_uniform(rng, low, high))


def sampling(rng: Generator) -> tuple[int, float]:
    """A length, and from 3 to 500 samples a cycle. One record in seven holds under 35 cycles."""
    n = length(rng)
    fewest, most = (FEWEST_CYCLES, 35) if rng.random() < 1 / 7 else (35, MOST_CYCLES)
    return n, float(np.clip(log_uniform(rng, max(3, n / most), n / fewest), 3, 500))


def channel_count(rng: Generator) -> int:
    return pick(rng, [1] * 17 + [2, 2, 3, 4])


def shocks(rng: Generator, n: int) -> Floats:
    """Independent draws: normal, heavy-tailed, even or one-sided."""
    kind = rng.random()
    if kind < 0.55:
        return rng.standard_normal(n)
    if kind < 0.7:
        return rng.standard_t(rng.uniform(2, 6), n)
    return standardised(rng.random(n) if kind < 0.85 else rng.exponential(size=n))


def red_noise(rng: Generator, n: int, memory: float, order: int = 1) -> Floats:
    """Standardised noise that forgets in `memory` samples, and is smoother for a higher order."""
    settle = min(int(4 * memory), 4 * n)
    x = rng.standard_normal(n + settle)
    for _ in range(order):
        x = lfilter([1], [1, -np.exp(-order / memory)], x)
    return standardised(x[settle:])


def around(times: Floats, n: int, reach: int = 1) -> tuple[NDArray[np.intp], Floats]:
    """For each sample, the `reach` events on either side of it, and the time since each."""
    nearest = np.searchsorted(times, np.arange(n))[:, None] + np.arange(-reach, reach)
    return nearest, np.arange(n)[:, None] - times[nearest]


def shaped_noise(rng: Generator, n: int, gain: Floats) -> Floats:
    """Standardised Gaussian noise with this gain at each frequency of `frequencies(n)`."""
    spectrum = gain * (rng.standard_normal(len(gain)) + 1j * rng.standard_normal(len(gain)))
    return standardised(np.fft.irfft(spectrum)[:n])


def frequencies(n: int) -> Floats:
    """In cycles a sample, for a period of over twice n, so that the ends do not match."""
    size = 1 << (2 * n).bit_length()
    return np.maximum(np.fft.rfftfreq(size), 1 / size)
