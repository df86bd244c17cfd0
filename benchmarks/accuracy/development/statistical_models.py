"""Random processes of statistics, economics and queues. Each takes (rng, n)."""

from math import exp, log, sqrt

import numpy as np
from numpy.random import Generator
from scipy.signal import fftconvolve, lfilter

from benchmarks.accuracy.driven import SETTLE, chain, recursion, red_noise
from benchmarks.accuracy.family import built, samples_per_cycle


def local_level(rng: Generator, n: int) -> np.ndarray:
    """The flow of the Nile, as fitted by Durbin and Koopman."""
    return np.cumsum(rng.normal(0, 38.3, n)) + rng.normal(0, 122.9, n)


def trend_and_cycle(rng: Generator, n: int) -> np.ndarray:
    """Harvey's structural model (1985)."""
    shocks = rng.standard_normal((n + SETTLE, 2)) @ [1, 1j]
    cycle = lfilter([1], [1, -0.92 * np.exp(2j * np.pi / samples_per_cycle(rng, n))], shocks)
    return cycle.real[-n:] + np.cumsum(rng.normal(0, 0.3, n)) + rng.normal(0, 0.5, n)


def rough_volatility(rng: Generator, n: int) -> np.ndarray:
    """A logarithm with a Hurst exponent of 0.1 (Gatheral, Jaisson and Rosenbaum, 2018)."""
    kernel = np.diff(np.arange(2 * n + 1) ** 0.6) / 0.6
    return np.exp(0.15 * fftconvolve(rng.standard_normal(3 * n), kernel, "valid")[:n])


def barndorff_nielsen_shephard(rng: Generator, n: int) -> np.ndarray:
    """Returns whose variance jumps up and decays (2001)."""
    jumps = rng.gamma(rng.poisson(0.1, n + SETTLE))
    return np.sqrt(lfilter([1], [1, -0.95], jumps)[-n:]) * rng.standard_normal(n)


def intermittent_demand(rng: Generator, n: int) -> np.ndarray:
    """Orders for a spare part (Croston, 1972)."""
    return (rng.random(n) < 0.3) * (1 + rng.poisson(4 * np.exp(0.3 * red_noise(rng, n, 0.95))))


def call_centre(rng: Generator, n: int) -> np.ndarray:
    """Arrivals with a daily profile, and a random level for each day (Whitt, 1999)."""
    days = np.arange(n) / samples_per_cycle(rng, n, fewest=8)
    level = rng.gamma(8, 1 / 8, n)[days.astype(int)]
    return rng.poisson(level * (3 + 10 * np.sin(np.pi * days) ** 2))


def stopbreak(rng: Generator, n: int) -> np.ndarray:
    """Only large shocks last (Engle and Smith, 1999)."""
    shocks = rng.standard_normal(n + 1)
    return np.cumsum(shocks**3 / (8 + shocks**2))[:-1] + shocks[1:]


def poisson_autoregression(rng: Generator, n: int) -> np.ndarray:
    """The log-linear model of Fokianos and Tjostheim (2011)."""
    level, counts = 1.0, []
    for _ in range(n + SETTLE):
        counts.append(rng.poisson(exp(level)))
        level = 0.5 + 0.65 * log(1 + counts[-1]) - 0.5 * level
    return np.array(counts[-n:])


def _metropolis(rng: Generator, x: float) -> float:
    """A sampler of two overlapping normal peaks."""
    tried = x + rng.normal(0, 1.5)
    odds = np.cosh(2 * tried) / np.cosh(2 * x) * exp((x * x - tried * tried) / 2)
    return tried if rng.random() < odds else x


def _erlang(rng: Generator, busy: float) -> float:
    """The busy lines of an exchange that has twenty."""
    return min(20, rng.binomial(busy, 0.85) + rng.poisson(2.5))


def _mixture(rng: Generator, x: float) -> float:
    """Wong and Li's mixture of autoregressions (2000)."""
    return rng.normal(0.5 * x, 1) if rng.random() < 0.5 else rng.normal(1.1 * x, 2)


_RANDOM = {
    "potter-gnp": recursion(
        lambda x, y, e: (
            0.52 + 0.3 * x + 0.19 * y + 0.88 * e
            if y > 0
            else -0.7 + 0.51 * x - 0.85 * y + 1.26 * e,
            x,
        )
    ),
    "exponential-star": recursion(lambda x, e: (x * exp(-0.3 * x * x) + 0.3 * e,), (0.0,)),
    "momentum-threshold": recursion(lambda x, y, e: ((0.95 if x > y else 0.6) * x + e, x)),
    "asymmetric-moving-average": recursion(lambda x, a, e: (e + (0.8 if a > 0 else -0.3) * a, e)),
    "double-autoregression": recursion(lambda x, e: (0.6 * x + e * sqrt(1 + 0.4 * x * x),), (0.0,)),
    "power-arch": recursion(
        lambda x, s, e: (
            s * e,
            (0.02 + s**1.43 * (0.9 + 0.083 * (abs(e) - 0.37 * e) ** 1.43)) ** 0.7,
        ),
        (0.0, 1.0),
    ),
    "black-karasinski": recursion(lambda r, e: (exp(0.98 * log(r) + 0.08 * e),), (1.0,)),
    "target-zone": recursion(lambda x, e: (min(1.0, max(-1.0, 0.98 * x + 0.2 * e)),), (0.0,)),
    "deaton-laroque": recursion(
        lambda price, stock, e: (
            exp(-0.15 * stock - 0.5 * e / (1 + stock)),
            max(0.0, 0.85 * stock + e),
        )
    ),
    "brock-mirman": recursion(lambda k, a, e: (exp(a) * k**0.36, 0.95 * a + 0.03 * e), (1.0, 0.0)),
    "metropolis": chain(_metropolis, 2),
    "erlang-loss": chain(_erlang, 15),
    "mixture-autoregression": chain(_mixture, 0),
    "gaver-lewis": chain(lambda rng, x: 0.7 * x + (rng.random() > 0.7) * rng.exponential(), 1),
    "yeh-arnold-robertson": chain(lambda rng, x: 1.15 * min(x, rng.exponential(7.7)), 1),
    "diaconis-freedman": chain(lambda rng, x: x + rng.random() * ((rng.random() < 0.5) - x), 0.5),
    "moran-dam": chain(lambda rng, x: max(0, min(20, x + rng.gamma(1.5, 2)) - 3), 10),
}
_MAKERS = (
    local_level, trend_and_cycle, rough_volatility, barndorff_nielsen_shephard, intermittent_demand,
    call_centre, stopbreak, poisson_autoregression,
)  # fmt: skip
FAMILIES = [
    *(built("stochastic", make, name, held_out=True) for name, make in _RANDOM.items()),
    *(built("stochastic", make, held_out=True) for make in _MAKERS),
]
