"""Reactions, in tanks and in cells."""

from math import exp, sin

from benchmarks.accuracy.rules import Rule, Vector, chaotic, hill, regular


def gaspard_nicolis(loss: float) -> Rule:
    """Mass action with a homoclinic orbit (1983)."""
    return lambda x, y, z: (
        x * (0.51 * x - 0.5 * y - z + 0.6),
        y * (x + 0.3 * z - loss),
        100 * (x - z * (5 - 3 * z + 0.5 * z * z)),
    )


def branched_pathway(decay: float) -> Rule:
    """An end product that represses one step and activates another (Sinha and Ramaswamy, 1987)."""

    def field(x: float, y: float, z: float) -> Vector:
        active = (1 + y) * (1 + z) ** 2
        rate = 10 * y * active / (1e6 + (1 + y) * active)
        return 1 / (1 + z**4) - decay * x, x - rate, rate - 0.1 * z

    return field


def mitotic_cascade(cyclin: float, kinase: float, protease: float) -> Vector:
    """Goldbeter (1991), in minutes."""
    return (
        0.025 - 0.25 * protease * hill(cyclin, 0.02) - 0.01 * cyclin,
        3 * hill(cyclin, 0.5) * hill(1 - kinase, 0.005) - 1.5 * hill(kinase, 0.005),
        kinase * hill(1 - protease, 0.005) - 0.5 * hill(protease, 0.005),
    )


def salnikov(reactant: float, heat: float) -> Vector:
    """Cool flames, from an intermediate whose decay releases heat (1949)."""
    rate = 0.125 * reactant * exp(heat)
    return 2 - rate, rate - heat


def goodwin(messenger: float, protein: float, repressor: float) -> Vector:
    """A gene that represses itself (1965), with the steep response that Griffith found it needs."""
    return (
        1 / (1 + repressor**12) - 0.1 * messenger,
        messenger - 0.1 * protein,
        protein - 0.1 * repressor,
    )


def surface_reaction(a: float, b: float) -> Vector:
    """Two adsorbed species that need two vacant sites (McKarnin, Aris and Schmidt, 1988)."""
    vacant = 1 - a - b
    rate = a * b * vacant**2
    return 0.019 * vacant - 0.001 * a - rate, 0.028 * vacant - 0.002 * b - rate


def parallel_autocatalysis(first: float, second: float, catalyst: float) -> Vector:
    """Two cubic steps that make one catalyst (Lynch, 1992). It and `first` are in hundredths."""
    a, b = 1.8 * first * catalyst**2, 0.04 * second * catalyst**2
    return 100 - first - a, 2.93 - second - b, 100 - 81 * catalyst + 1.5 * (a + 100 * b)


def cooled_tank(conversion: float, heat: float, t: float) -> Vector:
    """An exothermic reaction whose coolant's temperature swings (after Mankin and Hudson, 1984)."""
    rate = 0.085 * (1 - conversion) * exp(heat)
    return rate - conversion, 22 * rate - 4 * heat + 0.3 * sin(4 * t)


FAMILIES = [
    chaotic("gaspard-nicolis", gaspard_nicolis(1.339), (1, 1, 0.3), 0.2),
    chaotic("branched-pathway", branched_pathway(0.003), (1, 50, 5), 5.0),
    chaotic("parallel-autocatalysis", parallel_autocatalysis, (3, 1.8, 5), 0.005),
    chaotic("cooled-tank", cooled_tank, (0.8, 4), 0.03),
    regular("surface-reaction", surface_reaction, (0.2, 0.5), 10.0),
    regular("mitotic-cascade", mitotic_cascade, (0.1, 0.1, 0.1), 0.5),
    regular("salnikov", salnikov, (2.5, 2), 0.3),
    regular("goodwin-gene", goodwin, (0.02, 0.2, 2), 1.0),
]
