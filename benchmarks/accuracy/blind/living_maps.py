"""Maps from biology and economics."""

from math import atan, exp, floor, log, tanh

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular, sigmoid


def ricker_competitors(x: float, y: float) -> Vector:
    """Two species with discrete generations (after May, 1974)."""
    return x * exp(3 * (1 - x - 0.5 * y)), y * exp(2.8 * (1 - y - 0.4 * x))


def lagged_ricker(growth: float) -> Rule:
    """Crowding by this generation and by the last (Turchin, 1990)."""
    return lambda x, before: (x * exp(growth * (1 - 0.8 * x - 0.2 * before)), x)


def plant_herbivore(growth: float) -> Rule:
    """Leaves that grow before they are attacked (Kang, Armbruster and Kuang, 2008)."""

    def step(plants: float, herbivores: float) -> Vector:
        grown, spared = plants * exp(growth * (1 - plants)), exp(-2 * herbivores)
        return grown * spared, grown * (1 - spared)

    return step


def restitution(interval: float) -> Rule:
    """A paced heart fibre's action potential, in ms (Lewis and Guevara, 1990)."""

    def step(duration: float) -> float:
        rest = interval * (1 + floor((duration + 53.5) / interval)) - duration
        return 270 - 2441 * exp(-rest / 19.6) - 90.02 * exp(-rest / 200.5)

    return step


def symbiosis(growth: float) -> Rule:
    """Two logistic species that help each other (Lopez-Ruiz and Fournier-Prunaret, 2004)."""
    return lambda x, y: (growth * (3 * y + 1) * x * (1 - x), growth * (3 * x + 1) * y * (1 - y))


def costly_foresight(choice: float) -> Rule:
    """A cobweb with a choice of rational or naive forecasts (Brock and Hommes, 1997)."""

    def step(price: float, balance: float) -> Vector:
        following = -1.35 * (1 - balance) * price / (1 + 1.35 * (1 + balance))
        return following, tanh(choice / 2 * (0.675 * (following - price) ** 2 - 1))

    return step


def grass_litter(nitrogen: float) -> Rule:
    """A perennial grass that its own litter shades (after Tilman and Wedin, 1991)."""

    def step(biomass: float, litter: float) -> Vector:
        return nitrogen * sigmoid(5 - litter), 0.4 * litter + 0.5 * biomass

    return step


def gompertz_map(x: float) -> float:
    """Gompertz's law of tumour growth, in discrete time."""
    return -2.65 * x * log(x)


def larch_budmoth(moths: float, parasitoids: float) -> Vector:
    """A crowded host whose parasitoids saturate and interfere (after Turchin, 2003)."""
    spared = exp(-2.5 * parasitoids / (1 + 0.1 * moths + 0.4 * parasitoids))
    return moths * exp(2.5 * (1 - moths / 250)) * spared, moths * (1 - spared)


def perceptron_bursts(x: float, y: float, z: float) -> Vector:
    """The KTz neuron (Kuva and others, 2001)."""
    return tanh((x - 0.6 * y + z) / 0.35), x, 0.99 * z - 0.01 * (x + 0.5)


def kaldor_map(income: float, capital: float) -> Vector:
    """About its steady state (Bischi, Dieci, Rodano and Saltari, 2001)."""
    investment = atan(income) - 0.6 * capital
    return income + 1.2 * (investment - 0.4 * income), 0.8 * capital + investment


def discrete_daisies(growth: float) -> Rule:
    """Black and white daisies by the generation (after Zeng, Pielke and Eykholt, 1990)."""

    def step(black: float, white: float) -> Vector:
        bare, albedo = max(1 - black - white, 0), 0.5 + 0.25 * (white - black)
        heat = 356.6 * (1 - albedo) ** 0.25 - 295.5
        dark, pale = heat + 20 * (albedo - 0.25), heat + 20 * (albedo - 0.75)
        return (
            max(black * (0.1 + growth * bare * max(1 - (dark / 17.5) ** 2, 0)), 0.001),
            max(white * (0.1 + growth * bare * max(1 - (pale / 17.5) ** 2, 0)), 0.001),
        )

    return step


FAMILIES = [
    chaotic("ricker-competitors", ricker_competitors, (0.5, 0.3)),
    chaotic("lagged-ricker", lagged_ricker(4.4), (0.5, 0.6)),
    chaotic("plant-herbivore", plant_herbivore(3), (0.8, 0.3)),
    chaotic("restitution", restitution(96), (200,)),
    chaotic("symbiosis", symbiosis(1.08), (0.3, 0.5)),
    chaotic("costly-foresight", costly_foresight(5), (0.5, -0.5)),
    chaotic("grass-litter", grass_litter(80), (5, 3)),
    chaotic("gompertz-map", gompertz_map, (0.3,)),
    chaotic("discrete-daisies", discrete_daisies(4), (0.3, 0.4)),
    regular("symbiosis-circles", symbiosis(1.0), (0.3, 0.5)),
    regular("lagged-ricker-cycle", lagged_ricker(3.8), (0.5, 0.6)),
    regular("larch-budmoth", larch_budmoth, (5, 2)),
    regular("perceptron-bursts", perceptron_bursts, (-0.5, -0.5, 0), observe=1),
    regular("kaldor-map", kaldor_map, (0.5, 0.1)),
]
