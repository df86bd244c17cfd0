"""Random processes of physics and engineering, none of which is chaotic without its noise."""

from math import sin, sqrt, tanh

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from benchmarks.accuracy.driven import SETTLE, chain, gaussian, langevin, recursion, red_noise
from benchmarks.accuracy.family import built
from benchmarks.accuracy.waves import steady_phase


def laser_linewidth(rng: Generator, n: int) -> np.ndarray:
    """The beat of two lasers whose phases diffuse, within a few cycles."""
    phase = steady_phase(rng, n)
    drift = np.cumsum(rng.normal(0, sqrt(0.15 * (phase[1] - phase[0])), n))
    return (1 + 0.1 * red_noise(rng, n, 0.8)) * np.cos(phase + drift)


def shadow_fading(rng: Generator, n: int) -> np.ndarray:
    """Received power in decibels: Gudmundson's shadows (1991) over a Rician channel."""
    quick = np.hypot(2.5 + red_noise(rng, n, 0.6), red_noise(rng, n, 0.6))
    return 6 * red_noise(rng, n, 0.97) + 20 * np.log10(quick)


def levy_walk(rng: Generator, n: int) -> np.ndarray:
    """Runs at a constant speed, for heavy-tailed times."""
    runs = np.searchsorted(np.cumsum(1 + rng.pareto(1.5, n)), np.arange(n))
    return np.cumsum(rng.choice([-1, 1], n)[runs])


def elephant_walk(rng: Generator, n: int) -> np.ndarray:
    """Each step tends to repeat one drawn from the whole past (Schutz and Trimper, 2004)."""
    places = [0]
    for k, chance in enumerate(rng.random(n).tolist(), 1):
        places.append(places[-1] + (1 if chance < 0.5 + 0.2 * places[-1] / k else -1))
    return np.array(places[1:])


def diffusing_diffusivity(rng: Generator, n: int) -> np.ndarray:
    """Brownian but not Gaussian (Chubynsky and Slater, 2014)."""
    return np.cumsum(red_noise(rng, n, 0.95) * rng.standard_normal(n))


def edwards_wilkinson(rng: Generator, n: int) -> np.ndarray:
    """One site of a roughening interface, above the mean height."""
    decay = 1 - 0.4 * (1 - np.cos(np.pi * np.arange(1, 33) / 32))
    return sum(red_noise(rng, n, r) / sqrt(1 - r * r) for r in decay)


def kaulakys(rng: Generator, n: int) -> np.ndarray:
    """Flicker noise from pulses whose spacing wanders (Kaulakys and Meskauskas, 1998)."""
    gaps = 0.05 + np.abs(red_noise(rng, 30 * n, 0.999))
    return np.diff(np.interp(np.arange(n + 1), np.cumsum(gaps) - gaps[0], np.arange(30 * n)))


def plasma_blobs(rng: Generator, n: int) -> np.ndarray:
    """Filaments that pass a probe at a tokamak's edge (Garcia, 2012)."""
    arrivals = rng.gamma(rng.poisson(0.25, n + 2 * SETTLE))
    rising = lfilter([1], [1, -0.4], arrivals[::-1])[::-1]
    return lfilter([1], [1, -0.88], rising)[SETTLE:-SETTLE]


def accretion_flicker(rng: Generator, n: int) -> np.ndarray:
    """Fluctuations that multiply on their way into a black hole (Lyubarskii, 1997)."""
    rings = [1 + 0.2 * red_noise(rng, n, r) for r in (0.99, 0.97, 0.9, 0.7, 0.3)]
    return rng.poisson(300 * np.abs(np.prod(rings, axis=0)))


def _thermoacoustic(x: float, v: float, shock: float) -> tuple[float, float]:
    """A combustor's mode just below its instability, over four short steps."""
    for _ in range(4):
        v += 0.15 * (0.3 * shock - x - (0.04 + 0.1 * x * x) * v)
        x += 0.15 * v
    return x, v


def _sawford(v: float, a: float, shock: float) -> tuple[float, float]:
    """The velocity and acceleration of a parcel in turbulence (1991)."""
    return 0.97 * v + a, 0.7 * a + shock


_RANDOM = {
    "davenport-gusts": gaussian(lambda f: f / (1 + 9 * f * f) ** (4 / 3)),
    "clough-penzien": gaussian(
        lambda f: (
            f**4
            * (1 + 1.44 * f * f)
            / ((0.01 - f * f) ** 2 + 0.0144 * f * f)
            / (1 - 0.56 * f * f + f**4)
        )
    ),
    "garrett-munk": gaussian(
        lambda f: (f > 0.3) * (f < 3) / (0.01 + f * np.sqrt(abs(f * f - 0.09)))
    ),
    "microseisms": gaussian(
        lambda f: sum(
            a * np.exp(-((np.log((f + 1e-9) / at) / 0.2) ** 2)) for at, a in ((0.45, 0.1), (1, 1))
        )
    ),
    "schumann-resonances": gaussian(
        lambda f: sum(1 / at / (1 + ((f - at) / 0.08) ** 2) for at in (0.55, 1, 1.45, 1.91))
    ),
    "track-irregularity": gaussian(lambda f: 1 / ((f * f + 0.0006) * (f * f + 0.68))),
    "combustion-noise": recursion(_thermoacoustic),
    "sawford": recursion(_sawford),
    "optical-lattice-momentum": recursion(
        lambda p, e: (p - 0.3 * p / (1 + p * p) + 0.35 * e,), (0.0,)
    ),
    "superparamagnet": recursion(
        lambda m, e: (sin(np.arcsin(m) + 0.2 * m * sqrt(1 - m * m) + 0.3 * e),), (0.5,)
    ),
    "bouncing-colloid": langevin(lambda x, v, t: 10 * max(-x, 0) - 1 - 0.5 * v, 0.9, 4),
    "moored-vessel": langevin(
        lambda x, v, t: -x * (1 + 0.6 * x + 0.2 * x * x) - 0.1 * v, 0.25, 6.5
    ),
    "saturating-controller": langevin(lambda x, v, t: -tanh(2 * x + 0.8 * v), 0.35, 5),
    "dye-laser": chain(lambda rng, i: i * np.exp(0.1 * (1 - i) + 0.3 * rng.normal()), 1),
}
_MAKERS = (
    laser_linewidth, shadow_fading, levy_walk, elephant_walk, diffusing_diffusivity,
    edwards_wilkinson, kaulakys, plasma_blobs, accretion_flicker,
)  # fmt: skip
FAMILIES = [
    *(built("stochastic", make, name, held_out=True) for name, make in _RANDOM.items()),
    *(built("stochastic", make, held_out=True) for make in _MAKERS),
]
