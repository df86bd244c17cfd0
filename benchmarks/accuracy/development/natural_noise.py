"""Random processes of the earth and of life, none of which is chaotic without its noise."""

from math import exp, tanh

import numpy as np
from numpy.random import Generator
from scipy.stats import gamma

from benchmarks.accuracy.driven import SETTLE, chain, recursion, red_noise
from benchmarks.accuracy.family import built


def bold_signal(rng: Generator, n: int) -> np.ndarray:
    """Resting activity through the haemodynamic response, scanned every two seconds."""
    seconds = np.arange(0, 32, 2)
    response = gamma.pdf(seconds, 6) - gamma.pdf(seconds, 16) / 6
    return np.convolve(red_noise(rng, n + 15, 0.4), response, "valid") + rng.normal(0, 0.05, n)


def stride_intervals(rng: Generator, n: int) -> np.ndarray:
    """A walk among the correlated modes of a pattern generator (Hausdorff and others, 1995)."""
    modes = red_noise(rng, 1000, 0.9)
    return modes[np.cumsum(rng.integers(-2, 3, n)) % 1000] + rng.normal(0, 0.2, n)


def reaction_times(rng: Generator, n: int) -> np.ndarray:
    """First passages of a diffusion whose drift follows attention."""
    return 0.3 + rng.wald(0.4 * np.exp(0.25 * red_noise(rng, n, 0.9)), 2)


def synaptic_depression(rng: Generator, n: int) -> np.ndarray:
    """Quanta released from ten sites that refill slowly."""
    ready, sizes = 10, []
    for _ in range(n + SETTLE):
        released = rng.binomial(ready, 0.6)
        ready += rng.binomial(10 - ready + released, 0.3) - released
        sizes.append(rng.gamma(10 * released, 0.1))
    return np.array(sizes[-n:])


def synaptic_bombardment(rng: Generator, n: int) -> np.ndarray:
    """A membrane under two fluctuating conductances (Destexhe and others, 2001), by the ms."""
    excited = np.maximum(12 + 3 * red_noise(rng, n + SETTLE, exp(-1 / 2.7)), 0)
    inhibited = np.maximum(57 + 6.6 * red_noise(rng, n + SETTLE, exp(-1 / 10.5)), 0)
    v = [-65.0]
    for e, i in zip(excited.tolist(), inhibited.tolist(), strict=True):
        v.append(v[-1] - (15.6 * (v[-1] + 80) + e * v[-1] + i * (v[-1] + 75)) / 346)
    return np.array(v[-n:])


def microtubule(rng: Generator, n: int) -> np.ndarray:
    """Growth until a catastrophe, and shrinking until a rescue (Dogterom and Leibler)."""
    length, growing, lengths = 0.0, True, []
    for chance in rng.random(n + SETTLE).tolist():
        growing = chance > 0.08 if growing else chance < 0.1 or length == 0
        length = max(0.0, length + (1 if growing else -3.3))
        lengths.append(length)
    return np.array(lengths[-n:])


def tree_rings(rng: Generator, n: int) -> np.ndarray:
    """Growth by the scarcer of warmth and water, with a carry-over from the year before."""
    limit = np.minimum(red_noise(rng, n + 1, 0.3), red_noise(rng, n + 1, 0.6))
    return np.convolve(np.clip(1 + 0.5 * limit, 0, 1.5), [0.7, 0.3], "valid")


def weather_generator(rng: Generator, n: int) -> np.ndarray:
    """Daily temperature anomalies, cooler on wet days (Richardson, 1981)."""
    wet = chain(lambda rng, was_wet: rng.random() < 0.2 + 0.4 * was_wet, 0)(rng, n)
    return (4 - wet) * red_noise(rng, n, 0.62) - 2.5 * wet


def _delayed_gompertz(x: float, y: float, shock: float) -> tuple[float, float]:
    """The counts of a vole in Royama's second-order model."""
    return x**0.6 * y**-0.6 * exp(0.4 * shock), x


def _cell_size(rng: Generator, size: float) -> float:
    """The size at birth of a bacterium that adds a constant volume, and then halves."""
    return (size + rng.gamma(16, 1 / 16)) * rng.normal(0.5, 0.03)


def _patches(rng: Generator, occupied: float) -> float:
    """Levins's metapopulation of sixty patches, beside a mainland."""
    return rng.binomial(occupied, 0.8) + rng.binomial(60 - occupied, 0.005 * (occupied + 1))


def _catastrophes(rng: Generator, x: float) -> float:
    """Logistic growth between disasters (Hanson and Tuckwell, 1981)."""
    return (x + 0.15 * x * (1 - x)) * (rng.uniform(0.3, 0.9) if rng.random() < 0.1 else 1)


def _column_water(rng: Generator, water: float) -> float:
    """Moisture that builds up, and rains out above a threshold (after Stechmann and Neelin)."""
    return water + 0.2 + rng.normal() - (water > 65) * rng.exponential(4)


_RANDOM = {
    "delayed-gompertz": recursion(_delayed_gompertz, (1.0, 1.0)),
    "shallow-lake": recursion(
        lambda p, e: (abs(p + 0.5 * (0.1 * exp(0.6 * e) - 0.6 * p + p * p / (1 + p * p))),), (0.3,)
    ),
    "perceptual-rivalry": recursion(
        lambda x, a, e: (x + 0.3 * (tanh(2 * x - a) - x) + 0.2 * e, a + 0.02 * (0.4 * x - a))
    ),
    "cell-size": chain(_cell_size, 1),
    "levins-patches": chain(_patches, 20),
    "hanson-tuckwell": chain(_catastrophes, 0.8),
    "column-water": chain(_column_water, 60),
}
_MAKERS = (
    bold_signal, stride_intervals, reaction_times, synaptic_depression, synaptic_bombardment,
    microtubule, tree_rings, weather_generator,
)  # fmt: skip
FAMILIES = [
    *(built("stochastic", make, name, held_out=True) for name, make in _RANDOM.items()),
    *(built("stochastic", make, held_out=True) for make in _MAKERS),
]
