"""Orbits and stars."""

from math import cos, sin, sqrt

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def contopoulos(coupling: float) -> Rule:
    """Near the centre of a galaxy."""
    return lambda x, y, u, v: (u, v, coupling * y * y - 1.6 * x, y * (2 * coupling * x - 0.9))


def restricted(mass: float) -> Rule:
    """A small body in the frame that turns with two large ones."""

    def field(x: float, y: float, u: float, v: float) -> Vector:
        first = (1 - mass) / ((x + mass) ** 2 + y * y) ** 1.5
        second = mass / ((x + mass - 1) ** 2 + y * y) ** 1.5
        pull = first * (x + mass) + second * (x + mass - 1)
        return u, v, x + 2 * v - pull, y * (1 - first - second) - 2 * u

    return field


def galactic_nucleus(radius: float, height: float, u: float, v: float) -> Vector:
    """A disc star that a dense nucleus scatters (Caranicolas and Innanen, 1991)."""
    thick = sqrt(height * height + 0.04)
    disc = 12000 / (36 + radius * radius + (3 + thick) ** 2) ** 1.5
    core = 400 / (radius * radius + height * height + 0.0625) ** 1.5
    return u, v, 100 / radius**3 - (disc + core) * radius, -height * (disc * (1 + 3 / thick) + core)


def tanaka_takeuti(loss: float) -> Rule:
    """One zone of a pulsating star (1988)."""
    return lambda x, v, z: (v, (v - x) / 2 + z, v * (z - 1) - loss * z)


def sitnikov(z: float, v: float, anomaly: float) -> Vector:
    """A body on the axis of an eccentric binary."""
    distance = 1 - 0.15 * cos(anomaly)
    return v, -z / (z * z + distance**2 / 4) ** 1.5, 1 / distance


def kozai_lidov(e: float, argument: float) -> Vector:
    """The eccentricity of an inclined orbit, under a distant companion's quadrupole."""
    root = sqrt(1 - e * e)
    tilt = 1 - 0.25 / (1 - e * e)
    return (
        2.5 * e * root * tilt * sin(2 * argument),
        (2 * (1 - e * e) + 5 * sin(argument) ** 2 * (e * e - tilt)) / root,
    )


def dihedral(x: float, y: float, u: float, v: float) -> Vector:
    """The square potential of Armbruster, Guckenheimer and Kim (1989), as a galaxy."""
    return u, v, x * (2 - x * x - y * y / 2), y * (2 - y * y - x * x / 2)


def central_black_hole(x: float, y: float, z: float, u: float, v: float, w: float) -> Vector:
    """A box orbit in a triaxial galaxy, scattered at its centre (Gerhard and Binney, 1985)."""
    stars = 1 / (0.04 + x * x + y * y / 0.81 + z * z / 0.49)
    hole = 0.02 / (0.0025 + x * x + y * y + z * z) ** 1.5
    return u, v, w, -x * (stars + hole), -y * (stars / 0.81 + hole), -z * (stars / 0.49 + hole)


FAMILIES = [
    chaotic("contopoulos", contopoulos(4.4), (0, 0, 0.021, 0.122), 0.2),
    chaotic("earth-moon-transit", restricted(0.01215), (0.837, 0, 0.05, 0.08), 0.05, observe=2),
    chaotic("galactic-nucleus", galactic_nucleus, (8, 0, 0, 10), 0.02),
    chaotic("dihedral", dihedral, (0.1, 0, 1, 1), 0.1),
    chaotic("central-black-hole", central_black_hole, (0.7, 0.4, 0.3, 0, 0, 0), 0.1),
    regular("tanaka-takeuti", tanaka_takeuti(3.2), (0.1, 0, 0), 0.2),
    regular("contopoulos-torus", contopoulos(2), (0, 0, 0.05, 0.113), 0.2),
    regular("trojan-tadpole", restricted(0.00095), (0.504, 0.871, 0, 0), 0.3),
    regular("sitnikov-torus", sitnikov, (0.3, 0, 0), 0.1, observe=2),
    regular("kozai-lidov", kozai_lidov, (0.3, 0), 0.05, observe=1),
]
