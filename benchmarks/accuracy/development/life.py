"""Populations, epidemics and neurons."""

from math import cos, exp, pi, sin, tanh

from benchmarks.accuracy.rules import Rule, Vector, chaotic, hill, regular, sigmoid


def _gate_rate(x: float) -> float:
    return x / (1 - exp(-x))


def blasius(plants: float, hares: float, lynx: float) -> Vector:
    """Even cycles of chaotic height (Blasius, Huppert and Stone, 1999)."""
    grazed = 0.2 * plants * hares / (1 + 0.05 * plants)
    return plants - grazed, grazed - hares * (1 + lynx), hares * lynx - 10 * (lynx - 0.006)


def gilpin(log_first: float, log_second: float, log_predator: float) -> Vector:
    """Two prey and their predator (1979), in logarithms since their outbreaks are so brief."""
    first, second, predator = exp(log_first), exp(log_second), exp(log_predator)
    return (
        1 - first - second - 10 * predator,
        1 - 1.5 * first - second - predator,
        5 * first + 0.5 * second - 1,
    )


def salton_sea(healthy: float, infected: float, pelicans: float) -> Vector:
    infection, caught = 0.06 * healthy * infected, pelicans * hill(infected, 15)
    return (
        22 * healthy * (1 - (healthy + infected) / 400) - infection,
        infection - 15.5 * caught - 3.4 * infected,
        10 * caught - 8.3 * pelicans,
    )


def itik_banks(tumour: float, host: float, immune: float) -> Vector:
    return (
        tumour * (1 - tumour - host - 2.5 * immune),
        host * (0.6 * (1 - host) - 1.5 * tumour),
        immune * (4.5 * hill(tumour, 1) - 0.2 * tumour - 0.5),
    )


def turchin_hanski(log_voles: float, log_weasels: float, t: float) -> Vector:
    voles, weasels, season = exp(log_voles), exp(log_weasels), 1 - sin(2 * pi * t)
    eaten = 0.1 * voles / (voles * voles + 0.01) + 15 * weasels / (voles + 0.04)
    return 6 * (season - voles) - eaten, 1.25 * (season - weasels / voles)


def measles(seasonality: float) -> Rule:
    """The seasonal SEIR model, in logarithms since its troughs are so deep."""

    def field(infectious: float, exposed: float, susceptible: float, t: float) -> Vector:
        contact = 1800 * (1 + seasonality * cos(2 * pi * t))
        return (
            35.84 * exp(exposed - infectious) - 100.02,
            contact * exp(susceptible + infectious - exposed) - 35.86,
            0.02 * (exp(-susceptible) - 1) - contact * exp(infectious),
        )

    return field


def chay(conductance: float) -> Rule:
    """An excitable cell (1985), whose calcium-gated conductance sets the pattern of spikes."""

    def field(v: float, calcium: float, n: float) -> Vector:
        m = 1 / (1 + 4 * exp(-(v + 50) / 18) / _gate_rate((v + 25) / 10))
        h = 1 / (1 + sigmoid((v + 20) / 10) * exp((v + 50) / 20) / 0.07)
        inward = m**3 * h * (100 - v)
        potassium = (1700 * n**4 + conductance * hill(calcium, 1)) * (v + 75)
        return (
            1800 * inward - potassium - 7 * (v + 40),
            0.27 * (inward - 3.3 / 18 * calcium),
            23 * _gate_rate((v + 20) / 10) * (1 - n) - 28.75 * exp(-(v + 30) / 80) * n,
        )

    return field


def hodgkin_huxley(v: float, m: float, h: float, n: float) -> Vector:
    """The squid axon under a steady current."""
    return (
        10 - 120 * m**3 * h * (v - 50) - 36 * n**4 * (v + 77) - 0.3 * (v + 54.4),
        _gate_rate((v + 40) / 10) * (1 - m) - 4 * exp(-(v + 65) / 18) * m,
        0.07 * exp(-(v + 65) / 20) * (1 - h) - sigmoid((v + 35) / 10) * h,
        0.1 * _gate_rate((v + 55) / 10) * (1 - n) - 0.125 * exp(-(v + 65) / 80) * n,
    )


def beer(x: float, y: float, z: float) -> Vector:
    """Three recurrent neurons (1995)."""
    a, b, c = sigmoid(x - 4.108), sigmoid(y - 2.787), sigmoid(z - 1.114)
    return (
        5.422 * a - 0.018 * b + 2.75 * c - x,
        (4.59 * b - 0.24 * a + 1.21 * c - y) / 2.5,
        0.535 * a - 2.25 * b + 3.885 * c - z,
    )


def lewis_glass(a: float, b: float, c: float, d: float, e: float, f: float) -> Vector:
    """Six neurons, each inhibited by three others (1992)."""
    inputs = (b + e + f, d + e + f, a + b + e, a + b + c, a + b + d, b + c + d)
    return tuple(
        -tanh(10 * inhibition) / 2 - x / 2.5
        for x, inhibition in zip((a, b, c, d, e, f), inputs, strict=True)
    )


def wilson_cowan(excited: float, inhibited: float) -> Vector:
    e = sigmoid(1.3 * (16 * excited - 12 * inhibited + 1.25 - 4)) - sigmoid(-5.2)
    i = sigmoid(2 * (15 * excited - 3 * inhibited - 3.7)) - sigmoid(-7.4)
    return (1 - excited) * e - excited, (1 - inhibited) * i - inhibited


FAMILIES = [
    chaotic("blasius", blasius, (4, 5.1, 0.017), 0.1),
    chaotic("gilpin", gilpin, (-1.2, -1.2, -3.5), 1.0),
    chaotic("salton-sea", salton_sea, (232, 90, 57), 0.02),
    chaotic("itik-banks", itik_banks, (0.05, 0.87, 0.016), 1.0),
    chaotic("turchin-hanski", turchin_hanski, (-1, -4), 0.03),
    chaotic("seasonal-measles", measles(0.28), (-9, -8, -2.8), 0.03),
    chaotic("chay", chay(11), (-44.6, 0.466, 0.131), 0.02, observe=2),
    chaotic("beer-network", beer, (1.5, 2.4, 0.66), 1.0),
    chaotic("lewis-glass", lewis_glass, (-0.67, -0.24, -0.06, 0.35, 0.45, 0.78), 0.2),
    regular("seasonal-measles-cycle", measles(0.2), (-9, -8, -2.8), 0.03),
    regular("chay-bursts", chay(13), (-44.6, 0.466, 0.131), 0.02, observe=2),
    regular("hodgkin-huxley", hodgkin_huxley, (-60, 0.05, 0.6, 0.32), 0.3),
    regular("wilson-cowan", wilson_cowan, (0.2, 0.1), 0.1),
]
