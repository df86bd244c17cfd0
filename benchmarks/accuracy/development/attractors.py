"""Dissipative flows: attractors known for their own sake, and truncations of fluids and waves."""

from math import exp, pi, sqrt, tanh

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def guckenheimer_holmes(x: float, y: float, z: float) -> Vector:
    square = x * x + y * y
    return (
        (0.4 + 3 * z) * x - 20.25 * y + 1.6 * z * square,
        (0.4 + 3 * z) * y + 20.25 * x,
        1.7 - z * z - 0.44 * square - 0.4 * z**3,
    )


def qi_cubic(x: float, y: float, z: float, w: float) -> Vector:
    return 45 * (y - x) + y * z * w, 10 * (x + y) - x * z * w, x * y * w - z, x * y * z - 10 * w


def hyper_cai(x: float, y: float, z: float, w: float) -> Vector:
    return 27.5 * (y - x), (3 - z) * x + 19.3 * y + w, y * y - 2.9 * z, -3.3 * x


def franceschini_tebaldi(reynolds: float) -> Rule:
    """Five modes of the Navier-Stokes equations on a torus (1979)."""
    return lambda a, b, c, d, e: (
        4 * (b * c + d * e) - 2 * a,
        3 * a * c - 9 * b,
        reynolds - 5 * c - 7 * a * b,
        -5 * d - a * e,
        -e - 3 * a * d,
    )


def three_waves(damping: float) -> Rule:
    """A growing wave that feeds two damped ones (Wersinger, Finn and Ott, 1980)."""
    return lambda x, y, z: (
        x - 2 * y - z + 2 * y * y,
        y + 2 * x - 2 * x * y,
        2 * z * (x - damping),
    )


def _channel_coefficients(m: int) -> Vector:
    """For meridional mode m, with an aspect ratio of 0.5, beta = 1.25 and orography 0.2."""
    b, root = 0.5, sqrt(2) / pi
    square, odd = b * b + m * m, 4 * m * m - 1
    return (
        8 * root * m * m * (square - 1) / (odd * square),
        1.25 * b * b / square,
        64 * root * (b * b - m * m + 1) / (15 * square),
        0.8 * root * b * m / odd,
        0.8 * root * b * m**3 / (odd * square),
    )


def charney_devore() -> Rule:
    """Zonal and blocked flow over mountains, as in Crommelin, Opsteegh and Verhulst (2004)."""
    advect1, beta1, cross1, drag1, lift1 = _channel_coefficients(1)
    advect2, beta2, cross2, drag2, lift2 = _channel_coefficients(2)
    exchange = 16 * sqrt(2) / (5 * pi)
    return lambda a, b, c, d, e, f: (
        drag1 * c - 0.1 * (a - 0.95),
        (beta1 - advect1 * a) * c - 0.1 * b - cross1 * d * f,
        (advect1 * a - beta1) * b - lift1 * a - 0.1 * c + cross1 * d * e,
        drag2 * f - 0.1 * (d + 0.76095) + exchange * (b * f - c * e),
        (beta2 - advect2 * a) * f - 0.1 * e - cross2 * d * c,
        (advect2 * a - beta2) * e - lift2 * d - 0.1 * f + cross2 * d * b,
    )


def maasch_saltzman(ice: float, carbon: float, ocean: float) -> Vector:
    """Ice ages without orbital forcing (1990)."""
    return (
        -ice - carbon,
        0.8 * (carbon + ocean**2) - ocean - ocean**2 * carbon,
        -1.2 * (ice + ocean),
    )


FAMILIES = [
    chaotic(
        "qi-chen",
        lambda x, y, z: (38 * (y - x) + y * z, (80 - z) * x + y, x * y - 8 / 3 * z),
        (17, 5, 79),
        0.005,
    ),
    chaotic(
        "sakarya",
        lambda x, y, z: (y - x + y * z, 0.4 * x * z - x - y, z - 0.3 * x * y),
        (-2.9, 3.9, 3),
        0.05,
    ),
    chaotic(
        "pehlivan-wei",
        lambda x, y, z: (y - y * z, y + y * z - 2 * x, 2 - x * y - y * y),
        (0.2, 0.9, 0.5),
        0.1,
    ),
    chaotic(
        "san-um", lambda x, y, z: (y - x, -z * tanh(x), x * y + abs(y) - 2), (0.6, 1.1, 2.4), 0.1
    ),
    chaotic(
        "bouali",
        lambda x, y, z: (x * (4 - y) + 0.3 * z, y * (x * x - 1), x * (z - 1.5) - 0.05 * z),
        (0.4, 3, 0),
        0.1,
    ),
    chaotic(
        "wang-four-wing",
        lambda x, y, z: (0.2 * x + y * z, -0.01 * x - 0.4 * y - x * z, -z - x * y),
        (1.3, -0.2, 0.1),
        0.3,
    ),
    chaotic(
        "yu-wang",
        lambda x, y, z: (10 * (y - x), 40 * x - 2 * x * z, exp(x * y) - 2.5 * z),
        (2.2, 2.4, 28),
        0.01,
    ),
    chaotic(
        "liu",
        lambda x, y, z: (10 * (y - x), x * (40 - z), 4 * x * x - 2.5 * z),
        (2.2, 2.4, 38),
        0.01,
    ),
    chaotic(
        "simplest-quadratic", lambda x, y, z: (y, z, y * y - x - 2.017 * z), (-0.9, 0, 0.5), 0.2
    ),
    chaotic("guckenheimer-holmes", guckenheimer_holmes, (-0.56, 0.05, 0.38), 0.01),
    chaotic("qi-cubic", qi_cubic, (0.26, 0.2, 7.3, 1.3), 0.01),
    chaotic("hyper-cai", hyper_cai, (-10.7, -15.5, 18.4, -14.9), 0.02),
    chaotic("franceschini-tebaldi", franceschini_tebaldi(33), (1, 1, 1, 1, 1), 0.02),
    chaotic("three-waves", three_waves(15), (1, 0.5, 1), 0.03),
    chaotic("charney-devore", charney_devore(), (0.9, 0.1, -0.1, -0.6, 0.1, 0.1), 0.5),
    regular("franceschini-tebaldi-cycle", franceschini_tebaldi(26), (1, 1, 1, 1, 1), 0.02),
    regular("maasch-saltzman", maasch_saltzman, (1, 1, 1), 0.2),
]
