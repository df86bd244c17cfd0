"""Food webs and epidemics."""

from math import exp, pi, sin

from benchmarks.accuracy.rules import Rule, Vector, chaotic, hill, regular

# A row for each resource and a column for each species.
_HALF_SATURATION = (
    (0.39, 0.34, 0.30, 0.24, 0.23),
    (0.22, 0.39, 0.34, 0.30, 0.27),
    (0.27, 0.22, 0.39, 0.34, 0.30),
    (0.30, 0.24, 0.22, 0.39, 0.34),
    (0.34, 0.30, 0.22, 0.20, 0.39),
)
_CONTENT = (
    (0.04, 0.04, 0.07, 0.04, 0.04),
    (0.08, 0.08, 0.08, 0.10, 0.08),
    (0.10, 0.10, 0.10, 0.10, 0.14),
    (0.05, 0.03, 0.03, 0.03, 0.03),
    (0.07, 0.09, 0.07, 0.07, 0.07),
)
_SUPPLY = (6, 10, 14, 4, 9)


def huisman_weissing(
    a: float,
    b: float,
    c: float,
    d: float,
    e: float,
    p: float,
    q: float,
    r: float,
    s: float,
    u: float,
) -> Vector:
    """Five species of plankton, each limited by the scarcest of five resources (1999)."""
    species, resources, five = (a, b, c, d, e), (p, q, r, s, u), range(5)
    growth = [
        species[i] * min(hill(resources[j], _HALF_SATURATION[j][i]) for j in five) for i in five
    ]
    used = [sum(_CONTENT[j][i] * growth[i] for i in five) for j in five]
    return (
        *(growth[i] - species[i] / 4 for i in five),
        *((_SUPPLY[j] - resources[j]) / 4 - used[j] for j in five),
    )


def gilpin_feldman(prey: float, predators: float, trait: float) -> Vector:
    """Prey that evolve as fast as they are eaten (2017)."""
    caught, births = prey * predators / (1 + 1.333 * prey), 2.5 * trait / (1 + 6 * trait)
    return (
        prey * (births - 0.16) - 0.4 * caught,
        0.05 * caught - 0.004 * predators,
        (2.88 * trait * (1 - 2 * trait * trait) - 6 * prey * births) / 3,
    )


def upadhyay_rai(growth: float) -> Rule:
    """A food chain whose top predator is a generalist (1997)."""
    return lambda prey, hunter, top: (
        prey * (growth - 0.06 * prey) - hunter * hill(prey, 10),
        hunter * (2 * hill(prey, 10) - 1) - 0.405 * top * hill(hunter, 10),
        top * top * (0.038 - 1 / (hunter + 20)),
    )


def forced_chemostat(depth: float) -> Rule:
    """Glucose, bacteria and protozoa under a varying feed (Kot, Sayler and Schultz, 1992)."""

    def field(glucose: float, bacteria: float, protozoa: float, t: float) -> Vector:
        uptake, grazing = (
            5 * bacteria * hill(glucose, 8 / 115),
            2 * protozoa * hill(bacteria, 9 / 46),
        )
        feed = 1 + depth * sin(5 * pi / 6 * t)
        return feed - glucose - uptake, uptake - bacteria - grazing, grazing - protozoa

    return field


def dengue(
    s: float, s1: float, s2: float, r1: float, r2: float, i1: float, i2: float, j1: float, j2: float
) -> Vector:
    """Two strains with passing cross-immunity (Aguiar, Kooi and Stollenwerk, 2008), in per cent.

    The first infections i and the second infections j are in logarithms.
    """
    death = 1 / 65
    first, second = (1.04 * (exp(i) + 0.9 * exp(j)) for i, j in ((i1, j1), (i2, j2)))
    return (
        death * (100 - s) - (first + second) * s,
        2 * r1 - (second + death) * s1,
        2 * r2 - (first + death) * s2,
        52 * exp(i1) - (2 + death) * r1,
        52 * exp(i2) - (2 + death) * r2,
        first * s * exp(-i1) - 52 - death,
        second * s * exp(-i2) - 52 - death,
        first * s2 * exp(-j1) - 52 - death,
        second * s1 * exp(-j2) - 52 - death,
    )


def holling_tanner(prey: float, predators: float) -> Vector:
    return prey * (1 - prey / 7) - 6 / 7 * predators * hill(prey, 1), 0.2 * predators * (
        1 - predators / (2 * prey)
    )


def omnivory(attack: float) -> Rule:
    """A predator that also eats its prey's food (Tanabe and Namba, 2005), in logarithms."""
    return lambda x, y, z: (
        5 - 0.4 * exp(x) - exp(y) - attack * exp(z),
        exp(x) - exp(z) - 1,
        0.1 * exp(x) + exp(y) - 1.2,
    )


def volterra_spiral(x: float, y: float, z: float) -> Vector:
    """Arneodo, Coullet and Tresser (1980)."""
    return (
        x * (1.1 - 0.5 * (x + y) - 0.1 * z),
        y * (0.5 * (x - 1) + 0.1 * (y - z)),
        z * (1.63 - 1.43 * x - 0.1 * (y + z)),
    )


def seasonal_prey(log_prey: float, log_predators: float, t: float) -> Vector:
    """Prey whose growth follows the year (Rinaldi, Muratori and Kuznetsov, 1993)."""
    prey, predators = exp(log_prey), exp(log_predators)
    growth = (1 + 0.7 * sin(2 * pi * t)) * (1 - prey)
    return 2 * pi * (growth - 2 * predators / (0.3 + prey)), 2 * pi * (2 * hill(prey, 0.3) - 1)


def may_leonard(x: float, y: float, z: float) -> Vector:
    """Three competitors in a cycle (1975), with a trickle of immigrants."""
    return (
        x * (1 - x - 0.8 * y - 1.3 * z) + 1e-4,
        y * (1 - y - 0.8 * z - 1.3 * x) + 1e-4,
        z * (1 - z - 0.8 * x - 1.3 * y) + 1e-4,
    )


FAMILIES = [
    chaotic(
        "huisman-weissing",
        huisman_weissing,
        (9.4, 18.8, 34.4, 15.1, 42.2, 0.17, 0.1, 0.31, 0.21, 0.23),
        0.5,
        observe=5,
    ),
    chaotic("gilpin-feldman", gilpin_feldman, (0.11, 0.47, 0.67), 2.0),
    chaotic("upadhyay-rai", upadhyay_rai(1.93), (20, 10, 10), 0.3),
    chaotic("forced-chemostat", forced_chemostat(0.6), (0.4, 0.4, 0.4), 0.1),
    chaotic(
        "two-strain-dengue", dengue, (40, 10, 11, 0.4, 0.3, -4, -4.5, -4.5, -5), 0.1, observe=5
    ),
    regular("upadhyay-rai-cycle", upadhyay_rai(1.5), (20, 10, 10), 0.3),
    regular("forced-chemostat-weak", forced_chemostat(0.1), (0.4, 0.4, 0.4), 0.1),
    regular("holling-tanner", holling_tanner, (5, 2), 0.5),
    chaotic("omnivory", omnivory(20), (0.5, 0, -2), 0.1),
    chaotic("volterra-spiral", volterra_spiral, (0.8, 1.2, 1), 0.5),
    regular("seasonal-prey", seasonal_prey, (-1, -1.5), 0.05),
    regular("omnivory-cycle", omnivory(8), (0.5, 0, -2), 0.1),
    regular("may-leonard", may_leonard, (0.6, 0.2, 0.1), 1.0),
]
