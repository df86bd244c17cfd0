"""Fluids, climate and faults."""

from math import cos, sin, tanh

import numpy as np

from benchmarks.accuracy.orbits import deterministic
from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def thermosyphon(flow: float, across: float, upright: float) -> Vector:
    """A loop whose heat transfer grows with the flow (Ehrhard and Muller, 1990)."""
    s = abs(flow)
    transfer = 1 + 0.148 * (s ** (1 / 3) if s > 1 else s * s * (44 - 55 * s + 20 * s * s) / 9)
    return (
        7.99 * (across - flow),
        flow * (27.3 - upright) - transfer * across,
        flow * across - transfer * upright,
    )


def double_diffusion(heating: float) -> Rule:
    """Five modes of a layer that is both hotter and saltier below (Veronis, 1965)."""
    return lambda a, b, c, d, e: (
        10 * (heating * b - a - 6 * d),
        a * (1 - c) - b,
        8 / 3 * (a * b - c),
        a * (1 - e) - 0.4 * d,
        8 / 3 * (a * d - 0.4 * e),
    )


def kuramoto_tsuzuki(dispersion: float) -> Rule:
    """Two modes of the complex Ginzburg-Landau equation: their powers, and a phase between."""

    def field(x: float, y: float, phase: float) -> Vector:
        c, s = cos(phase), sin(phase)
        return (
            x * (2 - 2 * (x + y) - y * (c + dispersion * s)),
            -y * (4 * x + 1.5 * y + 2 * x * (c - dispersion * s)),
            dispersion * (2 * x - y / 2 + (2 * x - y) * c) + (2 * x + y) * s + 10,
        )

    return field


def strained_drop(vorticity: float) -> Rule:
    """A tracer in a drop under strain and an oblique rotation (Stone, Nadim and Strogatz, 1991)."""

    def field(x: float, y: float, z: float) -> Vector:
        radial, strain = 5 * (x * x + y * y + z * z) - 3, x * x + y * y - 2 * z * z
        a, c = vorticity * sin(0.63), vorticity * cos(0.63)
        return (
            (x * (radial / 2 - strain) - c * y) / 2,
            (y * (radial / 2 - strain) + c * x - a * z) / 2,
            (a * y - z * (radial + strain)) / 2,
        )

    return field


def slider_blocks(speed: float) -> Rule:
    """Two blocks on a fault whose friction weakens with speed (after Burridge and Knopoff)."""

    def friction(v: float) -> float:
        return tanh(100 * v) / (1 + 3 * abs(v))

    return lambda x, y, u, v: (
        u - speed,
        v - speed,
        1.2 * (y - x) - x - friction(u),
        1.2 * (x - y) - y - 2.5 * friction(v),
    )


def welander(heat: float, salt: float) -> Vector:
    """A mixed layer that convects whenever it is denser than the deep (1982)."""
    mixing = 2.5 * (1 + tanh(500 * (salt - 0.2 * heat + 0.01)))
    return 1 - heat - mixing * heat, 0.1 * (1 - salt) - mixing * salt


def ginzburg_landau(state: np.ndarray, _: np.ndarray) -> np.ndarray:
    """Defect turbulence on a ring of 32 points. Real and imaginary parts alternate."""
    slope = np.empty_like(state)
    for k in range(0, 64, 2):
        here = complex(state[k], state[k + 1])
        around = complex(state[k - 2] + state[k - 62], state[k - 1] + state[k - 61])
        rate = here + (1 + 2j) * (around - 2 * here) - (1 - 2j) * abs(here) ** 2 * here
        slope[k], slope[k + 1] = rate.real, rate.imag
    return slope


def two_scale_weather(state: np.ndarray, _: np.ndarray) -> np.ndarray:
    """Lorenz's slow sectors over fast cells (1996), here 8 of them with 10 cells each."""
    x, y, slope = state[:8], state[8:], np.empty_like(state)
    for k in range(8):
        slope[k] = x[k - 1] * (x[k - 7] - x[k - 2]) - x[k] + 10
    for j in range(80):
        slope[j // 10] -= y[j]
        slope[8 + j] = 100 * y[j - 79] * (y[j - 1] - y[j - 78]) - 10 * y[j] + x[j // 10]
    return slope


FAMILIES = [
    chaotic("thermosyphon", thermosyphon, (1, 1, 20), 0.02),
    chaotic("kuramoto-tsuzuki", kuramoto_tsuzuki(-5), (0.5, 0.2, 1), 0.03, observe=2),
    chaotic("strained-drop", strained_drop(1.5), (0.3, 0.2, 0.4), 0.2),
    chaotic("slider-blocks", slider_blocks(0.1), (0, 0.1, 0, 0), 0.2),
    deterministic(
        "ginzburg-landau",
        "chaotic",
        ginzburg_landau,
        [(-0.5, 0.5)] * 64,
        cycle=4.8,
        steps=96,
        held_out=True,
    ),
    deterministic(
        "two-scale-weather",
        "chaotic",
        two_scale_weather,
        [(0, 5)] * 8 + [(-0.1, 0.1)] * 80,
        cycle=0.8,
        steps=160,
        held_out=True,
    ),
    regular("double-diffusion-cycle", double_diffusion(7.4), (0.1, 0.1, 0, 0, 0), 0.05),
    regular("welander", welander, (0.6, 0.1), 0.02),
]
