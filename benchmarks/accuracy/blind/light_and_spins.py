"""Lasers, cold atoms and magnets."""

from math import cos, pi, sin

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def modulated_diode(depth: float) -> Rule:
    """A diode laser whose current swings at 0.8 GHz (Agrawal, 1986), in ns.

    The carriers are in per cent above the threshold.
    """

    def field(photons: float, carriers: float, t: float) -> Vector:
        n = 1 + carriers / 100
        gain, current = (n - 0.692) / 0.308, 1.5 + depth * sin(1.6 * pi * t)
        return (
            (gain * (1 - 1e-4 * photons) * photons - photons + 5e-5 * n) / 0.006,
            100 * (current - n - gain * photons) / 3,
        )

    return field


def parametric_oscillator(pump: float) -> Rule:
    """A signal a + ib and its pump p + iq, both detuned (after Lugiato and others, 1988)."""
    return lambda a, b, p, q: (
        2 * b - a + a * p + b * q,
        a * q - b * p - 2 * a - b,
        pump - p - q - a * a + b * b,
        p - q - 2 * a * b,
    )


def walking_atom(momentum: float, u: float, v: float, inversion: float, x: float) -> Vector:
    """A two-level atom in a standing wave (Prants and Sirotkin, 2001)."""
    return (
        -u * sin(x),
        0.2 * v,
        2 * inversion * cos(x) - 0.2 * u,
        -2 * v * cos(x),
        0.001 * momentum,
    )


def condensate_junction(tilt: float) -> Rule:
    """Two wells, rocked (Abdullaev and Kraenkel, 2000). The imbalance is z on Bloch's sphere."""

    def field(z: float, x: float, y: float, t: float) -> Vector:
        bias = 10 * z + tilt * sin(4 * pi * t)
        return -y, -bias * y, bias * x + z

    return field


def driven_nanomagnet(drive: float) -> Rule:
    """The Landau-Lifshitz equation, with an easy axis along z and an alternating field along x."""

    def field(x: float, y: float, z: float, t: float) -> Vector:
        a, b, c = drive * cos(t), 0.1, 4 * z
        along, square = a * x + b * y + c * z, x * x + y * y + z * z
        return (
            z * b - y * c - 0.05 * (x * along - a * square),
            x * c - z * a - 0.05 * (y * along - b * square),
            y * a - x * b - 0.05 * (z * along - c * square),
        )

    return field


FAMILIES = [
    chaotic("modulated-diode", modulated_diode(0.55), (0.5, 0), 0.02),
    chaotic("parametric-oscillator", parametric_oscillator(25), (1, 0.5, 1, 0), 0.03),
    chaotic("walking-atom", walking_atom, (50, 0, 0, -1, 0), 0.2, observe=4),
    chaotic("condensate-junction", condensate_junction(7.5), (0.5, 0.866, 0), 0.02, observe=1),
    chaotic("driven-nanomagnet", driven_nanomagnet(4), (0.6, 0, 0.8), 0.05),
    regular("modulated-diode-cycle", modulated_diode(0.2), (0.5, 0), 0.02),
    regular("condensate-junction-torus", condensate_junction(1), (0.5, 0.866, 0), 0.02, observe=1),
]
