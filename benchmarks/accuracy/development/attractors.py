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


def lu_chen_cheng(x: float, y: float, z: float) -> Vector:
    return 20 / 7 * x - y * z + 18.1, x * z - 10 * y, x * y - 4 * z


def zhou_chen(x: float, y: float, z: float) -> Vector:
    return 2.97 * x + (0.15 + z) * y, (y - x) * z - 3 * y, -8.78 * z - x * y


def sprott_coexisting(x: float, y: float, z: float) -> Vector:
    """A strange attractor that is linked with invariant tori (2014)."""
    return y + x * (2 * y + z), 1 - 2 * x * x + y * z, x * (1 - x) - y * y


def arneodo_coullet_tresser(x: float, y: float, z: float) -> Vector:
    return 1.8 * (x - y), x * z - 7.2 * y + 0.02 * x**3, x * y - 2.7 * z - 0.07 * z * z


def cord(x: float, y: float, z: float) -> Vector:
    """Letellier and Aguirre (2012)."""
    return 0.258 * (8 - x) - y - z, (x - 1) * y - 4.033 * x * z + 1, (x - 1) * z + 4.033 * x * y


def malasoma(damping: float) -> Rule:
    """The simplest jerk that is symmetric under inversion (2000)."""
    return lambda x, y, z: (y, z, x * (y * y - 1) - damping * z)


def hyper_lu(x: float, y: float, z: float, w: float) -> Vector:
    return 36 * (y - x) + w, 20 * y - x * z, x * y - 3 * z, x * z + 1.3 * w


def hyper_chen(x: float, y: float, z: float, w: float) -> Vector:
    """Li, Tang and Chen (2005)."""
    return 35 * (y - x) + w, (7 - z) * x + 12 * y, x * y - 3 * z, y * z + 0.5 * w


def hyper_qi(x: float, y: float, z: float, w: float) -> Vector:
    return (
        50 * (y - x) + y * z,
        24 * (x + y) - x * z,
        x * y - 13 * z - 33 * w,
        x * y + 30 * z - 8 * w,
    )


def hyper_xu(x: float, y: float, z: float, w: float) -> Vector:
    return 10 * (y - x) + w, x * (40 + 16 * z), -2.5 * z - x * y, x * z - 2 * y


def hyper_wang(x: float, y: float, z: float, w: float) -> Vector:
    return 10 * (y - x), x * (40 - z) + w, 4 * x * x - 2.5 * z, -10.6 * x


def baier_sahle(a: float, b: float, c: float, d: float, e: float) -> Vector:
    """A linear chain with one switch at its end (1995)."""
    return 0.28 * a - b, a - c, b - d, c - e, 0.1 + 4 * e * (d - 2)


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
    chaotic("lu-chen-cheng", lu_chen_cheng, (-5.5, 2.5, 10.5), 0.02),
    chaotic("zhou-chen", zhou_chen, (3, 1, 1), 0.03),
    chaotic("sprott-coexisting", sprott_coexisting, (2, 0, 0), 0.1),
    chaotic("arneodo-coullet-tresser", arneodo_coullet_tresser, (0.5, 0, 0), 0.05),
    chaotic("cord", cord, (0.1, 0.1, 0.1), 0.03),
    chaotic("malasoma", malasoma(2.028), (0, 0.96, 0), 0.2),
    chaotic(
        "abooee",
        lambda x, y, z: (10 * (y - x) + y * z * z, x * (5 - z * z), -5 * z - 6 * x * x),
        (-2.5, -1.9, -3),
        0.02,
    ),
    chaotic(
        "jafari-line-equilibrium",
        lambda x, y, z: (y, y * z - x, -x * (1 + 15 * y + z)),
        (0, 0.5, 0.5),
        0.1,
    ),
    chaotic(
        "jafari-no-equilibrium",
        lambda x, y, z: (y, z, -y - z * (x + y) - 0.75),
        (0, 3, -0.1),
        0.1,
    ),
    chaotic(
        "molaie",
        lambda x, y, z: (y, z, z * (z - 2) - x - y * (0.6 + 0.4 * x)),
        (4, -2, 0),
        0.1,
    ),
    chaotic("hyper-lu", hyper_lu, (8.1, 10.6, 18.4, -28.4), 0.01),
    chaotic("hyper-chen", hyper_chen, (1, 1, 1, 1), 0.02),
    chaotic("hyper-qi", hyper_qi, (11.3, -3.6, 50, -168), 0.002),
    chaotic("hyper-xu", hyper_xu, (0.69, -0.6, -0.58, 0.27), 0.02),
    chaotic("hyper-wang", hyper_wang, (0.17, 0.17, 37, -15.3), 0.01),
    chaotic("baier-sahle", baier_sahle, (1, 0, 0, 0, 0.1), 0.1),
    chaotic(
        "chlouverakis-snap",
        lambda x, v, a, j: (v, a, j, -(x**4) * j - 3.6 * a - v - x),
        (0.1, 0.1, 0.1, 0.1),
        0.1,
    ),
    regular("sprott-coexisting-torus", sprott_coexisting, (1, 0, 0), 0.1),
    regular("malasoma-doubled", malasoma(2.09), (0, 0.96, 0), 0.2),
]
