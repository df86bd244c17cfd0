"""Maps from mathematics, physics, engineering, biology and economics."""

from math import acos, atan, atan2, cos, exp, floor, log, pi, sin, sqrt, tanh

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular, sigmoid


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


def web(kick: float) -> Rule:
    """Zaslavsky's oscillator, kicked four times a period."""
    return lambda u, v: (v, -u - kick * sin(v))


def nontwist(a: float, b: float) -> Rule:
    """Del-Castillo-Negrete, Greene and Morrison (1996)."""

    def step(y: float, x: float) -> Vector:
        kicked = y - b * sin(2 * pi * x)
        return kicked, x + a * (1 - kicked * kicked)

    return step


def froeschle(kick: float, coupling: float) -> Rule:
    def step(p: float, q: float, x: float, y: float) -> Vector:
        shared = coupling * sin(x + y)
        p, q = p + kick * sin(x) + shared, q + kick * sin(y) + shared
        return p, q, x + p, y + q

    return step


def whisker(energy: float, phase: float) -> Vector:
    """The layer around a separatrix (Chirikov, 1979)."""
    kicked = energy + sin(phase)
    return kicked, phase - 5 * log(abs(kicked))


def baker(x: float, y: float) -> Vector:
    """The generalised map of Farmer, Ott and Yorke (1983)."""
    return (0.3 * x, y / 0.4) if y < 0.4 else (0.5 + 0.4 * x, (y - 0.4) / 0.6)


def solenoid(x: float, y: float, angle: float) -> Vector:
    """Smale and Williams's torus, wound twice inside itself."""
    return x / 4 + cos(angle) / 2, y / 4 + sin(angle) / 2, 2 * angle


def guevara_glass(strength: float, interval: float) -> Rule:
    """The phase of a pacemaker under periodic pulses (1982)."""
    return lambda turn: (
        interval + atan2(sin(2 * pi * turn), cos(2 * pi * turn) + strength) / (2 * pi)
    )


def curry_yorke(stretch: float) -> Rule:
    """From an invariant circle to chaos (1978)."""

    def step(x: float, y: float) -> Vector:
        radius = sqrt(x * x + y * y)
        scale = stretch * log(1 + radius) / radius
        turned = scale * (x * cos(2) - y * sin(2))
        return turned, scale * (x * sin(2) + y * cos(2)) + turned * turned

    return step


def belykh(x: float, y: float) -> Vector:
    """A digital phase-locked loop."""
    side = 1 if y > 0.3 * x else -1
    return 0.45 * (x - side) + side, 1.5 * (y - side) + side


def boost_converter(gain: float) -> Rule:
    """The output voltage in discontinuous conduction (Tse, 1994)."""
    return lambda v: 0.8872 * v + 307.2 * min(max(0.2874 - gain * (v - 25), 0), 1) ** 2 / (v - 16)


def matsumoto_tsuda(x: float) -> float:
    """The return map of the Belousov-Zhabotinsky reaction (1983)."""
    if x >= 0.3:
        return 0.121205692 * (10 * x * exp(-10 * x / 3)) ** 19 + 0.0232885279
    root = abs(x - 0.125) ** (1 / 3)
    return (0.50607357 + (root if x > 0.125 else -root)) * exp(-x) + 0.0232885279


def pasemann(x: float, y: float) -> Vector:
    """A neuron that inhibits itself, and its partner (1993)."""
    return 6 * sigmoid(y) - 20 * sigmoid(x) - 2, 3 - 6 * sigmoid(x)


def courbage_nekorkin(x: float, y: float) -> Vector:
    """Bursts of spikes (2010)."""
    reset = 0.196 if x > 0.5 else 0.0
    return x + x * (x - 0.25) * (1 - x) - y - reset, y + 0.008 * (x - 0.327)


def ushiki(growth: float) -> Rule:
    """Two competitors (1982)."""
    return lambda x, y: (x * (growth - x - 0.1 * y), y * (growth - y - 0.15 * x))


def may_parasitoid(hosts: float, parasitoids: float) -> Vector:
    """Clumped attacks (1978), too nearly random to hold the hosts steady."""
    escaped = (1 + parasitoids / 1.5) ** -1.5
    return 3 * hosts * escaped / (1 + 0.02 * hosts), hosts * (1 - escaped)


def kopel(response: float) -> Rule:
    """Two firms that adjust towards their best replies (1996)."""
    return lambda x, y: (
        0.3 * x + 0.7 * response * y * (1 - y),
        0.3 * y + 0.7 * response * x * (1 - x),
    )


def behrens_feichtinger(x: float, y: float) -> Vector:
    """The sales of two firms, which invest when the first leads (Feichtinger, 1992)."""
    invested = sigmoid(105 * (x - y))
    return 0.54 * x + 0.16 * invested, 0.3 * y + 0.9 * invested


def brock_hommes(intensity: float) -> Rule:
    """A price under four kinds of belief, chosen by their past profits (1998)."""
    beliefs = ((0, 0), (0.9, 0.2), (0.9, -0.2), (1.01, 0))

    def step(x: float, y: float, z: float) -> Vector:
        weights = [exp(intensity * (x - 1.01 * y) * (g * z + b - 1.01 * y)) for g, b in beliefs]
        forecast = sum(w * (g * x + b) for w, (g, b) in zip(weights, beliefs, strict=True))
        return forecast / (1.01 * sum(weights)), x, y

    return step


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
    chaotic("stochastic-web", web(3), (3, 0.1), period=2 * pi),
    chaotic("froeschle", froeschle(1.3, 0.3), (0.1, 0.2, 0.3, 0.1), period=2 * pi),
    chaotic("whisker", whisker, (0.5, 1), period=(None, 2 * pi), observe=1),
    chaotic("baker", baker, (0.3, 0.3), observe=1),
    chaotic("continued-fraction", lambda x: 1 / x - floor(1 / x), (0.3,)),
    chaotic("chebyshev", lambda x: cos(5 * acos(x)), (0.3,)),
    chaotic(
        "singer", lambda x: 1.07 * x * (7.86 - x * (23.31 - x * (28.75 - 13.302875 * x))), (0.3,)
    ),
    chaotic("infinite-collapses", lambda x: sin(2 / x), (0.3,)),
    chaotic("sinai", lambda x, y: (x + y + 0.1 * cos(2 * pi * y), x + 2 * y), (0.5, 0.5), period=1),
    chaotic("zeraoulia-sprott", lambda x, y: (-4 * x / (1 + y * y), x + 0.6 * y), (0.1, 0.1)),
    chaotic("curry-yorke", curry_yorke(1.7), (0.3, 0.1)),
    chaotic("solenoid", solenoid, (0, 0, 1), period=(None, None, 2 * pi), observe=2),
    chaotic("guevara-glass", guevara_glass(1.13, 0.35), (0.3,), period=1),
    chaotic("belykh", belykh, (0.1, 0.2)),
    chaotic("discrete-memristor", lambda x, q: (1.78 * (q * q - 1) * x, q + x), (-0.5, 0.5)),
    chaotic("boost-converter", boost_converter(0.13), (24.5,)),
    chaotic("matsumoto-tsuda", matsumoto_tsuda, (0.2,)),
    chaotic("pasemann", pasemann, (0.1, 0.1)),
    chaotic("courbage-nekorkin", courbage_nekorkin, (0.3, 0.01)),
    chaotic("ushiki", ushiki(3.7), (0.3, 0.5)),
    chaotic("kopel", kopel(3.95), (0.2, 0.6)),
    chaotic("behrens-feichtinger", behrens_feichtinger, (0.02, 0.05)),
    chaotic("brock-hommes", brock_hommes(95), (0.1, 0.1, 0.1)),
    chaotic("day-growth", lambda k: 2.55 * sqrt(k) * (1 - k), (0.3,)),
    regular("stochastic-web-island", web(1.2), (0.8, 0.1)),
    regular("nontwist-shearless", nontwist(0.615, 0.4), (0.2, 0.25), period=(None, 1), observe=1),
    regular("froeschle-torus", froeschle(-0.5, -0.1), (0, 0, 0.6, -0.3)),
    regular("curry-yorke-circle", curry_yorke(1.27), (0.3, 0.1)),
    regular("boost-converter-doubled", boost_converter(0.1), (24.5,)),
    regular("ushiki-cycle", ushiki(3.5), (0.3, 0.5)),
    regular("may-parasitoid", may_parasitoid, (5, 3)),
    regular("brock-hommes-circle", brock_hommes(60), (0.1, 0.1, 0.1)),
    regular("nagumo-sato", lambda y: 0.8 * y + 0.37 - (y > 0), (0.1,)),
]
