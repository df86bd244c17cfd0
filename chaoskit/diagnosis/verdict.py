"""The verdict on a whole record, from those on its regimes."""

from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import groupby

import numpy as np

from chaoskit._core.checks import Floats
from chaoskit.diagnosis.artefacts import Artefacts, find_artefacts
from chaoskit.diagnosis.blas import one_blas_thread
from chaoskit.diagnosis.clean import without_units
from chaoskit.diagnosis.model import LABELS
from chaoskit.diagnosis.regime import FEWEST_POINTS, MOST_POINTS, Obstacle, Regime, judge_regime
from chaoskit.diagnosis.segment import steady_stretches
from chaoskit.diagnosis.shapes import is_one_curve, is_step, wanders
from chaoskit.evaluation.labels import CHAOTIC, REGULAR, STOCHASTIC, UNDECIDED
from chaoskit.series.averages import block_mean
from chaoskit.series.spectra import cycle_length

FLAT = "flat"
_KEPT_PER_CYCLE = 24
_FLAT_SIZE = 0.1


@dataclass(frozen=True)
class Verdict:
    """Positions count blocks of `block` samples."""

    block: int
    #: The regime that was measured for the evidence.
    main: Regime
    #: (start, stop, label) of each part, if they differ.
    course: list[tuple[int, int, str]] = field(default_factory=list)
    #: What keeps the main regime's label from standing for the record.
    objection: Obstacle | None = None
    #: Those that the objection is to. Their positions count samples.
    artefacts: Artefacts | None = None

    @property
    def label(self) -> str:
        return UNDECIDED if self.objection else self.main.label

    @property
    def probabilities(self) -> dict[str, float] | None:
        return None if self.objection else self.main.probabilities


def judge_record(series: Floats) -> Verdict:
    """Judge a finite series of shape (n, d). Its chaos must not rest on made-up samples."""
    verdict = judge_as_given(series)
    found = find_artefacts(series) if verdict.label == CHAOTIC else None
    if found and judge_as_given(found.removed_from(series)).label != CHAOTIC:
        return replace(verdict, objection=Obstacle.ARTEFACTS, artefacts=found)
    return verdict


@one_blas_thread()
def judge_as_given(series: Floats) -> Verdict:
    """The same for a series whose copies are meant, as those that fill its gaps are."""
    record, block = _condensed(without_units(series))
    n = len(record)
    if n < FEWEST_POINTS or not record.size:
        return Verdict(block, judge_regime(record, 0, n))

    spans = steady_stretches(record, cycle_length(record[:MOST_POINTS]))
    if len(spans) > 1:
        verdict = _from_parts(record, [judge_regime(record, *span) for span in spans], block)
    else:
        verdict = Verdict(block, judge_regime(record, 0, n))
    # Ripple on the levels of a step is not what was recorded.
    ripple = record[slice(*verdict.main.used)].std() < 2 * _FLAT_SIZE
    if (ripple or verdict.label in (STOCHASTIC, UNDECIDED)) and is_step(record):
        return replace(verdict, objection=Obstacle.STEP)
    if verdict.label == STOCHASTIC and is_one_curve(record):
        return replace(verdict, objection=Obstacle.CURVE)
    return verdict


def _condensed(record: Floats) -> tuple[Floats, int]:
    """A long, finely sampled record as the means of blocks, and the length of a block."""
    block, piece = 1, MOST_POINTS // 2
    while len(record) > MOST_POINTS and record.size:
        starts = np.linspace(0, len(record) - piece, 4).astype(int)
        cycle = min(cycle_length(record[start : start + piece]) for start in starts)
        factor = min(int(cycle / _KEPT_PER_CYCLE), -(-len(record) // MOST_POINTS))
        if factor < 2:
            break
        record, block = block_mean(record, factor), block * factor
    return record, block


def _from_parts(record: Floats, parts: list[Regime], block: int) -> Verdict:
    parts = _with_flat_named(record, parts)
    lengths: Counter[str] = Counter()
    for part in parts:
        lengths[part.label] += part.length
    moving = [part for part in parts if part.label != FLAT]
    main = max(moving, key=lambda p: (p.label in LABELS, lengths[p.label], p.length))
    share = lengths[main.label] / lengths.total() if main.label in LABELS else 0.0

    if not lengths[FLAT] and sum(lengths[label] >= 2 * FEWEST_POINTS for label in LABELS) < 2:
        # Parts that do not disagree are no change. Joined, they can look like what none of them is.
        whole = judge_regime(record, 0, len(record))
        return Verdict(block, main if share > 1 / 3 and whole.label != main.label else whole)

    runs = [(label, list(run)) for label, run in groupby(parts, key=lambda part: part.label)]
    course = [(run[0].start, run[-1].stop, label) for label, run in runs]
    prevails = 3 * lengths[main.label] >= 2 * sum(lengths[label] for label in LABELS)
    if prevails and share >= 1 / 3 and 2 * lengths[FLAT] <= lengths.total():
        return Verdict(block, main, course)
    dies = parts[0].label != FLAT and [label == FLAT for label, _ in runs] == [False, True]
    return Verdict(block, main, course, Obstacle.DIES_AWAY if dies else Obstacle.CHANGES)


def _with_flat_named(record: Floats, parts: list[Regime]) -> list[Regime]:
    """Parts that are far quieter than the loudest, and hold no motion, get the label "flat"."""
    if all(part.label == STOCHASTIC for part in parts):
        return parts
    sizes = [float(record[part.start : part.stop].std(axis=0).max()) for part in parts]

    def moves(part: Regime) -> bool:
        lasts = part.label in (REGULAR, CHAOTIC) and 2 * part.length > len(record)
        return lasts or (wanders(record) and wanders(record[part.start : part.stop]))

    return [
        part if size >= _FLAT_SIZE * max(sizes) or moves(part) else replace(part, label=FLAT)
        for part, size in zip(parts, sizes, strict=True)
    ]
