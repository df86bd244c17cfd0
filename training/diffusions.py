"""Stochastic series whose noise depends on their state. Each takes (rng, n, cycle)."""

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from benchmarks.accuracy.family import log_uniform
from chaoskit._core.checks import Floats
from chaoskit._core.compile import kernel
from chaoskit.series.averages import standardised
from training.draws import pick, red_noise

_SETTLE = 300


@kernel
def _overdamped(force: Floats, spread: Floats, pushes: Floats, kicks: Floats) -> Floats:
    """Euler's steps between walls at 0 and 1, with tables of the force and the noise's size."""
    x, out = 0.5, np.empty(len(kicks))
    for t in range(len(kicks)):
        place = int(x * (len(force) - 1) + 0.5)
        x = abs(x + force[place] + pushes[t] + spread[place] * kicks[t]) % 2
        out[t] = x = min(x, 2 - x)
    return out


def landscape(rng: Generator, n: int, cycle: float) -> Floats:
    """Diffusion over a few wells, which may be rocked, with noise that may fade at the walls."""
    x, substeps = np.linspace(0, 1, 500), pick(rng, (1, 1, 3, 8))
    step = min(0.25, log_uniform(rng, 0.15, 0.8) / min(cycle, 100) ** 0.5) / substeps**0.5
    spread = step * pick(rng, (np.ones(500), np.ones(500), x**0.5, 2 * (x * (1 - x)) ** 0.5))
    wells, barrier = pick(rng, (1, 2, 2, 2, 3, 4)), log_uniform(rng, 0.3, 4)
    potential = barrier / 2 * np.cos(2 * np.pi * wells * x) + rng.normal() * x
    potential += pick(rng, (0, rng.uniform(0, 6))) * (2 * x - 1) ** 6
    force = -np.gradient(potential, x) * step**2 / 2
    count = (n + _SETTLE) * substeps
    rocking = np.sin(2 * np.pi * np.arange(count) / (substeps * min(n / 15, 5 * cycle)))
    pushes = (rng.random() < 0.2) * rng.uniform(0.5, 3) * step**2 * rocking
    path = _overdamped(force, spread + step / 20, pushes, rng.standard_normal(count))
    return path[::substeps][_SETTLE:]


def clustered(rng: Generator, n: int, cycle: float) -> Floats:
    """Returns or bursts of muscle noise, whose size follows their own past or a hidden process."""
    shocks, memory = rng.standard_normal(n + _SETTLE), log_uniform(rng, 3, 100)
    news = pick(rng, (np.abs(shocks), shocks**2, red_noise(rng, len(shocks), 0.1)))
    news = standardised(news) - pick(rng, (0, rng.uniform(0, 1.5))) * shocks
    size = standardised(lfilter([0, 1], [1, -np.exp(-1 / memory)], news))
    r, turn = pick(rng, (0, rng.uniform(0.3, 0.9))), 2 * np.pi / rng.uniform(2.2, 12)
    x = np.exp(rng.uniform(0.2, 0.8) * np.minimum(size, 3.5)) * shocks
    return lfilter([1], [1, -2 * r * np.cos(turn), r * r], x)[_SETTLE:]
