"""What instruments record of regular sources. Each takes (rng, n)."""

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.family import built
from benchmarks.accuracy.waves import lines, steady_phase


def touch_tone(rng: Generator, n: int) -> np.ndarray:
    row, column = rng.choice([697, 770, 852, 941]), rng.choice([1209, 1336, 1477])
    return lines(rng, steady_phase(rng, n), {row / column: 0.8, 1: 1})


def equilibrium_tide(rng: Generator, n: int) -> np.ndarray:
    """M2, S2, N2, K1, O1 and P1, by their periods in hours."""
    sizes = {12.4206: 1, 12: 0.465, 12.6583: 0.191, 23.9345: 0.584, 25.8193: 0.415, 24.0659: 0.193}
    return lines(
        rng, steady_phase(rng, n), {12.4206 / hours: size for hours, size in sizes.items()}
    )


def gear_mesh(rng: Generator, n: int) -> np.ndarray:
    """Two eccentric wheels of 17 and 29 teeth."""
    phase = steady_phase(rng, n, fewest=6)
    load = 1 + lines(rng, phase, {1 / 17: 0.3, 1 / 29: 0.15})
    return load * lines(rng, phase, {1: 1, 2: 0.4})


def rectifier_current(rng: Generator, n: int) -> np.ndarray:
    """What a six-pulse bridge draws from the mains, up to its 13th harmonic."""
    phase = steady_phase(rng, n, fewest=12)
    return sum(np.sin(abs(k) * phase) / k for k in (1, -5, -7, 11, 13))


def etalon_fringes(rng: Generator, n: int) -> np.ndarray:
    """Airy's transmission through a cavity that is scanned steadily."""
    return 1 / (1 + rng.uniform(2, 20) * np.sin(steady_phase(rng, n) / 2) ** 2)


def blazhko_star(rng: Generator, n: int) -> np.ndarray:
    """The lopsided light curve of an RR Lyrae star, slowly modulated in size and phase."""
    phase = steady_phase(rng, n, fewest=6)
    slow = lines(rng, phase, {1 / rng.uniform(20, 70): 1})
    wave = sum(0.55**k * np.sin(k * (phase + 0.3 * slow)) / k**0.3 for k in range(1, 6))
    return (1 + 0.25 * slow) * wave


def sustained_vowel(rng: Generator, n: int) -> np.ndarray:
    """An /u/ at a steady pitch: falling harmonics through formants at 300 and 870 Hz."""
    harmonics = np.arange(1, 9)
    hertz = rng.uniform(110, 220) * harmonics
    gain = 1 / harmonics.astype(complex)
    for centre, width in ((300, 80), (870, 100)):
        gain /= 1 - (hertz / centre) ** 2 + 1j * hertz * width / centre**2
    return (np.exp(1j * np.outer(steady_phase(rng, n, fewest=12), harmonics)) @ gain).real


def beat_cepheid(rng: Generator, n: int) -> np.ndarray:
    """A fundamental, a first overtone and their combinations."""
    k = 1 / rng.uniform(0.695, 0.715)
    sizes = {1: 1, k: 0.45, 2: 0.25, 1 + k: 0.2, k - 1: 0.12, 2 * k: 0.05}
    return lines(rng, steady_phase(rng, n, fewest=6), sizes)


def climatic_precession(rng: Generator, n: int) -> np.ndarray:
    """The leading terms of Berger (1978), by their periods in thousands of years."""
    sizes = {23.716: 1.86, 22.428: 1.63, 18.976: 1.3, 19.155: 0.99, 19.261: 0.34}
    return lines(rng, steady_phase(rng, n), {22 / period: size for period, size in sizes.items()})


def tumbling_asteroid(rng: Generator, n: int) -> np.ndarray:
    """The projected area of an ellipsoid that spins and precesses."""
    precession = steady_phase(rng, n) / 2
    spin, tilt = precession * rng.uniform(0.2, 0.45) + rng.uniform(0, 6), rng.uniform(0.6, 1.2)
    along, across = np.sin(tilt) * np.sin(precession), np.cos(tilt) * np.sin(precession)
    first = np.cos(spin) * np.cos(precession) - np.sin(spin) * across
    return np.sqrt(along**2 / 4 + first**2 / 1.5 + (1 - along**2 - first**2))


def clear_sky_irradiance(rng: Generator, n: int) -> np.ndarray:
    """Haurwitz's law for the sun on level ground, as the seasons pass."""
    hour, latitude = steady_phase(rng, n, fewest=6), rng.uniform(0.3, 0.9)
    declination = lines(rng, hour, {1 / 365.25: 0.409})
    height = np.sin(latitude) * np.sin(declination)
    height = np.maximum(height + np.cos(latitude) * np.cos(declination) * np.cos(hour), 1e-3)
    return height * np.exp(-0.057 / height)


def bearing_fault(rng: Generator, n: int) -> np.ndarray:
    """A resonance struck by a pit in the inner race, which turns through the loaded zone."""
    phase = steady_phase(rng, n, fewest=12)
    since = phase % (2 * np.pi)
    load = 1 + lines(rng, phase - since, {1 / 5.415: 0.6})
    return load * np.exp(-0.6 * since) * np.sin(rng.uniform(2.5, 4) * since)


def piston_acceleration(rng: Generator, n: int) -> np.ndarray:
    """Of a slider and crank."""
    angle, ratio = steady_phase(rng, n), rng.uniform(0.25, 0.4)
    rod = ratio * np.cos(2 * angle) + ratio**3 * np.sin(angle) ** 4
    return np.cos(angle) + rod / (1 - (ratio * np.sin(angle)) ** 2) ** 1.5


def magnetising_current(rng: Generator, n: int) -> np.ndarray:
    """A transformer's core, driven into saturation and biased by a direct current."""
    phase = steady_phase(rng, n, fewest=6)
    return np.sinh(rng.uniform(2, 4) * (np.sin(phase) + rng.uniform(0, 0.1))) + np.cos(phase)


def homodyne_vibrometer(rng: Generator, n: int) -> np.ndarray:
    """The fringes of an interferometer, one of whose mirrors vibrates."""
    return np.cos(rng.uniform(1.5, 4) * np.sin(steady_phase(rng, n, fewest=12)) + rng.uniform(0, 6))


def windkessel_pressure(rng: Generator, n: int) -> np.ndarray:
    """The aorta of a paced heart: half-sine ejections into Westerhof's three elements."""
    turns, k = np.arange(256) / 256, np.arange(1, 9)
    inflow = np.fft.rfft(np.sin(np.pi * turns / 0.35) * (turns < 0.35))[k]
    pressure = inflow * (0.05 + 1 / (1 + 2j * np.pi * k * rng.uniform(1.2, 2.2)))
    return (np.exp(1j * np.outer(steady_phase(rng, n, fewest=8), k)) @ pressure).real


def organ_chord(rng: Generator, n: int) -> np.ndarray:
    """A major triad in equal temperament, each note with its octave."""
    notes = {2 ** (semitones / 12): 1 for semitones in (0, 4, 7)}
    return lines(rng, steady_phase(rng, n, fewest=8), notes | {2 * k: 0.4 for k in notes})


FAMILIES = [
    built("regular", make, held_out=True)
    for make in (
        touch_tone,
        equilibrium_tide,
        gear_mesh,
        rectifier_current,
        etalon_fringes,
        blazhko_star,
        sustained_vowel,
        beat_cepheid,
        climatic_precession,
        tumbling_asteroid,
        clear_sky_irradiance,
        bearing_fault,
        piston_acceleration,
        magnetising_current,
        homodyne_vibrometer,
        windkessel_pressure,
        organ_chord,
    )
]
