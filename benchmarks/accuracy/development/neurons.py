"""Excitable cells and neural masses."""

from math import cos, exp, pi, sin, sqrt, tanh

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


def liley(e, i, ee, ei, inhibition, ee_rate, ei_rate, inhibition_rate) -> Vector:
    """The cortical mean field of Dafilis, Liley and Cadusch (2001), in millivolts and ms.

    Both populations receive the same inhibition.
    """
    excited, inhibited = (0.5 * sigmoid(sqrt(2) * (v + 50) / 5) for v in (e, i))
    fast, slow = 0.81 * 0.49 * exp(1), 4.85 * 0.592 * exp(1)
    return (
        (-70 - e + (45 - e) * ee / 115 - (90 + e) * inhibition / 20) / 9,
        (-70 - i + (45 - i) * ei / 115 - (90 + i) * inhibition / 20) / 39,
        ee_rate,
        ei_rate,
        inhibition_rate,
        fast * (3034 * excited + 12.9) - 0.98 * ee_rate - 0.49**2 * ee,
        fast * (3034 * excited + 11.9) - 0.98 * ei_rate - 0.49**2 * ei,
        slow * 536 * inhibited - 1.184 * inhibition_rate - 0.592**2 * inhibition,
    )


def larter_breakspear(spread: float) -> Rule:
    """A neural mass with ion channels (Breakspear, Terry and Friston, 2003)."""

    def field(v: float, w: float, z: float) -> Vector:
        firing, calcium = sigmoid(2 * v / spread), sigmoid((v + 0.01) / 0.075)
        sodium = 6.7 * sigmoid((v - 0.3) / 0.075) + 0.36 * firing
        inward = (1 + 0.09 * firing) * calcium * (1 - v) + sodium * (0.53 - v)
        outward = 2 * w * (v + 0.7) + 0.5 * (v + 0.5) + 2 * z * sigmoid(2 * z / spread)
        return 0.3 + inward - outward, 0.7 * (sigmoid(v / 0.15) - w), 0.1 * (0.12 + 2 * v * firing)

    return field


def yang_yuan(x: float, y: float, z: float) -> Vector:
    """A Hopfield network of three (2005)."""
    a, b, c = tanh(x), tanh(y), tanh(z)
    return 2 * a - 1.2 * b - x, 2 * a + 1.71 * b + 1.15 * c - y, 1.1 * c - 4.75 * a - z


def hyper_hopfield(x: float, y: float, z: float, w: float) -> Vector:
    """Li, Yang and Yang (2005)."""
    a, b, c, d = tanh(x), tanh(y), tanh(z), tanh(w)
    return (
        a + 0.5 * b - 3 * c - d - x,
        2.3 * b + 3 * c - y,
        3 * (a - b) + c - z,
        100 * (a - w) + 170 * d,
    )


def statocyst(a: float, b: float, c: float, d: float, e: float, f: float) -> Vector:
    """Winnerless competition in a hunting mollusc (Varona and others, 2002), in logarithms."""
    rates = [exp(x) for x in (a, b, c, d, e, f)]
    drive = (1.73, 1.123, 1.301, 1.203, 1.458, 1.903)
    return tuple(
        drive[k] - rates[k] - 1.5 * rates[k - 1] - (5, 2)[k % 2] * rates[(k + 2) % 6]
        for k in range(6)
    )


def extreme_events(x: float, y: float, u: float, v: float) -> Vector:
    """Two unlike excitable units (Ansmann, Karnatak, Lehnertz and Feudel, 2013)."""
    return (
        x * (x + 0.025794) * (1 - x) - u + 0.128 * (y - x),
        y * (y + 0.025794) * (1 - y) - v + 0.128 * (x - y),
        0.0065 * x - 0.02 * u,
        0.0135 * y - 0.02 * v,
    )


def wang_buzsaki(v: float, h: float, n: float) -> Vector:
    """A fast-spiking interneuron (1996)."""
    opening = 0.1 * (v + 35) / (1 - exp(-(v + 35) / 10))
    m = opening / (opening + 4 * exp(-(v + 60) / 18))
    rising = 0.01 * (v + 34) / (1 - exp(-(v + 34) / 10))
    return (
        2 - 35 * m**3 * h * (v - 55) - 9 * n**4 * (v + 90) - 0.1 * (v + 65),
        5 * (0.07 * exp(-(v + 58) / 20) * (1 - h) - sigmoid((v + 28) / 10) * h),
        5 * (rising * (1 - n) - 0.125 * exp(-(v + 44) / 80) * n),
    )


def matsuoka(x: float, y: float, u: float, v: float) -> Vector:
    """A half-centre of two neurons that tire (1985)."""
    a, b = max(x, 0), max(y, 0)
    return 1 - x - 2.5 * u - 1.5 * b, 1 - y - 2.5 * v - 1.5 * a, (a - u) / 12, (b - v) / 12


def minimal_network(a: float, b: float, c: float, d: float) -> Vector:
    """Four neurons with weights of one size (Sprott, 2008)."""
    return (
        tanh(d - b) - 0.043 * a,
        tanh(a + d) - 0.043 * b,
        tanh(a + b - d) - 0.043 * c,
        tanh(c - b) - 0.043 * d,
    )


def theta_network(swing: float) -> Rule:
    """The mean field x + iy of theta neurons whose coupling varies (So, Luke and Barreto, 2014)."""

    def field(x: float, y: float, t: float) -> Vector:
        pulses = 1 - (4 * x - x * x + y * y) / 3
        drive = 10.75 + (swing * sin(2 * pi * t) - 9) * pulses
        real, imaginary = ((x + 1) ** 2 - y * y) / 2, (x + 1) * y
        return (
            (x - 1) * y - real / 2 - drive * imaginary,
            (y * y - (x - 1) ** 2) / 2 + drive * real - imaginary / 2,
        )

    return field


FAMILIES = [
    chaotic("huber-braun", huber_braun(10), (-60, 0.2, 0.3, 0), 3.0, observe=3),
    chaotic("sherman-beta-cell", sherman, (-50, 0, 0.18), 0.02, observe=2),
    chaotic("ghostburster", ghostburster, (-70, -70, 0, 1, 0, 0.5), 0.1, observe=2),
    chaotic("montbrio-pazo-roxin", montbrio_pazo_roxin, (0.5, -0.5), 0.03),
    chaotic("forced-bonhoeffer", forced_bonhoeffer, (0.1, 0.1), 0.2),
    regular("huber-braun-bursts", huber_braun(20), (-60, 0.2, 0.3, 0), 2.0, observe=3),
    regular("leech-heart", leech_heart, (-45, 0.9, 0.1), 0.01),
    regular("jansen-rit", jansen_rit, (24, 16, 0.1, 0, 0, 0), 0.002, observe=3),
    chaotic("liley", liley, (-60, -60, 100, 100, 50, 0, 0, 0), 1.0, observe=2),
    chaotic("larter-breakspear", larter_breakspear(0.65), (-0.1, 0.2, 0.1), 0.3),
    chaotic("yang-yuan", yang_yuan, (0.1, 0.1, 0.1), 0.2),
    chaotic("hyper-hopfield", hyper_hopfield, (0.1, 0.1, 0.1, 0.1), 0.1),
    chaotic("statocyst", statocyst, (-1, -2, -1.5, -3, -2, -1), 0.5),
    chaotic("extreme-events", extreme_events, (0.1, 0.05, 0, 0), 2.0),
    chaotic("minimal-network", minimal_network, (1.2, 0.4, 1.2, -1), 0.5),
    regular("theta-network", theta_network(4.8), (0, -0.2), 0.03),
    regular("wang-buzsaki", wang_buzsaki, (-64, 0.78, 0.09), 0.2),
    regular("matsuoka", matsuoka, (0.5, 0, 0, 0), 0.3),
]
