"""Series that are regular by construction. Each takes (rng, n, cycle)."""

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter, sawtooth, square

from benchmarks.accuracy.family import log_uniform
from chaoskit._core.checks import Floats
from chaoskit.series.averages import standardised
from training.draws import around, pick, red_noise

# Periods in hours, and sizes in the equilibrium tide: M2, S2, N2, K2, ν2, μ2, L2, K1, O1, P1, Q1.
_CONSTITUENTS = (
    (12.4206, 1), (12.0, 0.47), (12.6583, 0.19), (11.9672, 0.13), (12.626, 0.04), (12.8718, 0.03),
    (12.1916, 0.03), (23.9345, 0.58), (25.8193, 0.41), (24.0659, 0.19), (26.8684, 0.08),
)  # fmt: skip


def waveform(rng: Generator, turns: Floats) -> Floats:
    """A random function of period 1: harmonics, pulses, a ringing, or straight pieces."""
    phase, kind = (turns + rng.random()) % 1, rng.random()
    if kind < 0.5:
        fall, orders = rng.uniform(0.3, 2.5), range(2, pick(rng, (2, 3, 4, 6, 12)))
        extra = (
            rng.normal() / k**fall * np.sin(2 * np.pi * (k * phase + rng.random())) for k in orders
        )
        return standardised(sum(extra, np.sin(2 * np.pi * phase)))
    if kind < 0.7:
        x = np.exp(log_uniform(rng, 2, 150) * (np.cos(2 * np.pi * phase) - 1))
        for _ in range(rng.integers(4)):
            sharpness = log_uniform(rng, 2, 40)
            x += rng.normal(0, 0.3) * np.exp(
                sharpness * (np.cos(2 * np.pi * (phase - rng.random())) - 1)
            )
        return standardised(x)
    if kind < 0.82:
        rings = (rng.random() * np.sin(2 * np.pi * rng.uniform(1.5, 8) * phase) for _ in range(2))
        return standardised(sum(rings) * np.exp(-rng.uniform(2, 7) * phase))
    if kind < 0.88:
        return standardised(1.0 * (phase < rng.uniform(0.15, 0.6)))
    knots = pick(rng, (2, 2, 3, 4, 6))
    return standardised(
        np.interp(phase, np.sort(rng.random(knots)), rng.normal(size=knots), period=1)
    )


def _tone(rng: Generator, n: int, cycle: float) -> Floats:
    return np.sin(2 * np.pi * (np.arange(n) / cycle + rng.random()))


def periodic(rng: Generator, n: int, cycle: float) -> Floats:
    """One waveform, perhaps with subharmonics, and perhaps swept in pitch."""
    t = np.arange(n)
    turns = t / cycle * (1 + (rng.random() < 0.3) * log_uniform(rng, 0.002, 0.4) * (t / n - 0.5))
    x = waveform(rng, turns)
    for k in pick(rng, ((), (), (2,), (2,), (3,), (2, 4), (5,))):
        x = x + log_uniform(rng, 0.05, 0.8) * waveform(rng, turns / k) * pick(rng, (1, x + 1))
    return x


def swept(rng: Generator, n: int, cycle: float) -> Floats:
    """A tone whose pitch runs smoothly over a wide range, once or to and fro."""
    t = np.linspace(0, 1, n)
    course = pick(rng, (t, 1 - t, np.sin(np.pi * rng.uniform(2, 8) * t) ** 2))
    low = log_uniform(rng, 0.03, 0.7)
    pitch = pick(rng, (low + (1 - low) * course, low**course))
    turns = np.cumsum(pitch) / max(3.0, cycle * pitch.mean())
    return pick(rng, (np.sin(2 * np.pi * turns), waveform(rng, turns)))


def sequence(rng: Generator, n: int, cycle: float) -> Floats:
    """A few random values, over and over."""
    return np.resize(rng.standard_normal(int(log_uniform(rng, 2, min(80, n / 10)))), n)


def clocked(rng: Generator, n: int, cycle: float) -> Floats:
    """Clicks, a gate or a counter, on the clock that also takes the samples."""
    period = round(cycle)
    count = (np.arange(n) + rng.integers(period)) % period
    return 1.0 * pick(rng, (count == 0, count < rng.integers(1, period), count))


def tones(rng: Generator, n: int, cycle: float) -> Floats:
    """Two to twelve unrelated tones, which may ring down."""
    width, loss = log_uniform(rng, 1.3, 8), (rng.random() < 0.25) * rng.uniform(0.3, 2.5)
    return sum(
        log_uniform(rng, 0.15, 1)
        * _tone(rng, n, cycle * width ** rng.random())
        * np.exp(-loss * rng.uniform(0.5, 1.5) * np.arange(n) / n)
        for _ in range(int(log_uniform(rng, 2, 13)))
    )


def multiplets(rng: Generator, n: int, cycle: float) -> Floats:
    """Clusters of close tones with their overtones, in weather: tides, stars, gears."""
    x, spacing = np.zeros(n), log_uniform(rng, 0.005, 0.08)
    for harmonic in (1, *rng.permutation([0.5, 0.5, 1.5, 2, 3])[: rng.integers(4)]):
        size = 1 if harmonic == 1 else log_uniform(rng, 0.05, 1)
        for k in range(rng.integers(2, 9)):
            detuning = 1 + spacing * rng.normal() * (k > 0)
            x += (
                size
                * rng.uniform(0.2, 0.8) ** min(k, 2.5)
                * _tone(rng, n, cycle / harmonic / detuning)
            )
    x = standardised(x)
    x += rng.normal(0, 0.08) * x * x + rng.normal(0, 0.05) * x * np.roll(x, int(cycle / 4) + 1)
    weather = red_noise(rng, n, cycle * log_uniform(rng, 0.3, 15), pick(rng, (1, 1, 2)))
    if rng.random() < 0.5:
        weather = standardised(weather * np.exp(0.5 * red_noise(rng, n, 20 * cycle)))
    return x + log_uniform(rng, 0.03, 0.7) * weather


def torus(rng: Generator, n: int, cycle: float) -> Floats:
    """Two or three phases that modulate each other, in size, in pitch or through a bend."""
    turns = np.arange(n) / cycle
    others = [_tone(rng, n, cycle * log_uniform(rng, 1.1, 15)) for _ in range(pick(rng, (1, 1, 2)))]
    x = waveform(rng, turns + pick(rng, (0, rng.uniform(0, 0.4))) * others[0])
    x = x * (1 + pick(rng, (0, rng.random())) * others[-1]) + rng.uniform(0, 1.5) * sum(others) * (
        rng.random() < 0.6
    )
    return pick(rng, (x, x, np.tanh(x + rng.normal()), np.abs(x), np.exp(x / 2), np.sin(1.5 * x)))


def interleaved(rng: Generator, n: int, cycle: float) -> Floats:
    """Two unrelated waveforms, of which one adds to, gates, clips or samples the other."""
    slower = cycle * log_uniform(rng, 1.05, 8)
    a, b = (waveform(rng, np.arange(n) / period) for period in (cycle, slower))
    held = a[np.ceil(np.arange(n) // slower * slower).astype(int)]
    b *= log_uniform(rng, 0.3, 1.5)
    return pick(
        rng, (a + b, a + b, a * b, np.maximum(a, b), np.hypot(a, b), np.sign(a - b), held + b)
    )


def seasonal(rng: Generator, n: int, cycle: float) -> Floats:
    """A forced cycle, in coloured noise whose size may follow the season."""
    x = waveform(rng, np.arange(n) / cycle)
    noise = red_noise(rng, n, cycle * log_uniform(rng, 0.05, 5), pick(rng, (1, 1, 2, 3)))
    return x + log_uniform(rng, 0.08, 0.7) * standardised(
        noise * np.exp(rng.uniform(0, 0.6) * np.tanh(x))
    )


def jittered(rng: Generator, n: int, cycle: float, jitter: float) -> Floats:
    """A waveform whose period wanders by this share in a cycle, and whose size wanders too."""
    memory = cycle * log_uniform(rng, 0.1, 8)
    slips = (
        red_noise(rng, n, memory, pick(rng, (1, 2))) * jitter / min(1, 2 * memory / cycle) ** 0.5
    )
    breathing = (rng.random() < 0.3) * _tone(rng, n, cycle * rng.uniform(3, 8))
    turns = np.cumsum(np.exp(slips + jitter * breathing)) / cycle
    swell = log_uniform(rng, 0.01, 0.25) * (
        red_noise(rng, n, cycle * log_uniform(rng, 0.5, 20), 2) + breathing
    )
    x = waveform(rng, turns)
    if rng.random() < 0.5:
        x = x + log_uniform(rng, 0.05, 0.4) * waveform(rng, turns) * red_noise(
            rng, n, n / rng.uniform(1, 8), 2
        )
    if rng.random() < 0.15:
        x = x + log_uniform(rng, 0.1, 0.6) * waveform(rng, turns / 2)
    return (x - pick(rng, (0, np.median(x)))) * np.exp(swell)


def heartbeat(rng: Generator, n: int, cycle: float) -> Floats:
    """A sharp spike among low humps, of fixed shape, at nearly even times on a moving baseline."""
    cycle = max(cycle, min(15, n / 12), pick(rng, (0, min(500, n / rng.uniform(9, 30)))))
    count = int(n / cycle) + 9
    breath = np.sin(2 * np.pi * (np.arange(count) / rng.uniform(3, 7) + rng.random()))
    change = log_uniform(rng, 0.005, 0.06) * (
        red_noise(rng, count, log_uniform(rng, 0.3, 8)) + breath
    )
    beats = cycle * (np.cumsum(1 + change) - 2 - rng.random())
    sizes = 1 + rng.uniform(0, 0.12) * (breath + rng.standard_normal(count) / 2)
    nearest, since = around(beats, n)
    since, width = since / cycle, max(0.7 / cycle, log_uniform(rng, 0.01, 0.06))
    waves = [(1, 0, width), (-rng.uniform(0, 0.7), 2 * width, width)]
    waves += [
        (rng.normal(0, 0.25), rng.uniform(-0.3, 0.45), rng.uniform(0.03, 0.12)) for _ in range(3)
    ]
    x = (sizes[nearest] * sum(h * np.exp(-(((since - at) / w) ** 2)) for h, at, w in waves)).sum(
        axis=1
    )
    baseline = red_noise(rng, n, cycle * log_uniform(rng, 0.2, 4), pick(rng, (1, 2)))
    return standardised(x) + log_uniform(rng, 0.02, 0.5) * baseline


def pacemaker(rng: Generator, n: int, cycle: float) -> Floats:
    """One spike over and over on a still baseline, at even times or with independent slips."""
    cycle = max(cycle, min(log_uniform(rng, 8, 100), n / 14))
    count = int(n / cycle) + 9
    jitter, unevenness = (pick(rng, (0, 1, 1)) * log_uniform(rng, 0.003, 0.06) for _ in range(2))
    slips = jitter * red_noise(rng, count, pick(rng, (0.1, 0.1, log_uniform(rng, 0.5, 5))))
    beats = cycle * (np.cumsum(1 + slips) - 2 - rng.random())
    nearest, since = around(beats, n)
    since, width = since / cycle, max(0.6 / cycle, log_uniform(rng, 0.01, 0.1))
    sides = np.abs(since) / width / np.where(since > 0, log_uniform(rng, 0.4, 2.5), 1)
    hump = np.exp(-(((since - rng.uniform(-0.4, 0.4)) / rng.uniform(0.04, 0.2)) ** 2))
    wave = np.exp(-(sides ** pick(rng, (1, 2, 2)))) + pick(rng, (0, rng.normal(0, 0.25))) * hump
    return (wave * (1 + unevenness * rng.standard_normal(count))[nearest]).sum(axis=1)


def rotation(rng: Generator, n: int, cycle: float) -> Floats:
    """The angle, which wraps, or the length of a sum of turning vectors."""
    t, spread = np.arange(n) / cycle, log_uniform(rng, 0.05, 0.6)
    z = sum(
        log_uniform(rng, 0.1, 1)
        * np.exp(2j * np.pi * (t * np.exp(spread * rng.normal()) + rng.random()))
        for _ in range(rng.integers(1, 9))
    )
    return pick(rng, (np.angle(z), np.angle(z), np.abs(z + 0.05)))


def wandering(rng: Generator, n: int, cycle: float) -> Floats:
    """A voice, a heartbeat or a machine: the period wanders by under 6% a cycle."""
    return jittered(rng, n, cycle, log_uniform(rng, 0.002, 0.06))


def _slipping_turns(rng: Generator, n: int, cycle: float) -> Floats:
    """The phase of a clock that draws each period anew, within 5%."""
    periods = cycle * (
        1 + log_uniform(rng, 0.003, 0.05) * rng.standard_normal(int(n / cycle * 1.2) + 9)
    )
    return np.interp(np.arange(n), np.cumsum(periods) - periods[0], np.arange(len(periods)))


def slipping(rng: Generator, n: int, cycle: float) -> Floats:
    """A sine, a square, a ramp or any other waveform on such a clock, perhaps through a lag."""
    turns = _slipping_turns(rng, n, cycle)
    angle = 2 * np.pi * (turns + pick(rng, (0, rng.random())))
    plain = (
        np.sin(angle),
        square(angle, pick(rng, (0.5, rng.uniform(0.2, 0.8)))),
        sawtooth(angle, rng.random()),
    )
    x = pick(rng, (*plain, waveform(rng, turns), waveform(rng, turns)))
    sizes = 1 + pick(rng, (0, 0, rng.uniform(0, 0.1))) * rng.standard_normal(int(turns[-1]) + 1)
    return lfilter([1], [1, -pick(rng, (0, rng.uniform(0.2, 0.8)))], x * sizes[turns.astype(int)])


def knocking(rng: Generator, n: int, cycle: float) -> Floats:
    """Blows on such a clock, which a load modulates and a structure rings to: a worn machine."""
    cycle = min(max(cycle, log_uniform(rng, 8, 100)), n / 14)
    blows = np.diff(np.floor(_slipping_turns(rng, n, cycle)), prepend=0)
    x = blows * (
        1 + pick(rng, (0, 1, 1)) * rng.random() * _tone(rng, n, cycle * rng.uniform(2, 12))
    )
    for _ in range(pick(rng, (1, 1, 2))):
        r = np.exp(-1 / max(1.5, cycle * log_uniform(rng, 0.04, 0.5)))
        x = lfilter(
            [1], [1, -2 * r * np.cos(2 * np.pi / log_uniform(rng, 2.5, cycle / 2)), r * r], x
        )
    return x


def bursts(rng: Generator, n: int, cycle: float) -> Floats:
    """Like volleys of spikes on a slow wave. The spikes may be too brief for the sampling."""
    count = int(log_uniform(rng, 1, 14))
    period = min(cycle * (count + 1), n / 10)
    waits = np.exp(rng.normal(0.5, 0.7) * np.linspace(0, 1, count) ** 2)
    places = np.cumsum(waits) / waits.sum() * rng.uniform(0.3, 0.8)
    width = places[0] * log_uniform(rng, 0.04, 0.35)
    phase = (np.arange(n) / period + rng.random()) % 1
    since = ((phase[:, None] - places + 0.5) % 1 - 0.5) / width
    spikes = np.exp(-(since**2)) @ np.exp(rng.normal(0, 0.4) * places)
    wave = np.interp(phase, [0, places[-1], (1 + places[-1]) / 2], rng.normal(size=3), period=1)
    return spikes + log_uniform(rng, 0.02, 0.5) * wave


def tide(rng: Generator, n: int, cycle: float) -> Floats:
    """The chief constituents in random strength, their compounds in shallow water, and surges."""
    hours = np.arange(n) * 12.42 / np.clip(cycle, 4, max(4, min(130, n / 30)))
    diurnal = log_uniform(rng, 0.05, 3)
    x = standardised(
        sum(
            size
            * (diurnal if period > 20 else 1)
            * np.exp(rng.normal(0, 0.4))
            * np.sin(2 * np.pi * (hours / period + rng.random()))
            for period, size in _CONSTITUENTS
        )
    )
    day = 24 / hours[1]
    surge = red_noise(rng, n, day * log_uniform(rng, 0.3, 5), pick(rng, (1, 2)))
    storms = np.exp(rng.uniform(0, 0.7) * red_noise(rng, n, day * log_uniform(rng, 2, 40), 2))
    x = x + log_uniform(rng, 0.05, 1) * standardised(surge * storms)
    x = standardised(x * (1 + log_uniform(rng, 0.005, 0.1) * red_noise(rng, n, 3 * day)))
    flow = standardised(np.gradient(x))
    shallow = rng.normal(size=4) @ np.array([x * x, x * flow, flow * flow, flow * np.abs(flow)])
    seiche = red_noise(rng, n, day) * _tone(rng, n, max(2.2, day * log_uniform(rng, 0.05, 0.8)))
    x = x + log_uniform(rng, 0.003, 0.1) * shallow
    return x + log_uniform(rng, 0.005, 0.2) * seiche * storms
