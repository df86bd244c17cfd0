"""Electronic circuits."""

from math import cos, exp, pi, sin, sinh, tanh

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular, saturated


def multiscroll(x: float, y: float, z: float) -> Vector:
    """A diode with ten breakpoints (Suykens, Huang and Chua, 1997)."""
    bends = ((1, -3), (2.15, 6), (3.6, -6), (8.2, 6), (13, -6))
    diode = (2 * x + sum(turn * at * saturated(x / at) for at, turn in bends)) / 7
    return 9 * (y - diode), x - y + z, -14.286 * y


def folded_torus(ratio: float) -> Rule:
    """Matsumoto, Chua and Tokunaga (1987), by the ratio of the capacitances."""

    def field(x: float, y: float, z: float) -> Vector:
        current = 0.17 * saturated(y - x) - 0.07 * (y - x)
        return -ratio * current, -current - z, y

    return field


def shinriki(resistance: float) -> Rule:
    def field(v1: float, v2: float, i: float) -> Vector:
        diodes = 2.295e-5 * (exp(3.0038 * (v1 - v2)) - exp(3.0038 * (v2 - v1)))
        bridge = diodes + (v1 - v2) / 14.5
        return (
            100 * (v1 * (1 / 6.9 - 1 / resistance) - bridge),
            10 * (bridge - i),
            (v2 - 0.1 * i) / 0.32,
        )

    return field


def kiyashko_pikovsky_rabinovich(x: float, y: float, z: float) -> Vector:
    """A generator with a tunnel diode (1980)."""
    diode = z * (8.592 - 22 * z + 14.408 * z * z)
    return 0.3 * x + y - 0.8 * z, -x, 10 * (x - diode)


def tamasevicius(x: float, y: float, z: float, w: float) -> Vector:
    """Two tanks, an amplifier and a diode (Tamasevicius, Namajunas and Cenys, 1996)."""
    return 0.7 * x - y - z, x, 3 * (x - w), 3 * (z - 10 * max(w - 1, 0))


def shunted_junction(bias: float) -> Rule:
    """A Josephson junction with an inductive shunt (Whan and Lobb, 1996)."""

    def field(v: float, shunt: float, phase: float) -> Vector:
        # The conductance steps from 0.061 to 0.366 at the gap voltage.
        conductance = 0.2135 + 0.1525 * tanh(20 * (abs(v) - 2.9))
        return (bias - conductance * v - sin(phase) - shunt) / 0.707, (v - shunt) / 2.6, v

    return field


def kuznetsov_generator(x: float, v: float, z: float) -> Vector:
    """Two frequencies with no drive (Kuznetsov, Kuznetsov and Stankevich, 2010)."""
    return v, (z + x * x - x**4 / 2) * v - (2 * pi) ** 2 * x, 0.9 - x * x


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
    chaotic("multiscroll", multiscroll, (0.1, -0.2, 0.3), 0.05),
    chaotic("folded-torus", folded_torus(15), (0.5, 0.5, 0.5), 0.1),
    chaotic("shinriki", shinriki(22), (-2, 0, 0.2), 0.03),
    chaotic("kiyashko-pikovsky-rabinovich", kiyashko_pikovsky_rabinovich, (0.1, 0.1, 0.1), 0.1),
    chaotic("tamasevicius", tamasevicius, (0.1, 0.1, 0.1, 0.1), 0.05),
    chaotic("shunted-junction", shunted_junction(1.2), (0, 0, 0), 0.1, observe=2),
    chaotic(
        "elwakil-kennedy",
        lambda x, y, z: (y, z, 0.8 * (tanh(50 * x) - x - y - z)),
        (0.5, 0.1, 0.1),
        0.1,
    ),
    regular("folded-torus-unbroken", folded_torus(2), (0.5, 0.5, 0.5), 0.1),
    regular("shinriki-cycle", shinriki(19.5), (-2, 0, 0.2), 0.03),
    regular("shunted-junction-cycle", shunted_junction(1.6), (0, 0, 0), 0.1, observe=2),
    regular("kuznetsov-generator", kuznetsov_generator, (1, 0, 0), 0.02),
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
