"""The atmosphere, the ocean and the ice ages."""

from math import pi, sin, sqrt

from benchmarks.accuracy.rules import Vector, chaotic, regular


def _shallow_water(x: Vector, y: Vector, z: Vector, i: int) -> Vector:
    """How the divergence, vorticity and height of one of three waves change."""
    a, b, c = (1, 1, 3), (-1.5, -1.5, 0.5), sqrt(0.75)
    j, k, depth = (i + 1) % 3, (i + 2) % 3, (z[0] + 1, z[1], z[2])
    mixed = c * ((a[i] - a[j]) * y[j] * x[k] - (a[i] - a[k]) * x[j] * y[k]) - 1.5 * y[j] * y[k]
    turned = c * (a[k] - a[j]) * y[j] * y[k] - a[k] * b[k] * x[j] * y[k] - a[j] * b[j] * y[j] * x[k]
    carried = depth[k] * (c * y[j] - b[k] * x[j]) - depth[j] * (c * y[k] + b[j] * x[k])
    return (
        b[i] * x[j] * x[k] + mixed / a[i] + y[i] - z[i] - a[i] * x[i] / 48,
        turned / a[i] - x[i] - a[i] * y[i] / 48,
        carried + a[i] * (8 * x[i] - z[i] / 48) + (0.1, 0, 0)[i],
    )


def primitive_equations(y1, y2, y3, z1, z2, z3, x1, x2, x3) -> Vector:
    """Nine modes of shallow water over a mountain (Lorenz, 1980)."""
    x, y, z = (x1, x2, x3), (y1, y2, y3), (z1, z2, z3)
    a, b, c = _shallow_water(x, y, z, 0), _shallow_water(x, y, z, 1), _shallow_water(x, y, z, 2)
    return a[1], b[1], c[1], a[2], b[2], c[2], a[0], b[0], c[0]


def pena_kalnay(a, b, c, x, y, z, u, v, w) -> Vector:
    """Weather, a tropical atmosphere and a slow ocean (2004)."""
    return (
        10 * (b - a) - 0.08 * (x + 10),
        a * (28 - c) - b + 0.08 * (y + 10),
        a * b - 8 / 3 * c,
        10 * (y - x) - (u - 11) - 0.08 * (a + 10),
        x * (28 - z) - y + (v - 11) + 0.08 * (b + 10),
        x * y - 8 / 3 * z + w,
        v - u - (x - 11),
        0.1 * (u * (28 - w) - v) + (y - 11),
        0.1 * (u * v - 8 / 3 * w) - z,
    )


def paced_ice_ages(ice: float, carbon: float, t: float) -> Vector:
    """A relaxation oscillator paced by obliquity (De Saedeleer, Crucifix and Wieczorek, 2013)."""
    return 0.4 * sin(2 * pi * t / 1.17) - carbon - 0.75, 11.11 * (carbon - carbon**3 / 3 + ice)


FAMILIES = [
    chaotic(
        "primitive-equations",
        primitive_equations,
        (0.1, 0.01, 0, 0.1, 0.01, 0, 0, 0, 0),
        2.0,
        observe=6,
    ),
    chaotic("pena-kalnay", pena_kalnay, (1, 1, 20, 1, 1, 20, 1, 1, 20), 0.02),
    regular("paced-ice-ages", paced_ice_ages, (0.5, 0.5), 0.03),
]
