"""Delay equations."""

from math import cos, exp, pi, sin, tanh

import numpy as np

from benchmarks.accuracy.delay_orbits import delayed
from benchmarks.accuracy.orbits import deterministic

_ROUND_TRIP_STEPS, _TIME_STEP = 250, 2


def lang_kobayashi(state: np.ndarray, _: np.ndarray) -> np.ndarray:
    """One step of Heun's method for a diode laser before a mirror, in photon lifetimes.

    The state holds the carriers, and then the field's two parts over the last round trip.
    """

    def rates(carriers: float, field: complex, echo: complex) -> tuple[float, complex]:
        emitted = (1 + 2 * carriers) * abs(field) ** 2
        return (0.8 - carriers - emitted) / 1710, (1 + 5j) * carriers * field + 0.02 * echo

    carriers, field = state[0], complex(state[1], state[2])
    a, b = rates(carriers, field, complex(state[-2], state[-1]))
    c, d = rates(carriers + _TIME_STEP * a, field + _TIME_STEP * b, complex(state[-4], state[-3]))
    field += _TIME_STEP * (b + d) / 2
    following = np.empty_like(state)
    following[0] = carriers + _TIME_STEP * (a + c) / 2
    following[1], following[2] = field.real, field.imag
    for k in range(3, len(state)):
        following[k] = state[k - 2]
    return following


def lasota(x: float, past: float) -> float:
    """Red blood cells, whose production fails when they are few (1977)."""
    return (12 * past) ** 8 * exp(-12 * past) / 5000 - x


def liao(x: float, past: float) -> float:
    """A neuron with a response that is not monotonic (Liao, Wong, Leung and Wu, 2001)."""
    return 3 * (2 * tanh(past) - 1.5 * (tanh(past + 4 / 3) + tanh(past - 4 / 3))) - x


_STEPS = 60


def lu_he(x: float, past: float) -> float:
    """A piecewise linear feedback (1996)."""
    size = abs(past)
    return 1.2 * np.sign(past) * min(size, max(2 - 1.5 * size, 0)) - x


def optoelectronic_loop(state: np.ndarray, _: np.ndarray) -> np.ndarray:
    """A Heun step, in µs, of a modulator with band-pass feedback (Murphy and others, 2010).

    The state holds the voltage over the last delay, and then its slow mean.
    """

    def rates(x: float, mean: float, past: float) -> tuple[float, float]:
        return (4.5 * cos(past + pi / 4) ** 2 - 1.1 * x - mean) / 15.9, x / 159

    dt, x, mean = 230 / _STEPS, state[0], state[-1]
    a, b = rates(x, mean, state[-2])
    c, d = rates(x + dt * a, mean + dt * b, state[-3])
    following = np.empty_like(state)
    following[0], following[-1] = x + dt * (a + c) / 2, mean + dt * (b + d) / 2
    for k in range(1, len(state) - 1):
        following[k] = state[k - 1]
    return following


def delayed_pair(state: np.ndarray, _: np.ndarray) -> np.ndarray:
    """A Heun step of two neurons (Lu, 2002). The state holds both over the last unit of time."""

    def rates(x: float, y: float, old_x: float, old_y: float) -> tuple[float, float]:
        p, q, r, s = tanh(x), tanh(y), tanh(old_x), tanh(old_y)
        return 2 * p - 0.1 * (q + s) - 1.5 * r - x, 3 * q - 5 * p - 0.2 * r - 2.5 * s - y

    dt, x, y = 2 / (len(state) - 2), state[0], state[1]
    a, b = rates(x, y, state[-2], state[-1])
    c, d = rates(x + dt * a, y + dt * b, state[-4], state[-3])
    following = np.empty_like(state)
    following[0], following[1] = x + dt * (a + c) / 2, y + dt * (b + d) / 2
    for k in range(2, len(state)):
        following[k] = state[k - 2]
    return following


_STEPPER = {"kind": "stepper", "held_out": True}
FAMILIES = [
    delayed("chaotic", "ikeda-delay", lambda x, past: 4 * sin(past) - x, 2, 3),
    delayed(
        "chaotic", "nicholson-blowflies", lambda x, past: 15 * past * exp(-past) - 0.5 * x, 14, 9.2
    ),
    delayed("chaotic", "ucar-delay", lambda x, past: past - past**3, 1.6, 4.6),
    delayed("regular", "hutchinson", lambda x, past: 1.8 * x * (1 - past), 1, 4.2),
    delayed("regular", "suarez-schopf", lambda x, past: x - x**3 - 0.75 * past, 4, 12),
    deterministic(
        "lang-kobayashi",
        "chaotic",
        lang_kobayashi,
        [0, *[(0.6, 0.65)] * (2 * _ROUND_TRIP_STEPS + 2)],
        observe=lambda orbit: orbit[:, 1] ** 2 + orbit[:, 2] ** 2,
        cycle=100,
        steps=round(100 / _TIME_STEP),
        kind="stepper",
        held_out=True,
    ),
    delayed("chaotic", "liao-neuron", liao, 3, 3.2),
    delayed("chaotic", "lasota", lasota, 3, 3.7),
    delayed("regular", "pupil-reflex", lambda x, past: 1 / (1 + (2 * past) ** 10) - x, 1, 3.1),
    delayed("regular", "cheyne-stokes", lambda x, past: 1 - 4 * x * past**8 / (1 + past**8), 1, 3),
    delayed("chaotic", "lu-he", lu_he, 25, 10),
    deterministic(
        "optoelectronic-loop",
        "chaotic",
        optoelectronic_loop,
        [(-0.5, 0.5)] * (_STEPS + 2),
        cycle=69,
        steps=18,
        **_STEPPER,
    ),
    deterministic(
        "delayed-neuron-pair",
        "chaotic",
        delayed_pair,
        [(0.3, 0.6)] * 62,
        observe=2,
        cycle=5,
        steps=150,
        **_STEPPER,
    ),
    delayed("chaotic", "delayed-scroll", lambda x, past: 0.2 * (tanh(10 * past) - past), 10, 30),
    delayed(
        "chaotic", "delayed-quadratic", lambda x, past: 104 * past * (1 - past) - 26 * x, 0.5, 0.2
    ),
    delayed("regular", "wazewska-lasota", lambda x, past: 20 * exp(-past) - 0.4 * x, 4, 12),
    delayed("regular", "delayed-sine-feedback", lambda x, past: -sin(past), 2, 8),
]
