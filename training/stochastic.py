"""Series that are stochastic by construction. Each takes (rng, n, cycle)."""

import numpy as np
from numpy.random import Generator
from scipy.signal import butter, fftconvolve, lfilter, sosfilt

from benchmarks.accuracy.family import log_uniform
from chaoskit._core.checks import Floats
from chaoskit._core.compile import kernel
from chaoskit.series.averages import standardised
from training.draws import around, frequencies, pick, red_noise, shaped_noise, shocks
from training.regular import jittered

_SETTLE = 300


def _bent(rng: Generator, x: Floats) -> Floats:
    """Half the time through a static function, which need not be monotonic."""
    x = standardised(x)
    if rng.random() < 0.5:
        return x
    shifted = x + pick(rng, (0, rng.normal()))
    return pick(
        rng,
        (
            shifted**3,
            np.exp(np.minimum(x, 6) * rng.uniform(0.3, 1)),
            np.tanh(2 * shifted),
            np.abs(shifted),
            shifted**2,
            np.maximum(x, 0),
            np.sin(shifted),
        ),
    )


def independent(rng: Generator, n: int, cycle: float) -> Floats:
    """White noise or counts, perhaps over a slow wander."""
    wander = pick(rng, (0, log_uniform(rng, 0.05, 1.5))) * red_noise(rng, n, log_uniform(rng, 3, n))
    if rng.random() < 0.25:
        return 1.0 * rng.poisson(log_uniform(rng, 0.3, 30) * np.exp(wander))
    return shocks(rng, n) + wander


def hiss(rng: Generator, n: int, cycle: float) -> Floats:
    """An instrument's own noise: nearly white, perhaps differenced, over a little flicker."""
    zeros = [1, rng.uniform(-1, 0.7), pick(rng, (0, rng.normal(0, 0.3)))]
    x = standardised(lfilter(zeros, [1, pick(rng, (0, rng.uniform(-0.6, 0.6)))], shocks(rng, n)))
    flicker = shaped_noise(rng, n, frequencies(n) ** -rng.uniform(0.4, 1))
    return x + pick(rng, (0, log_uniform(rng, 0.05, 0.8))) * flicker


def last_bits(rng: Generator, n: int, cycle: float) -> Floats:
    """A steady input that shows only as a few levels of a digitiser, a counter or a held sample."""
    x = pick(rng, (hiss, autoregressive))(rng, n, cycle)
    x = standardised(x) * log_uniform(rng, 0.25, 1.5) + rng.random()
    kind = rng.random()
    if kind < 0.2:
        return np.diff(np.floor(np.cumsum(x / 3 + rng.random())), prepend=0)
    if kind < 0.4:
        return np.round(x)[np.arange(n) // rng.integers(2, 5)]
    if kind < 0.6:
        # An oscilloscope draws the highest and the lowest of each interval in turn.
        return np.round(x / 2 + rng.uniform(0.3, 1) * (np.arange(n) % 2))
    return np.round(x)


def autoregressive(rng: Generator, n: int, cycle: float) -> Floats:
    """Random poles and zeros. A resonance forgets in a few cycles, and in 1/15 of the record."""
    x = shocks(rng, n + _SETTLE)
    for k in range(rng.integers(1, 4)):
        period = max(2.1, cycle * log_uniform(rng, 0.3, 3)) if k else cycle
        r = np.exp(-1 / min(period * log_uniform(rng, 0.15, 6), n / 15))
        poles = pick(
            rng,
            ([1, -2 * r * np.cos(2 * np.pi / period), r * r],) * 2
            + ([1, -rng.uniform(-0.9, 0.99)],),
        )
        x = lfilter([1, pick(rng, (0, rng.uniform(-1, 1)))], poles, x)
    return _bent(rng, x[_SETTLE:])


def power_law(rng: Generator, n: int, cycle: float) -> Floats:
    f = frequencies(n)
    knee = pick(rng, (0, 0, 1 / cycle))
    return _bent(
        rng, shaped_noise(rng, n, (f + knee) ** (-rng.uniform(-2, 4 if knee else 2.8) / 2))
    )


def band_limited(rng: Generator, n: int, cycle: float) -> Floats:
    """Noise as smooth as any flow: sea waves, or whatever passed a steep filter."""
    if rng.random() < 0.4:
        sections = butter(rng.integers(2, 9), min(0.9, 2 / cycle), output="sos")
        return _bent(rng, sosfilt(sections, shocks(rng, n + int(5 * cycle)))[-n:])
    f, gain = frequencies(n) * cycle, 0.0
    for k in range(pick(rng, (1, 1, 2, 3))):
        width = max(log_uniform(rng, 0.06, 0.7), 5 * cycle / n)
        centre, size = (log_uniform(rng, 0.3, 3), rng.random()) if k else (1, 1)
        gain = gain + size * np.exp(-(np.abs((f - centre) / width) ** pick(rng, (1, 2, 4))))
    x = shaped_noise(rng, n, gain)
    return _bent(rng, x + pick(rng, (0, rng.normal(0, 0.2))) * x * np.roll(x, int(cycle / 4)))


def volatile(rng: Generator, n: int, cycle: float) -> Floats:
    """Noise whose size itself wanders: returns, prices, gusts, tremor."""
    size = np.exp(rng.uniform(0.1, 0.9) * red_noise(rng, n, log_uniform(rng, 3, n / 4)))
    if rng.random() < 0.4:
        return size * standardised(pick(rng, (autoregressive, band_limited))(rng, n, cycle))
    returns = size * shocks(rng, n)
    walk = standardised(np.cumsum(returns + returns.std() * rng.normal(0, 0.05)))
    return pick(rng, (returns, walk, np.exp(walk * rng.uniform(0.1, 0.8))))


@kernel
def _nonlinear_recursion(w: Floats, sharpness: float, e: Floats) -> Floats:
    x = np.zeros(len(e))
    for t in range(2, len(x)):
        a, b = x[t - 1], x[t - 2]
        side = np.tanh(sharpness * (w[0] * a + w[1] * b))
        mean = (w[2] + w[3] * side) * a + (w[4] + w[5] * side) * b + w[6] * side
        bilinear = w[7] * a * e[t - 1] + w[8] * e[t - 1] * e[t - 2]
        x[t] = min(50.0, max(-50.0, mean + bilinear + w[9] * a * np.exp(-a * a))) + e[t]
    return x


def nonlinear_autoregressive(rng: Generator, n: int, cycle: float) -> Floats:
    """Threshold, exponential and bilinear models, whose shocks are as large as their bends."""
    while True:
        weights = rng.normal(size=10) * [1, 1, 0.5, 0.4, 0.3, 0.3, 1.2, 0.4, 0.7, 1.2]
        weights[3:] *= rng.random(7) < 0.45
        x = _nonlinear_recursion(
            weights, log_uniform(rng, 1, 30), rng.uniform(0.4, 1) * shocks(rng, n + _SETTLE)
        )
        if x.std() < 3:
            return x[_SETTLE:]


def pulses(rng: Generator, n: int, cycle: float) -> Floats:
    """Like events at random times: spikes, shots, ringing impacts, sawteeth and bursts."""
    cycle = max(cycle, 6)
    dead = rng.uniform(0, 0.7)
    waits = cycle * (dead + (1 - dead) * rng.exponential(size=int(3 * n / cycle) + 9))
    times = np.cumsum(waits)
    if rng.random() < 0.15:
        since = np.arange(n) - np.r_[0, times][np.searchsorted(times, np.arange(n))]
        return pick(
            rng,
            (
                since,
                1 - np.exp(-since / cycle),
                np.interp(np.arange(n), times, np.arange(len(times))) % 1,
            ),
        )
    times = times[times < n - 1]
    heights = np.exp(pick(rng, (0, rng.uniform(0, 0.7))) * rng.standard_normal(len(times)))
    train = np.bincount(times.astype(int), heights * (1 - times % 1), n)
    train += np.bincount(times.astype(int) + 1, heights * (times % 1), n)
    t = np.arange(int(4 * cycle)) / max(0.7, cycle * log_uniform(rng, 0.03, 0.35))
    shapes = (
        np.exp(-t),
        t * np.exp(-t),
        np.exp(-((t - 3) ** 2)) + rng.normal(0, 0.4) * np.exp(-((t / 2 - 3) ** 2)),
        np.exp(-t) * np.sin(rng.uniform(2, 12) * t),
        np.exp(-((t - 2.5) ** 2)) * np.sin(rng.uniform(2, 8) * t),
    )
    x = standardised(fftconvolve(train, pick(rng, shapes))[:n])
    return x + pick(rng, (0, log_uniform(rng, 0.05, 0.5))) * red_noise(
        rng, n, cycle * rng.uniform(0.3, 3), 2
    )


def spike_train(rng: Generator, n: int, cycle: float) -> Floats:
    """Spikes of exactly one smooth shape, in which only the waits between them are random."""
    cycle = max(cycle, min(rng.uniform(8, 25), n / 15))
    dead, order = rng.uniform(0.1, 0.6), pick(rng, (1, 1, 2, 4))
    waits = dead + (1 - dead) * rng.gamma(order, 1 / order, int(n / cycle / dead) + 9)
    times = cycle * (np.cumsum(waits) - waits[:2].sum())
    since = around(times, n, 2)[1] / max(1, cycle * log_uniform(rng, 0.03, 0.15))
    rebound = pick(rng, (0, rng.uniform(-0.7, 0.3))) * np.exp(
        -((since / rng.uniform(1, 3) - 1) ** 2)
    )
    return (np.exp(-(since**2)) + rebound).sum(axis=1)


def switching(rng: Generator, n: int, cycle: float) -> Floats:
    """Jumps among a few levels at random times, which may ring or be smoothed."""
    count = pick(rng, (2, 2, 3, 6))
    jumps = (rng.random(n) < 1 / min(cycle, n / 30)) * rng.integers(1, count, n)
    x = standardised(rng.normal(size=count)[np.cumsum(jumps) % count])
    r, turn = np.exp(-log_uniform(rng, 2, 20) / cycle), min(2.5, log_uniform(rng, 5, 20) / cycle)
    x = lfilter([1], pick(rng, ([1], [1, -r], [1, -2 * r * np.cos(turn), r * r])), x)
    return standardised(x) + pick(rng, (0, rng.uniform(0, 0.4))) * red_noise(rng, n, cycle / 4)


def modulated(rng: Generator, n: int, cycle: float) -> Floats:
    """A carrier whose size and phase follow random symbols or smooth noise, or its envelope."""
    hold = min(cycle * log_uniform(rng, 0.7, 5), n / 40)
    if rng.random() < 0.5:
        size = pick(rng, (2, 2, 3, 4))
        alphabet = np.exp(2j * np.pi * np.arange(size) / size) + pick(rng, (0, 0, rng.random() / 2))
        envelope = rng.choice(alphabet, n)[(np.arange(n) / hold).astype(int)]
        if rng.random() < 0.3:
            envelope = np.exp(1j * np.cumsum(envelope.real) * rng.uniform(1, 3) / hold)
    else:
        gain = 1 / (1 + (frequencies(n) * hold) ** pick(rng, (4, 8, 30)))
        envelope = shaped_noise(rng, n, gain) + 1j * shaped_noise(rng, n, gain)
        if rng.random() < 0.6:
            return np.abs(envelope + pick(rng, (0, rng.uniform(0, 2))))
    return (envelope * np.exp(2j * np.pi * (np.arange(n) / cycle + rng.random()))).real


def bounded(rng: Generator, n: int, cycle: float) -> Floats:
    """Noise with sharp edges: a walk on a circle or between walls, or a filter of a few values."""
    kind = rng.random()
    if kind < 0.25:
        symbols = rng.choice(rng.normal(size=rng.integers(2, 5)), n)
        return lfilter([1], [1, -rng.uniform(-0.7, 0.8)], symbols)
    steps = log_uniform(rng, 0.04, 1.5) * rng.standard_normal(n) + pick(rng, (0, rng.random()))
    turns = np.cumsum(steps if kind < 0.7 else rng.random(n)) % 1
    return pick(rng, (turns, turns, np.abs(turns - 0.5), np.sin(2 * np.pi * turns)))


def direction(rng: Generator, n: int, cycle: float) -> Floats:
    """The angle, which wraps, of a random vector that may also turn."""
    x, y = (
        red_noise(rng, n, cycle * log_uniform(rng, 0.2, 2), order)
        for order in [pick(rng, (1, 2, 4))] * 2
    )
    return np.angle((x + 1j * y) * np.exp(2j * np.pi * pick(rng, (0, 1)) * np.arange(n) / cycle))


def settling(rng: Generator, n: int, cycle: float) -> Floats:
    """Faint noise on one slow curve, often in the steps of a coarse digitiser."""
    t = np.linspace(0, 1, n)
    curve = pick(
        rng, (np.exp(-log_uniform(rng, 1, 30) * t), np.sin(rng.uniform(1, 15) * t + rng.normal()))
    )
    x = standardised(curve) / log_uniform(rng, 0.005, 0.5) + red_noise(
        rng, n, log_uniform(rng, 0.1, 5)
    )
    return pick(rng, (x, np.round(x / rng.uniform(1, 4))))


def diffusing(rng: Generator, n: int, cycle: float) -> Floats:
    """An oscillation whose period wanders by over 7% a cycle."""
    return jittered(rng, n, cycle, log_uniform(rng, 0.07, 0.3))


def random_cycles(rng: Generator, n: int, cycle: float) -> Floats:
    """Lopsided cycles, each with a random height and length, in noise that grows with them."""
    count = int(2 * n / cycle) + 9
    heights = np.exp(rng.uniform(0.15, 0.6) * red_noise(rng, count, log_uniform(rng, 0.2, 3)))
    lengths = (
        cycle
        * np.exp(rng.uniform(0.1, 0.3) * rng.standard_normal(count))
        * heights ** rng.normal(0, 0.3)
    )
    turns = np.interp(np.arange(n), np.cumsum(lengths) - lengths[0], np.arange(count))
    bend = (turns % 1) ** log_uniform(rng, 0.5, 1.5)
    x = heights[turns.astype(int)] * pick(
        rng, (np.sin(np.pi * bend) ** 2, np.sin(2 * np.pi * bend))
    )
    return x * (
        1
        + pick(rng, (0, rng.uniform(0, 0.3)))
        * red_noise(rng, n, log_uniform(rng, 0.01, 0.1) * cycle + 0.2)
    )
