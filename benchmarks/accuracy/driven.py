"""Motion that noise drives, as the suites of named systems make it."""

from collections.abc import Callable
from math import sqrt

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from benchmarks.accuracy.family import samples_per_cycle

Maker = Callable[[Generator, int], np.ndarray]
SETTLE = 300


def gaussian(power: Callable[[np.ndarray], np.ndarray]) -> Maker:
    """Noise with this spectrum, whose frequency is 1 at the typical cycle."""

    def make(rng: Generator, n: int) -> np.ndarray:
        f = np.fft.rfftfreq(4 * n) * samples_per_cycle(rng, n)
        return np.fft.irfft(np.fft.rfft(rng.standard_normal(4 * n)) * np.sqrt(power(f)))[:n]

    return make


def chain(draw_next: Callable[[Generator, float], float], start: float) -> Maker:
    """A Markov chain, for steps that are not driven by one normal shock."""

    def make(rng: Generator, n: int) -> np.ndarray:
        values = [start]
        for _ in range(n + SETTLE):
            values.append(draw_next(rng, values[-1]))
        return np.array(values[-n:])

    return make


def red_noise(rng: Generator, n: int, memory: float) -> np.ndarray:
    """Of unit variance."""
    return lfilter([sqrt(1 - memory**2)], [1, -memory], rng.standard_normal(n + SETTLE))[-n:]


def recursion(rule, start=(0.0, 0.0)):
    """state = rule(*state, shock), of which the first entry is recorded."""

    def make(rng, n):
        state, values = start, []
        for shock in rng.standard_normal(n + SETTLE).tolist():
            state = rule(*state, shock)
            values.append(state[0])
        return values[SETTLE:]

    return make


def langevin(force, strength, period, start=0.0):
    """A particle under force(x, v, t) and white noise, by the semi-implicit Euler method."""

    def make(rng, n):
        interval = period / samples_per_cycle(rng, n)
        every = int(interval / 0.05) + 1
        dt, x, v, values = interval / every, start, 0.0, []
        shocks = strength * dt**0.5 * rng.standard_normal((n + SETTLE) * every)
        for k, shock in enumerate(shocks.tolist()):
            v += dt * force(x, v, k * dt) + shock
            x += dt * v
            values.append(x)
        return values[::every][SETTLE:]

    return make
