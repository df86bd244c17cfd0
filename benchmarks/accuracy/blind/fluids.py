"""Convection, flames, plasmas and dynamos."""

from math import exp, pi, sqrt

import numpy as np

from benchmarks.accuracy.orbits import deterministic
from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def square_cells(r: float) -> Rule:
    """Nine modes of convection (Reiterer, Lainscsek, Schurrer, Letellier and Maquet, 1998)."""
    return lambda a, b, c, d, e, f, g, h, i: (
        -5 / 3 * a - b * d + 0.2 * d * d + 1.2 * c * e - 0.3 * g,
        -b / 2 + a * d + (d - b) * e - i / 4,
        -5 / 3 * c + b * d - 0.2 * b * b - 1.2 * a * e + 0.3 * h,
        -d / 2 - b * c + (d - b) * e + i / 4,
        -2 / 3 * e + (b * b - d * d) / 2,
        -8 / 3 * f + (b - d) * i,
        -10 / 3 * g - r * a + 2 * e * h - d * i,
        -10 / 3 * h + r * c - 2 * e * g + b * i,
        -i + (d - b) * (r + 2 * f) + d * g - b * h,
    )


def shen(x: float, y: float, z: float, u: float, v: float) -> Vector:
    """Convection with two more modes of temperature (2014)."""
    return (
        10 * (y - x),
        x * (43.5 - z) - y,
        x * (y - u) - 8 / 3 * z,
        x * (z - 2 * v) - 19 / 3 * u,
        2 * x * u - 32 / 3 * v,
    )


def howard_krishnamurti(rayleigh: float) -> Rule:
    """Tilted rolls that drive a shear (1986), at a wavenumber of 1.2."""
    return lambda a, b, c, d, e, f: (
        (1.2 * d + 2.664 * b * c) / 2.44 - 2.44 * a,
        -b - 0.9 * a * c,
        -(1.2 * f + 0.864 * a * b) / 5.44 - 5.44 * c,
        1.2 * a * (rayleigh - e) - 0.6 * b * f - 2.44 * d,
        0.6 * a * d - 4 * e,
        0.6 * b * d - 1.2 * rayleigh * c - 5.44 * f,
    )


def rabinovich(x: float, y: float, z: float) -> Vector:
    """Pumped waves in a plasma (Pikovsky, Rabinovich and Trakhtengerts, 1978)."""
    return y * (6.75 - z) - x, x * (6.75 + z) - 4 * y, x * y - z


def edge_modes(heating: float) -> Rule:
    """The displacement and pressure gradient of a tokamak (Constantinescu and others, 2011)."""
    return lambda x, v, p: (v, (p - 1) * x - 0.5 * v, 0.1 * (heating - p * (1 + x * x)))


def stellar_dynamo(number: float) -> Rule:
    """Complex poloidal and toroidal fields, and a shear (Weiss, Cattaneo and Jones, 1984)."""
    return lambda a, b, p, q, u, v: (
        2 * number * p - a,
        2 * number * q - b,
        (v * a - u * b) / 2 - b - p,
        a - (u * a + v * b) / 2 - q,
        a * q + b * p - u / 2,
        b * q - a * p - v / 2,
    )


def cylinder_wake(x: float, y: float, shift: float) -> Vector:
    """Vortex shedding with a shift mode (Noack and others, 2003)."""
    return (0.1 - shift) * x - y, (0.1 - shift) * y + x, x * x + y * y - shift


def moore_greitzer(flow: float, pressure: float) -> Vector:
    """Surge in a compressor with a cubic characteristic (1986)."""
    rise = 0.3 + 0.18 * (1 + 1.5 * (4 * flow - 1) - 0.5 * (4 * flow - 1) ** 3)
    return rise - pressure, (flow - 0.5 * sqrt(abs(pressure))) / 4


def kuramoto_sivashinsky(state: np.ndarray, _: np.ndarray) -> np.ndarray:
    """A flame front on a ring of length 22 (Cvitanovic, Davidchack and Siminos, 2010).

    One exponential midpoint step of 0.1. The state holds the two parts of each of 16 modes.
    """
    count = len(state) // 2
    start, modes = np.empty(count, np.complex128), np.empty(count, np.complex128)
    for k in range(count):
        start[k] = modes[k] = complex(state[2 * k], state[2 * k + 1])
    for dt in (0.05, 0.1):
        stepped = np.empty_like(modes)
        for k in range(count):
            square, q = 0j, (k + 1) * pi / 11
            for m in range(k):
                square += modes[m] * modes[k - 1 - m]
            for m in range(count - k - 1):
                square += 2 * modes[m].conjugate() * modes[k + 1 + m]
            rate = q * q - q**4
            growth = exp(rate * dt)
            stepped[k] = growth * start[k] - 0.5j * q * square * (growth - 1) / rate
        modes = stepped
    return modes.view(np.float64)


def segmented_dynamo(x: float, y: float, z: float, u: float, v: float) -> Vector:
    """Moffatt's disc with two more circuits (Wei, Moroz, Sprott, Akgul and Zhang, 2017)."""
    return (
        8 * (y - x) + u,
        x * z - 1.2 * y - v,
        140.6 * (1 + 0.2 * x * x - 1.2 * x * y),
        2.4 * u + x * (z - 34),
        12 * y - 0.2 * v,
    )


FAMILIES = [
    chaotic("square-cells", square_cells(14.22), (0.01, 0, 0.01, 0, 0, 0, 0, 0, 0.01), 0.3),
    chaotic("shen-convection", shen, (0, 1, 0, 0, 0), 0.02),
    chaotic("segmented-dynamo", segmented_dynamo, (0.05, -0.5, 0.1, -1, 2), 0.01),
    deterministic(
        "kuramoto-sivashinsky",
        "chaotic",
        kuramoto_sivashinsky,
        [(-0.1, 0.1)] * 32,
        observe=4,
        cycle=25,
        steps=250,
        kind="stepper",
        held_out=True,
    ),
    regular("howard-krishnamurti", howard_krishnamurti(55), (1, 1, 0.1, 1, 1, 1), 0.05),
    chaotic("rabinovich", rabinovich, (1, 1, 1), 0.03),
    chaotic("edge-modes", edge_modes(2.2), (0.5, 0, 1), 0.3),
    chaotic("stellar-dynamo", stellar_dynamo(8), (1, 0.5, 0.2, 0.1, 0.1, 0.3), 0.03),
    regular("square-cells-cycle", square_cells(14), (0.01, 0, 0.01, 0, 0, 0, 0, 0, 0.01), 0.3),
    regular("stellar-dynamo-torus", stellar_dynamo(3), (1, 0.5, 0.2, 0.1, 0.1, 0.3), 0.05),
    regular("cylinder-wake", cylinder_wake, (0.3, 0, 0.1), 0.2, observe=2),
    regular("moore-greitzer", moore_greitzer, (0.3, 0.5), 0.3),
]
