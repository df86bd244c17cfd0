"""What the modules of equations share."""

from collections.abc import Callable
from functools import partial
from math import exp

from benchmarks.accuracy.named_orbits import named

Vector = tuple[float, ...]
Rule = Callable[..., Vector | float]

chaotic, regular = partial(named, "chaotic"), partial(named, "regular")


def saturated(x: float) -> float:
    """x, held between -1 and 1."""
    return (abs(x + 1) - abs(x - 1)) / 2


def sigmoid(x: float) -> float:
    return 1 / (1 + exp(-x))


def hill(x: float, half: float, power: int = 1) -> float:
    return x**power / (half**power + x**power)
