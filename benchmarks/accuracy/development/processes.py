"""Random processes, none of which is chaotic without its noise. Each takes (rng, n)."""

from math import exp, pi, sqrt, tanh

import numpy as np
from numpy.random import Generator
from scipy.signal import fftconvolve, lfilter
from scipy.special import eval_gegenbauer

from benchmarks.accuracy.driven import SETTLE, chain, gaussian, langevin, recursion, red_noise
from benchmarks.accuracy.family import built, samples_per_cycle


def airline(rng: Generator, n: int) -> np.ndarray:
    """Monthly growth in the seasonal model of Box and Jenkins, with its season made to fade."""
    year = np.r_[1, np.zeros(11)]
    moving = np.convolve([1, -0.4], np.r_[year, -0.6])
    return lfilter(moving, np.r_[year, -0.9], rng.standard_normal(n + SETTLE))[-n:]


def gegenbauer(rng: Generator, n: int) -> np.ndarray:
    """Long memory at a cycle (Gray, Zhang and Woodward, 1989)."""
    weights = eval_gegenbauer(np.arange(2 * n), 0.3, np.cos(2 * pi / samples_per_cycle(rng, n)))
    return fftconvolve(rng.standard_normal(3 * n), weights, "valid")[:n]


def clock_frequency(rng: Generator, n: int) -> np.ndarray:
    """White phase noise, white frequency noise and a random walk, as in an atomic clock."""
    phase, white, walk = rng.standard_normal((3, n + 1))
    return 0.5 * np.diff(phase) + white[1:] + 0.05 * np.cumsum(walk[1:])


def taylor_volatility(rng: Generator, n: int) -> np.ndarray:
    return np.exp(0.4 * red_noise(rng, n, 0.97)) * rng.standard_normal(n)


def merton_jumps(rng: Generator, n: int) -> np.ndarray:
    jumps = (rng.random(n) < 0.02) * rng.normal(-0.02, 0.05, n)
    return np.exp(np.cumsum(rng.normal(0.0004, 0.01, n) + jumps))


def multifractal_volatility(rng: Generator, n: int) -> np.ndarray:
    """The sizes of returns under eight switching multipliers (Calvet and Fisher, 2004)."""
    switches = rng.random((8, n)) < 0.3 / 2.5 ** np.arange(8)[:, None]
    high = (np.cumsum(switches, axis=1) + rng.integers(2, size=(8, 1))) % 2
    return np.abs(np.sqrt((0.6 + 0.8 * high).prod(axis=0)) * rng.standard_normal(n))


def trade_durations(rng: Generator, n: int) -> np.ndarray:
    """The ACD model of Engle and Russell (1998)."""
    expected, waits = 1.0, []
    for shock in rng.exponential(size=n + SETTLE):
        waits.append(expected * shock)
        expected = 0.05 + 0.1 * waits[-1] + 0.85 * expected
    return np.array(waits[-n:])


def daily_rain(rng: Generator, n: int) -> np.ndarray:
    """Wet days from a Markov chain, with amounts from a gamma law."""
    wet = chain(lambda rng, was_wet: rng.random() < 0.25 + 0.4 * was_wet, 0)(rng, n)
    return wet * rng.gamma(0.75, 8, n)


def nash_streamflow(rng: Generator, n: int) -> np.ndarray:
    """Rain through three linear reservoirs."""
    return lfilter([1], np.poly([rng.uniform(0.5, 0.8)] * 3), daily_rain(rng, n + SETTLE))[-n:]


def wind_speed(rng: Generator, n: int) -> np.ndarray:
    return np.hypot(1 + red_noise(rng, n, 0.95), red_noise(rng, n, 0.95))


def photon_counts(rng: Generator, n: int) -> np.ndarray:
    """Light scattered by diffusing particles."""
    return rng.poisson(10 * (red_noise(rng, n, 0.9) ** 2 + red_noise(rng, n, 0.9) ** 2))


def ion_channels(rng: Generator, n: int) -> np.ndarray:
    """The current through a patch of five channels that open and close independently."""
    opened = chain(lambda rng, k: rng.binomial(k, 0.9) + rng.binomial(5 - k, 0.04), 1)(rng, n)
    return lfilter([0.6], [1, -0.4], opened + 0.15 * rng.standard_normal(n))


def electromyogram(rng: Generator, n: int) -> np.ndarray:
    """The spectrum of Shwedyk and others (1977), under an effort that wanders."""
    hiss = gaussian(lambda f: f * f / ((f * f + 0.36) * (f * f + 1.44) ** 2))(rng, n)
    return np.exp(0.4 * red_noise(rng, n, 0.99)) * hiss


def quasi_cycles(rng: Generator, n: int) -> np.ndarray:
    """Predators and prey that would settle, but for the chance of births and deaths."""
    prey, predators, counts = 300, 300, []
    for _ in range(4 * (n + SETTLE)):
        eaten = rng.binomial(prey, 1 - exp(-predators / 4000))
        # One newcomer of each kind keeps either from dying out.
        prey += rng.poisson(0.1 * prey * max(0, 1 - prey / 1200)) - eaten + (prey == 0)
        predators += eaten - rng.binomial(predators, 0.075) + (predators == 0)
        counts.append(predators)
    return np.array(counts[::4][-n:])


def _recharge(warmth: float, depth: float, shock: float) -> tuple[float, float]:
    """El Nino by the month, under wind bursts that are stronger when the sea is warm."""
    warmth += 0.13 * depth - 0.08 * warmth + 0.25 * (1 + 0.3 * max(warmth, 0)) * shock
    return warmth, depth - 0.13 * warmth


def _stein_neuron(rng: Generator, v: float) -> float:
    """A leaky membrane whose mean input would leave it below the threshold of 10."""
    return 0.0 if v > 10 else 0.9 * v + rng.poisson(1.3) - rng.poisson(0.5)


_RANDOM = {
    "von-karman-gusts": gaussian(
        lambda f: (1 + 8 / 3 * (3 * f) ** 2) / (1 + (3 * f) ** 2) ** (11 / 6)
    ),
    "kanai-tajimi": gaussian(lambda f: (1 + 1.44 * f * f) / ((1 - f * f) ** 2 + 1.44 * f * f)),
    "matern": gaussian(lambda f: (1 + 4 * f * f) ** -2),
    "stellar-granulation": gaussian(
        lambda f: 1 / (1 + (3 * f) ** 4) + 0.3 * np.exp(-(((f - 1) / 0.2) ** 2))
    ),
    "alpha-rhythm": gaussian(lambda f: 1 / (0.1 + f) ** 1.5 + 10 / (1 + ((f - 1) / 0.08) ** 2)),
    "gjr-returns": recursion(
        lambda x, h, e: (e * sqrt(h), 0.03 + h * (0.88 + (0.02 + 0.14 * (e < 0)) * e * e)),
        (0.0, 1.0),
    ),
    "cessi-overturning": recursion(
        lambda y, e: (y + 0.1 * (1.1 - y * (1 + 6.2 * (1 - y) ** 2)) + 0.08 * e,), (0.3,)
    ),
    "recharge-oscillator": recursion(_recharge),
    "theta-logistic": recursion(lambda x, e: (x * exp(0.5 * (1 - x * x) + 0.15 * e),), (1.0,)),
    "barkhausen": recursion(lambda v, e: (abs(v + 0.1 * (0.6 - v) + sqrt(0.2 * v) * e),), (1.0,)),
    "ship-roll": langevin(lambda x, v, t: -tanh(x) - 0.1 * v - 0.3 * v**3, 0.3, 7),
    "triple-well": langevin(lambda x, v, t: -x * (x * x - 1) * (x * x - 4) / 4 - 1.5 * v, 1.0, 8),
    "thermal-morse-bond": langevin(
        lambda x, v, t: exp(-2 * x) - exp(-x) - 0.02 * x - 0.3 * v, 0.25, 7
    ),
    "dry-friction": langevin(lambda x, v, t: -x - 0.4 * tanh(10 * v), 0.7, 6.3),
    "integer-autoregression": chain(lambda rng, k: rng.binomial(k, 0.7) + rng.poisson(1.5), 5),
    "branching-with-immigration": chain(lambda rng, k: rng.poisson(0.9 * k + 2), 20),
    "gene-bursts": chain(
        lambda rng, k: rng.binomial(k, 0.95) + rng.poisson(rng.gamma(rng.poisson(0.2), 10)), 40
    ),
    "ising-magnetisation": chain(
        lambda rng, m: rng.binomial(100, (1 + tanh(1.05 * m)) / 2) / 50 - 1, 0
    ),
    "random-coefficient": chain(lambda rng, x: rng.normal(0.5, 0.5) * x + rng.normal(), 0),
    "max-autoregression": chain(lambda rng, x: max(0.8 * x, rng.exponential() ** (-1 / 3)), 1),
    "stein-neuron": chain(_stein_neuron, 0),
}
_MAKERS = (
    airline,
    gegenbauer,
    clock_frequency,
    taylor_volatility,
    merton_jumps,
    multifractal_volatility,
    trade_durations,
    daily_rain,
    nash_streamflow,
    wind_speed,
    photon_counts,
    ion_channels,
    electromyogram,
    quasi_cycles,
)
FAMILIES = [
    *(built("stochastic", make, name, held_out=True) for name, make in _RANDOM.items()),
    *(built("stochastic", make, held_out=True) for make in _MAKERS),
]
