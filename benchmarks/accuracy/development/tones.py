"""What instruments record of regular sources. Each takes (rng, n)."""

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.family import Family, samples_per_cycle


def _phase(rng: Generator, n: int, fewest: float = 3) -> np.ndarray:
    return 2 * np.pi * (np.arange(n) / samples_per_cycle(rng, n, fewest) + rng.random())


def _lines(rng: Generator, phase: np.ndarray, sizes: dict[float, float]) -> np.ndarray:
    """Sines at these multiples of the phase, each with its size and a random offset."""
    return sum(size * np.sin(k * phase + rng.uniform(0, 2 * np.pi)) for k, size in sizes.items())


def touch_tone(rng: Generator, n: int) -> np.ndarray:
    row, column = rng.choice([697, 770, 852, 941]), rng.choice([1209, 1336, 1477])
    return _lines(rng, _phase(rng, n), {row / column: 0.8, 1: 1})


def equilibrium_tide(rng: Generator, n: int) -> np.ndarray:
    """M2, S2, N2, K1, O1 and P1, by their periods in hours."""
    sizes = {12.4206: 1, 12: 0.465, 12.6583: 0.191, 23.9345: 0.584, 25.8193: 0.415, 24.0659: 0.193}
    return _lines(rng, _phase(rng, n), {12.4206 / hours: size for hours, size in sizes.items()})


def gear_mesh(rng: Generator, n: int) -> np.ndarray:
    """Two eccentric wheels of 17 and 29 teeth."""
    phase = _phase(rng, n, fewest=6)
    load = 1 + _lines(rng, phase, {1 / 17: 0.3, 1 / 29: 0.15})
    return load * _lines(rng, phase, {1: 1, 2: 0.4})


def rectifier_current(rng: Generator, n: int) -> np.ndarray:
    """What a six-pulse bridge draws from the mains, up to its 13th harmonic."""
    phase = _phase(rng, n, fewest=12)
    return sum(np.sin(abs(k) * phase) / k for k in (1, -5, -7, 11, 13))


def etalon_fringes(rng: Generator, n: int) -> np.ndarray:
    """Airy's transmission through a cavity that is scanned steadily."""
    return 1 / (1 + rng.uniform(2, 20) * np.sin(_phase(rng, n) / 2) ** 2)


def blazhko_star(rng: Generator, n: int) -> np.ndarray:
    """The lopsided light curve of an RR Lyrae star, slowly modulated in size and phase."""
    phase = _phase(rng, n, fewest=6)
    slow = _lines(rng, phase, {1 / rng.uniform(20, 70): 1})
    wave = sum(0.55**k * np.sin(k * (phase + 0.3 * slow)) / k**0.3 for k in range(1, 6))
    return (1 + 0.25 * slow) * wave


def sustained_vowel(rng: Generator, n: int) -> np.ndarray:
    """An /u/ at a steady pitch: falling harmonics through formants at 300 and 870 Hz."""
    harmonics = np.arange(1, 9)
    hertz = rng.uniform(110, 220) * harmonics
    gain = 1 / harmonics.astype(complex)
    for centre, width in ((300, 80), (870, 100)):
        gain /= 1 - (hertz / centre) ** 2 + 1j * hertz * width / centre**2
    return (np.exp(1j * np.outer(_phase(rng, n, fewest=12), harmonics)) @ gain).real


FAMILIES = [
    Family(make.__name__.replace("_", "-"), "regular", make, held_out=True)
    for make in (
        touch_tone,
        equilibrium_tide,
        gear_mesh,
        rectifier_current,
        etalon_fringes,
        blazhko_star,
        sustained_vowel,
    )
]
