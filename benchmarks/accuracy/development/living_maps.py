"""Maps from biology, neuroscience and economics."""

from math import exp, tanh

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular, sigmoid


def neubert_caswell(fertility: float) -> Rule:
    """Juveniles and adults, with crowding in reproduction (2000)."""
    return lambda young, old: (
        0.45 * young + fertility * old * exp(-young - old),
        0.05 * young + 0.1 * old,
    )


def blood_cells(loss: float) -> Rule:
    """Lasota's map of the count of red cells (1977)."""
    return lambda x: (1 - loss) * x + (0.47 * x) ** 8 * exp(-x)


def kinouchi_tragtenberg(recovery: float, temperature: float, bias: float) -> Rule:
    """A perceptron that remembers two steps (1996)."""
    return lambda x, y: (tanh((x - recovery * y + bias) / temperature), x)


def agiza_elsadany(speed: float) -> Rule:
    """A firm that follows its marginal profit, against a naive one (2003)."""
    return lambda x, y: (x * (1 + speed * (7 - x - y / 2)), 5 - x / 2)


def herrmann(speed: float) -> Rule:
    """Kaldor's business cycle in discrete time (1985)."""

    def step(income: float, capital: float) -> Vector:
        confidence = 20 * exp(-0.693147 / (0.01 * income + 1e-5) ** 2)
        investment = confidence + 0.05 * income + 5 * (280 / capital) ** 4.5
        return income + speed * (investment - 0.21 * income), investment + 0.95 * capital

    return step


def puu_accelerator(strength: float) -> Rule:
    """Income and its change, under a cubic investment function."""
    return lambda change, income: (
        strength * change - (strength + 1) * change**3 - 0.1 * income,
        income + change,
    )


def overlapping_generations(productivity: float) -> Rule:
    """Consumption and labour with a Leontief technology (Medio, 1992)."""
    return lambda consumed, labour: (abs(labour) ** 6, productivity * (labour - consumed))


def routing_game(rate: float) -> Rule:
    """The share on one of two roads, by multiplicative weights (Chotibut and others, 2020)."""
    return lambda x: x / (x + (1 - x) * exp(rate * (x - 0.7)))


def hicks(income: float, before: float) -> Vector:
    """A multiplier and an accelerator, with a floor to investment (1950)."""
    return 0.75 * income + max(1.25 * (income - before), -1), income


def pennycuick(x: float) -> float:
    """Births that fall along a logistic curve (Pennycuick, Compton and Beckingham, 1968)."""
    return 4 * x * sigmoid(5 * (1 - x))


def predator_saturation(x: float) -> float:
    """Overcompensation with an Allee effect (Schreiber, 2003)."""
    return x * exp(4 * (1 - x) - 2 / (1 + 16 * x))


def host_pathogen(hosts: float) -> float:
    """An epidemic that runs its course in each generation (May, 1985)."""
    spared = 0.0
    for _ in range(12):
        escaped = exp(hosts * (spared - 1))
        spared += (escaped - spared) / max(1 - hosts * escaped, 1e-9)
    return 3 * hosts * spared


def tatonnement(price: float) -> float:
    """A price that moves in proportion to the excess demand of a Cobb-Douglas exchange."""
    return price + 2.77 * (1 / price - 1)


FAMILIES = [
    chaotic("neubert-caswell", neubert_caswell(1800), (3, 0.3)),
    chaotic("blood-cell-map", blood_cells(0.8), (7,)),
    chaotic("pennycuick", pennycuick, (0.5,)),
    chaotic("predator-saturation", predator_saturation, (0.5,)),
    chaotic("host-pathogen", host_pathogen, (1.7,)),
    chaotic("tatonnement", tatonnement, (1.5,)),
    chaotic("agiza-elsadany", agiza_elsadany(0.42), (5, 2)),
    chaotic("herrmann", herrmann(20), (65, 265)),
    chaotic("puu-accelerator", puu_accelerator(2), (0.1, 0.1)),
    regular("routing-game", routing_game(25), (0.5,)),
    regular("blood-cell-map-cycle", blood_cells(0.4), (7,)),
    regular("kinouchi-tragtenberg-waves", kinouchi_tragtenberg(0.6, 0.35, 0), (0.5, 0.1)),
    regular("agiza-elsadany-doubled", agiza_elsadany(0.37), (5, 2)),
    regular("overlapping-generations", overlapping_generations(1.25), (0.2, 0.7)),
    regular("hicks", hicks, (1, 0)),
]
