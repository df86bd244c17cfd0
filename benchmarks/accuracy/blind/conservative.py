"""Particles, molecules and spins that keep their energy, and a thermostat."""

from math import cos, exp, sin

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def quartic(x: float, y: float, u: float, v: float) -> Vector:
    """A homogeneous Yang-Mills field, with its channels closed (Eckhardt, Hose and Pollak)."""
    return u, v, -x * (y * y + 0.01 * x * x), -y * (x * x + 0.01 * y * y)


def two_waves(v: float, x: float, t: float) -> Vector:
    """A charge in two waves whose resonances overlap (Escande and Doveil, 1981)."""
    return -(sin(x) + sin(x - t)) / 16, v


def egg_crate(u: float, v: float, x: float, y: float) -> Vector:
    """A particle on a crystal's surface (Geisel, Zacherl and Radons, 1987)."""
    return sin(x) * (1.5 + 0.5 * cos(y)), sin(y) * (1.5 + 0.5 * cos(x)), u, v


def coupled_tops(coupling: float) -> Rule:
    """Feingold and Peres (1983)."""
    return lambda a, b, c, x, y, z: (
        -b,
        a - coupling * x * c,
        coupling * x * b,
        -y,
        x - coupling * a * z,
        coupling * a * y,
    )


def de_leon_berne(x: float, y: float, u: float, v: float) -> Vector:
    """An isomerisation coupled to a Morse bond (1981)."""
    bond, barrier = exp(-1.95 * x), 4 * exp(-2.3 * 1.95 * x)
    stretch = 2.3 * 1.95 * barrier * y * y * (y * y - 1) - 39 * bond * (1 - bond)
    return u, v, stretch / 8, barrier * y * (2 - 4 * y * y) / 8


def thermostat_chain(q: float, p: float, first: float, second: float) -> Vector:
    """Martyna, Klein and Tuckerman (1992)."""
    return p, -q - first * p, p * p - 1 - first * second, first * first - 1


def penning_trap(x: float, y: float, u: float, v: float) -> Vector:
    """Cyclotron and magnetron motion."""
    return u, v, v + 0.11 * x, 0.11 * y - u


def nelson(x: float, y: float, u: float, v: float) -> Vector:
    """A curved valley (Baranger and Davies, 1987)."""
    wall = 2 * y - x * x
    return u, v, x * (wall - 0.1), -wall


def shaken_lattice(p: float, x: float, t: float) -> Vector:
    """A cold atom in a standing wave of modulated phase (Graham, Schlautmann and Zoller, 1992)."""
    return -0.36 * sin(x - 3 * sin(t)), p


def antidots(u: float, v: float, x: float, y: float) -> Vector:
    """An electron among pillars in a magnetic field (Fleischmann, Geisel and Ketzmerick, 1992)."""
    push = 4 * (cos(x) * cos(y)) ** 3
    return push * sin(x) * cos(y) + 0.4 * v, push * cos(x) * sin(y) - 0.4 * u, u, v


FAMILIES = [
    chaotic("quartic-oscillator", quartic, (0.3, 0.1, 0.6, 0.8), 0.1),
    chaotic("two-waves", two_waves, (0.5, 0), 0.3, observe=1),
    chaotic("egg-crate", egg_crate, (1.9, 1.5, 3.14, 3.14), 0.1, observe=2),
    chaotic("coupled-tops", coupled_tops(3), (0.6, 0, 0.8, -0.28, 0.96, 0), 0.1),
    chaotic("de-leon-berne", de_leon_berne, (0, 0, 0.05, 0.05), 0.1),
    chaotic("thermostat-chain", thermostat_chain, (1, 1, 0, 0), 0.1),
    chaotic("nelson", nelson, (0, 0, 0.6, 0.5), 0.2),
    chaotic("shaken-lattice", shaken_lattice, (0.5, 2), 0.2, observe=1),
    chaotic("antidots", antidots, (0.6, 0.35, 1.57, 1.2), 0.1, observe=2),
    regular("coupled-tops-torus", coupled_tops(0.4), (0.6, 0, 0.8, -0.28, 0.96, 0), 0.1),
    regular("penning-trap", penning_trap, (1, 0, 0, 0.4), 0.2),
]
