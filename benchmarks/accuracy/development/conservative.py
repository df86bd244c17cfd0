"""Motion that keeps its energy, and thermostats."""

from math import cos, sin, sqrt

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
]
