"""Random processes of the earth and of life, none of which is chaotic without its noise."""

from math import exp

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from benchmarks.accuracy.driven import SETTLE, chain, gaussian, recursion, red_noise
from benchmarks.accuracy.family import built


def reemergence(rng: Generator, n: int) -> np.ndarray:
    """Monthly sea temperatures, whose winter anomalies return (after Deser and others, 2003)."""
    surface, hidden, values = 0.0, 0.0, []
    for month, shock in enumerate(rng.standard_normal(n + SETTLE).tolist()):
        summer = 4 <= month % 12 < 10
        if month % 12 == 4:
            hidden = surface
        elif month % 12 == 10:
            surface = 0.3 * surface + 0.7 * hidden
        surface = 0.6 * surface + 0.6 * shock if summer else 0.9 * surface + 0.35 * shock
        values.append(surface)
    return np.array(values[-n:])


def cloud_cover(rng: Generator, n: int) -> np.ndarray:
    """The clear-sky index: sunshine or shadow, by whether a smooth random field passes a level."""
    cloud = gaussian(lambda f: np.exp(-3 * f))(rng, n)
    shade = 1 / (1 + np.exp(-6 * cloud / cloud.std()))
    return 1 - shade * (0.6 + 0.12 * red_noise(rng, n, 0.8))


def varves(rng: Generator, n: int) -> np.ndarray:
    """The thickness of glacial layers, whose logarithm is an ARMA(1, 1) close to a unit root."""
    return np.exp(lfilter([1, -0.77], [1, -0.99], rng.normal(0, 0.48, n + SETTLE))[-n:])


def calcium_imaging(rng: Generator, n: int) -> np.ndarray:
    """Poisson spikes, seen through an indicator that rises, decays and saturates."""
    spikes = rng.poisson(0.08 * np.exp(0.7 * red_noise(rng, n + SETTLE, 0.95)))
    calcium = lfilter([0.5], np.poly([0.9, 0.45]), spikes)[-n:]
    return calcium / (4 + calcium) + rng.normal(0, 0.01, n)


def molecular_motor(rng: Generator, n: int) -> np.ndarray:
    """A bead that kinesin pulls out of a trap in steps of 8 nm, until it lets go."""

    def step(rng: Generator, steps: float) -> float:
        if rng.random() < 0.01 * exp(steps / 6):
            return 0
        return steps + (rng.random() < 0.5 * (1 - steps / 16))

    return 8 * chain(step, 0)(rng, n) + 3 * red_noise(rng, n, 0.3)


def outbreaks(rng: Generator, n: int) -> np.ndarray:
    """Weekly cases of an infection that cannot sustain itself, and whose serial interval varies."""
    cases = [0, 0, 0]
    for _ in range(n + SETTLE):
        pressure = 0.3 * cases[-1] + 0.4 * cases[-2] + 0.15 * cases[-3]
        cases.append(rng.poisson(1 + rng.gamma(0.5 * pressure, 2)))
    return np.array(cases[-n:])


def recruitment(rng: Generator, n: int) -> np.ndarray:
    """The biomass of a fish stock, made of year classes of very uneven strength."""
    ages = np.arange(1, 16)
    weights = np.exp(-0.4 * ages) * (1 - np.exp(-0.3 * ages)) ** 3
    return np.convolve(np.exp(0.8 * red_noise(rng, n + 14, 0.3)), weights, "valid")


def _stress_release(rng: Generator, stress: float) -> float:
    """Steady loading, and earthquakes that it makes more likely (Vere-Jones, 1978)."""
    quake = rng.random() < 0.1 * exp(stress)
    return stress + 0.1 - quake * min(0.3 * (1 + rng.pareto(1.3)), 5)


def _snowpack(rng: Generator, depth: float) -> float:
    """Snow that falls in storms, settles, and melts in thaws."""
    fallen = (rng.random() < 0.25) * rng.exponential(10)
    return max(0.97 * depth + fallen - max(rng.normal(-1, 4), 0), 0)


def _fixation(place: float, speed: float, shock: float) -> tuple[float, float]:
    """The eye drifts, until a microsaccade takes it most of the way back."""
    jumps = abs(place) > 3 and shock > 1
    return (0.2 * place if jumps else place + speed), 0.5 * speed + 0.3 * shock


_RANDOM = {
    "heart-intervals": gaussian(
        lambda f: 0.5 * np.exp(-(((f - 0.4) / 0.057) ** 2)) + np.exp(-(((f - 1) / 0.057) ** 2))
    ),
    "volcanic-tremor": gaussian(
        lambda f: sum(
            1 / k**2 / ((1 - (f / k) ** 2) ** 2 + (f / k / 8) ** 2) for k in (1, 1.7, 2.6)
        )
    ),
    "stress-release": chain(_stress_release, 0),
    "snowpack": chain(_snowpack, 30),
    "fixation": recursion(_fixation),
    "allee-population": recursion(
        lambda x, e: (0.02 + x * exp(0.4 * (1 - x) * (x - 0.3) + 0.15 * e),), (1.0,)
    ),
}
_MAKERS = (
    reemergence, cloud_cover, varves, calcium_imaging, molecular_motor, outbreaks, recruitment,
)  # fmt: skip
FAMILIES = [
    *(built("stochastic", make, name, held_out=True) for name, make in _RANDOM.items()),
    *(built("stochastic", make, held_out=True) for make in _MAKERS),
]
