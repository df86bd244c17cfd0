"""Electronic circuits."""

from math import exp, pi, sin, tanh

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
]
