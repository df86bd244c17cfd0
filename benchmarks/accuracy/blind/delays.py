"""Delay equations."""

from math import cos, exp, pi, tanh

import numpy as np

from benchmarks.accuracy.delay_orbits import delayed
from benchmarks.accuracy.orbits import deterministic


def stem_cells(x: float, past: float) -> float:
    """The resting phase of Burns and Tannock, after De Souza and Humphries (2019), in days."""
    return 16 * exp(-0.39) * past / (1 + past * past) - x * (0.9 + 8 / (1 + x * x))


def banerjee(x: float, past: float) -> float:
    """A circuit with a bimodal feedback (Banerjee, Biswas and Sarkar, 2012)."""
    return tanh(10 * past) - 2.2 * past - x


def heiden_mackey(x: float, past: float) -> float:
    """Production only while the past lay within a band (1982), with its edges smoothed."""
    return 1.1 * (tanh(20 * (past - 0.5)) - tanh(20 * (past - 1))) - x


def travelling_wave_loop(x: float, past: float) -> float:
    """The amplitude in an amplifier with a cubic saturation, fed back to its own input."""
    return 2.9 * past * (1 - past * past) - x


def shibata_saito(state: np.ndarray, _: np.ndarray) -> np.ndarray:
    """A Heun step of 0.025 for two competitors that crowd themselves late (1980).

    The state holds both over the longer delay, of 1.6. The shorter is 0.9.
    """

    def rates(x: float, y: float, old_x: float, old_y: float) -> tuple[float, float]:
        return x * (2 - 2 * old_x - y), y * (2 - 2 * old_y - x)

    dt, x, y = 0.025, state[0], state[1]
    a, b = rates(x, y, state[128], state[73])
    c, d = rates(x + dt * a, y + dt * b, state[126], state[71])
    following = np.empty_like(state)
    following[0], following[1] = x + dt * (a + c) / 2, y + dt * (b + d) / 2
    for k in range(2, len(state)):
        following[k] = state[k - 2]
    return following


def tziperman(state: np.ndarray, p: np.ndarray) -> np.ndarray:
    """A step of El Nino under the seasons (Tziperman, Stone, Cane and Jarosh, 1994), in years.

    The state holds the thermocline's depth over the longer delay, and then the time.
    """

    def wind(depth: float) -> float:
        limit = 2.0 if depth > 0 else 0.4
        return limit * tanh(p[0] * depth / limit)

    dt, t = 0.4792 / 50, state[-1]
    kelvin, rossby = wind(state[10]) + wind(state[9]), wind(state[50]) + wind(state[49])
    rate = 1.01 * kelvin - 1.515 * rossby + 2.6377 * cos(2 * pi * (t + dt / 2))
    following = np.empty_like(state)
    following[0], following[-1] = state[0] + dt * rate, (t + dt) % 1
    for k in range(1, len(state) - 1):
        following[k] = state[k - 1]
    return following


_STEPPER = {"kind": "stepper", "held_out": True}
_DEPTHS = [(-0.5, 0.5)] * 52
FAMILIES = [
    delayed("chaotic", "stem-cells", stem_cells, 3.9, 6.6),
    delayed("chaotic", "banerjee", banerjee, 3, 2.7),
    delayed("chaotic", "heiden-mackey", heiden_mackey, 2, 1.5),
    delayed("chaotic", "travelling-wave-loop", travelling_wave_loop, 3, 3.1),
    deterministic(
        "shibata-saito",
        "chaotic",
        shibata_saito,
        [(0.4, 0.9)] * 130,
        observe=2,
        cycle=5,
        steps=200,
        **_STEPPER,
    ),
    deterministic("tziperman", "chaotic", tziperman, _DEPTHS, [2], cycle=1, steps=104, **_STEPPER),
    deterministic(
        "tziperman-torus", "regular", tziperman, _DEPTHS, [1.2], cycle=1, steps=104, **_STEPPER
    ),
    delayed("regular", "food-limited", lambda x, past: x * (1 - past) / (1 + 0.5 * past), 3, 12),
]
