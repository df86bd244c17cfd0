"""Fluids, climate, dynamos and faults."""

from math import cos, exp, pi, sin, sqrt, tanh

import numpy as np

from benchmarks.accuracy.orbits import deterministic
from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def arnold_beltrami_childress(u: float, x: float, y: float, z: float) -> Vector:
    """A tracer's place winds, so its first velocity u is carried along and recorded."""
    a, b = sqrt(3), sqrt(2)
    east, north, up = a * sin(z) + cos(y), b * sin(x) + a * cos(z), sin(y) + b * cos(x)
    return a * cos(z) * up - sin(y) * north, east, north, up


def bajer_moffatt(x: float, y: float, z: float) -> Vector:
    """A tracer that is stretched, twisted and folded inside a sphere (1990)."""
    return (
        0.5 * z - 8 * x * y,
        11 * x * x + 3 * y * y + z * z + x * z - 3,
        2 * y * z - x * (0.5 + y),
    )


def solomon_gollub(height: float, x: float, t: float) -> Vector:
    """A tracer in a row of convection rolls that sway (1988)."""
    across = x + 0.48 * sin(0.49 * t)
    return -0.72 * sin(height) * cos(across), 0.72 * cos(height) * sin(across)


def tuwankotta(r: float, x: float, y: float) -> Vector:
    """A fast and a slow wave of the atmosphere, whose coupling keeps the energy (2006)."""
    turning = 3 - 2 * x - 5 * y
    return r * (0.05 + 1.1 * x), turning * y - 0.01 * x - 1.1 * r * r, -turning * x - 0.01 * y


def timmermann_jin(contrast: float, west: float, depth: float) -> Vector:
    """Bursts of El Nino, as scaled by Roberts, Guckenheimer and others (2016)."""
    slow, upwelling = 0.225423 * 0.3224, 2.3952 * (1 - tanh(contrast + depth))
    return (
        contrast * (slow * (contrast - 7.3939) + contrast + west + upwelling),
        -slow * (7.3939 * west + contrast**2),
        0.225423 * (0.4032 - depth - contrast / 2),
    )


def rossby_gravity(u: float, v: float, w: float, x: float, z: float) -> Vector:
    """Three Rossby waves and a gravity wave, with no friction (Lorenz, 1986)."""
    return v * (0.5 * z - w), u * (w - 0.5 * z), -u * v, -z, x + 0.5 * u * v


def gissinger(quadrupole: float, dipole: float, flow: float) -> Vector:
    """Reversals of the geomagnetic field (2012)."""
    return (
        0.119 * quadrupole - flow * dipole,
        flow * quadrupole - 0.1 * dipole,
        0.9 - flow + quadrupole * dipole,
    )


def hide_skeldon_acheson(current: float, disc: float, motor: float) -> Vector:
    """A disc dynamo in series with a motor (1996)."""
    return current * (disc - 1) - 2 * motor, 20 * (1 - current**2) - disc, current - 1.2 * motor


def rate_and_state(stiffness: float) -> Rule:
    """A block on a spring, under Ruina's friction with two state variables (Becker, 2000)."""

    def field(log_speed: float, stress: float, state: float) -> Vector:
        speed = exp(log_speed)
        loading, ageing = stiffness * (1 - speed), -0.048 * speed * (0.84 * log_speed + state)
        return speed * (stress - state) + loading - ageing, loading, ageing

    return field


def fluid_trampoline(height: float, v: float, t: float) -> Vector:
    """A drop that bounces on a shaken soap film (Gilet and Bush, 2009)."""
    contact = (1 - tanh(50 * height)) / 2
    film = min(height, 0) + 0.01019 * contact * v * abs(v)
    return v, 2 * cos(1.21 * t) - 1 - film


def bubble(kilopascals: float, megahertz: float) -> Rule:
    """Keller and Miksis's air bubble in water, in microseconds and in its radius of 10 µm."""
    sound = 150

    def field(r: float, v: float, t: float) -> Vector:
        gas, phase = 1.122 * r**-4.2, 2 * pi * megahertz * t
        drive = kilopascals / 100
        pressure = gas - 0.977 - (0.145 + 0.04 * v) / r - drive * sin(phase)
        change = (
            (0.145 + 0.04 * v) * v / r - 4.2 * gas * v - r * drive * 2 * pi * megahertz * cos(phase)
        )
        push = (1 + v / sound) * pressure + change / sound - 1.5 * (1 - v / (3 * sound)) * v * v
        return v, push / ((1 - v / sound) * r + 0.04 / sound)

    return field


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
    chaotic("arnold-beltrami-childress", arnold_beltrami_childress, (1, 4, 0, 0), 0.1, observe=1),
    chaotic("bajer-moffatt", bajer_moffatt, (0.1, 0.2, 0.3), 0.03),
    chaotic("solomon-gollub", solomon_gollub, (1.05, 3.14), 0.3, observe=1),
    chaotic("tuwankotta", tuwankotta, (0.027, 0.21, 0.44), 0.2),
    chaotic("timmermann-jin", timmermann_jin, (-2.295, -0.823, 1.642), 0.2),
    chaotic("rossby-gravity", rossby_gravity, (1, 0.1, 1, 0.3, 0), 0.1),
    chaotic("gissinger", gissinger, (3, 0.5, 1.5), 0.2),
    chaotic("hide-skeldon-acheson", hide_skeldon_acheson, (0.1, 0.1, 0.1), 0.03),
    chaotic("rate-and-state", rate_and_state(0.0685), (0.05, 0, 0), 0.5),
    chaotic("fluid-trampoline", fluid_trampoline, (0, -1), 0.1),
    chaotic("keller-miksis", bubble(290, 0.6), (1, 0), 0.03),
    regular("rate-and-state-doubled", rate_and_state(0.07), (0.05, 0, 0), 0.5),
    regular("keller-miksis-harmonics", bubble(70, 0.15), (1, 0), 0.05),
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
