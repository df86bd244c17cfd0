"""Driven and conservative mechanics. Angles that wind come last, and are not recorded."""

from math import cos, pi, sin, sqrt

from benchmarks.accuracy.rules import Vector, chaotic, regular


def gyroscope(tilt: float, v: float, t: float) -> Vector:
    """A symmetric top on a vibrating base (Chen, 2002)."""
    # tan(tilt / 2) turns (1 - cos)^2 / sin^3 into a form that is finite when upright.
    half = sin(tilt) / (1 + cos(tilt))
    torque = (1 + 35.5 * sin(2 * t)) * sin(tilt) - 100 * half / (1 + cos(tilt))
    return v, torque - 0.5 * v - 0.05 * v**3


def double_gyre(x: float, y: float, t: float) -> Vector:
    """A drifter in two swaying gyres (Shadden, Lekien and Marsden, 2005)."""
    sway = 0.1 * sin(pi * t / 5)
    across, slope = pi * x * (1 + sway * (x - 2)), 1 + 2 * sway * (x - 1)
    return -0.1 * pi * sin(across) * cos(pi * y), 0.1 * pi * cos(across) * sin(pi * y) * slope


def double_pendulum(u: float, v: float, upper: float, lower: float) -> Vector:
    """Equal masses on equal arms."""
    s, c = sin(upper - lower), cos(upper - lower)
    first, second = -v * v * s - 2 * sin(upper), u * u * s - sin(lower)
    return (first - c * second) / (2 - c * c), (2 * second - c * first) / (2 - c * c), u, v


def swinging_atwood(r: float, v: float, spin: float, angle: float) -> Vector:
    """Integrable, since the counterweight is three times the bob."""
    return v, (spin * spin / r**3 + cos(angle) - 3) / 4, -r * sin(angle), spin / (r * r)


def nuclear_quadrupole(x: float, y: float, u: float, v: float) -> Vector:
    """Vibrations of a nuclear surface (Baran and Raduta, 1998)."""
    cubic, spring = 1.65 / sqrt(2), 1 + 0.4 * (x * x + y * y)
    return u, v, cubic * (x * x - y * y) - spring * x, -(2 * cubic * x + spring) * y


def fermi_pasta_ulam(
    a: float, b: float, c: float, d: float, p: float, q: float, r: float, s: float
) -> Vector:
    """Four masses between walls, on springs that harden."""
    pulls = [stretch + stretch**3 for stretch in (a, b - a, c - b, d - c, -d)]
    return p, q, r, s, *(pulls[k + 1] - pulls[k] for k in range(4))


def hyperion(spin: float, angle: float, anomaly: float) -> Vector:
    """A tumbling moon on an eccentric orbit (Wisdom, Peale and Mignard, 1984)."""
    nearness = (1 + 0.1 * cos(anomaly)) / 0.99
    return -(0.89**2) / 2 * nearness**3 * sin(2 * (angle - anomaly)), spin, sqrt(0.99) * nearness**2


def lagrange_top(x: float, y: float, z: float, p: float, q: float) -> Vector:
    """The vertical (x, y, z) and the angular velocity (p, q, 3), as seen from a heavy top."""
    return 3 * y - q * z, p * z - 3 * x, q * x - p * y, 1.5 * q + 0.4 * y, -1.5 * p - 0.4 * x


FAMILIES = [
    chaotic("gyroscope", gyroscope, (1, -1), 0.05),
    chaotic(
        "parametric-pendulum",
        lambda v, angle, t: (-0.1 * v - (1 + 2 * cos(2 * t)) * sin(angle), v),
        (0, 1),
        0.1,
        observe=1,
    ),
    chaotic("double-gyre", double_gyre, (1.02, 0.5), 0.4),
    chaotic("double-pendulum", double_pendulum, (0, 0, 2, 2), 0.1, observe=2),
    chaotic("nuclear-quadrupole", nuclear_quadrupole, (-0.86, 1.48, -0.85, 1.64), 0.1),
    chaotic("fermi-pasta-ulam", fermi_pasta_ulam, (2, -0.5, 0.3, 1, 0, 1, 0, 0), 0.05),
    chaotic("hyperion", hyperion, (1, 1.4, 0), 0.2, observe=1),
    regular("double-pendulum-torus", double_pendulum, (0, 0, 0.5, 0.1), 0.1),
    regular("swinging-atwood-integrable", swinging_atwood, (1, 0, 0.8, 1), 0.05, observe=3),
    regular("fermi-pasta-ulam-recurrence", fermi_pasta_ulam, (0.3, 0.3, 0.1, 0, 0, 0, 0, 0), 0.1),
    regular("lagrange-top", lagrange_top, (0.6, 0, 0.8, 0.2, 0.7), 0.1),
]
