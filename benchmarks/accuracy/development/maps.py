"""Maps from ecology, economics, neuroscience and physics."""

from math import atan, cos, exp, pi, sin, sqrt, tanh

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def hassell(growth: float) -> Rule:
    return lambda x: growth * x / (1 + x) ** 10


def flour_beetles(cannibalism: float, mortality: float) -> Rule:
    """The LPA model, as fitted by Costantino, Desharnais, Cushing and Dennis (1997)."""
    return lambda larvae, pupae, adults: (
        6.598 * adults * exp(-0.01209 * larvae - 0.01155 * adults),
        0.7945 * larvae,
        pupae * exp(-cannibalism * adults) + (1 - mortality) * adults,
    )


def predator_prey(growth: float) -> Rule:
    return lambda x, y: (growth * x * (1 - x) - x * y, x * y / 0.31)


def leslie(young: float, old: float) -> Vector:
    """Two crowded age classes (Guckenheimer, Oster and Ipaktchi, 1977)."""
    return 35 * (young + old) * exp(-0.1 * (young + old)), 0.7 * young


def puu_duopoly(x: float, y: float) -> Vector:
    """Cournot's two firms, one with 6.24 times the other's costs."""
    return sqrt(y) - y, sqrt(x / 6.24) - x


def aihara(y: float) -> float:
    """A neuron with a graded response and refractoriness (1990)."""
    return 0.7 * y + 0.35 - (1 + tanh(y / 0.04)) / 2


def bouncing_ball(v: float, phase: float) -> Vector:
    """High bounces on a vibrating table (Holmes, 1982)."""
    return 0.5 * v - 8 * cos(phase + v), phase + v


def fermi_ulam(speed: float, phase: float) -> Vector:
    kicked = abs(speed + sin(phase))
    return kicked, phase + 2 * pi * 10 / kicked


def kicked_top(twist: float) -> Rule:
    """Haake, Kus and Scharf (1987)."""
    return lambda x, y, z: (
        z * cos(twist * x) + y * sin(twist * x),
        y * cos(twist * x) - z * sin(twist * x),
        -x,
    )


def kicked_harper(q: float, p: float) -> Vector:
    kicked = p + 3 * sin(q)
    return q - 3 * sin(kicked), kicked


def gumowski_mira(x: float, y: float) -> Vector:
    def bend(u: float) -> float:
        return -0.8 * u + 3.6 * u * u / (1 + u * u)

    following = y + 0.008 * (1 - 0.05 * y * y) * y + bend(x)
    return following, bend(following) - x


def kaneko(nonlinearity: float) -> Rule:
    """Two coupled quadratic maps, on the way from a torus to chaos (1983)."""
    return lambda x, y: (
        1 - nonlinearity * x * x + 0.1 * (y - x),
        1 - nonlinearity * y * y + 0.1 * (x - y),
    )


def symmetric_icon(x: float, y: float) -> Vector:
    """The threefold attractor of Chossat and Golubitsky (1988)."""
    scale = x * x + y * y - 1.89
    return scale * x + 0.5 * (x * x - y * y), scale * y - x * y


def nordmark(x: float, y: float) -> Vector:
    """An oscillator that just grazes a wall."""
    return 0.9 * x + y + 0.02 - (sqrt(x) if x > 0 else 0.0), -0.2 * x


FAMILIES = [
    chaotic("hassell", hassell(100), (0.3,)),
    chaotic("flour-beetles", flour_beetles(0.35, 0.96), (250, 5, 100)),
    chaotic("discrete-predator-prey", predator_prey(3.9), (0.3, 1.5)),
    chaotic("crowded-leslie", leslie, (10, 10)),
    chaotic("puu-duopoly", puu_duopoly, (0.1, 0.02)),
    chaotic("hommes-cobweb", lambda x: 0.7 * x + 0.3 * (0.7 - atan(4.8 * x)) / 0.25, (0.1,)),
    chaotic("aihara", aihara, (0.1,)),
    chaotic("bouncing-ball", bouncing_ball, (3, 1), period=(None, 2 * pi), observe=1),
    chaotic("fermi-ulam", fermi_ulam, (2, 1), period=(None, 2 * pi), observe=1),
    chaotic("kicked-top", kicked_top(3), (0.6, 0, 0.8)),
    chaotic("kicked-harper", kicked_harper, (0.1, 3), period=2 * pi),
    chaotic("gumowski-mira", gumowski_mira, (0.1, 0.1)),
    chaotic("kaneko", kaneko(1.55), (0.1, 0.5)),
    chaotic("symmetric-icon", symmetric_icon, (0.1, 0.2)),
    chaotic("nordmark", nordmark, (0.01, 0)),
    chaotic("may-cubic", lambda x: 3.8 * x**3 - 2.8 * x, (0.3,)),
    chaotic("renyi", lambda x: 1.618 * x, (0.3,), period=1),
    chaotic(
        "stefanski",
        lambda x, y, z: (1 + z - 1.4 * y * y, 1 + 0.2 * y - 1.4 * x * x, 0.2 * x),
        (0.1, 0.2, 0),
    ),
    chaotic("cathala", lambda x, y: (0.7 * x + y, x * x - 0.82), (0.1, 0.1)),
    regular("hassell-doubled", hassell(22), (0.3,)),
    regular("flour-beetles-cycle", flour_beetles(0.05, 0.96), (250, 5, 100)),
    regular("discrete-predator-prey-circle", predator_prey(3), (0.3, 1.5)),
    regular("kicked-top-torus", kicked_top(1.5), (0.48, 0.8, 0.36)),
    regular("kaneko-torus", kaneko(1.1), (0.1, 0.5)),
]
