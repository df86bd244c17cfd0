"""Neurons, networks and the voice."""

from math import cos, exp, log, pi, sin, sqrt, tanh

import numpy as np

from benchmarks.accuracy.family import Family
from benchmarks.accuracy.orbits import deterministic
from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular, sigmoid


def driven_axon(drive: float, hertz: float) -> Rule:
    """The squid axon under a sinusoidal current (after Aihara, Matsumoto and Ikegaya, 1984)."""

    def field(v: float, m: float, h: float, n: float, t: float) -> Vector:
        ionic = 120 * m**3 * h * (v - 115) + 36 * n**4 * (v + 12) + 0.3 * (v - 10.6)
        a, b = 2.5 - v / 10, 1 - v / 10
        return (
            drive * sin(pi * hertz * t / 500) - ionic,
            a / (exp(a) - 1) * (1 - m) - 4 * exp(-v / 18) * m,
            0.07 * exp(-v / 20) * (1 - h) - sigmoid(v / 10 - 3) * h,
            0.1 * b / (exp(b) - 1) * (1 - n) - 0.125 * exp(-v / 80) * n,
        )

    return field


def electronic_neuron(x: float, y: float, z: float, w: float) -> Vector:
    """A lobster's burster, with a second slow process (Pinto and others, 2000)."""
    return (
        y + x * x * (3 - x) - 0.99 * z + 3.024,
        1.01 - 5.0128 * x * x - y - 0.0278 * w,
        0.00215 * (3.966 * (x + 1.605) - z),
        0.0009 * (3 * (y + 1.619) - 0.9573 * w),
    )


def plastic_population(drive: float) -> Rule:
    """Synapses that both tire and facilitate (Cortes and others, 2013), in seconds."""

    def field(rate: float, stock: float, use: float) -> Vector:
        response = 1.5 * log(1 + exp((3.07 * use * stock * rate + drive) / 1.5))
        return (
            (response - rate) / 0.013,
            (1 - stock) / 0.2 - use * stock * rate,
            0.3 * rate * (1 - use) + (0.3 - use) / 1.5,
        )

    return field


def vocal_folds(pressure: float, coupling: float) -> Rule:
    """Two masses on each side (Steinecke and Herzel, 1995), in mm and ms."""

    def field(x: float, y: float, u: float, v: float) -> Vector:
        lower, upper = x + 0.179, y + 0.179
        narrowest = max(min(lower, upper), 0)
        push = (
            3.5 * pressure * (1 - (narrowest / max(lower, 1e-9)) ** 2) * max(tanh(280 * lower), 0)
        )
        return (
            u,
            v,
            (push - 0.02 * u - 0.08 * x - 0.24 * min(lower, 0) - coupling * (x - y)) / 0.125,
            (coupling * (x - y) - 0.02 * v - 0.008 * y - 0.024 * min(upper, 0)) / 0.025,
        )

    return field


def insulin_pulses(
    glucose: float, plasma: float, tissue: float, a: float, b: float, c: float
) -> Vector:
    """Ultradian swings under a steady infusion (Sturis and others, 1991), in minutes, g and mU."""
    exchange = 0.2 * (plasma / 3 - tissue / 11)
    uptake = 4 + 90 * sigmoid(1.772 * log(tissue * (1 / 11 + 1 / 20)) - 7.76)
    used = 72 * (1 - exp(-glucose / 1.44)) + glucose * uptake
    return (
        (216 + 180 * sigmoid(7.5 - 0.29 * c / 3) - used) / 1000,
        209 * sigmoid(glucose / 3 - 6.6) - exchange - plasma / 6,
        exchange - tissue / 100,
        (plasma - a) / 12,
        (a - b) / 12,
        (b - c) / 12,
    )


def izhikevich(state: np.ndarray, p: np.ndarray) -> np.ndarray:
    """A Heun step of 0.02 ms (2003). A spike is timed within its step, to keep the rule smooth."""

    def advance(v: float, u: float, dt: float) -> tuple[float, float]:
        a, b = 0.04 * v * v + 5 * v + 140 - u + p[4], p[0] * (p[1] * v - u)
        x, y = v + dt * a, u + dt * b
        c, d = 0.04 * x * x + 5 * x + 140 - y + p[4], p[0] * (p[1] * x - y)
        return v + dt * (a + c) / 2, u + dt * (b + d) / 2

    v, u = advance(state[0], state[1], 0.02)
    if v > 30:
        before = (30 - state[0]) / (v - state[0])
        v, u = advance(p[2], state[1] + before * (u - state[1]) + p[3], 0.02 * (1 - before))
    return np.array([v, u])


_UNITS = 100
_WEIGHTS = 2.5 / sqrt(_UNITS) * np.random.default_rng(1988).standard_normal((_UNITS, _UNITS))


def random_network(state: np.ndarray, _: np.ndarray) -> np.ndarray:
    """Rate neurons with Gaussian weights (Sompolinsky, Crisanti and Sommers, 1988)."""
    slope, rates = -state, np.tanh(state)
    for i in range(_UNITS):
        for j in range(_UNITS):
            slope[i] += _WEIGHTS[i, j] * rates[j]
    return slope


def phase_oscillators(coupling: float) -> Rule:
    """Four of Kuramoto's (Popovych, Maistrenko and Tass, 2005).

    Their phases wind, so the square of the order parameter is carried along and recorded.
    """

    def field(coherence: float, a: float, b: float, c: float, d: float) -> Vector:
        phases = (a, b, c, d)
        x, y = sum(cos(p) for p in phases) / 4, sum(sin(p) for p in phases) / 4
        pulls = [y * cos(p) - x * sin(p) for p in phases]
        rates = [2 * k / 3 - 1 + coupling * pulls[k] for k in range(4)]
        change = sum(pulls[k] * rates[k] for k in range(4)) / 2
        return change + x * x + y * y - coherence, *rates

    return field


def _cell(truth: str, name: str, constants: Vector, cycle: float) -> Family:
    steps = round(cycle / 0.02)
    return deterministic(
        name, truth, izhikevich, [(-65, -60), 0], constants, cycle=cycle, steps=steps,
        kind="stepper", held_out=True,
    )  # fmt: skip


def adaptive_exponential(state: np.ndarray, p: np.ndarray) -> np.ndarray:
    """A Heun step of 0.02 ms, near the irregular setting of Naud and others (2008).

    The spike is cut off at -40 mV and timed within its step. The reset is to p[0].
    """

    def advance(v: float, w: float, dt: float) -> tuple[float, float]:
        a, b = (160 - 12 * (v + 60) + 24 * exp(v / 2 + 25) - w) / 100, (-11 * (v + 60) - w) / 130
        x, y = v + dt * a, w + dt * b
        c, d = (160 - 12 * (x + 60) + 24 * exp(x / 2 + 25) - y) / 100, (-11 * (x + 60) - y) / 130
        return v + dt * (a + c) / 2, w + dt * (b + d) / 2

    v, w = advance(state[0], state[1], 0.02)
    if v > -40:
        before = (-40 - state[0]) / (v - state[0])
        v, w = advance(p[0], state[1] + before * (w - state[1]) + 30, 0.02 * (1 - before))
    return np.array([v, w])


FAMILIES = [
    chaotic("driven-axon", driven_axon(3, 120), (0, 0.05, 0.6, 0.32), 0.3, observe=1),
    chaotic("electronic-neuron", electronic_neuron, (-1, -4, 3, -8), 0.5, observe=2),
    chaotic("phase-oscillators", phase_oscillators(1.2), (0.3, 0, 1, 2, 4), 0.3, observe=1),
    _cell("chaotic", "izhikevich", (0.2, 2, -56, -16, -99), 8),
    deterministic(
        "random-network",
        "chaotic",
        random_network,
        [(-1, 1)] * _UNITS,
        observe=4,
        cycle=8.7,
        steps=24,
        held_out=True,
    ),
    deterministic(
        "adaptive-exponential",
        "chaotic",
        adaptive_exponential,
        [(-65, -55), 0],
        [-47.9],
        cycle=20,
        steps=1000,
        kind="stepper",
        held_out=True,
    ),
    _cell("regular", "izhikevich-chattering", (0.02, 0.2, -50, 2, 10), 12),
    regular("plastic-population", plastic_population(-1.5), (5, 0.5, 0.7), 0.01),
    regular("vocal-folds", vocal_folds(0.008, 0.025), (0.1, 0.1, 0, 0), 0.2),
    regular("insulin-pulses", insulin_pulses, (12, 90, 150, 80, 80, 80), 3.0, observe=2),
]
