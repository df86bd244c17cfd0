"""Excitable cells and neural masses."""

from math import cos, pi, sin

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular, sigmoid


def huber_braun(celsius: float) -> Rule:
    """A cold receptor (Braun, Huber, Dewald, Schafer and Voigt, 1998)."""
    size, speed = 1.3 ** ((celsius - 25) / 10), 3 ** ((celsius - 25) / 10)

    def field(v: float, slow_in: float, slow_out: float, fast_out: float) -> Vector:
        fast_in, inward = sigmoid((v + 25) / 4), 0.25 * size * slow_in * (v - 50)
        others = 1.5 * fast_in * (v - 50) + (2 * fast_out + 0.4 * slow_out) * (v + 90)
        return (
            -0.1 * (v + 60) - inward - size * others,
            speed * (sigmoid(0.09 * (v + 40)) - slow_in) / 10,
            -speed * (0.012 * inward + 0.17 * slow_out) / 20,
            speed * (fast_in - fast_out) / 2,
        )

    return field


def sherman(v: float, n: float, slow: float) -> Vector:
    """A pancreatic beta cell, as in Mosekilde, Lading, Yanchuk and Maistrenko (2001)."""
    return (
        180 * sigmoid((v + 20) / 12) * (25 - v) - (500 * n + 200 * slow) * (v + 75),
        42.5 * (sigmoid((v + 16) / 5.6) - n),
        (sigmoid((v + 38.34) / 10) - slow) / 35,
    )


def ghostburster(soma: float, dendrite: float, n: float, h: float, k: float, p: float) -> Vector:
    """A pyramidal cell of an electric fish (Doiron, Laing, Longtin and Maler, 2002)."""
    sharp, broad = sigmoid((soma + 40) / 3), sigmoid((dendrite + 40) / 5)
    somatic = 55 * sharp**2 * (1 - n) * (soma - 40) + 20 * n * n * (soma + 88.5)
    dendritic = 5 * broad**2 * h * (dendrite - 40) + 15 * k * k * p * (dendrite + 88.5)
    return (
        9 - somatic - 0.18 * (soma + 70) + (dendrite - soma) / 0.4,
        -dendritic - 0.18 * (dendrite + 70) + (soma - dendrite) / 0.6,
        (sharp - n) / 0.39,
        sigmoid(-(dendrite + 52) / 5) - h,
        (broad - k) / 0.9,
        (sigmoid(-(dendrite + 65) / 6) - p) / 5,
    )


def montbrio_pazo_roxin(rate: float, v: float, t: float) -> Vector:
    """The mean field of quadratic integrate-and-fire neurons under a periodic current (2015)."""
    return 1 / pi + 2 * rate * v, v * v - 2.5 + 10.5 * rate + 3 * sin(pi * t) - (pi * rate) ** 2


def forced_bonhoeffer(x: float, y: float, t: float) -> Vector:
    """A resting membrane under a periodic current (Rajasekar and Lakshmanan, 1988)."""
    return x - x**3 / 3 - y + 0.74 * cos(t), 0.1 * (x + 0.7 - 0.8 * y)


def leech_heart(v: float, h: float, m: float) -> Vector:
    """A bursting interneuron (Shilnikov and Cymbalyuk, 2005), in millivolts and seconds."""
    sodium = 200 * sigmoid(0.15 * (v + 30.5)) ** 3 * h * (v - 45)
    return (
        -2 * (sodium + 30 * m * m * (v + 70) + 8 * (v + 46)),
        (sigmoid(-(v + 33.3) / 2) - h) / 0.0405,
        4 * (sigmoid(0.083 * (v - 4)) - m),
    )


def jansen_rit(
    excited: float, inhibited: float, output: float, a: float, b: float, c: float
) -> Vector:
    """The alpha rhythm of a cortical column under a steady input (1995)."""

    def firing(v: float) -> float:
        return 5 * sigmoid(0.56 * (v - 6))

    return (
        a,
        b,
        c,
        325 * (220 + 108 * firing(135 * output)) - 200 * a - 1e4 * excited,
        1100 * 33.75 * firing(33.75 * output) - 100 * b - 2500 * inhibited,
        325 * firing(excited - inhibited) - 200 * c - 1e4 * output,
    )


FAMILIES = [
    chaotic("huber-braun", huber_braun(10), (-60, 0.2, 0.3, 0), 3.0, observe=3),
    chaotic("sherman-beta-cell", sherman, (-50, 0, 0.18), 0.02, observe=2),
    chaotic("ghostburster", ghostburster, (-70, -70, 0, 1, 0, 0.5), 0.1, observe=2),
    chaotic("montbrio-pazo-roxin", montbrio_pazo_roxin, (0.5, -0.5), 0.03),
    chaotic("forced-bonhoeffer", forced_bonhoeffer, (0.1, 0.1), 0.2),
    regular("huber-braun-bursts", huber_braun(20), (-60, 0.2, 0.3, 0), 2.0, observe=3),
    regular("leech-heart", leech_heart, (-45, 0.9, 0.1), 0.01),
    regular("jansen-rit", jansen_rit, (24, 16, 0.1, 0, 0, 0), 0.002, observe=3),
]
