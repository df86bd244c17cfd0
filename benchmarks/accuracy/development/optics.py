"""Lasers, masers and nonlinear optics."""

from math import cos, exp, pi, sin

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def nmr_laser(depth: float) -> Rule:
    """Nuclear spins in ruby, in a cavity of modulated quality (Flepp and others, 1991).

    The field and the transverse magnetisation are in hundredths.
    """
    return lambda x, y, z, t: (
        4.875 * (y - x / (1 + depth * cos(0.03168 * t))),
        x * (1.807 - z) - y * (1 + 0.002621 * abs(y)),
        1e-4 * (x * y - 2 * z),
    )


def radiation_damping(x: float, y: float, z: float) -> Vector:
    """Bloch's equations with feedback (Abergel, 2002)."""
    s, c, offset = 30 * sin(0.173), 30 * cos(0.173), -0.4 * pi
    return (
        offset * y + z * (s * x - c * y) - x / 2.5,
        z * (c * x + s * y - 1) - offset * x - y / 2.5,
        y - s * (x * x + y * y) + (1 - z) / 5,
    )


def second_harmonic(pump: float) -> Rule:
    """A fundamental a + ib and its harmonic p + iq in a detuned cavity (Savage and Walls, 1983)."""
    return lambda a, b, p, q: (
        pump - a + b + a * p + b * q,
        a * q - b * p - a - b,
        q - p - (a * a - b * b) / 2,
        -p - q - a * b,
    )


def laser_pair(coupling: float) -> Rule:
    """Two diode lasers side by side (Winful and Wang, 1988). Carriers are in thousandths."""
    return lambda a, b, m, n, phase: (
        m * a - coupling * b * sin(phase),
        n * b + coupling * a * sin(phase),
        500 * (0.05 - m / 1000 - (1 + m / 500) * a * a),
        500 * (0.05 - n / 1000 - (1 + n / 500) * b * b),
        5 * (m - n) + coupling * (a / b - b / a) * cos(phase),
    )


def green_laser(a: float, b: float, c: float, p: float, q: float, r: float) -> Vector:
    """Three modes around a doubling crystal (after Bracikowski and Roy): log-intensities, gains."""
    x, y, z = exp(a), exp(b), exp(c)
    return (
        p - 0.06 * (0.1 * x + 0.2 * y + 1.8 * z),
        q - 0.06 * (0.1 * y + 0.2 * x + 1.8 * z),
        r - 0.06 * (0.1 * z + 1.8 * (x + y)),
        1.2 * (5 - (1 + p / 120) * (1 + x + 0.7 * (y + z))),
        1.2 * (5 - (1 + q / 120) * (1 + y + 0.7 * (x + z))),
        1.2 * (5 - (1 + r / 120) * (1 + z + 0.7 * (x + y))),
    )


FAMILIES = [
    chaotic("nmr-laser", nmr_laser(0.018), (1.3, 1.3, 0.8), 5.0, observe=2),
    chaotic("radiation-damping", radiation_damping, (0.1, 0.1, 0.1), 0.1),
    regular("laser-pair", laser_pair(0.316), (0.2, 0.25, 0, 0, 0.1), 0.02, observe=4),
    chaotic("green-laser", green_laser, (0.5, 0.2, 0.8, 0, 0, 0), 0.1),
    regular("nmr-laser-cycle", nmr_laser(0.008), (1.3, 1.3, 0.8), 5.0, observe=2),
    regular("second-harmonic-pulsing", second_harmonic(20), (1, 0, 0, 0), 0.03),
]
