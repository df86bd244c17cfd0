"""Flows that are studied for their own sake."""

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def tigan(x: float, y: float, z: float) -> Vector:
    """The T system (Tigan and Opris, 2008)."""
    return 2.1 * (y - x), x * (27.9 - 2.1 * z), x * y - 0.6 * z


def three_scrolls(x: float, y: float, z: float) -> Vector:
    """Dequan Li (2008), with 1.9 for his 1.833, whose exponent is too small to confirm."""
    return 40 * (y - x) + 0.16 * x * z, x * (55 - z) + 20 * y, 1.9 * z + x * (y - 0.65 * x)


def rossler_fourth(gain: float) -> Rule:
    """The fourth of his prototypes (1979)."""
    return lambda x, y, z: (-y - z, x, gain * y * (1 - y) - 0.5 * z)


def cai_tan(x: float, y: float, z: float) -> Vector:
    return 20 * (y - x), x * (14 - z) + 10.6 * y, x * x - 2.8 * z


def zhu(x: float, y: float, z: float) -> Vector:
    """Zhu, Liu and Guo (2010)."""
    return y * (z - 1.5) - x, 2.5 * y - x * z, x * y - 4.9 * z


def kingni(x: float, y: float, z: float) -> Vector:
    """Hidden beside a stable equilibrium (Kingni, Jafari, Simo and Woafo, 2014)."""
    return -z, -x - z, x * (3 + x) - 1.3 * y - z * (z + y) + 1.01


def hyper_gao(x: float, y: float, z: float, w: float) -> Vector:
    """Gao, Chen, Yuan and Chen (2006)."""
    return 36 * (y - x), 28 * y - x * (16 + z) - w, x * y - 3 * z, x + 0.5


def hyper_hu(x: float, y: float, z: float, u: float, v: float) -> Vector:
    """Lorenz's equations with two linear controllers (after Hu, 2009)."""
    return 10 * (y - x) + u, x * (28 - z) - y - v, x * y - 8 / 3 * z, 2 * u - x * z, 12 * y


def qi_four_wings(x: float, y: float, z: float) -> Vector:
    """Qi, Chen, van Wyk, van Wyk and Zhang (2008)."""
    return 14 * (y - x) + 4 * y * z, 16 * y - x * (1 + z), x * y - 43 * z


def deng(x: float, y: float, z: float) -> Vector:
    """A torus, built from a fast switch between two planar spirals (1994)."""
    square = x * x + y * y
    growth, turning = 2.8 * (2 - z) * (1 - square / 100) - 2 * z, 1.155 * z + 5 * (2 - z)
    switch = z * ((2 - z) * (3 * (z - 2) ** 2 + 0.8) - 0.1 * x) * (z + 0.05 * square - 3.312)
    return growth * x - turning * y, growth * y + turning * x, 10 * switch + 1 - z


def modified_lorenz(x: float, y: float, z: float) -> Vector:
    """Known as "Lorenz Mod 2"."""
    return 0.9 * (9.9 - x) + y * y - z * z, x * (y - 5 * z) + 1, x * (5 * y + z) - z


def xing_yun(x: float, y: float, z: float) -> Vector:
    return 50 * (y - x) + y * z * z, 10 * (x + y) - x * z * z, y * (6 + x * z) - 13 * z


def bhalekar_gejji(x: float, y: float, z: float) -> Vector:
    return -2.667 * x - y * y, 10 * (z - y), y * (27.3 + x) - z


FAMILIES = [
    chaotic("tigan", tigan, (0.1, -0.3, 0.2), 0.03),
    chaotic("three-scrolls", three_scrolls, (2, 2, 2), 0.002),
    chaotic("rossler-fourth", rossler_fourth(0.5), (0.1, 0.1, 0.1), 0.2),
    chaotic("cai-tan", cai_tan, (4, -3, 4), 0.01),
    chaotic("zhu", zhu, (1, 1, 1), 0.03),
    chaotic("kingni", kingni, (-1.2, 0, 0.1), 0.1),
    chaotic("hyper-gao", hyper_gao, (0.3, -0.4, 1.2, 1), 0.01),
    chaotic("hyper-hu", hyper_hu, (1, 1, 1, 1, 1), 0.01),
    chaotic("qi-four-wings", qi_four_wings, (1, 1, 1), 0.005),
    chaotic("deng", deng, (1, 1, 1), 0.03),
    chaotic("modified-lorenz", modified_lorenz, (1, 1, 1), 0.02),
    chaotic("xing-yun", xing_yun, (1, 1, 1), 0.005),
    chaotic("bhalekar-gejji", bhalekar_gejji, (1, 1, 1), 0.02),
    regular("rossler-fourth-cycle", rossler_fourth(0.38), (0.1, 0.1, 0.1), 0.2),
]
