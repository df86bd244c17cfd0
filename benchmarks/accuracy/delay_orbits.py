"""Delay equations, which chaoskit's integrator does not take, stepped with their past as state."""

from collections.abc import Callable

import numba
import numpy as np

from benchmarks.accuracy.family import Family
from benchmarks.accuracy.orbits import deterministic

_STEPS_PER_DELAY = 60


def delayed(
    truth: str, name: str, rate: Callable[[float, float], float], delay: float, cycle: float
) -> Family:
    """dx/dt = rate(x(t), x(t - delay)), by Heun's method. Maxima come about `cycle` apart."""
    compiled, dt = numba.njit(rate), delay / _STEPS_PER_DELAY

    def step(past: np.ndarray, _: np.ndarray) -> np.ndarray:
        slope = compiled(past[0], past[-1])
        following = np.empty_like(past)
        following[0] = past[0] + dt / 2 * (slope + compiled(past[0] + dt * slope, past[-2]))
        for k in range(1, len(past)):
            following[k] = past[k - 1]
        return following

    history = [(0.3, 0.9)] * (_STEPS_PER_DELAY + 1)
    return deterministic(
        name,
        truth,
        step,
        history,
        cycle=cycle,
        steps=round(cycle / dt),
        kind="stepper",
        held_out=True,
    )
