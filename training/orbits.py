"""From a family of equations to records, each labelled by the exponent of its own stretch."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from numpy.random import Generator
from scipy.ndimage import map_coordinates
from scipy.signal import argrelmax

from benchmarks.accuracy.family import log_uniform
from chaoskit._core.checks import Floats
from chaoskit.diagnosis.features.peaks import between_samples
from chaoskit.series.averages import standardised
from chaoskit.series.spectra import cycle_length, lagged_products, median_cycles, power_spectrum
from training.draws import MAP_CYCLE, Record, channel_count, length, pick, red_noise, sampling
from training.equations import Equations
from training.search import (
    Family,
    exponent_label,
    lasts,
    moving,
    mutated,
    neighbours,
    search,
    with_coefficients,
)

#: The steps in what counts as one cycle of an orbit.
Timing = Callable[[Floats, Generator], float]

_MOST_STEPS = 60_000


def _by_spectrum(values: Floats, rng: Generator) -> float:
    """Somewhere between the fastest strong variation and the dominant one."""
    values = standardised(values)
    fast, slow = cycle_length(values), len(values) / max(1, median_cycles(power_spectrum(values)))
    return fast * np.clip(slow / fast, 1, 4) ** rng.random()


def _by_maxima(values: Floats, rng: Generator) -> float:
    return len(values) / max(1, np.median([len(argrelmax(x)[0]) for x in values.T]))


def by_either(values: Floats, rng: Generator) -> float:
    return pick(rng, (_by_spectrum, _by_maxima, _by_maxima))(values, rng)


def records(family: Family, rng: Generator, timing: Timing = _by_spectrum) -> Iterator[Record]:
    """Those of one chaotic system, and of stable relatives with and without noise to drive them."""
    chaotic, stable = search(family, rng)
    if chaotic:
        yield from _observed(chaotic, rng, 3, "chaotic", timing)
        near = neighbours(chaotic, rng)
        stable = near.get("regular", stable)
        yield from _observed(near["chaotic"], rng, 2, "chaotic", timing)
    if stable:
        yield from _observed(stable, rng, 2, "regular", timing)
        if not stable.momenta:
            yield from shaken(stable, rng)
    if (parent := stable or chaotic) and not parent.drives:
        yield from _observed(_damped(parent, rng), rng, 1, "noise-driven")


def at_the_border(family: Family, rng: Generator) -> Iterator[Record]:
    """Those of a system that has only just become chaotic, and of one that is about to."""
    chaotic, _ = search(family, rng)
    near = neighbours(chaotic, rng, halvings=1) if chaotic else {}
    if "regular" in near:
        yield from _observed(near["chaotic"], rng, 6, "chaotic")
        yield from _observed(near["regular"], rng, 1, "regular")


def timed_by_maxima(family: Family, rng: Generator) -> Iterator[Record]:
    """Those of flows whose sampling follows their maxima, whether these are ripples or spikes."""
    chaotic, stable = search(family, rng)
    for system, count, label in ((chaotic, 5, "chaotic"), (stable, 2, "regular")):
        if system:
            yield from _observed(system, rng, count, label, _by_maxima)


def sectioned(family: Family, rng: Generator) -> Iterator[Record]:
    """The heights of a flow's maxima, or the times between them, which make a map."""
    chaotic, _ = search(family, rng)
    for label, system in (neighbours(chaotic, rng) if chaotic else {}).items():
        run = system.follow(4000, 2 * _MOST_STEPS)
        if not run:
            continue
        for x in rng.permutation(moving(system, run[0]).T)[: 2 if label == "chaotic" else 1]:
            tops = argrelmax(x)[0][: length(rng)]
            if len(tops) < 200 or exponent_label(run[1][: tops[-1]], tops[-1] / len(tops)) != label:
                continue
            times, heights = between_samples(x, tops)
            values = pick(rng, (heights, np.diff(times)))[:, None]
            if values.std() > 0.02 * np.abs(values).mean() and lasts(values):
                yield Record(values, label, MAP_CYCLE)


def shaken(stable: Equations, rng: Generator) -> Iterator[Record]:
    """Those of a stable system under two noises, of which neither makes its exponent positive."""
    for _ in range(2):
        yield from _observed(stable, rng, 1, "noise-driven")


def jolted(family: Family, rng: Generator) -> Iterator[Record]:
    """That of a map's stable cycle, from which rare kicks throw it far, and to which it returns."""
    _, stable = search(family, rng)
    if not stable or not (pilot := stable.follow(300, 300)):
        return
    n, odds = length(rng), log_uniform(rng, 0.004, 0.1)
    reach = log_uniform(rng, 0.3, 2) * pilot[0].std(axis=0)
    kicks = reach * rng.uniform(-1, 1, (n, len(reach))) * (rng.random((n, 1)) < odds)
    run = stable.follow(300, n, kicks=kicks)
    if run and run[1][-1] < run[1][0] - 0.02 * n and lasts(values := run[0][:, :1]):
        yield Record(values, coherence_label(values, MAP_CYCLE), MAP_CYCLE)


def coherence_label(values: Floats, cycle: float) -> str:
    """For a cycle that noise disturbs: regular if it keeps its phase for ten cycles."""
    products = lagged_products(standardised(values))
    n = len(products)
    lags = np.arange(min(int(max(10 * cycle, 40)), n // 3), min(int(max(20 * cycle, 80)), n // 2))
    kept = (products[lags] * n / (n - lags)).max() / products[0]
    return "regular" if kept > 0.5 else "stochastic"


def _with_terms(system: Equations, terms: list) -> Equations:
    return replace(system, terms=system.present_terms() + terms)


def _damped(system: Equations, rng: Generator) -> Equations:
    """A relative with so much loss that it may rest unless noise drives it."""
    if system.dt:
        rate = log_uniform(rng, 0.05, 0.6)
        return _with_terms(
            system, [(i, -rate, [i]) for i in system.momenta or range(len(system.start))]
        )
    return with_coefficients(system, system.coefficients * rng.uniform(0.4, 0.9))


def _observed(
    system: Equations, rng: Generator, count: int, wanted: str, timing: Timing = _by_spectrum
) -> Iterator[Record]:
    """Up to `count` records of one orbit, each with its own length, sampling and observable."""
    d, driven = len(system.start), wanted == "noise-driven"
    force = (
        np.array([i not in system.drives and rng.random() < 0.7 for i in range(d)])
        + np.eye(d)[0] * 0.3
    )
    pilot = system.follow(1000, 4000)
    if pilot is None or (driven and not lasts(moving(system, pilot[0]))):
        force *= log_uniform(rng, 0.08, 1) * (system.dt or 0.5) ** 0.5
        pilot = (
            system.follow(1000, 4000, kicks=force * rng.standard_normal((4000, d)))
            if driven
            else None
        )
        if pilot is None:
            return
    else:
        size = (
            log_uniform(rng, 0.005, 0.4)
            if driven
            else log_uniform(rng, 0.0003, 0.01) * (rng.random() < 0.15)
        )
        force *= size * pilot[0].std(axis=0) * (system.dt or 0.5) ** 0.5
    cycle = (
        float(np.clip(timing(moving(system, pilot[0]), rng), 8, 600)) if system.dt else MAP_CYCLE
    )
    plans = [sampling(rng) if system.dt else (length(rng), cycle) for _ in range(count)]
    plans = [(n, max(per_cycle, n * cycle / _MOST_STEPS)) for n, per_cycle in plans]
    spans = [int(n * cycle / per_cycle) + 2 for n, per_cycle in plans]
    steps = max(*spans, 0 if wanted == "chaotic" else min(int(100 * cycle), _MOST_STEPS))

    kicks = _kicks(rng, steps, d, cycle) * force if force.any() else None
    drift = None
    if not system.rigid and rng.random() < 0.25:
        drift = (
            mutated(system, rng, log_uniform(rng, 0.002, 0.05)).coefficients - system.coefficients
        )
    rubs = bool(system.momenta) and not driven and rng.random() < 0.4
    if rubs:
        rate = log_uniform(rng, 0.1, 1.2) / (min(spans) * system.dt)
        system, spans = (
            _with_terms(system, [(i, -rate, [i]) for i in system.momenta]),
            [min(spans)] * count,
        )
        plans, steps = [(n, n * cycle / (spans[0] - 2)) for n, _ in plans], spans[0]
    run = system.follow(0 if rubs else int(min(60 * cycle, 4000)) + 500, steps, drift, kicks)
    if run is None or (exponent_label(run[1], cycle) == "chaotic") != (wanted == "chaotic"):
        return
    orbit, growth = run
    for (n, per_cycle), span in zip(plans, spans, strict=True):
        first = int(rng.integers(steps - span + 1))
        label = exponent_label(
            growth[first : first + span] if wanted == "chaotic" else growth, cycle
        )
        if label != ("chaotic" if wanted == "chaotic" else "regular") or not 2 <= per_cycle <= 600:
            continue
        times = np.arange(n) * cycle / per_cycle
        values = _observe(system, orbit[first : first + span], times, rng)
        if label != "chaotic" and kicks is not None:
            label = coherence_label(moving(system, orbit), cycle)
            # What a drive keeps in step is never just noise.
            label = None if system.drives and label == "stochastic" else label
        if label and lasts(values, 0.15):
            yield Record(values, label, per_cycle)


def _kicks(rng: Generator, steps: int, d: int, cycle: float) -> Floats:
    """White, coloured or rare."""
    kind = rng.random()
    if kind < 0.3:
        memory = log_uniform(rng, 0.1, 3) * cycle
        return (
            np.column_stack([red_noise(rng, steps, memory) for _ in range(d)])
            / max(1, memory / 2) ** 0.5
        )
    odds = log_uniform(rng, 0.03, 0.5) / cycle if kind < 0.42 else 1.0
    return rng.standard_normal((steps, d)) * (rng.random((steps, 1)) < odds) / odds**0.4


def _observe(system: Equations, orbit: Floats, times: Floats, rng: Generator) -> Floats:
    """Coordinates, or mixtures or products of them, at these times."""
    columns = system.observable
    wrapped = rng.random() < (0.1 if system.dt else 0.6)
    turn = pick(rng, (0, np.pi / 2))

    def coordinate(i: int) -> Floats:
        x = np.unwrap(orbit[:, i]) if i in system.angles else orbit[:, i]
        x = map_coordinates(x, [times], order=3, mode="nearest") if system.dt else x[: len(times)]
        if i in system.angles:
            return (x + 2 * turn) % (2 * np.pi) if wrapped else np.sin(x + turn)
        return np.exp(np.minimum(x, 30)) if system.logarithmic else x

    channels = []
    for i in rng.permutation(columns)[: channel_count(rng)].tolist():
        x, kind = coordinate(i), rng.random()
        swings = i in system.angles and bool(system.momenta)
        if kind < (0.6 if swings else 0.2):
            other = standardised(coordinate(pick(rng, system.angles if swings else columns)))
            x = (
                standardised(x) * other
                if kind < 0.04
                else standardised(x) + rng.uniform(0.3, 1.3) * other
            )
        channels.append(x)
    return np.column_stack(channels)
