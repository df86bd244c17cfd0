"""Random processes of physics and engineering, none of which is chaotic without its noise."""

from math import cos, pi, sin

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from benchmarks.accuracy.driven import SETTLE, chain, gaussian, langevin, recursion, red_noise
from benchmarks.accuracy.family import built, samples_per_cycle


def voss_mccartney(rng: Generator, n: int) -> np.ndarray:
    """Eight dice, each thrown half as often as the last."""
    return sum(rng.random(n + 1)[(np.arange(n) + 2**k // 2) // 2**k] for k in range(8))


def shaped_symbols(rng: Generator, n: int) -> np.ndarray:
    """Random data in four levels, sent as raised-cosine pulses."""
    clock = np.arange(n) / samples_per_cycle(rng, n) + 6 + rng.random()
    near = clock.astype(int)[:, None] + np.arange(-5, 7)
    lag = clock[:, None] - near
    pulses = np.sinc(lag) * (np.sinc(0.35 * lag + 0.5) + np.sinc(0.35 * lag - 0.5))
    return (rng.choice([-3, -1, 1, 3], n)[near] * pulses).sum(axis=1)


def gilbert_elliott(rng: Generator, n: int) -> np.ndarray:
    """Errors in each block, on a channel that is good or bad in spells."""
    bad = chain(lambda rng, was: rng.random() < (0.8 if was else 0.05), 0)(rng, n)
    return rng.binomial(200, 0.005 + 0.05 * bad)


def active_particle(rng: Generator, n: int) -> np.ndarray:
    """A trapped swimmer of constant speed, whose heading diffuses."""
    heading = np.cumsum(rng.normal(0, 0.4, n + SETTLE))
    return lfilter([1], [1, -0.85], np.cos(heading) + rng.normal(0, 0.2, n + SETTLE))[-n:]


def fluorescence_correlation(rng: Generator, n: int) -> np.ndarray:
    """Photons from molecules that diffuse through a focus."""
    places = (rng.uniform(0, 8, (40, 2)) + np.cumsum(rng.normal(0, 0.2, (n, 40, 2)), axis=0)) % 8
    return rng.poisson(1 + 40 * np.exp(-2 * ((places - 4) ** 2).sum(axis=2)).sum(axis=1))


def single_file(rng: Generator, n: int) -> np.ndarray:
    """The middle one of 51 particles that cannot pass each other (Harris, 1965)."""
    return np.median(np.arange(51) + np.cumsum(rng.normal(0, 0.5, (n, 51)), axis=0), axis=1)


def exclusion_process(rng: Generator, n: int) -> np.ndarray:
    """Particles in an open lane of 30 sites, which hop forward at random if there is room."""
    lane, counts = rng.random(32) < 0.5, []
    for tries in rng.random((n + SETTLE, 3, 31)) < 0.5:
        for willing in tries:
            lane[0], lane[-1] = True, False
            hops = willing & lane[:-1] & ~lane[1:]
            lane[:-1] ^= hops
            lane[1:] ^= hops
        counts.append(lane[1:-1].sum())
    return np.array(counts[-n:])


def turbine_power(rng: Generator, n: int) -> np.ndarray:
    """A gusty wind, through a rotor's inertia and a power curve that levels off."""
    wind = 9 + 2 * red_noise(rng, n + SETTLE, 0.98) + red_noise(rng, n + SETTLE, 0.6)
    return np.clip(lfilter([0.4], [1, -0.6], wind)[-n:] ** 3 - 3**3, 0, 12**3)


def kubo_oscillator(rng: Generator, n: int) -> np.ndarray:
    """A spin whose frequency is coloured noise, with a spread of 30% (Kubo, 1954)."""
    cycle = samples_per_cycle(rng, n)
    return np.cos(2 * np.pi / cycle * np.cumsum(1 + 0.3 * red_noise(rng, n, np.exp(-1 / cycle))))


def _grid(offset: float, control: float, shock: float) -> tuple[float, float]:
    """The mains frequency, under a primary control with a dead band and a slow secondary one."""
    primary = offset - min(max(offset, -1), 1)
    return 0.99 * offset - 0.2 * primary - control + 0.3 * shock, control + 0.002 * offset


def _hongler(rng: Generator, x: float) -> float:
    """Two peaks that only the noise makes (1979)."""
    for _ in range(4):
        x += -0.03 * np.tanh(x) + 0.35 * rng.normal() / np.cosh(x)
    return x


def _stable(rng: Generator, index: float) -> float:
    """A symmetric stable shock (Chambers, Mallows and Stuck, 1976)."""
    angle = rng.uniform(-pi / 2, pi / 2)
    spread = (cos((1 - index) * angle) / rng.exponential()) ** (1 / index - 1)
    return sin(index * angle) / cos(angle) ** (1 / index) * spread


_RANDOM = {
    "dryden-gusts": gaussian(lambda f: (1 + 12 * f * f) / (1 + 4 * f * f) ** 2),
    "brune-acceleration": gaussian(lambda f: f**4 / (0.04 + f * f) ** 2 * np.exp(-2 * f)),
    "wall-pressure": gaussian(lambda f: f * f / ((f**0.75 + 0.5) ** 3.7 + (0.4 * f) ** 7)),
    "jet-noise": gaussian(lambda f: f * f / (1 + f * f) ** 2),
    "ship-heave": gaussian(
        lambda f: (
            np.exp(-1.25 / (f + 1e-9) ** 4)
            / (f + 1e-9) ** 5
            / ((1 - f * f / 1.5) ** 2 + 0.1 * f * f)
        )
    ),
    "quasi-periodic-oscillation": gaussian(
        lambda f: 1 / (1 + 4 * f * f) + 2 / (1 + 256 * (f - 1) ** 2) + 0.3 / (1 + 64 * (f - 2) ** 2)
    ),
    "grid-frequency": recursion(_grid),
    "hongler": chain(_hongler, 0),
    "levy-ornstein-uhlenbeck": chain(lambda rng, x: 0.9 * x + _stable(rng, 1.7), 0),
    "thermal-pendulum": langevin(lambda x, v, t: -sin(x) - 0.02 * x - 0.2 * v, 0.3, 6.8),
    "bilinear-crack": langevin(lambda x, v, t: -x * (0.6 if x > 0 else 1) - 0.08 * v, 0.3, 7.2),
    "squeezed-thermal-motion": langevin(
        lambda x, v, t: -x * (1 + 0.2 * cos(2 * t)) - 0.2 * v, 0.3, 6.3
    ),
}
_MAKERS = (
    voss_mccartney, shaped_symbols, gilbert_elliott, active_particle, fluorescence_correlation,
    single_file, exclusion_process, turbine_power, kubo_oscillator,
)  # fmt: skip
FAMILIES = [
    *(built("stochastic", make, name, held_out=True) for name, make in _RANDOM.items()),
    *(built("stochastic", make, held_out=True) for make in _MAKERS),
]
