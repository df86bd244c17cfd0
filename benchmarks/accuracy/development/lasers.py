"""Lasers and optical cavities."""

from math import cos, exp, sin

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def carbon_dioxide(light: float, gain: float, a: float, b: float, c: float, volts: float) -> Vector:
    """A laser whose output sets its losses (Pisarchik, Meucci and Arecchi, 2001).

    The light is in thousandths of the saturation intensity.
    """
    intensity = light / 1000
    return (
        28.5714 * light * (gain - 1 - 4.5556 * sin(volts) ** 2),
        0.016 + 0.05 * a + b - gain * (10.0643 + 57.1428 * intensity),
        0.016 + 0.05 * gain + c - 10.0643 * a,
        0.16 + 10 * gain + 0.05 * c - 1.0643 * b,
        0.16 + 10 * a + 0.05 * b - 1.0643 * c,
        0.4286 * (0.1026 - volts - 160 * intensity / (1 + 32.8767 * intensity)),
    )


def optoelectronic(pump: float) -> Rule:
    """A diode laser with filtered feedback to its current (Al-Naimee and others, 2009).

    The light and the filter are in hundredths, and the carriers in hundredths above threshold.
    """

    def field(light: float, carriers: float, filtered: float) -> Vector:
        signal = light + filtered
        supply = 100 * (pump - 1) + signal / (1 + 0.11 * signal)
        return (
            light * carriers / 100,
            1e-3 * (supply - carriers - light * (1 + carriers / 100)),
            -2e-5 * signal,
        )

    return field


def spin_flip(current: float) -> Rule:
    """The two circular polarisations of a VCSEL (Virte and others, 2013)."""

    def field(right: float, left: float, phase: float, carriers: float, spin: float) -> Vector:
        s, c, ratio = sin(phase), cos(phase), right / left
        plus, minus = (carriers + spin) * right**2, (carriers - spin) * left**2
        return (
            600 * (carriers + spin - 1) * right + (0.7 * c - 25 * s) * left,
            600 * (carriers - spin - 1) * left + (0.7 * c + 25 * s) * right,
            3600 * spin + 25 * c * (ratio - 1 / ratio) - 0.7 * s * (ratio + 1 / ratio),
            current - carriers - plus - minus,
            minus - plus - 100 * spin,
        )

    return field


def optomechanical(x: float, v: float, a: float, b: float) -> Vector:
    """A mirror pushed by the light a + ib (Bakemeier, Alvermann and Fehske, 2015)."""
    detuning = -0.7 - x
    return (
        v - 0.0005 * x,
        -x - 1.5 * (a * a + b * b) - 0.0005 * v,
        -detuning * b - a / 2,
        detuning * a - b / 2 - 0.5,
    )


def yamada(gain: float, absorption: float, log_intensity: float) -> Vector:
    """Pulses from a laser with a saturable absorber (1993)."""
    intensity = exp(log_intensity)
    return (
        0.04 * (7 - gain * (1 + intensity)),
        0.04 * (5.8 - absorption * (1 + 1.8 * intensity)),
        gain - absorption - 1,
    )


FAMILIES = [
    chaotic("carbon-dioxide-laser", carbon_dioxide, (1, 1, 1, 10, 10, 0), 0.2, observe=2),
    chaotic("optoelectronic-feedback", optoelectronic(1.017), (2.2, 0.5, -2), 50.0),
    chaotic("spin-flip-laser", spin_flip(3), (0.7, 0.4, 0.1, 1, 0), 0.005, observe=2),
    chaotic("optomechanical-cavity", optomechanical, (1, 0, 0, 0), 0.1),
    regular("spin-flip-laser-cycle", spin_flip(2.5), (0.7, 0.4, 0.1, 1, 0), 0.005, observe=2),
    regular("yamada", yamada, (6, 5, -1), 1.0),
]
