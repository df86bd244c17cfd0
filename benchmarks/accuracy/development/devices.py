"""Circuits and lasers."""

from math import cos, exp, sin

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular, saturated


def anishchenko_astakhov(gain: float, inertia: float) -> Rule:
    return lambda x, y, z: ((gain - z) * x + y, -x, inertia * (x * (x + abs(x)) / 2 - z))


def muthuswamy_chua(x: float, y: float, z: float) -> Vector:
    """An inductor, a capacitor and a memristor (2010)."""
    return y, -(x + 1.5 * (z * z - 1) * y) / 3, y * (z - 1) - 0.6 * z


def murali_lakshmanan_chua(drive: float) -> Rule:
    return lambda x, y, t: (
        y + 0.55 * x + 0.47 * saturated(x),
        drive * sin(0.75 * t) - 1.015 * y - x,
    )


def matsumoto_chua_kobayashi(v1: float, v2: float, i1: float, i2: float) -> Vector:
    """A hyperchaotic circuit (1986)."""
    diode = 3 * (v2 - v1) - 3.2 * saturated(v2 - v1)
    return 2 * (diode - i1), -20 * (diode + i2), v1 + i1, 1.5 * v2


def vilnius(x: float, y: float, z: float) -> Vector:
    """A teaching oscillator with one diode (Tamasevicius and others, 2005)."""
    return y, 0.4 * y - x - z, (20 + y - 4e-9 * (exp(z) - 1)) / 0.13


def cellular_network(x: float, y: float, z: float) -> Vector:
    a, b, c = saturated(x), saturated(y), saturated(z)
    return (
        1.24 * a - 3.21 * (b + c) - x,
        1.1 * b - 3.21 * a - 4.4 * c - y,
        4.4 * b - 3.21 * a + c - z,
    )


def injected_laser(injection: float, detuning: float) -> Rule:
    """A semiconductor laser lit by another, as scaled by Wieczorek, Krauskopf and Lenstra."""
    return lambda x, y, n: (
        injection + n * x / 2 - (n - detuning) * y,
        n * y / 2 + (n - detuning) * x,
        -0.07 * n - (1 + 0.03 * n) * (x * x + y * y - 1),
    )


def detuned_ammonia_laser(inversion: float, a: float, b: float, p: float, q: float) -> Vector:
    """The Maxwell-Bloch equations, for a field a + ib and a polarisation p + iq."""
    return (
        a * p + b * q - 0.25 * inversion,
        2 * (p - a + 0.05 * b),
        2 * (q - b - 0.05 * a),
        (15 - inversion) * a - p - 0.05 * q,
        (15 - inversion) * b - q + 0.05 * p,
    )


def modulated_laser(depth: float) -> Rule:
    """A class B laser with modulated losses, timed by its relaxation oscillation."""
    return lambda gain, log_intensity, t: (
        1 - exp(log_intensity) - 0.03 * gain * (1 + exp(log_intensity)),
        gain - depth * cos(0.9 * t),
    )


FAMILIES = [
    chaotic("anishchenko-astakhov", anishchenko_astakhov(1.2, 0.5), (3.6, 3.3, 2), 0.1),
    chaotic(
        "diode-jerk",
        lambda x, y, z: (y, z, -z - x - 1e-9 * (exp(y / 0.026) - 1)),
        (-1.3, 0.07, 0.9),
        0.1,
    ),
    chaotic("muthuswamy-chua", muthuswamy_chua, (0.1, 0, 0.1), 0.2),
    chaotic("murali-lakshmanan-chua", murali_lakshmanan_chua(0.15), (0.1, 0.1), 0.2),
    chaotic("matsumoto-chua-kobayashi", matsumoto_chua_kobayashi, (0.1, 0.1, 0.1, 0.1), 0.05),
    chaotic("vilnius", vilnius, (-20, 1, 20), 0.1),
    chaotic(
        "dmitriev-kislov",
        lambda x, y, z: ((26 * z * exp(-z * z) - x) / 3, x - z, y - z / 10),
        (0.1, 0.1, 0.1),
        0.1,
    ),
    chaotic("cellular-network", cellular_network, (-0.27, -0.37, -0.07), 0.1),
    chaotic("injected-laser", injected_laser(0.6, 1), (1, 0, 0), 0.1),
    chaotic("detuned-ammonia-laser", detuned_ammonia_laser, (14, 1, 0, 1, 0.5), 0.1, observe=1),
    chaotic("modulated-laser", modulated_laser(2), (0.5, 0), 0.2),
    regular("anishchenko-astakhov-doubled", anishchenko_astakhov(1.0, 0.3), (3.6, 3.3, 2), 0.1),
    regular("murali-lakshmanan-chua-doubled", murali_lakshmanan_chua(0.08), (0.1, 0.1), 0.2),
    regular("injected-laser-beating", injected_laser(0.2, 1.5), (1, 0, 0), 0.1),
]
