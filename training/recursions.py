"""Noise that passes through a sharp rule, none of which stretches. Each takes (rng, n, cycle)."""

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from benchmarks.accuracy.family import log_uniform
from chaoskit._core.checks import Floats
from chaoskit.series.averages import standardised
from training.draws import pick, red_noise, shocks
from training.regular import waveform

_SETTLE = 300


def refilled(rng: Generator, n: int, cycle: float) -> Floats:
    """A level that random steps use up, and that is set back when it runs out, perhaps late."""
    count, life = n + _SETTLE, log_uniform(rng, 2.5, 40)
    order = log_uniform(rng, 0.4, 6) / max(1, life / 8)
    steps = rng.gamma(order, 1 / order, count) + pick(rng, (0, 0, 1)) * shocks(rng, count)
    steps = pick(rng, (steps, steps, rng.poisson(4 * np.abs(steps)) / 4)) / life
    kept, carried = pick(rng, (1, 1, 1 - rng.random() / life)), pick(rng, (0, 0, 1))
    sizes = np.exp(pick(rng, (0, 0, rng.uniform(0, 0.5))) * rng.standard_normal(count))
    lead, level, waited, levels = pick(rng, (0, 0, 1, 3)), 1.0, 0, []
    for step, size in zip(steps.tolist(), sizes.tolist(), strict=True):
        if waited > lead:
            level, waited = size + carried * level, 0
        level = kept * level - step
        waited += level < 0 or waited > 0
        levels.append(level)
    return np.array(levels[_SETTLE:])


def extremal(rng: Generator, n: int, cycle: float) -> Floats:
    """Queues, dams, records that fade, and growth that random losses cut."""
    keeps, odds = 1 - log_uniform(rng, 0.02, 0.7), log_uniform(rng, 0.03, 0.5)
    drain, brim = rng.uniform(0.1, 0.8), pick(rng, (np.inf, rng.uniform(2, 8)))
    rule = pick(rng, (
        lambda x, shock, _: min(brim, max(0, x + shock - drain)),
        lambda x, shock, _: max(keeps * x, abs(shock)),
        lambda x, shock, _: min(x / keeps + 0.01, abs(shock) / odds),
        lambda x, _, chance: x * (1 - drain) if chance < odds else x + 1,
        lambda x, shock, chance: shock if chance < odds else keeps * x,
        lambda x, shock, chance: keeps * x + (chance < odds) * abs(shock),
        lambda x, shock, chance: (2 * chance * keeps) ** 0.5 * x + abs(shock) * odds,
        lambda x, shock, _: x + np.clip(keeps * (shock - x), -drain, drain * odds),
    ))  # fmt: skip
    values = [0.0]
    for shock, chance in zip(shocks(rng, n + _SETTLE), rng.random(n + _SETTLE), strict=True):
        values.append(rule(values[-1], shock, chance))
    return np.array(values[-n:])


def markov(rng: Generator, n: int, cycle: float) -> Floats:
    """A hidden chain of a few states, each with its own level, memory and noise."""
    states, count = pick(rng, (2, 2, 3, 4, 8)), n + _SETTLE
    odds = rng.dirichlet(np.full(states, log_uniform(rng, 0.5, 5)), states) + 0.1 / states
    odds += pick(rng, (0, log_uniform(rng, 0.3, 20))) * np.eye(states)
    edges = np.cumsum(odds / odds.sum(axis=1, keepdims=True), axis=1)[:, :-1]
    levels, sizes = (
        rng.normal(size=states),
        log_uniform(rng, 0.05, 1) * rng.lognormal(0, 0.6, states),
    )
    memories = pick(rng, (0, 1)) * rng.uniform(-0.7, 0.95, states)
    state, values = 0, [0.0]
    for shock, chance in zip(shocks(rng, count), rng.random(count), strict=True):
        state = edges[state].searchsorted(chance)
        values.append(levels[state] + memories[state] * values[-1] + sizes[state] * shock)
    return np.diff(np.array(values), pick(rng, (0, 0, 1)))[-n:]


def seasons(rng: Generator, n: int, cycle: float) -> Floats:
    """Noise whose size and memory follow a calendar, as a river's flow does."""
    count = n + _SETTLE
    turns = np.arange(count) / pick(rng, (cycle, round(cycle), 12, 7, 4))
    sizes = np.exp(rng.uniform(0.2, 1) * np.tanh(waveform(rng, turns)))
    memories = rng.uniform(0, 0.6) + rng.uniform(0, 0.4) * np.tanh(waveform(rng, turns))
    values = [0.0]
    for push, memory in zip((sizes * shocks(rng, count)).tolist(), memories.tolist(), strict=True):
        values.append(memory * values[-1] + push)
    x = standardised(np.array(values[-n:])) + rng.uniform(0, 0.7) * waveform(rng, turns[-n:])
    return pick(rng, (x, np.exp(np.minimum(x, 5) * rng.uniform(0.3, 0.8)), np.maximum(x, 0)))


def mixed_shocks(rng: Generator, n: int, cycle: float) -> Floats:
    """Products, extremes or thresholds of the last few shocks, perhaps filtered."""
    drive = pick(rng, (shocks(rng, n + 3), red_noise(rng, n + 3, log_uniform(rng, 0.5, 8))))
    recent = np.lib.stride_tricks.sliding_window_view(standardised(drive), 4)
    a, b, c = recent[:, 3], *recent[:, rng.integers(3, size=2)].T
    bend = pick(rng, (a * b, b * c, b * b, np.abs(b), np.maximum(a, b), b > 0, a * (b > 0)))
    x = a * rng.random() + standardised(1.0 * bend) + rng.normal(0, 0.4) * c
    return lfilter([1], [1, -pick(rng, (0, rng.uniform(-0.6, 0.9)))], x)


def contagious(rng: Generator, n: int, cycle: float) -> Floats:
    """Events that breed events, and die out: aftershocks, outbreaks, trades and their rate."""
    breeding, keeps = rng.uniform(0.5, 0.98), pick(rng, (0, np.exp(-1 / log_uniform(rng, 0.7, 15))))
    imports, crowding = log_uniform(rng, 0.05, 5), pick(rng, (0, log_uniform(rng, 0.001, 0.03)))
    rate, rows = imports, []
    for _ in range(n + _SETTLE):
        count = rng.poisson(imports + breeding * rate / (1 + crowding * rate))
        rate = keeps * rate + (1 - keeps) * count
        rows.append((count, rate))
    return np.array(rows[_SETTLE:])[:, pick(rng, (0, 1))]
