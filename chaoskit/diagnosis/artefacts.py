"""Samples that a logger or a program made up: exact copies, held values and straight lines.

Each makes the closest of returns, which then part, and so it passes for chaos.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from chaoskit._core.checks import Floats
from chaoskit.diagnosis.clean import without_units
from chaoskit.diagnosis.gaps import MOST_MISSING
from chaoskit.series.gaps import fill_gaps, gap_runs

Spans = list[tuple[int, int]]

_SHORTEST_COPY, _SHORTEST_LINE, _FLANK = 16, 8, 3
# A level that is held this often belongs to the motion, as in sticking or clipping.
_HABIT = 10


@dataclass(frozen=True)
class Artefacts:
    """The start and stop of each."""

    copies: Spans
    lines: Spans

    def removed_from(self, series: Floats) -> Floats:
        """Copies are cut out. Lines stand for lost samples, so linear noise fills their time."""
        holed = series.copy()
        holed[_mask(self.lines, len(series))] = np.nan
        holed = holed[~_mask(self.copies, len(series))]
        whole = np.flatnonzero(np.isfinite(holed[:, 0]))
        return fill_gaps(holed[whole[0] : whole[-1] + 1])[1]


def find_artefacts(series: Floats) -> Artefacts | None:
    """In a series of shape (n, d) that varies, and is longer than the shortest copy."""
    channels = list(without_units(series).T)
    # A repeat is least likely to be chance where there are most levels.
    copies = _copies(max(channels, key=lambda channel: len(np.unique(channel[:10_000]))))
    lines = _mask([span for channel in channels for span in _lines(channel)], len(series))
    spans = [] if lines.mean() > MOST_MISSING else [(a, b) for a, b in gap_runs(lines).tolist()]
    return Artefacts(copies, spans) if copies or spans else None


def _copies(channel: Floats) -> Spans:
    """Exact repeats of earlier samples, which begin and end abruptly."""
    levels, codes = np.unique(channel, return_inverse=True)
    weights = np.random.default_rng(0).integers(2**64, size=_SHORTEST_COPY, dtype=np.uint64)
    hashes = np.convolve(codes.astype(np.uint64), weights, "valid")
    _, first, which = np.unique(hashes, return_index=True, return_inverse=True)
    lags, jump = np.arange(len(hashes)) - first[which], _least_jump(levels)

    def parts(flank: NDArray[np.intp], lag: int) -> bool:
        flank = flank[(flank >= lag) & (flank < len(channel))]
        return not len(flank) or np.abs(channel[flank] - channel[flank - lag]).mean() > jump

    return [
        (start, stop)
        for start, stop in gap_runs(np.convolve(lags > 0, np.ones(_SHORTEST_COPY)) > 0).tolist()
        if parts(np.arange(start - _FLANK, start), lags[start])
        and parts(np.arange(stop, stop + _FLANK), lags[stop - _SHORTEST_COPY])
        # A held value repeats itself too.
        and len(np.unique(codes[start:stop])) >= _SHORTEST_COPY // 2
    ]


def _lines(channel: Floats) -> Spans:
    """Runs that are straight to the digits of a file, level or not, with a corner at an end."""
    bends, jump = np.abs(np.diff(channel, 2)), _least_jump(np.unique(channel))
    tolerance = max(1e-9, np.median(bends) / 100)
    runs = gap_runs(bends < tolerance)
    spans = [
        (start, stop + 2)
        for start, stop in runs[np.diff(runs)[:, 0] + 2 >= _SHORTEST_LINE].tolist()
        if bends[max(0, start - _FLANK) : stop + _FLANK].max() > jump
        # A smooth rest bends little too, but always the same way.
        and np.ptp(np.diff(channel[start : stop + 2])) < tolerance
    ]
    _, which, counts = np.unique(
        [round(channel[start], 2) for start, _ in spans], return_inverse=True, return_counts=True
    )
    return [span for span, count in zip(spans, counts[which], strict=True) if count < _HABIT]


def _least_jump(levels: Floats) -> float:
    """Values that only round alike part by one of the digitiser's steps at a time, or by less."""
    return max(0.01, 4 * float(np.median(np.diff(levels))))


def _mask(spans: Spans, n: int) -> NDArray[np.bool_]:
    mask = np.zeros(n, bool)
    for start, stop in spans:
        mask[start:stop] = True
    return mask
