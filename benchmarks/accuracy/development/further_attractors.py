"""Flows that are studied for their own sake."""

from math import cos, exp, pi, sin, tanh

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def rossler_two_lobes(x: float, y: float, z: float) -> Vector:
    return x * (1 - y) - z, x * x - 0.1 * y, 0.08 * x - 0.38 * z + 0.0015


def signum_dissipation(x: float, y: float, z: float) -> Vector:
    """Sprott (2020), with the switch smoothed."""
    return y, -x - tanh(50 * z) * y, y * y - exp(-x * x)


def cubic_loop(damping: float) -> Rule:
    """One feedback circuit of three elements (Thomas, 1999)."""
    return lambda x, y, z: (
        1.1 * y - y**3 - damping * x,
        1.1 * z - z**3 - damping * y,
        1.1 * x - x**3 - damping * z,
    )


def liu_quadratic(x: float, y: float, z: float) -> Vector:
    return -x - y * y, 2.5 * y - 4 * x * z, 4 * x * y - 5 * z


def sundarapandian_pehlivan(x: float, y: float, z: float) -> Vector:
    return y - x, -0.46 * x - z, 0.46 * z + x * (y * y - 1)


def wang_wang(x: float, y: float, z: float, w: float) -> Vector:
    """Hyperchaos (2008)."""
    return 10 * (y - x) + w, x * (28 - z) - y, x * y - 8 / 3 * z, -w - y * z


def hyper_jia(x: float, y: float, z: float, w: float) -> Vector:
    return 10 * (y - x) + w, x * (28 - z) - y, x * y - 8 / 3 * z, 1.3 * w - x * z


def hyper_pang(x: float, y: float, z: float, w: float) -> Vector:
    """Pang and Liu (2011)."""
    return 36 * (y - x), 20 * y - x * z + w, x * y - 3 * z, -2 * (x + y)


def hyper_yan(x: float, y: float, z: float, w: float) -> Vector:
    exchange = z * (y - x)
    return 37 * (y - x), 26 * y - x * (11 + z), x * y - 3 * z - exchange - w, exchange - 38 * w


def hyper_bao(x: float, y: float, z: float, w: float) -> Vector:
    """Bao and Liu (2008)."""
    return 36 * (y - x) + w, 20 * y - x * z, x * y - 3 * z, 21 * x + 0.1 * y * z


def li_sprott(x: float, y: float, z: float, w: float) -> Vector:
    """Hyperchaos with no equilibrium (2014)."""
    return y - x, w - x * z, x * y - 2.6, -0.44 * y


def hyper_dadras(x: float, y: float, z: float, w: float) -> Vector:
    """Four wings (Dadras, Momeni, Qi and Wang, 2012)."""
    return 8 * x - y * z + w, x * z - 40 * y, x * (y + w) - 14.9 * z, -y


def dalkiran_sprott(x: float, v: float, a: float, j: float) -> Vector:
    return v, a, j, -j - exp(a) - 3 * v - x


def megastable(x: float, v: float, t: float) -> Vector:
    """Nested attractors (Sprott, Jafari, Khalaf and Kapitaniak, 2017)."""
    return v, v * cos(x) - 0.33**2 * x + sin(0.73 * t)


def kuznetsov_hyperbolic(x: float, y: float, u: float, v: float, t: float) -> Vector:
    """Two oscillators that pass a doubled phase back and forth (2005)."""
    gain, w = 3 * cos(pi * t / 5), 2 * pi
    return (
        u,
        v,
        (gain - x * x) * u - w * w * x + 0.5 * y * cos(w * t),
        -(gain + y * y) * v - 4 * w * w * y + 0.5 * x * x,
    )


def on_off(x: float, u: float, y: float, v: float, z: float) -> Vector:
    """Platt, Spiegel and Tresser (1993)."""
    return (
        u,
        x * (z - 2 * y - x * x) - 1.815 * u,
        v,
        y * (z - y * y) - x * x - 1.815 * v,
        2.86 * (1 - x * x - y * y) - 0.44 * z,
    )


FAMILIES = [
    chaotic("rossler-two-lobes", rossler_two_lobes, (0.3, 1, 0.05), 0.3),
    chaotic("signum-dissipation", signum_dissipation, (-1.34, -0.21, 0.33), 0.1),
    chaotic("cubic-loop", cubic_loop(0.3), (0.1, 0.3, -0.5), 0.2),
    chaotic("liu-quadratic", liu_quadratic, (0.2, 0, 0.5), 0.05),
    chaotic("sundarapandian-pehlivan", sundarapandian_pehlivan, (0.1, 0.1, 0.1), 0.2),
    chaotic("wang-wang", wang_wang, (1, 1, 20, 1), 0.02),
    chaotic("hyper-jia", hyper_jia, (13.8, 20.2, 32.1, -51.2), 0.02),
    chaotic("hyper-pang", hyper_pang, (8.4, 4.7, 27.9, -1.3), 0.02),
    chaotic("hyper-yan", hyper_yan, (-6.6, -4.6, 17.8, 0.8), 0.02),
    chaotic("hyper-bao", hyper_bao, (9.3, 9.8, 23.9, -16.7), 0.02),
    chaotic("li-sprott", li_sprott, (2, 4, 0, 0), 0.1),
    chaotic("hyper-dadras", hyper_dadras, (10, 1, 10, 1), 0.01),
    chaotic("dalkiran-sprott", dalkiran_sprott, (0, 1, 0, 1), 0.1),
    chaotic("megastable", megastable, (3.14, 0), 0.2),
    chaotic("kuznetsov-hyperbolic", kuznetsov_hyperbolic, (1, 0, 0, 0), 0.02),
    chaotic("platt-spiegel-tresser", on_off, (0.1, 0, 0.5, 0, 0.5), 0.2),
    regular("cubic-loop-cycle", cubic_loop(0.4), (0.1, 0.3, -0.5), 0.2),
    regular("michelson-torus", lambda x, y, z: (y, z, 0.04 - y - x * x / 2), (0, 0.3, 0), 0.2),
]
