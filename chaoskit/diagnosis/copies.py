"""Stretches that a logger wrote twice, or that overlapping files both held.

Such a pair is the closest of returns, and then parts, so it passes for chaos.
"""

import numpy as np
from numpy.typing import NDArray

from chaoskit._core.checks import Floats
from chaoskit.series.gaps import gap_runs

_SHORTEST = 16
_FLANK = 3
# In steps of the digitiser. Orbits that merely round alike part by one step at a time.
_ABRUPT = 4


def copied_stretches(series: Floats) -> list[tuple[int, int]]:
    """The start and stop of each exact repeat of earlier samples that begins and ends abruptly."""
    if len(series) < 2 * _SHORTEST:
        return []
    levels, codes = np.unique(channel := _finest(series), return_inverse=True)
    lags = _lags_to_first_like(codes)
    runs = gap_runs(np.convolve(lags > 0, np.ones(_SHORTEST)) > 0)

    def parts_abruptly(flank: NDArray[np.intp], lag: int) -> bool:
        flank = flank[(flank >= lag) & (flank < len(channel))]
        return not len(flank) or np.abs(channel[flank] - channel[flank - lag]).mean() > step

    step = _ABRUPT * np.median(np.diff(levels)) if len(levels) > 1 else np.inf
    return [
        (start, stop)
        for start, stop in runs.tolist()
        if parts_abruptly(np.arange(start - _FLANK, start), lags[start])
        and parts_abruptly(np.arange(stop, stop + _FLANK), lags[stop - _SHORTEST])
        # A sensor at its limit repeats itself too.
        and len(np.unique(codes[start:stop])) >= _SHORTEST // 2
    ]


def _finest(series: Floats) -> Floats:
    """The channel with the most levels, in which a repeat is least likely to be chance."""
    return max(series.T, key=lambda channel: len(np.unique(channel[:10_000])))


def _lags_to_first_like(codes: NDArray[np.intp]) -> NDArray[np.intp]:
    """For each window of `_SHORTEST` samples, how long before it the same values first came."""
    weights = np.random.default_rng(0).integers(2**64, size=_SHORTEST, dtype=np.uint64)
    keys = np.convolve(codes.astype(np.uint64), weights, "valid")
    _, first, which = np.unique(keys, return_index=True, return_inverse=True)
    return np.arange(len(keys)) - first[which]
