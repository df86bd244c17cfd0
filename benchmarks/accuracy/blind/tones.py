"""What instruments record of regular sources. Each takes (rng, n)."""

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.development.tones import _lines, _phase
from benchmarks.accuracy.family import Family


def beat_cepheid(rng: Generator, n: int) -> np.ndarray:
    """A fundamental, a first overtone and their combinations."""
    k = 1 / rng.uniform(0.695, 0.715)
    sizes = {1: 1, k: 0.45, 2: 0.25, 1 + k: 0.2, k - 1: 0.12, 2 * k: 0.05}
    return _lines(rng, _phase(rng, n, fewest=6), sizes)


def climatic_precession(rng: Generator, n: int) -> np.ndarray:
    """The leading terms of Berger (1978), by their periods in thousands of years."""
    sizes = {23.716: 1.86, 22.428: 1.63, 18.976: 1.3, 19.155: 0.99, 19.261: 0.34}
    return _lines(rng, _phase(rng, n), {22 / period: size for period, size in sizes.items()})


def tumbling_asteroid(rng: Generator, n: int) -> np.ndarray:
    """The projected area of an ellipsoid that spins and precesses."""
    precession = _phase(rng, n) / 2
    spin, tilt = precession * rng.uniform(0.2, 0.45) + rng.uniform(0, 6), rng.uniform(0.6, 1.2)
    along, across = np.sin(tilt) * np.sin(precession), np.cos(tilt) * np.sin(precession)
    first = np.cos(spin) * np.cos(precession) - np.sin(spin) * across
    return np.sqrt(along**2 / 4 + first**2 / 1.5 + (1 - along**2 - first**2))


def clear_sky_irradiance(rng: Generator, n: int) -> np.ndarray:
    """Haurwitz's law for the sun on level ground, as the seasons pass."""
    hour, latitude = _phase(rng, n, fewest=6), rng.uniform(0.3, 0.9)
    declination = _lines(rng, hour, {1 / 365.25: 0.409})
    height = np.sin(latitude) * np.sin(declination)
    height = np.maximum(height + np.cos(latitude) * np.cos(declination) * np.cos(hour), 1e-3)
    return height * np.exp(-0.057 / height)


def bearing_fault(rng: Generator, n: int) -> np.ndarray:
    """A resonance struck by a pit in the inner race, which turns through the loaded zone."""
    phase = _phase(rng, n, fewest=12)
    since = phase % (2 * np.pi)
    load = 1 + _lines(rng, phase - since, {1 / 5.415: 0.6})
    return load * np.exp(-0.6 * since) * np.sin(rng.uniform(2.5, 4) * since)


def piston_acceleration(rng: Generator, n: int) -> np.ndarray:
    """Of a slider and crank."""
    angle, ratio = _phase(rng, n), rng.uniform(0.25, 0.4)
    rod = ratio * np.cos(2 * angle) + ratio**3 * np.sin(angle) ** 4
    return np.cos(angle) + rod / (1 - (ratio * np.sin(angle)) ** 2) ** 1.5


def magnetising_current(rng: Generator, n: int) -> np.ndarray:
    """A transformer's core, driven into saturation and biased by a direct current."""
    phase = _phase(rng, n, fewest=6)
    return np.sinh(rng.uniform(2, 4) * (np.sin(phase) + rng.uniform(0, 0.1))) + np.cos(phase)


def homodyne_vibrometer(rng: Generator, n: int) -> np.ndarray:
    """The fringes of an interferometer, one of whose mirrors vibrates."""
    return np.cos(rng.uniform(1.5, 4) * np.sin(_phase(rng, n, fewest=12)) + rng.uniform(0, 6))


def windkessel_pressure(rng: Generator, n: int) -> np.ndarray:
    """The aorta of a paced heart: half-sine ejections into Westerhof's three elements."""
    turns, k = np.arange(256) / 256, np.arange(1, 9)
    inflow = np.fft.rfft(np.sin(np.pi * turns / 0.35) * (turns < 0.35))[k]
    pressure = inflow * (0.05 + 1 / (1 + 2j * np.pi * k * rng.uniform(1.2, 2.2)))
    return (np.exp(1j * np.outer(_phase(rng, n, fewest=8), k)) @ pressure).real


def organ_chord(rng: Generator, n: int) -> np.ndarray:
    """A major triad in equal temperament, each note with its octave."""
    notes = {2 ** (semitones / 12): 1 for semitones in (0, 4, 7)}
    return _lines(rng, _phase(rng, n, fewest=8), notes | {2 * k: 0.4 for k in notes})


FAMILIES = [
    Family(make.__name__.replace("_", "-"), "regular", make, held_out=True)
    for make in (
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
