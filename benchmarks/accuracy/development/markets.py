"""Random processes of economics, statistics and traffic. Each takes (rng, n)."""

from math import sqrt, tanh

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from benchmarks.accuracy.driven import SETTLE, chain, recursion
from benchmarks.accuracy.family import built


def heston_returns(rng: Generator, n: int) -> np.ndarray:
    """By the day, with a variance that tends to rise as the price falls."""
    variance, returns = 0.04, []
    for a, b in rng.standard_normal((n + SETTLE, 2)).tolist():
        size = sqrt(variance / 252)
        returns.append(size * (0.714 * b - 0.7 * a))
        variance = abs(variance + 3 * (0.04 - variance) / 252 + 0.4 * size * a)
    return np.array(returns[-n:])


def realised_volatility(rng: Generator, n: int) -> np.ndarray:
    """Corsi's cascade of a day, a week and a month (2009), in logarithms."""
    lags = np.arange(22)
    weights = 0.36 * (lags < 1) + 0.28 / 5 * (lags < 5) + 0.28 / 22
    return np.exp(lfilter([0.25], np.r_[1, -weights], rng.standard_normal(n + SETTLE))[-n:])


def figarch(rng: Generator, n: int) -> np.ndarray:
    """Returns whose variance has long memory (Baillie, Bollerslev and Mikkelsen, 1996)."""
    lags = np.arange(1, SETTLE + 1)
    weights = -np.cumprod((lags - 1.4) / lags)[::-1]
    returns = rng.standard_normal(n + 2 * SETTLE)
    for k in range(SETTLE, len(returns)):
        returns[k] *= sqrt(0.1 + weights @ returns[k - SETTLE : k] ** 2)
    return returns[-n:]


def variance_gamma(rng: Generator, n: int) -> np.ndarray:
    """A log-price that diffuses in business time (Madan, Carr and Chang, 1998)."""
    elapsed = rng.gamma(0.5, 2, n)
    return np.cumsum(0.1 * (1 - elapsed) + np.sqrt(elapsed) * rng.standard_normal(n))


def bid_ask_bounce(rng: Generator, n: int) -> np.ndarray:
    """Changes of the traded price in Roll's model (1984)."""
    return np.diff(rng.choice([-1, 1], n + 1)) + 0.5 * rng.standard_normal(n)


def electricity_price(rng: Generator, n: int) -> np.ndarray:
    """A weekly pattern, a reverting base and brief spikes (Hambly, Howison and Kluge, 2009)."""
    total = n + SETTLE
    base = lfilter([0.07], [1, -0.97], rng.standard_normal(total))
    spikes = lfilter([1], [1, -0.5], (rng.random(total) < 0.02) * rng.exponential(0.6, total))
    return np.exp(base + spikes - 0.12 * (np.arange(total) % 7 > 4))[-n:]


def noncausal_bubbles(rng: Generator, n: int) -> np.ndarray:
    """Slow rises and sudden crashes (Gourieroux and Zakoian, 2017)."""
    return lfilter([1], [1, -0.85], rng.standard_cauchy(n + SETTLE))[::-1][:n]


def narma(rng: Generator, n: int) -> np.ndarray:
    """The tenth-order benchmark of Atiya and Parlos (2000), with the usual bound by tanh."""
    inputs, y = rng.uniform(0, 0.5, n + SETTLE).tolist(), [0.2] * 10
    for k in range(9, len(inputs)):
        y.append(tanh(y[-1] * (0.3 + 0.05 * sum(y[-10:])) + 1.5 * inputs[k - 9] * inputs[k] + 0.1))
    return np.array(y[-n:])


def ethernet_traffic(rng: Generator, n: int) -> np.ndarray:
    """Twenty sources that stay on and off for heavy-tailed times (Willinger and others, 1997)."""
    switches = np.cumsum(2 * (1 + rng.pareto(1.4, (20, n + SETTLE))), axis=1)
    return sum(np.searchsorted(times, SETTLE + np.arange(n)) % 2 for times in switches)


def _kirman(rng: Generator, ants: float) -> float:
    """Fifty meetings among a hundred ants, who recruit each other to one of two sources."""
    for chance in rng.random(50).tolist():
        up, down = (
            (1 - ants / 100) * (0.005 + ants / 101),
            ants / 100 * (0.005 + (100 - ants) / 101),
        )
        ants += (chance < up) - (chance > 1 - down)
    return ants


def _inventory(rng: Generator, stock: float) -> float:
    """Scarf's (s, S) policy under a lumpy demand."""
    return (60 if stock < 15 else stock) - rng.negative_binomial(2, 0.2)


def _lawrance_lewis(rng: Generator, x: float) -> float:
    """NEAR(1), whose values are exponentially distributed (1981)."""
    kept, weight = 0.8, 0.9
    small = (1 - kept) * weight
    scale = 1 if rng.random() < (1 - weight) / (1 - small) else small
    return weight * x * (rng.random() < kept) + rng.exponential(scale)


_RANDOM = {
    "ait-sahalia-rate": recursion(
        lambda r, e: (abs(r + 0.02 * (1 / r - r * r) + 0.08 * r**1.5 * e),), (1.0,)
    ),
    "blanchard-watson": chain(lambda rng, b: 1.1 * b * (rng.random() < 0.92) + rng.normal(), 0),
    "kirman-ants": chain(_kirman, 50),
    "scarf-inventory": chain(_inventory, 40),
    "lawrance-lewis": chain(_lawrance_lewis, 1),
    "jacobs-lewis": chain(lambda rng, k: k if rng.random() < 0.6 else rng.poisson(6), 6),
    "congestion-window": chain(lambda rng, w: w + 1 if rng.random() < 0.995**w else w / 2, 10),
}
_MAKERS = (
    heston_returns,
    realised_volatility,
    variance_gamma,
    bid_ask_bounce,
    electricity_price,
    noncausal_bubbles,
    figarch,
    narma,
    ethernet_traffic,
)
FAMILIES = [
    *(built("stochastic", make, name, held_out=True) for name, make in _RANDOM.items()),
    *(built("stochastic", make, held_out=True) for make in _MAKERS),
]
