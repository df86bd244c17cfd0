"""Random processes of nature and engineering, none of which is chaotic without its noise."""

from math import cos, exp, sin

import numpy as np
from numpy.random import Generator
from scipy.signal import hilbert, lfilter

from benchmarks.accuracy.driven import SETTLE, chain, gaussian, langevin, recursion, red_noise
from benchmarks.accuracy.family import built


def _wave_power(f: np.ndarray, peak: float, shape: float) -> np.ndarray:
    """One part of the spectrum of Ochi and Hubble (1976), of height 1."""
    ratio = peak / np.maximum(f, 1e-3)
    return ratio ** (4 * shape + 1) * np.exp((shape + 0.25) * (1 - ratio**4))


def tayfun_waves(rng: Generator, n: int) -> np.ndarray:
    """A narrow sea with sharp crests and flat troughs, to second order (1980)."""
    linear = gaussian(lambda f: _wave_power(f, 1, 3))(rng, n + 100)
    wave = hilbert(linear / linear.std())[50:-50]
    return (wave + 0.05 * wave * wave).real


def sea_clutter(rng: Generator, n: int) -> np.ndarray:
    """Ward's K distribution: quick speckle under a slow texture."""
    texture = sum(red_noise(rng, n, 0.98) ** 2 for _ in range(3))
    return np.sqrt(texture) * np.hypot(red_noise(rng, n, 0.5), red_noise(rng, n, 0.5))


def middleton_noise(rng: Generator, n: int) -> np.ndarray:
    """Impulsive interference of class A, through a receiver's passband."""
    impulses = np.sqrt(rng.poisson(0.1, n + SETTLE) / 0.1 + 0.01) * rng.standard_normal(n + SETTLE)
    return lfilter([1], [1, -1.1, 0.6], impulses)[-n:]


def bartlett_lewis_rain(rng: Generator, n: int) -> np.ndarray:
    """Storms made of rectangular cells (Rodriguez-Iturbe, Cox and Isham, 1987), by the hour."""
    edges, fallen = np.arange(n + 1), np.zeros(n + 1)
    for storm in rng.uniform(-50, n, rng.poisson((n + 50) / 30)):
        life = rng.exponential(8)
        for start in storm + np.r_[0, rng.uniform(0, life, rng.poisson(0.6 * life))]:
            fallen += rng.exponential(2) * np.clip(edges - start, 0, rng.exponential(1.5))
    return np.maximum(np.diff(fallen), 0)


def thomas_fiering(rng: Generator, n: int) -> np.ndarray:
    """Monthly river flow, whose logarithm has a seasonal mean and spread."""
    season = np.cos(2 * np.pi * (np.arange(n) / 12 + rng.random()))
    return np.exp(0.4 * season + (0.5 + 0.15 * season) * red_noise(rng, n, 0.6))


def aftershocks(rng: Generator, n: int) -> np.ndarray:
    """Daily counts in Ogata's epidemic model (1988), with Omori's law in time."""
    total = n + SETTLE
    times, counts = rng.uniform(0, total, rng.poisson(total)), np.zeros(n, int)
    while len(times):
        counts += np.histogram(times, n, (SETTLE, total))[0]
        parents = np.repeat(times, rng.poisson(0.35 * np.exp(rng.exponential(0.6, len(times)))))
        times = parents + 0.1 * rng.pareto(0.3, len(parents))
        times = times[times < total]
    return counts


def blinking_dot(rng: Generator, n: int) -> np.ndarray:
    """Photons from a quantum dot, whose bright and dark spells follow a truncated power law."""
    spells = np.minimum(1 + rng.pareto(0.6, n), rng.exponential(60, n) + 1)
    return rng.poisson(5 + 45 * (np.searchsorted(np.cumsum(spells), np.arange(n)) % 2))


def wing_kristofferson(rng: Generator, n: int) -> np.ndarray:
    """Intervals between taps: a timekeeper with long memory, and motor delays (Gilden, 1995)."""
    clock = sum(red_noise(rng, n, memory) for memory in (0.5, 0.9, 0.98))
    return 500 + 8 * clock + np.diff(rng.gamma(4, 5, n + 1))


def postural_sway(rng: Generator, n: int) -> np.ndarray:
    """A lean that is corrected late, and only beyond a threshold (after Eurich and Milton)."""
    lean = [0.0] * 6
    for shock in rng.standard_normal(n + SETTLE).tolist():
        late = lean[-6]
        lean.append(0.99 * lean[-1] - 0.15 * (late - min(max(late, -1), 1)) + 0.25 * shock)
    return np.array(lean[-n:])


def scintillation(rng: Generator, n: int) -> np.ndarray:
    """Light through turbulent air, in the gamma-gamma model (Al-Habash and others, 2001)."""
    large, small = (
        sum(red_noise(rng, n, r) ** 2 for _ in range(k)) for r, k in ((0.97, 8), (0.8, 4))
    )
    return large * small


def toggle_switch(rng: Generator, n: int) -> np.ndarray:
    """Two genes that repress each other (Gardner, Cantor and Collins, 2000), by the molecule."""
    proteins, counts = np.array([20, 2]), []
    for _ in range(n + SETTLE):
        proteins = rng.binomial(proteins, 0.7) + rng.poisson(6 / (1 + (proteins[::-1] / 7) ** 2))
        counts.append(proteins[0])
    return np.array(counts[-n:])


def _soil_moisture(rng: Generator, wetness: float) -> float:
    """Storms, drainage and transpiration by the day (Laio, Porporato and others, 2001)."""
    loss = 0.03 * min(1, (wetness - 0.1) / 0.3) + 0.4 * max(wetness - 0.7, 0)
    return min(1, wetness - loss + (rng.random() < 0.2) * rng.exponential(0.12))


def _schlogl(rng: Generator, k: float) -> float:
    """The molecules of a bistable reaction, over ten short leaps."""
    for _ in range(10):
        made, lost = 6 + 0.045 * k * (k - 1), k * (1 + 0.0005 * (k - 1) * (k - 2))
        k = max(0, k + rng.poisson(0.2 * made) - rng.poisson(0.2 * lost))
    return k


def _endemic(rng: Generator, cases: float) -> float:
    """An infection that leaves no immunity, among 200 people, and is now and then imported."""
    return rng.binomial(cases, 0.7) + rng.binomial(200 - cases, 1 - exp(-0.002 * (cases + 0.5)))


def _bouc_wen(x: float, v: float, z: float, shock: float) -> tuple[float, float, float]:
    """A hysteretic frame on shaking ground (Wen, 1976), over five short steps."""
    for _ in range(5):
        v += 0.1 * (0.6 * shock - 0.1 * v - 0.3 * x - 0.7 * z)
        x, z = x + 0.1 * v, z + 0.1 * (v - 0.5 * abs(v) * z - 0.5 * v * abs(z))
    return x, v, z


def _reversal(_: float, angle: float, shock: float) -> tuple[float, float]:
    """A dipole close to a saddle-node (Petrelis, Fauve, Dormy and Valet, 2009)."""
    return cos(angle), angle + 0.2 * (0.9 - sin(2 * angle)) + 0.12 * shock


_RANDOM = {
    "ochi-hubble": gaussian(lambda f: _wave_power(f, 0.5, 3) + 0.4 * _wave_power(f, 1, 1.5)),
    "kaimal": gaussian(lambda f: (1 + 12 * f) ** (-5 / 3)),
    "road-roughness": gaussian(lambda f: 1 / (0.01 + f * f) / ((1 - f * f) ** 2 + 0.36 * f * f)),
    "sardeshmukh-sura": chain(
        lambda rng, x: 0.85 * x + 0.2 * (1 + 0.8 * x) * rng.normal() + 0.15 * rng.normal(), 0
    ),
    "bouc-wen": recursion(_bouc_wen, (0.0, 0.0, 0.0)),
    "dipole-reversals": recursion(_reversal),
    "rattling-clearance": langevin(lambda x, v, t: -4 * (x - min(max(x, -1), 1)) - 0.3 * v, 0.6, 8),
    "soil-moisture": chain(_soil_moisture, 0.4),
    "schlogl": chain(_schlogl, 10),
    "endemic-infection": chain(_endemic, 40),
    "ditlevsen": chain(
        lambda rng, x: x + 0.3 * (np.tanh(2 * x) - x) + 0.12 * rng.standard_t(1.75), 1
    ),
    "stochastic-resetting": chain(lambda rng, x: (rng.random() > 0.03) * x + rng.normal(), 0),
}
_MAKERS = (
    tayfun_waves,
    sea_clutter,
    middleton_noise,
    bartlett_lewis_rain,
    thomas_fiering,
    aftershocks,
    blinking_dot,
    wing_kristofferson,
    postural_sway,
    scintillation,
    toggle_switch,
)
FAMILIES = [
    *(built("stochastic", make, name, held_out=True) for name, make in _RANDOM.items()),
    *(built("stochastic", make, held_out=True) for make in _MAKERS),
]
