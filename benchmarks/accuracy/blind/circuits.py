"""Electronic circuits and power systems."""

from math import cos, pi, sin, sinh

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular, saturated


def saito(x: float, y: float, z: float, w: float) -> Vector:
    """A generator with hysteresis (1990)."""
    return -z - w, 1.88 * y + z, 14 * (x - y), 100 * (x - w + 2 * saturated(w))


def driven_diode(volts: float) -> Rule:
    """A resistor, a coil and a diode (Matsumoto, Chua and Tanaka, 1984), in nC, mA and µs."""

    def field(charge: float, current: float, t: float) -> Vector:
        junction = 0.1 + max(charge, 0) / 100 + min(charge, 0) / 0.4
        return current, 10 * (volts * sin(1.4 * pi * t) - 0.06 * current - junction)

    return field


def locked_loop(detuning: float, inertia: float) -> Rule:
    """A phase-locked loop with a band-pass filter (Mishchenko, Shalfeev and Matrosov, 2012)."""
    return lambda y, z, phase: (
        z,
        (detuning - (inertia + 10) * z - (1 + inertia * cos(phase)) * y) / (10 * inertia),
        y,
    )


def sine_scrolls(x: float, y: float, z: float) -> Vector:
    """Four scrolls from a sinusoidal resistor (Tang, Zhong, Chen and Man, 2001)."""
    inner = 7.8 * saturated(x / 7.8)
    resistor = 0.11 * (pi * (x - inner) / 2.6 - sin(pi * inner / 2.6))
    return 10.814 * (y - resistor), x - y + z, -14 * y


def diode_pair(damping: float) -> Rule:
    """A jerk circuit with two opposed diodes (Volos and others, 2017)."""
    return lambda x, y, z: (-y, -z, 3.846e-4 * sinh(y) - x - damping * z)


def rulkov_circuit(gain: float) -> Rule:
    """An amplifier, a low-pass filter and a resonator in a loop (1996)."""

    def field(x: float, y: float, z: float) -> Vector:
        held = 1.2 * saturated(x / 1.2)
        return y, z - x - 0.534 * y, 0.294 * (gain * held * (1 - held * held) - z) - 1.52 * y

    return field


def voltage_collapse(demand: float) -> Rule:
    """A generator and a load on three buses (Dobson and Chiang, 1989), by the reactive demand."""

    def field(rotor: float, speed: float, angle: float, v: float) -> Vector:
        gap = angle - rotor
        real = 166.6667 * cos(gap - 0.0873) + 666.6667 * cos(angle - 0.2094) + 93.3333
        reactive = 26.2172 * cos(gap - 0.0124) + 104.8689 * cos(angle - 0.1346) + 14.5229
        return (
            speed,
            16.6667 * v * sin(gap + 0.0873) - 0.1667 * speed + 1.8807,
            v * (496.8718 * v - real) + 33.3333 * demand + 43.3333,
            v * (reactive - 78.7638 * v) - 5.2288 * demand - 7.0327,
        )

    return field


def zou_nossek(x: float, y: float, t: float) -> Vector:
    """Two driven cells with opposite templates (1991)."""
    a, b = saturated(x), saturated(y)
    return 2 * a - 1.2 * b - x + 4.04 * sin(pi * t / 2), 1.2 * a + 2 * b - y


def induction_motor(q: float, d: float, error: float, current: float) -> Vector:
    """Field-oriented control that misjudges the rotor's time constant (Bazanella and Reginatto)."""
    slip = 3.15 * 13.67 / 4 * current
    braking = 1176 * (2.86 * (d * current - 4 * q) - 0.5) - 0.59 * 181.1 + 0.59 * error
    return (
        1.56 * current - 13.67 * q - slip * d,
        6.24 - 13.67 * d + slip * q,
        -braking,
        0.55 * error - 0.001 * braking,
    )


FAMILIES = [
    chaotic("saito", saito, (0.1, 0.1, 0.1, 2), 0.03),
    chaotic("driven-diode", driven_diode(2), (0, 0), 0.03),
    chaotic("locked-loop", locked_loop(0.25, 24.5), (0.1, 0, 0), 1.0, observe=2),
    chaotic("sine-scrolls", sine_scrolls, (0.1, 0.1, 0.1), 0.05),
    chaotic("diode-pair", diode_pair(0.7), (0, 1, 0), 0.1),
    chaotic("rulkov-circuit", rulkov_circuit(22.3), (0.5, 0.1, 0.1), 0.1),
    chaotic("voltage-collapse", voltage_collapse(11.377), (0.315, 0.15, 0.15, 0.98), 0.05),
    chaotic("zou-nossek", zou_nossek, (0.14, -0.1), 0.1),
    chaotic("induction-motor", induction_motor, (0, 0.4, -20, 1), 0.005),
    regular("locked-loop-spikes", locked_loop(0.075, 4.5), (0.1, 0, 0), 1.0, observe=2),
    regular("rulkov-circuit-cycle", rulkov_circuit(10), (0.5, 0.1, 0.1), 0.1),
]
