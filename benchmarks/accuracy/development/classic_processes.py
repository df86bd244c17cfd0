"""Named random processes, and named regular signals. Each takes (rng, n)."""

from math import cos, exp, log, sin, sqrt

import numpy as np
from scipy.signal import fftconvolve, lfilter
from scipy.special import ellipj, ellipk

from benchmarks.accuracy.driven import langevin, recursion
from benchmarks.accuracy.family import built, samples_per_cycle


def _turns(rng, n):
    return np.arange(n) / samples_per_cycle(rng, n) + rng.random()


def fractional_noise(rng, n):
    k = np.arange(1, 2 * n)
    weights = np.r_[1, np.cumprod((k - 1 + rng.uniform(0.1, 0.45)) / k)]
    return fftconvolve(rng.standard_normal(2 * n), weights)[n : 2 * n]


def levy_flight(rng, n):
    return np.cumsum(rng.standard_t(1.6, n))


def jonswap(rng, n):
    f = np.fft.rfftfreq(4 * n)[1:] * samples_per_cycle(rng, n)
    bump = 3.3 ** np.exp(-((f - 1) ** 2) / (2 * np.where(f < 1, 0.07, 0.09) ** 2))
    size = np.sqrt(f**-5 * np.exp(-1.25 / f**4) * bump)
    return np.fft.irfft(np.r_[0, size * np.exp(2j * np.pi * rng.random(len(f)))])[:n]


def rayleigh_fading(rng, n):
    f = np.fft.fftfreq(4 * n) * samples_per_cycle(rng, n)
    size = (np.abs(f) < 0.99) / np.maximum(1 - f * f, 0.02) ** 0.25
    return np.abs(np.fft.ifft(size * np.exp(2j * np.pi * rng.random(4 * n))))[:n]


def slutsky(rng, n):
    x = rng.random(n + 40)
    for _ in range(3):
        x = np.convolve(x, np.ones(10), "valid")
    return x[:n]


def hawkes(rng, n):
    excess, counts = 0.0, []
    for _ in range(n):
        counts.append(rng.poisson(0.5 + excess))
        excess = 0.7 * excess + 0.24 * counts[-1]
    return counts


def markov_switching(rng, n):
    state = np.cumsum(rng.random(n) < 0.08) % 2
    return lfilter([1], [1, -0.4], 2 * state + (0.5 + state) * rng.standard_normal(n))


def ehrenfest(rng, n):
    return recursion(lambda k, u: (k - 1 if u < (k - 20) / 16 else k + 1,), (20,))(rng, n)


def keyed_carrier(rng, n):
    turns = _turns(rng, n)
    return np.sin(2 * np.pi * turns) * rng.choice([-1, 1], n)[(turns / 2).astype(int)]


def cnoidal(rng, n):
    m = rng.uniform(0.9, 0.999)
    return ellipj(2 * ellipk(m) * _turns(rng, n), m)[1] ** 2


def epicycles(rng, n):
    turns = 2j * np.pi * _turns(rng, n)
    return np.abs(np.exp(turns) + 0.66 * np.exp(turns * 1.8808))


def eclipsing_binary(rng, n):
    phase = np.pi * _turns(rng, n)
    return -np.exp(-((np.sin(phase) / 0.2) ** 2)) - 0.4 * np.exp(-((np.cos(phase) / 0.2) ** 2))


def rectified_mains(rng, n):
    return np.maximum(np.sin(2 * np.pi * _turns(rng, n)), 0)


_RANDOM = {
    "yule-sunspots": recursion(lambda x, y, e: (1.343 * x - 0.655 * y + e, x)),
    "tong-lynx": recursion(
        lambda x, y, e: (
            0.62 + 1.25 * x - 0.43 * y + 0.195 * e
            if y <= 3.25
            else 2.25 + 1.52 * x - 1.24 * y + 0.25 * e,
            x,
        ),
        (3, 3),
    ),
    "logistic-star": recursion(
        lambda x, y, e: (
            1.8 * x
            - 1.06 * y
            + (0.02 - 0.9 * x + 0.795 * y) / (1 + exp(-20 * (x - 0.02)))
            + 0.02 * e,
            x,
        )
    ),
    "arch": recursion(lambda x, e: (e * sqrt(0.3 + 0.7 * x * x),), (0.0,)),
    "egarch": recursion(
        lambda x, h, e: (e * exp(h / 2), 0.95 * h + 0.25 * (abs(e) - 0.8) - 0.1 * e)
    ),
    "cox-ingersoll-ross": recursion(
        lambda x, e: (abs(x + 0.05 * (1 - x) + 0.25 * sqrt(x) * e),), (1.0,)
    ),
    "black-scholes": recursion(lambda x, e: (x * exp(0.0004 + 0.012 * e),), (1.0,)),
    "lindley-queue": recursion(lambda x, e: (max(0.0, x - 0.2 + e),), (0.0,)),
    "kesten": recursion(lambda x, e: (x * exp(0.4 * e - 0.2) + 1,), (1.0,)),
    "gompertz": recursion(lambda x, e: (x * exp(-0.4 * log(x) + 0.3 * e),), (1.0,)),
    "beverton-holt": recursion(lambda x, e: (3 * x / (1 + x) * exp(0.3 * e),), (1.0,)),
    "wright-fisher": recursion(
        lambda x, e: (min(1.0, max(0.0, x + 0.02 * (0.5 - x) + 0.15 * sqrt(x * (1 - x)) * e)),),
        (0.5,),
    ),
    "robinson-moving-average": recursion(lambda x, a, b, e: (e + 0.8 * a * b, e, a), (0, 0, 0)),
    "adler-slips": recursion(lambda y, x, e: (sin(x), x + 0.3 * (0.85 - sin(x)) + 0.25 * e)),
    "brownian-oscillator": langevin(lambda x, v, t: -x - 0.15 * v, 1, 6.3),
    "kramers": langevin(lambda x, v, t: x - x**3 - v, 0.55, 8),
    "stochastic-resonance": langevin(
        lambda x, v, t: x - x**3 - 2 * v + 0.08 * cos(0.1 * t), 0.9, 20
    ),
    "hardening-spring": langevin(lambda x, v, t: -x - x**3 - 0.6 * v, 1, 4.5),
    "morison-drag": langevin(lambda x, v, t: -x - 0.4 * v * abs(v), 0.7, 6.3),
}
_MAKERS = (
    fractional_noise,
    levy_flight,
    jonswap,
    rayleigh_fading,
    slutsky,
    hawkes,
    markov_switching,
    ehrenfest,
    keyed_carrier,
)
FAMILIES = [
    *(built("stochastic", make, name, held_out=True) for name, make in _RANDOM.items()),
    *(built("stochastic", make, held_out=True) for make in _MAKERS),
] + [
    built("regular", make, held_out=True)
    for make in (cnoidal, epicycles, eclipsing_binary, rectified_mains)
]
