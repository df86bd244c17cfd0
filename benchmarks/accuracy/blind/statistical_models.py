"""Random processes of statistics, economics and finance. Each takes (rng, n)."""

from math import exp, sqrt

import numpy as np
from numpy.random import Generator
from scipy.signal import fftconvolve

from benchmarks.accuracy.driven import SETTLE, chain, recursion, red_noise
from benchmarks.accuracy.family import built


def bloomfield(rng: Generator, n: int) -> np.ndarray:
    """A spectrum whose logarithm is a short cosine series (1973)."""
    w = 2 * np.pi * np.fft.rfftfreq(2 * n)
    gain = np.exp(rng.uniform(0.5, 1.5) * np.cos(w) - rng.uniform(0, 0.8) * np.cos(2 * w))
    return np.fft.irfft(gain * np.fft.rfft(rng.standard_normal(2 * n)))[:n]


def cauchy_class(rng: Generator, n: int) -> np.ndarray:
    """Roughness and long memory, set apart (Gneiting and Schlather, 2004)."""
    lags = np.abs(np.arange(-2 * n, 2 * n)) / 5
    power = np.abs(np.fft.rfft((1 + lags**1.5) ** -0.4))
    return np.fft.irfft(np.sqrt(power) * np.fft.rfft(rng.standard_normal(4 * n)))[:n]


def multifractal_walk(rng: Generator, n: int) -> np.ndarray:
    """A log-price whose volatility cascades (Bacry, Delour and Muzy, 2001)."""
    level = 0.17 * fftconvolve(rng.standard_normal(n + 499), np.arange(1, 501) ** -0.5, "valid")
    return np.cumsum(np.exp(level) * rng.standard_normal(n))


def schwartz_smith(rng: Generator, n: int) -> np.ndarray:
    """The weekly price of oil: a passing deviation from a wandering level (2000)."""
    return np.exp(0.166 * red_noise(rng, n, exp(-1.49 / 52)) + np.cumsum(rng.normal(0, 0.02, n)))


def harch(rng: Generator, n: int) -> np.ndarray:
    """Returns whose variance follows the moves over several horizons (Muller and others, 1997)."""
    returns = [0.0] * 16
    for shock in rng.standard_normal(n + SETTLE).tolist():
        moves = sum(0.25 / span * sum(returns[-span:]) ** 2 for span in (1, 4, 16))
        returns.append(shock * sqrt(0.25 + moves))
    return np.array(returns[-n:])


def drifting_autoregression(rng: Generator, n: int) -> np.ndarray:
    """Inflation whose persistence wanders (after Cogley and Sargent, 2001)."""
    values = [0.0]
    for memory in np.tanh(1 + 0.6 * red_noise(rng, n + SETTLE, 0.99)).tolist():
        values.append(memory * values[-1] + rng.normal())
    return np.array(values[-n:])


def bullwhip(rng: Generator, n: int) -> np.ndarray:
    """A retailer's orders, from a moving average of demand (Chen and others, 2000)."""
    demand = 10 + 2 * red_noise(rng, n + 5, 0.6)
    return np.maximum(1.6 * demand[5:] - 0.6 * demand[:-5], 0)


def electricity_load(rng: Generator, n: int) -> np.ndarray:
    """Daily demand, which rises with both heat and cold."""
    temperature = 15 + 6 * red_noise(rng, n, 0.9)
    need = np.maximum(16 - temperature, 0) + 1.5 * np.maximum(temperature - 20, 0)
    return 30 + need + red_noise(rng, n, 0.5)


def _beta(rng: Generator, share: float) -> float:
    """A proportion whose log-odds follow the last (Rocha and Cribari-Neto, 2009)."""
    mean = 1 / (1 + (1 / share - 1) ** 0.8)
    return rng.beta(40 * mean, 40 * (1 - mean))


def _score_driven(_: float, scale: float, shock: float) -> tuple[float, float]:
    """Returns whose log-scale follows a bounded score (after Harvey and Chakravarty, 2008)."""
    return exp(scale) * shock, 0.98 * scale + 0.08 * (7 * shock**2 / (6 + shock**2) - 0.81)


def _franke_westerhoff(price: float, before: float, shock: float) -> tuple[float, float]:
    """Noisy chartists, who give way to fundamentalists as the price strays."""
    chartists = 1 / (1 + exp(20 * price * price - 1))
    pull = 0.3 * chartists * (price - before) - 0.02 * (1 - chartists) * price
    return price + pull + (0.008 + 0.02 * chartists) * shock, price


_RANDOM = {
    "three-halves-variance": recursion(
        lambda v, e: (v * exp(0.05 * (1 - v) + 0.2 * sqrt(v) * e),), (1.0,)
    ),
    "band-threshold": recursion(lambda x, e: (x - 0.4 * (x - min(max(x, -2), 2)) + e,), (0.0,)),
    "garch-in-mean": recursion(
        lambda x, h, e: (0.5 * h + sqrt(h) * e, 0.05 + h * (0.8 + 0.15 * e * e)), (0.0, 1.0)
    ),
    "score-driven": recursion(_score_driven),
    "franke-westerhoff": recursion(_franke_westerhoff),
    "beta-autoregression": chain(_beta, 0.5),
}
_MAKERS = (
    bloomfield, cauchy_class, multifractal_walk, schwartz_smith, harch, drifting_autoregression,
    bullwhip, electricity_load,
)  # fmt: skip
FAMILIES = [
    *(built("stochastic", make, name, held_out=True) for name, make in _RANDOM.items()),
    *(built("stochastic", make, held_out=True) for make in _MAKERS),
]
