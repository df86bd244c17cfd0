"""Maps from mathematics, physics and engineering."""

from math import atan2, cos, cosh, exp, pi, sin, sinh, sqrt

import numpy as np

from benchmarks.accuracy.orbits import deterministic
from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def hitzl_zele(x: float, y: float, z: float) -> Vector:
    """A quadratic map whose coefficient is itself driven (1985)."""
    return 1 + y - z * x * x, 0.25 * x, z + 0.87 * x * x - 0.5


def _plykin_half(x: float, y: float, z: float, sign: int) -> Vector:
    squeeze, turn = 0.77 * (x * x + y * y), pi / 2 * (z * sqrt(2) + 1)
    size = sqrt(cosh(squeeze) + 0.77 * (y * y - x * x) * sinh(squeeze) / squeeze)
    a, b = sign * x * exp(-squeeze / 2) / size, y * exp(squeeze / 2) / size
    return sign * z, b * cos(turn) + a * sin(turn), b * sin(turn) - a * cos(turn)


def plykin(x: float, y: float, z: float) -> Vector:
    """A hyperbolic attractor on the sphere (Kuznetsov, 2009)."""
    radius = sqrt(x * x + y * y + z * z)
    return _plykin_half(*_plykin_half(x / radius, y / radius, z / radius, -1), 1)


def katsura_fukuda(x: float) -> float:
    """Solved exactly by the doubling of an elliptic function's argument (1985)."""
    return 4 * x * (1 - x) * (1 - 0.5 * x) / (1 - 0.5 * x * x) ** 2


def beam_beam(strength: float) -> Rule:
    """A particle in a collider, kicked once a turn by the round beam that it meets."""

    def step(x: float, p: float) -> Vector:
        kicked, turn = p - 8 * pi * strength * (1 - exp(-x * x / 2)) / x, 2 * pi * 0.31
        return x * cos(turn) + kicked * sin(turn), kicked * cos(turn) - x * sin(turn)

    return step


def wedge(half_angle: float) -> Rule:
    """A ball that bounces in a wedge (Lehtihet and Miller, 1986), with an energy of 1/2.

    The state is its velocity along a wall and away from it, just after a bounce.
    """

    def step(along: float, away: float) -> Vector:
        s, c = sin(half_angle), cos(half_angle)
        place = (1 - along * along - away * away) / (2 * c)
        # The distance from the other wall, and how fast it grows.
        gap, opening = 2 * s * c * place, 2 * s * c * along - (c * c - s * s) * away
        arrival = sqrt(abs(opening * opening + 2 * s * gap))
        if 2 * away < opening + arrival:
            return along - 2 * away * c / s, away
        return (c * c - s * s) * along + 2 * s * c * away - (opening + arrival) * c / s, arrival

    return step


def buck_map(gain: float) -> Rule:
    """A buck converter's output in discontinuous conduction (Tse, 1994)."""

    def step(volts: float) -> float:
        duty = min(max(0.4717 - gain * (volts - 25), 0), 1)
        return 0.8872 * volts + 1.2 * duty**2 * 33 * (33 - volts) / volts

    return step


def inverter(gain: float) -> Rule:
    """The current of an H-bridge under proportional control (after Robert and Robert, 2002)."""

    def step(current: float) -> float:
        duty = min(max(0.5 + gain * (5 - current), 0), 1)
        return exp(-0.4) * current + 10 * (4 * exp(-0.2) * sinh(0.2 * duty) - 1 + exp(-0.4))

    return step


def hopalong(x: float, y: float) -> Vector:
    """Barry Martin's map (Dewdney, 1986)."""
    return y - (1 if x > 0 else -1) * sqrt(abs(x)), 0.4 - x


def on_off_map(y: float, x: float) -> Vector:
    """A logistic map whose gain is set by a tent map (Heagy, Platt and Hammel, 1994)."""
    return 3.2 * x * y * (1 - y), 1.9999 * min(x, 1 - x)


def logistic_lattice(state: np.ndarray, _: np.ndarray) -> np.ndarray:
    """A ring of diffusively coupled maps, in fully developed turbulence (Kaneko, 1989)."""
    local, following = 1 - 1.9 * state * state, np.empty_like(state)
    for k in range(len(state)):
        following[k] = 0.7 * local[k] + 0.15 * (local[k - 1] + local[k + 1 - len(state)])
    return following


def bogdanov(x: float, y: float) -> Vector:
    """Arrowsmith, Cartwright, Lansbury and Place (1993)."""
    speed = 1.0025 * y + 1.44 * x * (x - 1) - 0.1 * x * y
    return x + speed, speed


def annular_billiard(place: float, heading: float) -> Vector:
    """Bounces on a unit circle that holds a disc off its centre (Saito and others, 1982)."""
    x, y, u, v = cos(place), sin(place), cos(heading), sin(heading)
    along = (0.3 - x) * u - y * v
    inside = 0.25 + along * along - (x - 0.3) ** 2 - y * y
    flight = along - sqrt(max(inside, 0))
    if inside > 0:
        x, y = x + flight * u, y + flight * v
        heading = 2 * atan2(y, x - 0.3) + pi - heading
    u, v = cos(heading), sin(heading)
    outward = x * u + y * v
    flight = sqrt(abs(outward * outward + 1 - x * x - y * y)) - outward
    place = atan2(y + flight * v, x + flight * u)
    return place, 2 * place + pi - heading


def relativistic_rotor(momentum: float, phase: float) -> Vector:
    """A fast charge in a wave packet (Chernikov, Tel, Vattay and Zaslavsky, 1989)."""
    kicked = momentum + 4 * sin(phase)
    return kicked, phase + kicked / sqrt(1 + (kicked / 10) ** 2)


FAMILIES = [
    chaotic("hitzl-zele", hitzl_zele, (0.5, 0.2, 0.1)),
    chaotic("plykin", plykin, (0.6, 0.48, 0.64)),
    chaotic("katsura-fukuda", katsura_fukuda, (0.3,)),
    chaotic("beam-beam", beam_beam(0.3), (1.5, 0.3)),
    chaotic("wedge", wedge(pi / 3), (0.2, 0.5)),
    chaotic("buck-map", buck_map(0.185), (24.5,)),
    chaotic("inverter", inverter(0.4), (4.8,)),
    chaotic("hopalong", hopalong, (0.5, 0.5)),
    chaotic("on-off-map", on_off_map, (0.3, 0.37), observe=1),
    chaotic(
        "lauwerier", lambda x, y: (x * (1 - 2 * y) / 3 + y, 4 * y * (1 - y)), (0.3, 0.3), observe=1
    ),
    deterministic(
        "logistic-lattice", "chaotic", logistic_lattice, [(-0.5, 0.5)] * 50, held_out=True
    ),
    chaotic("annular-billiard", annular_billiard, (1, 3.9), period=2 * pi),
    chaotic("relativistic-rotor", relativistic_rotor, (0.1, 0.3), period=(None, 2 * pi), observe=1),
    regular("bogdanov", bogdanov, (-0.026, -0.2516)),
    regular("beam-beam-torus", beam_beam(0.03), (1.5, 0.3)),
    regular("buck-map-doubled", buck_map(0.14), (24.5,)),
]
