"""What instruments record of regular sources. Each takes (rng, n)."""

import numpy as np
from numpy.random import Generator
from scipy.special import j0

from benchmarks.accuracy.family import built
from benchmarks.accuracy.waves import lines, steady_phase


def chandler_wobble(rng: Generator, n: int) -> np.ndarray:
    """The pole's free wobble of 433 days, and its annual one."""
    return lines(rng, steady_phase(rng, n), {365.25 / 433: 0.16, 1: 0.09})


def lunar_distance(rng: Generator, n: int) -> np.ndarray:
    """The ellipse, the evection and the variation, by their periods in days."""
    sizes = {27.5546: 20905, 31.8119: 3699, 14.7653: 2956, 13.7773: 570}
    return lines(rng, steady_phase(rng, n), {27.5546 / days: km for days, km in sizes.items()})


def equation_of_time(rng: Generator, n: int) -> np.ndarray:
    anomaly = steady_phase(rng, n, fewest=6)
    return 9.863 * np.sin(2 * anomaly + 3.5932) - 7.659 * np.sin(anomaly)


def planetary_transits(rng: Generator, n: int) -> np.ndarray:
    """A close planet before a star with a darkened limb."""
    phase = steady_phase(rng, n, fewest=12)
    off = rng.uniform(2, 3) * np.sin(phase)
    depth = np.sqrt(np.maximum(1 - off * off, 0)) * (np.cos(phase) > 0)
    return -depth * (0.7 + 0.3 * depth) - 0.05 * np.cos(phase)


def delta_scuti(rng: Generator, n: int) -> np.ndarray:
    """A star that rings in five modes."""
    sizes = dict(zip(rng.uniform(0.55, 1, 5), 0.6 ** np.arange(5), strict=True))
    return lines(rng, steady_phase(rng, n), sizes)


def pulsar_profile(rng: Generator, n: int) -> np.ndarray:
    """A main pulse and an interpulse."""
    phase = steady_phase(rng, n, fewest=12)
    return np.exp(14 * (np.cos(phase) - 1)) + 0.5 * np.exp(9 * (np.cos(phase - 2.5) - 1))


def gerstner_wave(rng: Generator, n: int) -> np.ndarray:
    """The height of a trochoidal swell at a fixed buoy."""
    phase, steepness = steady_phase(rng, n), rng.uniform(0.3, 0.7)
    label = phase
    for _ in range(40):
        label = phase + steepness * np.sin(label)
    return np.cos(label)


def frequency_modulation(rng: Generator, n: int) -> np.ndarray:
    """Chowning's bell (1973), held at a steady index."""
    phase = steady_phase(rng, n, fewest=12)
    return np.sin(phase + lines(rng, phase, {np.sqrt(2): rng.uniform(0.8, 2)}))


def bowed_string(rng: Generator, n: int) -> np.ndarray:
    """The displacement of a point in Helmholtz's motion."""
    turns, rise = steady_phase(rng, n) / (2 * np.pi) % 1, rng.uniform(0.7, 0.9)
    return np.minimum(turns / rise, (1 - turns) / (1 - rise))


def drumhead(rng: Generator, n: int) -> np.ndarray:
    """The first three round modes of an undamped membrane."""
    radius = rng.uniform(0, 0.6)
    sizes = {zero / 2.4048: j0(zero * radius) / zero for zero in (2.4048, 5.5201, 8.6537)}
    return lines(rng, steady_phase(rng, n, fewest=10), sizes)


def dimmer_voltage(rng: Generator, n: int) -> np.ndarray:
    """The mains behind a triac that fires late in each half cycle."""
    phase = steady_phase(rng, n, fewest=8)
    return np.sin(phase) * (phase % np.pi > rng.uniform(0.6, 1.8))


def intermodulation(rng: Generator, n: int) -> np.ndarray:
    """Two tones through an amplifier that saturates."""
    return np.tanh(lines(rng, steady_phase(rng, n, fewest=6), {1: 1, rng.uniform(0.75, 0.92): 1}))


def cardan_joint(rng: Generator, n: int) -> np.ndarray:
    """The speed of the driven shaft."""
    bend = rng.uniform(0.4, 1)
    return np.cos(bend) / (1 - (np.sin(bend) * np.cos(steady_phase(rng, n) / 2)) ** 2)


def ground_reaction(rng: Generator, n: int) -> np.ndarray:
    """The double hump of force under one foot in a steady walk."""
    stance = np.minimum(steady_phase(rng, n, fewest=10) % (2 * np.pi) / 1.24, np.pi)
    return np.sin(stance) + rng.uniform(0.2, 0.4) * np.sin(3 * stance)


def paced_electrocardiogram(rng: Generator, n: int) -> np.ndarray:
    """The five waves of McSharry and others (2003), at a fixed rate and over a steady breath."""
    phase = steady_phase(rng, n, fewest=20)
    waves = (
        (-1.05, 1.2, 0.25),
        (-0.26, -5, 0.1),
        (0, 30, 0.1),
        (0.26, -7.5, 0.1),
        (1.57, 0.75, 0.4),
    )
    beat = sum(a * b * b * np.exp((np.cos(phase - at) - 1) / b**2) for at, a, b in waves)
    return beat + lines(rng, phase, {rng.uniform(0.2, 0.3): 0.02})


def shubnikov_de_haas(rng: Generator, n: int) -> np.ndarray:
    """Quantum oscillations of two pockets of a Fermi surface, against the inverse field."""
    k = rng.uniform(0.3, 0.45)
    return lines(rng, steady_phase(rng, n, fewest=6), {1: 1, 2: 0.2, k: 0.7, 2 * k: 0.15})


FAMILIES = [
    built("regular", make, held_out=True)
    for make in (
        chandler_wobble,
        lunar_distance,
        equation_of_time,
        planetary_transits,
        delta_scuti,
        pulsar_profile,
        gerstner_wave,
        frequency_modulation,
        bowed_string,
        drumhead,
        dimmer_voltage,
        intermodulation,
        cardan_joint,
        ground_reaction,
        paced_electrocardiogram,
        shubnikov_de_haas,
    )
]
