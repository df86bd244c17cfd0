"""Food webs, epidemics and economies."""

from math import cos, exp, pi

from benchmarks.accuracy.rules import Rule, Vector, chaotic, hill, regular


def plankton(closure: float) -> Rule:
    """Nutrient, algae and grazers (Edwards and Brindley, 1999), in days."""

    def field(nutrient: float, algae: float, grazers: float) -> Vector:
        uptake = hill(nutrient, 0.03) * algae / (1 + 2 * algae)
        grazed, lost = 0.6 * hill(algae, 0.035, 2) * grazers, closure * grazers
        return (
            0.15 * algae - uptake + 0.33 * grazed + 0.5 * lost + 0.05 * (0.6 - nutrient),
            uptake - 0.24 * algae - grazed,
            0.25 * grazed - lost,
        )

    return field


def rocky_shore(seasons: float) -> Rule:
    """Barnacles, crustose algae and mussels (Beninca and others, 2015), in days and per cent."""

    def field(bare: float, algae: float, mussels: float, covered: float, t: float) -> Vector:
        rock, heat = 1 - (bare + algae + mussels) / 100, 1 + seasons * cos(2 * pi * t / 365)
        overgrown, smothering = 0.00049 * algae * bare, 0.00078 * mussels
        return (
            0.018 * (bare + covered) * rock
            - overgrown
            - (smothering + 0.003) * bare
            + 0.013 * heat * covered,
            overgrown + algae * (0.021 * rock - smothering - 0.013 * heat),
            smothering * (bare + algae) - 0.017 * heat * mussels,
            overgrown - covered * (smothering + 0.003 + 0.013 * heat),
        )

    return field


def seasonal_influenza(seasons: float) -> Rule:
    """Immunity that wanes (after Dushoff and others, 2004), in years and logarithms."""

    def field(infectious: float, susceptible: float, t: float) -> Vector:
        i, s, contact = exp(infectious), exp(susceptible), 100 * (1 + seasons * cos(2 * pi * t))
        return contact * s - 50, (1 - s - i) / (4 * s) - contact * i

    return field


def budworm(larvae: float, foliage: float) -> Vector:
    """Outbreaks in a forest that regrows slowly (after Ludwig, Jones and Holling, 1978)."""
    return (
        larvae * (1 - larvae / (15 * foliage)) - 2 * hill(larvae, foliage, 2),
        0.05 * (foliage * (1 - foliage / 1.5) - 0.15 * larvae),
    )


def linked_predators(a: float, b: float, p: float, q: float) -> Vector:
    """Two consumers, each of which takes a little of the other's prey (after Vandermeer, 1993)."""
    first, second = a + 0.2 * b, b + 0.2 * a
    u, v = 5 * p / (1 + 3 * first), 5 * q / (1 + 3 * second)
    return (
        a * (1 - a - u - 0.2 * v),
        b * (1 - b - v - 0.2 * u),
        u * first - 0.5 * p,
        v * second - 0.5 * q,
    )


def distributed_lag(gain: float) -> Rule:
    """A one-humped response, felt through ten exponential lags (Invernizzi and Medio, 1991)."""

    def field(a, b, c, d, e, f, g, h, i, j) -> Vector:
        stages = (gain * j * (1 - j), a, b, c, d, e, f, g, h, i, j)
        return tuple(10 * (stages[k] - stages[k + 1]) for k in range(10))

    return field


FAMILIES = [
    chaotic("rocky-shore", rocky_shore(0.952), (30, 20, 10, 10), 15.0, observe=3),
    chaotic("seasonal-influenza", seasonal_influenza(0.2), (-6, -0.7), 0.03),
    chaotic("linked-predators", linked_predators, (0.3, 0.1, 0.4, 0.6), 0.3),
    chaotic("distributed-lag", distributed_lag(5), (0.5,) * 10, 0.05),
    regular("plankton", plankton(0.11), (0.4, 0.1, 0.05), 2.0),
    regular("seasonal-influenza-annual", seasonal_influenza(0.02), (-6, -0.7), 0.03),
    regular("budworm", budworm, (1, 1), 1.0),
]
