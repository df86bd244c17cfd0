"""Driven and self-excited oscillators. Coordinates that wind come last, and are not recorded."""

from math import cos, exp, pi, sin, sqrt

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def ueda_akamatsu(drive: float) -> Rule:
    """A negative resistance with a cubic restoring force (1981)."""
    return lambda x, v, t: (v, 0.2 * (1 - x * x) * v - x**3 + drive * cos(4 * t))


def thompson_escape(drive: float) -> Rule:
    """A ship close to capsizing (1989)."""
    return lambda x, v, t: (v, x * (x - 1) - 0.1 * v + drive * sin(0.85 * t))


def snap_through(x: float, v: float, t: float) -> Vector:
    """The smooth and discontinuous oscillator of Cao, Wiercigroch and others (2006)."""
    spring = x * (1 - 1 / sqrt(x * x + 0.01))
    return v, 0.8 * cos(0.75 * sqrt(2) * t) - 0.02 * sqrt(2) * v - spring


def rocking_ratchet(v: float, x: float, t: float) -> Vector:
    """Mateos (2000)."""
    slope = (cos(2 * pi * x) + cos(4 * pi * x) / 2) / (2 * pi * 1.614)
    return 0.08092844 * cos(0.67 * t) - 0.1 * v + slope, v


def driven_morse(x: float, v: float, t: float) -> Vector:
    """A diatomic molecule in a laser field (Knop and Lauterborn, 1990)."""
    return v, 3.5 * cos(2 * t) - 0.8 * v - 8 * exp(-x) * (1 - exp(-x))


def spherical_pendulum(p: float, q: float, r: float, s: float) -> Vector:
    """The slow amplitudes of a pendulum whose pivot is shaken near resonance (Miles, 1984)."""
    tuning, swirl = (p * p + q * q + r * r + s * s) / 8 - 0.15, 0.75 * (p * s - q * r)
    return (
        -0.25 * p - tuning * q - swirl * r,
        -0.25 * q + tuning * p - swirl * s + 1,
        -0.25 * r - tuning * s + swirl * p,
        -0.25 * s + tuning * r + swirl * q,
    )


def wake_oscillator(y: float, wake: float, v: float, w: float) -> Vector:
    """A cylinder locked to its own vortices (Facchinetti, de Langre and Biolley, 2004)."""
    acceleration = 0.002 * wake - 0.1 * v - y
    return v, w, acceleration, 12 * acceleration - 0.3 * (wake * wake - 1) * w - wake


FAMILIES = [
    chaotic("ueda-akamatsu", ueda_akamatsu(17), (1, 0), 0.05),
    chaotic("thompson-escape", thompson_escape(0.109), (-0.231, -0.463), 0.2),
    chaotic("snap-through", snap_through, (1, 0), 0.1),
    chaotic("rocking-ratchet", rocking_ratchet, (0, -0.19), 0.2, observe=1),
    chaotic("driven-morse", driven_morse, (3, 0), 0.1),
    chaotic("spherical-pendulum", spherical_pendulum, (1, 1, 0.5, 0.1), 0.2),
    regular("ueda-akamatsu-torus", ueda_akamatsu(2), (1, 0), 0.05),
    regular("wake-oscillator", wake_oscillator, (0, 2, 0, 0), 0.1),
]
