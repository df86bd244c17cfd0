"""Chemical, electrochemical and biochemical oscillators."""

from math import exp, pi, sin, sqrt

from benchmarks.accuracy.rules import Rule, Vector, chaotic, hill, regular


def degn_olsen_perram(a: float, b: float, x: float, y: float) -> Vector:
    """Two branching cycles of the peroxidase reaction, as in Steinmetz and Larter (1991)."""
    first, second, pairing = 0.1631021 * a * b * x, 0.046875 * a * b * y, 2500 * x * x
    return (
        0.89 - 0.1175 * a - first - second,
        0.5 - first - second,
        0.001 + first + 2 * second - pairing - 20 * x,
        pairing - second - 1.104 * y,
    )


def koper_gaspard(e: float, near: float, far: float) -> Vector:
    """An electrode's potential, and the reactant in two layers before it (1992)."""
    stirring = 0.11913
    rate = 2.5 * exp(-(max(e - 35, 0) ** 2)) + 0.01 * exp((e - 30) / 2)
    return (
        (36.7395 - e) / 0.02 - 120 * rate * near,
        2 * stirring * (far - near) - 1.25 * sqrt(stirring) * rate * near,
        1.6 * stirring * (2 - 3 * far + near),
    )


def passivation(ions: float, hydroxide: float, oxide: float) -> Vector:
    """Two films on a corroding metal (McCoy, Parmananda, Rollins and Markworth, 1993)."""
    bare = 1 - hydroxide - oxide
    reduced = 9.7e-5 * oxide * bare
    return (
        2e-4 * bare - 1e-3 * ions,
        ions * bare - (exp(-5 * hydroxide) + 2e-5) * hydroxide + 2 * reduced,
        2e-5 * hydroxide - reduced,
    )


def coupled_cells(exchange: float) -> Rule:
    """Two reactors joined by diffusion (Schreiber and Marek, 1982)."""
    return lambda x, y, u, v: (
        2 - 6.9 * x + x * x * y + exchange * (u - x),
        5.9 * x - x * x * y + 10 * exchange * (v - y),
        2 - 6.9 * u + u * u * v + exchange * (x - u),
        5.9 * u - u * u * v + 10 * exchange * (y - v),
    )


def marhl(channel: float) -> Rule:
    """Calcium among the reticulum, the mitochondria and proteins (Marhl and others, 2000)."""

    def field(free: float, store: float, held: float) -> Vector:
        bound = 90 - free - 4 * (store + held)
        release = (channel * hill(free, 5, 2) + 0.05) * (store - free) - 20 * free
        uptake = 300 * hill(free, 0.8, 8) - (125 * hill(free, 5, 2) + 0.00625) * held
        binding = 0.1 * free * (120 - bound) - 0.01 * bound
        return release - uptake - binding, -release / 4, uptake / 4

    return field


def nuclear_factor(swing: float) -> Rule:
    """NF-kB under a periodic dose of TNF (Heltberg, Krishna and Jensen, 2019), in minutes."""

    def field(n: float, rna: float, blocker: float, on: float, off: float, t: float) -> Vector:
        dose, bound = 0.5 + swing * sin(pi * t / 25), hill(blocker, 0.035)
        return (
            5.4 * (1 - n) * (1 - bound) - 0.018 * blocker * hill(n, 0.029),
            1.03 * n * n - 0.017 * rna,
            0.24 * rna - 1.05 * on * (1 - n) * bound,
            0.24 * dose * (2 - on - off) - 0.18 * on,
            0.18 * on - 0.036 * off * 0.0018 / (0.0018 + 0.0026 * dose),
        )

    return field


def schnakenberg(x: float, y: float) -> Vector:
    return 0.1 - x + x * x * y, 0.5 - x * x * y


def bier_glycolysis(atp: float, glucose: float) -> Vector:
    """In yeast (Bier, Bakker and Westerhoff, 2000)."""
    used = 0.02 * glucose * atp
    return 2 * used - 6 * hill(atp, 13), 0.36 - used


FAMILIES = [
    regular("degn-olsen-perram", degn_olsen_perram, (3, 30, 0.01, 0.03), 0.2, observe=2),
    chaotic("koper-gaspard", koper_gaspard, (35.5, 0.2, 0.7), 0.05),
    chaotic("passivation", passivation, (0.11, 0.3, 0.13), 50.0),
    chaotic("coupled-cells", coupled_cells(1.21), (1, 3, 3, 2.5), 0.05),
    chaotic("marhl-calcium", marhl(2950), (0.3, 0.6, 0.5), 0.2),
    chaotic("nuclear-factor", nuclear_factor(0.35), (0.1, 0.5, 1, 0.15, 1.6), 2.0, observe=3),
    regular("marhl-calcium-bursts", marhl(4100), (0.3, 0.6, 0.5), 0.2),
    regular("nuclear-factor-weak", nuclear_factor(0.05), (0.1, 0.5, 1, 0.15, 1.6), 2.0, observe=3),
    regular("schnakenberg", schnakenberg, (0.5, 1), 0.2),
    regular("bier-glycolysis", bier_glycolysis, (4, 3), 2.0),
]
