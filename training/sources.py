"""The sources of labelled records, and the share of each in the training set."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np
from numpy.random import Generator
from scipy.signal import lfilter

from benchmarks.accuracy.family import log_uniform
from benchmarks.accuracy.suite import FAMILIES
from chaoskit import surrogates
from chaoskit._core.checks import Floats
from chaoskit.series.averages import standardised
from chaoskit.series.spectra import cycle_length
from training import diffusions, maps, orbits, recursions, regular, sharp_maps, stochastic
from training.draws import Record, channel_count, pick, sampling
from training.flows import (
    attractors,
    cells,
    circuits,
    composed,
    conservative,
    life,
    mechanics,
    oscillators,
)

Source = Callable[[Generator], Iterator[Record]]
Signal = Callable[[Generator, int, float], Floats]
Plan = Callable[[Generator], tuple[int, float]]
#: The source whose systems recur from round to round, and so cannot be held out.
SUITE = "suite"


def _built(make: Signal, label: str, rng: Generator, plan: Plan = sampling) -> Iterator[Record]:
    """Further channels see the first through a lag, or are other draws of the same kind."""
    n, cycle = plan(rng)
    channels = [standardised(make(rng, n, cycle))]
    for _ in range(channel_count(rng) - 1):
        lagged = standardised(lfilter([1], [1, -np.exp(-rng.uniform(2, 8) / cycle)], channels[0]))
        channels.append(
            lagged + pick(rng, (0, rng.uniform(0.2, 2))) * standardised(make(rng, n, cycle))
        )
    yield Record(np.column_stack(channels), label, cycle)


def _brief(rng: Generator) -> Iterator[Record]:
    """From 100 to 250 points, the least that gets a verdict, where a fit can look good by luck."""
    n, kind = int(rng.integers(100, 250)), rng.random()
    if kind < 0.12:
        for record in orbits.records(pick(rng, (maps.folded, maps.polynomial)), rng):
            yield replace(record, values=record.values[:n])
    elif kind < 0.35:
        yield from _built(
            pick(rng, [*_REGULAR]), "regular", rng, lambda _: (n, rng.uniform(3, n / 12))
        )
    else:
        make = pick(rng, [*_STOCHASTIC, *[stochastic.hiss] * 5])
        yield from _built(make, "stochastic", rng, lambda _: (n, rng.uniform(3, n / 12)))


def _few_cycles(rng: Generator) -> Iterator[Record]:
    """A close-up of 2 to 12 cycles, whose ripples must not pass for chaos on two time scales."""
    n, label = int(log_uniform(rng, 500, 4000)), pick(rng, ("regular", "stochastic"))
    make = pick(rng, _CLOSE_UPS[label])
    yield from _built(make, label, rng, lambda _: (n, n / log_uniform(rng, 2, 12)))


def _few_beats(rng: Generator) -> Iterator[Record]:
    """From 5 to 25 beats, whose size follows the breath. By their spectrum they are many more."""
    n, make = int(log_uniform(rng, 1000, 5000)), pick(rng, _BEATS)
    for record in _built(make, "regular", rng, lambda _: (n, n / log_uniform(rng, 5, 25))):
        breath = np.sin(
            2 * np.pi * (np.arange(n) / record.cycle / rng.uniform(3, 7) + rng.random())
        )
        swell = 1 + rng.uniform(0, 0.3) * breath[:, None]
        yield replace(record, values=(record.values - np.median(record.values, axis=0)) * swell)


def _surrogates(rng: Generator) -> Iterator[Record]:
    """Noise with the values and spectrum of some chaos, so that neither can pass for evidence."""
    family = pick(
        rng, (maps.wrapped, maps.kicked, maps.folded, maps.saturating, attractors.two_winged)
    )
    for record in islice(orbits.records(family, rng), 2):
        values = surrogates(record.values[:4000, 0], count=1, random_state=rng.integers(2**31)).T
        if record.label == "chaotic" and orbits.coherence_label(values, record.cycle) != "regular":
            yield Record(values, "stochastic", record.cycle)


def _suite(rng: Generator) -> Iterator[Record]:
    """A member of one of the accuracy suite's tuning families."""
    family = pick(rng, [family for family in FAMILIES if not family.held_out])
    values = np.asarray(
        family.make(rng, pick(rng, (300, 500, 1000, 2000, 2000, 3000))), dtype=float
    )[:, None]
    yield Record(values, family.truth, min(cycle_length(values), len(values) / 40))


_EQUATIONS = {
    attractors.quadratic: 14, attractors.bent: 4, attractors.saddle_focus: 18,
    attractors.two_winged: 10, attractors.integrating: 5, attractors.gyrostat: 8,
    attractors.fold_hopf: 6, attractors.feedback: 10, attractors.triads: 5,
    oscillators.driven: 12, oscillators.coupled: 5, oscillators.delayed: 6,
    life.network: 4, life.populations: 4, life.reactions: 4, life.outbreaks: 6, life.spiking: 6,
    conservative.potential_well: 6, conservative.rotors: 6, conservative.stirred: 4,
    maps.polynomial: 7, maps.folded: 11, maps.lattice: 3, maps.kicked: 6, maps.wrapped: 5,
    maps.saturating: 4, maps.reversible: 3, maps.generations: 2, maps.forced: 4, maps.bursting: 2,
    maps.twisted: 5, maps.spiral: 6, maps.whirled: 3,
}  # fmt: skip
# Their flows are more often sampled by their maxima than by their spectrum.
_SHARP_EQUATIONS = {
    sharp_maps.switched: 7, sharp_maps.nested: 4, sharp_maps.rational: 4, sharp_maps.choosing: 5,
    sharp_maps.swept_jump: 2, sharp_maps.layered: 2, sharp_maps.staged: 2,
    circuits.scrolls: 3, circuits.quenched: 9, composed.memristive: 7, composed.rocked: 7,
    circuits.modes: 4, circuits.injected: 4, circuits.rattling: 3,
    cells.membrane: 6, cells.masses: 3, cells.lagging: 4, cells.reactor: 5, cells.rivals: 1,
    mechanics.thermostat: 2, mechanics.orbiting: 2, mechanics.spins: 3, mechanics.phases: 4,
    mechanics.linked: 7,
}  # fmt: skip
_SHARP_NOISE = {
    recursions.refilled: 22, recursions.extremal: 22, recursions.markov: 18,
    recursions.seasons: 14, recursions.mixed_shocks: 14, recursions.contagious: 10,
}  # fmt: skip
_DOUBLING = (
    attractors.saddle_focus, attractors.saddle_focus, attractors.quadratic, attractors.feedback,
    oscillators.driven,
)  # fmt: skip
_TWO_SPEEDS = (
    attractors.two_winged, attractors.integrating, attractors.gyrostat, attractors.fold_hopf,
    attractors.feedback, oscillators.driven, oscillators.driven, oscillators.coupled,
    conservative.potential_well, conservative.rotors, conservative.stirred, life.spiking,
)  # fmt: skip
_SHARP_BORDERS = (
    sharp_maps.switched, sharp_maps.rational, sharp_maps.choosing, sharp_maps.staged,
    circuits.quenched, circuits.rattling, composed.rocked, cells.reactor, cells.lagging,
    mechanics.phases, mechanics.linked,
)  # fmt: skip
_SPIKY = (
    attractors.saddle_focus, attractors.quadratic, life.outbreaks, life.reactions, life.populations,
)  # fmt: skip
_BANDED = (maps.spiral, maps.polynomial, maps.folded, attractors.gyrostat, life.outbreaks)
_REGULAR = {
    regular.periodic: 12, regular.sequence: 3, regular.tones: 15, regular.multiplets: 22,
    regular.torus: 20, regular.seasonal: 10, regular.wandering: 40, regular.heartbeat: 18,
    regular.rotation: 7, regular.clocked: 6, regular.swept: 7,
}  # fmt: skip
_STOCHASTIC = {
    stochastic.independent: 12, stochastic.autoregressive: 36, stochastic.power_law: 16,
    stochastic.band_limited: 34, stochastic.volatile: 18, stochastic.nonlinear_autoregressive: 56,
    stochastic.pulses: 32, stochastic.switching: 10, stochastic.diffusing: 30,
    stochastic.random_cycles: 18, stochastic.direction: 7, stochastic.settling: 6,
    stochastic.hiss: 24, stochastic.last_bits: 12, stochastic.modulated: 16,
    stochastic.bounded: 20,
}  # fmt: skip
_BEATS = (regular.heartbeat, regular.heartbeat, regular.heartbeat, regular.pacemaker)
_CLOSE_UPS = {
    "regular": (regular.periodic, regular.torus, regular.seasonal, regular.wandering),
    "stochastic": (stochastic.band_limited, stochastic.power_law, stochastic.pulses),
}
#: By name: the source, and how many systems it gives to each round.
SOURCES: dict[str, tuple[Source, int]] = {
    **{f.__name__: (partial(orbits.records, f), count) for f, count in _EQUATIONS.items()},
    **{
        f.__name__: (partial(orbits.records, f, timing=orbits.by_either), count)
        for f, count in _SHARP_EQUATIONS.items()
    },
    **{f.__name__: (partial(_built, f, "regular"), count) for f, count in _REGULAR.items()},
    **{f.__name__: (partial(_built, f, "stochastic"), count) for f, count in _STOCHASTIC.items()},
    # Apart from the rest, which `_brief` draws from: a brief record holds too few of their events.
    **{f.__name__: (partial(_built, f, "stochastic"), count) for f, count in _SHARP_NOISE.items()},
    "spike_train": (partial(_built, stochastic.spike_train, "stochastic"), 16),
    "tide": (partial(_built, regular.tide, "regular"), 24),
    "interleaved": (partial(_built, regular.interleaved, "regular"), 14),
    "slipping": (partial(_built, regular.slipping, "regular"), 70),
    "knocking": (partial(_built, regular.knocking, "regular"), 22),
    "murmuring": (partial(_built, regular.wandering, "regular"), 24),
    "bursts": (partial(_built, regular.bursts, "regular"), 14),
    "pacemaker": (partial(_built, regular.pacemaker, "regular"), 60),
    "particle": (lambda rng: orbits.shaken(oscillators.particle(rng), rng), 24),
    "trembling": (lambda rng: orbits.shaken(oscillators.self_sustained(rng), rng), 14),
    "loose": (lambda rng: orbits.shaken(circuits.loose(rng), rng), 14),
    "wells": (lambda rng: orbits.shaken(oscillators.wells(rng), rng), 16),
    "landscape": (partial(_built, diffusions.landscape, "stochastic"), 44),
    "clustered": (partial(_built, diffusions.clustered, "stochastic"), 28),
    "border": (lambda rng: orbits.at_the_border(pick(rng, _DOUBLING), rng), 22),
    "bands": (lambda rng: orbits.at_the_border(pick(rng, _BANDED), rng), 10),
    "maxima": (lambda rng: orbits.timed_by_maxima(pick(rng, _TWO_SPEEDS), rng), 20),
    "sharp_border": (lambda rng: orbits.at_the_border(pick(rng, _SHARP_BORDERS), rng), 12),
    "spiky": (lambda rng: orbits.timed_by_maxima(pick(rng, _SPIKY), rng), 10),
    "sections": (lambda rng: orbits.sectioned(pick(rng, _DOUBLING), rng), 10),
    "pairs": (lambda rng: orbits.records(composed.pairs(rng), rng, orbits.by_either), 4),
    "few_cycles": (_few_cycles, 24),
    "few_beats": (_few_beats, 36),
    "jolted": (lambda rng: orbits.jolted(pick(rng, (maps.folded, maps.saturating)), rng), 36),
    "surrogates": (_surrogates, 18),
    "brief": (_brief, 30),
    SUITE: (_suite, 60),
}
