"""Markets for energy, and business cycles."""

from math import tanh

from benchmarks.accuracy.rules import Vector, chaotic, regular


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
    chaotic("renewable-energy", renewable_energy, (0.82, 0.29, 0.48, 0.1), 2.0),
    regular("kaldor-cycle", kaldor_cycle, (1, 0), 0.3),
]
