"""Textbook families. Those not marked `held_out` are part of the verdict's training set."""

from functools import partial
from math import pi

from benchmarks.accuracy import equations as eq
from benchmarks.accuracy import impostors, signals
from benchmarks.accuracy.family import built
from benchmarks.accuracy.orbits import deterministic

UNIT, SMALL, ANGLE = (0.1, 0.9), (0.01, 0.1), (0, 2 * pi)
HELD = {"held_out": True}
_HISTORY = [(0.8, 1.2)] * 62
_DELAY = {"kind": "stepper"}


def _chaotic(name, *arguments, **options):
    return deterministic(name, "chaotic", *arguments, **options)


def _regular(name, *arguments, **options):
    return deterministic(name, "regular", *arguments, **options)


_wave, _random = partial(built, "regular"), partial(built, "stochastic")
_flow = {"start": [UNIT] * 3, "observe": 3}
_spiral = {"start": [UNIT] * 3, "observe": 2, "cycle": 6}
_duffing = {"start": [UNIT, UNIT, 0], "observe": 2, "cycle": 5.5}

CHAOTIC = [
    _chaotic("logistic", eq.logistic, [UNIT], [(3.7, 4)]),
    _chaotic("logistic-two-band", eq.logistic, [UNIT], [(3.6, 3.678)]),
    _chaotic("skew-tent", eq.skew_tent, [UNIT], [(0.3, 0.7)]),
    _chaotic("henon", eq.henon, [SMALL] * 2, [(1.2, 1.4), 0.3]),
    _chaotic("generalised-henon", eq.generalised_henon, [SMALL] * 3, [(1.65, 1.76), 0.1]),
    _chaotic("ikeda", eq.ikeda, [SMALL] * 2, [(0.75, 0.9)], observe=2),
    _chaotic("standard-chaotic", eq.standard, [ANGLE] * 2, [(1, 4)], observe=2),
    _chaotic("forced-cubic", eq.forced_cubic, [SMALL, UNIT], [(0.6, 0.8), (1.5, 2.1)]),
    _chaotic("lorenz", eq.lorenz, parameters=[(26, 45)], cycle=0.7, **_flow),
    _chaotic("rossler", eq.rossler, parameters=[(0.17, 0.25), 0.2, (5, 8)], **_spiral),
    _chaotic("duffing", eq.duffing, parameters=[(0.2, 0.3), (0.3, 0.5), (1, 1.2)], **_duffing),
    _chaotic("mackey-glass", eq.mackey_glass, _HISTORY, [(17, 30)], cycle=60, steps=120, **_DELAY),
    _chaotic("chua", eq.chua, [SMALL] * 3, [(15, 16)], observe=3, cycle=1.6),
    _chaotic("jerk", eq.jerk, [SMALL] * 3, [(0.56, 0.63)], observe=3, cycle=6.3),
    _chaotic("ricker", eq.ricker, [UNIT], [(2.8, 3.5)], **HELD),
    _chaotic("lozi", eq.lozi, [SMALL] * 2, [(1.55, 1.7), 0.5], **HELD),
    _chaotic("tinkerbell", eq.tinkerbell, [(-0.73, -0.71), -0.64], [0.9], observe=2, **HELD),
    _chaotic("gauss", eq.gauss, [SMALL], [6.2, (-0.6, -0.4)], **HELD),
    _chaotic("chen", eq.chen, parameters=[(26, 28)], cycle=0.6, steps=120, **_flow, **HELD),
    _chaotic("rucklidge", eq.rucklidge, parameters=[(6.5, 7)], cycle=3.5, **_flow, **HELD),
    _chaotic("pendulum", eq.pendulum, [UNIT, UNIT, 0], [(1.15, 1.5)], cycle=3 * pi, **HELD),
    _chaotic("halvorsen", eq.halvorsen, [-5, UNIT, 0], [(1.27, 1.4)], cycle=1.5, **HELD),
]

REGULAR = [
    _regular("logistic-periodic", eq.logistic, [UNIT], [(3.1, 3.568)]),
    _regular("logistic-window", eq.logistic, [UNIT], [(3.6, 3.86)]),
    _regular("standard-regular", eq.standard, [ANGLE] * 2, [(0.3, 1.5)], observe=2),
    _regular("gopy", eq.gopy, [UNIT] * 2, [(1.2, 1.8)]),
    _regular("cubic-non-chaotic", eq.forced_cubic, [SMALL, UNIT], [0.7, (1.8, 1.887)]),
    _regular("van-der-pol", eq.van_der_pol, [UNIT] * 3, [(0.5, 6), 0, 0], cycle=1, steps=300),
    _regular("rossler-periodic", eq.rossler, parameters=[0.2, 0.2, (2.5, 4.1)], **_spiral),
    _regular("duffing-periodic", eq.duffing, parameters=[0.3, (0.2, 0.7), 1.2], **_duffing),
    _regular("fitzhugh-nagumo", eq.fitzhugh_nagumo, [UNIT] * 2, [(0.4, 1.3)], cycle=40, steps=200),
    _wave(signals.sine),
    _wave(signals.tones),
    _wave(signals.square_wave),
    _wave(signals.pulse_train),
    _wave(signals.chirp),
    _wave(signals.tones_in_red_noise),
    _wave(signals.modulated_tone),
    _regular("henon-periodic", eq.henon, [SMALL] * 2, [(0.5, 1.3), 0.3], **HELD),
    _regular("circle", eq.circle, [UNIT], [UNIT, (0.2, 0.95)], **HELD),
    _regular("delayed-logistic", eq.delayed_logistic, [SMALL] * 2, [(2.03, 2.2)], **HELD),
    _regular("forced-logistic", eq.forced_logistic, [UNIT] * 2, [(2.8, 3.3), 0.1], **HELD),
    _regular("brusselator", eq.brusselator, [UNIT] * 2, [(2.2, 3.5)], cycle=7, steps=200, **HELD),
    _regular("henon-heiles", eq.henon_heiles, [(-0.2, 0.2)] * 4, observe=4, cycle=6.4, **HELD),
    _wave(signals.sawtooth, **HELD),
    _wave(signals.distorted_torus, **HELD),
]

STOCHASTIC = [
    _random(signals.white),
    _random(signals.coloured(0.7, 2), "pink-to-red"),
    _random(signals.ar1),
    _random(signals.narrow_ar2),
    _random(signals.smoothed_noise),
    _random(signals.transformed_ar),
    _random(signals.random_walk),
    _random(signals.trended_walk),
    _random(signals.cyclostationary),
    _random(signals.sine_map, "kicked-sine-map"),
    _random(signals.freitas),
    _random(signals.threshold_ar),
    _random(signals.garch),
    _random(signals.noisy_ricker),
    _random(signals.telegraph),
    _random(signals.diffusing_cycle),
    _random(signals.excitable),
    _random(signals.coloured(-2, -0.7), "blue-to-violet", **HELD),
    _random(signals.heavy_tailed, **HELD),
    _random(signals.arma, **HELD),
    _random(signals.rectified_resonance, **HELD),
    _random(signals.bounded_walk, **HELD),
    _random(signals.exponential_ar, **HELD),
    _random(signals.bilinear, **HELD),
    _random(signals.double_well, **HELD),
    _random(signals.shot_noise, **HELD),
]

FAMILIES = CHAOTIC + REGULAR + STOCHASTIC

# These count towards false alarms only.
IMPOSTORS = [
    built("not chaotic", make)
    for make in (
        impostors.shaken_van_der_pol,
        impostors.shaken_logistic,
        impostors.heartbeat,
        impostors.pulses_at_random,
        impostors.wandering_tone,
        impostors.integrate_and_fire,
    )
]
