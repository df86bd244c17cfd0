"""Attractors known for their own sake, in three dimensions and more."""

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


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
