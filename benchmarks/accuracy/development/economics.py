"""Business cycles, finance and learning in games."""

from math import exp, sin, tanh

from benchmarks.accuracy.rules import Vector, chaotic, regular


def goodwin_accelerator(income: float, v: float, t: float) -> Vector:
    """Under periodic outlays (Lorenz and Nusse, 2002)."""
    damping = 0.1 * (income**2 - 1) / (income**2 + 1)
    return v, 0.5 * (income - income**3) - damping * v + 37 * sin(t)


def hyper_finance(interest: float, demand: float, prices: float, profit: float) -> Vector:
    """Yu, Cai and Li (2012)."""
    return (
        prices + (demand - 0.9) * interest + profit,
        1 - 0.2 * demand - interest**2,
        -interest - 1.5 * prices,
        -0.2 * interest * demand - 0.17 * profit,
    )


def _learning(paper: float, scissors: float, tie: float) -> Vector:
    """How a player's log-odds against rock change, given those of the opponent."""
    p, s = exp(paper), exp(scissors)
    rock, total = tie - p + s, 1 + p + s
    return (1 + tie * p - s - rock) / total, (p + tie * s - 1 - rock) / total


def rock_paper_scissors(a: float, b: float, c: float, d: float) -> Vector:
    """Two players who learn a zero-sum game (Sato, Akiyama and Farmer, 2002)."""
    return *_learning(c, d, 0.5), *_learning(a, b, -0.5)


def kaldor_cycle(income: float, capital: float) -> Vector:
    """S-shaped investment against proportional saving (1940)."""
    investment = tanh(income) - 0.25 * capital
    return 3 * (investment - 0.35 * income), investment - 0.1 * capital


def renewable_energy(demand: float, supply: float, imports: float, renewable: float) -> Vector:
    """Two regions that trade fuel, with a renewable source (Sun, Jia and Tian, 2009)."""
    return (
        0.1 * demand * (1 - demand / 1.8) - 0.15 * (supply + imports) - 0.08 * renewable,
        0.07 * demand * (1 - demand + imports) - 0.06 * supply - 0.082 * imports,
        0.2 * imports * (0.5 * demand - 0.4),
        0.1 * demand - 0.06 * renewable,
    )


FAMILIES = [
    chaotic("goodwin-accelerator", goodwin_accelerator, (1, 0), 0.05),
    chaotic("hyper-finance", hyper_finance, (1, 2, 0.5, 0.5), 0.1),
    chaotic("rock-paper-scissors", rock_paper_scissors, (-3.91, -0.02, -0.69, -0.69), 0.3),
    regular("rock-paper-scissors-torus", rock_paper_scissors, (-0.92, -0.51, -0.69, -0.69), 0.3),
    chaotic("renewable-energy", renewable_energy, (0.82, 0.29, 0.48, 0.1), 2.0),
    regular("kaldor-cycle", kaldor_cycle, (1, 0), 0.3),
]
