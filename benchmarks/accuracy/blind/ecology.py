"""Food webs."""

from math import exp, pi, sin

from benchmarks.accuracy.rules import Rule, Vector, chaotic, hill, regular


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
    chaotic("omnivory", omnivory(20), (0.5, 0, -2), 0.1),
    chaotic("volterra-spiral", volterra_spiral, (0.8, 1.2, 1), 0.5),
    regular("seasonal-prey", seasonal_prey, (-1, -1.5), 0.05),
    regular("omnivory-cycle", omnivory(8), (0.5, 0, -2), 0.1),
    regular("may-leonard", may_leonard, (0.6, 0.2, 0.1), 1.0),
]
