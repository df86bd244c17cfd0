"""Motion that keeps its energy, and thermostats."""

from math import cos, exp, sin, sqrt

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def magnetised_hydrogen(energy: float) -> Rule:
    """In semiparabolic coordinates, by the scaled energy (Friedrich and Wintgen, 1989)."""
    return lambda a, b, p, q: (
        p,
        q,
        a * (2 * energy - b * b * (2 * a * a + b * b) / 4),
        b * (2 * energy - a * a * (2 * b * b + a * a) / 4),
    )


def stormer(radius: float, height: float, u: float, v: float) -> Vector:
    """A charge trapped by a magnetic dipole, in the meridian plane."""
    square = radius * radius + height * height
    cube = square * sqrt(square)
    drift, bend = 1 / radius - radius / cube, 3 * radius / (cube * square)
    return u, v, drift * (1 / radius**2 + 1 / cube - bend * radius), -drift * bend * height


def dicke(q: float, p: float, x: float, y: float, z: float) -> Vector:
    """The classical limit of atoms (x, y, z) in a cavity, at twice the critical coupling."""
    return p, -q - 2 * x, -y, x - 2 * q * z, 2 * q * y


def bose_hubbard_trimer(a: float, b: float, c: float, p: float, q: float, r: float) -> Vector:
    """Three condensates in a row, with amplitudes a + ip, b + iq and c + ir."""
    left, middle, right = 4 * (a * a + p * p), 4 * (b * b + q * q), 4 * (c * c + r * r)
    return (
        left * p - q,
        middle * q - p - r,
        right * r - q,
        b - left * a,
        a + c - middle * b,
        b - right * c,
    )


def hoover_holian(q: float, p: float, first: float, second: float) -> Vector:
    """An oscillator whose second and fourth moments are both controlled (1996)."""
    return p, -q - p * (first + second * p * p), p * p - 1, p * p * (p * p - 3)


def miyamoto_nagai(radius: float, height: float, u: float, v: float) -> Vector:
    """A star in a thick galactic disc (1975), in the meridian plane."""
    thick = sqrt(height * height + 0.09)
    pull = (radius * radius + (1 + thick) ** 2) ** -1.5
    return u, v, 1 / radius**3 - pull * radius, -pull * height * (1 + thick) / thick


def schwarzschild(radius: float, v: float) -> Vector:
    """An eccentric geodesic around a black hole of mass 1, in hundreds of proper time units."""
    return v, 1e4 * (16 * (1 - 3 / radius) / radius - 1) / radius**2


def rotating_hoop(angle: float, v: float) -> Vector:
    """A bead that swings across both of its wells."""
    return v, sin(angle) * (3 * cos(angle) - 1)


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
    chaotic("magnetised-hydrogen", magnetised_hydrogen(-0.1), (0, 0, 1.8, 0.872), 0.1),
    chaotic("stormer", stormer, (1, 0, 0.2, 0.1), 0.2),
    chaotic("dicke", dicke, (0.5, 0, 0, 0.6, -0.8), 0.1),
    chaotic("bose-hubbard-trimer", bose_hubbard_trimer, (0.9, 0.3, 0, 0, 0, 0.316), 0.05),
    chaotic("hoover-holian", hoover_holian, (1, 1, 0, 0), 0.05),
    regular("magnetised-hydrogen-torus", magnetised_hydrogen(-0.8), (0, 0, 1.8, 0.872), 0.1),
    regular("stormer-mirroring", stormer, (1, 0, 0.04, 0.04), 0.2),
    regular("miyamoto-nagai", miyamoto_nagai, (2.5, 0, 0.1, 0.15), 0.3),
    regular("schwarzschild-orbit", schwarzschild, (22, 0), 0.08),
    regular("rotating-hoop", rotating_hoop, (2, 0), 0.1),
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
