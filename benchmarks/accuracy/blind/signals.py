"""What instruments record of regular sources. Each takes (rng, n)."""

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.family import built
from benchmarks.accuracy.waves import lines, steady_phase


def nutation(rng: Generator, n: int) -> np.ndarray:
    """The short terms of the Earth's nutation in longitude, by their periods in days."""
    sizes = {13.661: 0.2274, 27.555: 0.0712, 13.633: 0.0386, 9.133: 0.0301, 31.812: 0.0158}
    return lines(rng, steady_phase(rng, n, fewest=4), {13.661 / d: a for d, a in sizes.items()})


def obliquity(rng: Generator, n: int) -> np.ndarray:
    """The tilt of the Earth's axis, by its leading periods in thousands of years."""
    sizes = {41.0: 2462, 39.73: 857, 53.615: 629, 40.521: 414, 28.91: 312}
    return lines(rng, steady_phase(rng, n), {41 / kyr: a for kyr, a in sizes.items()})


def two_planets(rng: Generator, n: int) -> np.ndarray:
    """A star's radial velocity under two planets on eccentric orbits."""
    phase, velocity = steady_phase(rng, n, fewest=5), np.zeros(n)
    for rate, size in ((1, 1), (rng.uniform(0.2, 0.48), 1.5)):
        e, periastron = rng.uniform(0.05, 0.4), rng.uniform(0, 2 * np.pi)
        anomaly = mean = rate * phase
        for _ in range(40):
            anomaly = mean + e * np.sin(anomaly)
        true = np.arctan2(np.sqrt(1 - e * e) * np.sin(anomaly), np.cos(anomaly) - e)
        velocity += size * np.cos(true + periastron)
    return velocity


def spotted_star(rng: Generator, n: int) -> np.ndarray:
    """Two lasting spots that differential rotation carries past each other."""
    phase = steady_phase(rng, n, fewest=5)
    slower = rng.uniform(0.85, 0.95) * phase + rng.uniform(0, 2 * np.pi)
    return -np.maximum(0.3 + np.cos(phase), 0) - 0.6 * np.maximum(0.5 + np.cos(slower), 0)


def pulse_width_modulation(rng: Generator, n: int) -> np.ndarray:
    """The current that an inverter drives through a coil: a sine, and the carrier's ripple."""
    phase = steady_phase(rng, n, fewest=12)
    return np.sin(phase) + 0.15 * np.cos(0.45 * np.pi * np.sin(phase)) * np.sin(5.37 * phase)


def capacitor_ripple(rng: Generator, n: int) -> np.ndarray:
    """A reservoir capacitor that a bridge tops up, and a load drains."""
    since = steady_phase(rng, n, fewest=6) / 2 % np.pi
    return np.maximum(np.exp(-since * rng.uniform(0.05, 0.2)), np.abs(np.cos(since)))


def astable_timer(rng: Generator, n: int) -> np.ndarray:
    """A capacitor that charges and discharges between one and two thirds of the supply."""
    turns, duty = steady_phase(rng, n) / (2 * np.pi) % 1, rng.uniform(0.55, 0.85)
    falling = 2 ** (1 - (turns - duty) / (1 - duty))
    return np.where(turns < duty, 3 - 2 ** (1 - turns / duty), falling)


def cylinder_pressure(rng: Generator, n: int) -> np.ndarray:
    """An engine that is turned without firing, and compresses its air adiabatically."""
    crank = steady_phase(rng, n, fewest=12)
    stroke = (1 - np.cos(crank)) / 2 + 3.5 / 2 - np.sqrt(3.5**2 - np.sin(crank) ** 2) / 2
    return (1 + rng.uniform(7, 10) * stroke) ** -1.35


def broken_rotor_bar(rng: Generator, n: int) -> np.ndarray:
    """A motor's current, with sidebands at twice the slip."""
    slip = rng.uniform(0.02, 0.05)
    return lines(rng, steady_phase(rng, n), {1: 1, 1 - 2 * slip: 0.06, 1 + 2 * slip: 0.03})


def oil_whirl(rng: Generator, n: int) -> np.ndarray:
    """A shaft's unbalance and misalignment, and a whirl at just under half its speed."""
    sizes = {1: 1, 2: 0.3, rng.uniform(0.42, 0.48): rng.uniform(0.5, 1.5)}
    return lines(rng, steady_phase(rng, n, fewest=5), sizes)


def stiff_string(rng: Generator, n: int) -> np.ndarray:
    """The stretched partials of an undamped piano string (Fletcher, 1964)."""
    sizes = {k * np.sqrt(1 + 0.004 * k * k): np.sin(k * np.pi / 8) / k**2 for k in range(1, 6)}
    return lines(rng, steady_phase(rng, n, fewest=11), sizes)


def photoplethysmogram(rng: Generator, n: int) -> np.ndarray:
    """A paced pulse and its reflection, on a baseline that a ventilator lifts."""
    phase = steady_phase(rng, n, fewest=8)
    pulse = np.exp(3 * (np.cos(phase) - 1)) + 0.45 * np.exp(2 * (np.cos(phase - 1.9) - 1))
    breath = lines(rng, phase, {rng.uniform(0.18, 0.3): 1})
    return pulse * (1 + 0.1 * breath) + 0.15 * breath


def spin_echo_modulation(rng: Generator, n: int) -> np.ndarray:
    """An electron's echo beside one nucleus, in Mims's formula (1972)."""
    phase = steady_phase(rng, n, fewest=5)
    return 1 - (1 - np.cos(phase)) * (1 - np.cos(rng.uniform(0.3, 0.8) * phase)) / 4


def tidal_current_speed(rng: Generator, n: int) -> np.ndarray:
    """The speed in a channel: M2, S2 and the overtide M4, over a residual flow."""
    return np.abs(0.1 + lines(rng, steady_phase(rng, n, fewest=8), {1: 1, 1.03505: 0.33, 2: 0.15}))


_MAKERS = (
    nutation, obliquity, two_planets, spotted_star, pulse_width_modulation, capacitor_ripple,
    astable_timer, cylinder_pressure, broken_rotor_bar, oil_whirl, stiff_string,
    photoplethysmogram, spin_echo_modulation, tidal_current_speed,
)  # fmt: skip
FAMILIES = [built("regular", make, held_out=True) for make in _MAKERS]
