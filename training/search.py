"""Finds chaotic and regular members of a family of equations, and the border between them."""

import copy
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.family import log_uniform
from chaoskit._core.checks import Floats
from training.equations import Equations

Family = Callable[[Generator], Equations]

_DRAWS, _MUTATIONS, _MOST_TRIES = 1500, 12, 70
# E-folds that a deviation must gain in a chaotic record and in each of its cycles, and those that
# shear may give it on a regular orbit.
_CHAOTIC_GAIN, _CHAOTIC_RATE, _REGULAR_GAIN = 3.0, 0.03, 1.5


def exponent_label(growth: Floats, cycle: float) -> str | None:
    """From ln of a deviation's length at each step. None if it is too close to call."""
    first, middle, last = (part.mean() for part in np.array_split(growth, 9)[::4])
    gain = (last - first) * 9 / 8
    # Both halves, so that a chaotic transient does not count.
    lasting = min(middle - first, last - middle) > gain / 8
    if lasting and gain > max(_CHAOTIC_GAIN, _CHAOTIC_RATE * len(growth) / cycle):
        return "chaotic"
    rise = (growth - np.minimum.accumulate(growth)).max()
    return "regular" if gain < _REGULAR_GAIN and rise < 12 else None


def search(family: Family, rng: Generator) -> tuple[Equations | None, Equations | None]:
    """A chaotic member and a regular one. Chaos is sought near any member that oscillates."""
    found: dict[str | None, Equations] = {}
    tries = 0
    for _ in range(_DRAWS):
        system = family(rng)
        if not (fate := _fate(system)):
            continue
        found[fate] = system
        for _ in range(0 if system.rigid else _MUTATIONS):
            if "chaotic" in found:
                break
            neighbour, tries = mutated(system, rng, 0.25), tries + 1
            # Chaos often lies in a thin layer, just before the orbit escapes in a crisis.
            found |= {fate: neighbour} if (fate := _fate(neighbour)) else _bisect(system, neighbour)
            system = found["regular"]
        tries += 1
        enough = len(found) == 2 or not system.rigid or tries > 5
        if ("chaotic" in found and enough) or tries > _MOST_TRIES:
            break
    return found.get("chaotic"), found.get("regular")


def neighbours(chaotic: Equations, rng: Generator, halvings: int = 0) -> dict[str, Equations]:
    """By label, the hard cases near a chaotic system: windows, doublings and weak chaos.

    The gap between the two is halved at least `halvings` times.
    """
    found = {"chaotic": chaotic}
    for _ in range(0 if chaotic.rigid else 8):
        neighbour = mutated(found["chaotic"], rng, log_uniform(rng, 0.02, 0.2))
        if fate := _fate(neighbour):
            found[fate] = neighbour
        if fate == "regular":
            for _ in range(halvings + rng.integers(4)):
                middle = _halfway(found["chaotic"], found["regular"])
                if fate := _fate(middle):
                    found[fate] = middle
            break
    return found


def _bisect(regular: Equations, lost: Equations) -> dict[str, Equations]:
    """By label, members on the way from a regular one to one without a lasting orbit."""
    found = {"regular": regular}
    for _ in range(4):
        middle = _halfway(found["regular"], lost)
        if fate := _fate(middle):
            found[fate] = middle
        else:
            lost = middle
        if fate == "chaotic":
            break
    return found


def _halfway(system: Equations, other: Equations) -> Equations:
    return with_coefficients(system, (system.coefficients + other.coefficients) / 2)


def with_coefficients(system: Equations, coefficients: Floats) -> Equations:
    other = copy.copy(system)
    other.coefficients = coefficients
    return other


def mutated(system: Equations, rng: Generator, size: float) -> Equations:
    count = len(system.coefficients)
    change = size * rng.standard_normal(count) * (rng.random(count) < 0.5)
    return with_coefficients(system, system.coefficients * np.exp(change))


def _fate(system: Equations) -> str | None:
    """From a short orbit. None if it escapes, dies away, or is too close to call."""
    run = system.follow(1000, 2500) if system.dt else system.follow(300, 600)
    if run is None or not lasts(moving(system, run[0])):
        return None
    return exponent_label(run[1], len(run[1]) / 40)


def moving(system: Equations, orbit: Floats) -> Floats:
    """The observable coordinates, with the sine of an angle."""
    return np.column_stack(
        [np.sin(orbit[:, i]) if i in system.angles else orbit[:, i] for i in system.observable]
    )


def lasts(values: Floats, least: float = 0.4) -> bool:
    """Whether each coordinate still oscillates at the end, about as it did at the start."""
    third = len(values) // 3
    early, late = values[:third].std(axis=0), values[-third:].std(axis=0)
    steady = (late > least * early) & (least * late < early) & (late > 1e-3)
    return bool((steady & (values.std(axis=0) < 2 * np.maximum(early, late))).all())
