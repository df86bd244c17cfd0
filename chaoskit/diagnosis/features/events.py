"""A record as a train of prominent maxima, however uneven their times: spikes, bursts and swings.

An event is a height, the trough before it and the wait for it. Each is replaced by its rank, so
that neither a few tall spikes nor a bent sensor matters. In chaos an event sets the next.
"""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks

from chaoskit._core.checks import Floats
from chaoskit.diagnosis.features.horizons import nearest_states
from chaoskit.diagnosis.features.peaks import between_samples
from chaoskit.diagnosis.features.scales import joined, smoothed_noise
from chaoskit.series.averages import block_mean

_FEWEST, _MOST = 14, 400
_POINTS_PER_CYCLE = 48
#: For ripples, then for large swings: the smoothing in cycles, its least width in samples, and the
#: prominence that a maximum needs, in standard deviations.
_SCALES = ((1 / 24, 0.4, 0.3), (1 / 8, 0.7, 1.5))
_LATER = np.array([0, 1, 2, 4, 8])
_FORECASTS = 6
_NAN = np.nan


@dataclass(frozen=True)
class Events:
    """Each holds the figures for ripples, then for large swings.

    Forecasts are by analogues, in standard deviations of the ranks, and leave their own event out.
    """

    count: tuple[float, ...]
    #: The waits' coefficient of variation, their 5th percentile over their median, and the widest
    #: gap among their quantiles as a share of their range, which is large in bursts.
    wait_spread: tuple[float, ...] = (_NAN,)
    shortest_wait: tuple[float, ...] = (_NAN,)
    wait_gap: tuple[float, ...] = (_NAN,)
    #: The spread of the heights, over white noise's.
    height_over_noise: tuple[float, ...] = (_NAN,)
    #: The errors in the next height, trough and wait, from the last event.
    next_error: tuple[float, ...] = (_NAN,) * 3
    #: The least error in any of the three: from the last event, the last two, the last height and
    #: the last wait; of an event from the next; and of a height or trough from its own wait.
    #: Then the same for a straight line, and the least ratio of the two.
    error: tuple[float, ...] = (_NAN,) * _FORECASTS
    linear_error: tuple[float, ...] = (_NAN,) * _FORECASTS
    error_ratio: tuple[float, ...] = (_NAN,) * _FORECASTS
    #: The mean logarithm of the squared distance of like events 8 events on, and its rises up to
    #: 1, 2, 4 and 8 events on.
    parting: tuple[float, ...] = (_NAN,) * len(_LATER)


def measure_events(channel: Floats, cycle: float, noise_share: float) -> Events:
    """Of a standardised channel with this share of white noise."""
    block = max(1, int(cycle / _POINTS_PER_CYCLE))
    means, found = block_mean(channel, block)[: _MOST * _POINTS_PER_CYCLE], []
    for share, least, prominence in _SCALES:
        width = max(least, share * cycle / block)
        noise = smoothed_noise(noise_share / block, width)
        found.append(_train(gaussian_filter1d(means, width), prominence, noise))
    return Events(*joined(*found))


def _train(smooth: Floats, prominence: float, noise: float) -> Events:
    tops = find_peaks(smooth, prominence=max(prominence, 4 * noise), wlen=1001)[0][:_MOST]
    if len(tops) < _FEWEST:
        return Events((len(tops),))
    times, heights = between_samples(smooth, tops)
    waits = np.diff(times)
    table = np.column_stack([heights[1:], np.minimum.reduceat(smooth, tops)[:-1], waits])
    # Whole numbers, so that round-off cannot choose among equally near analogues.
    ranks = table.argsort(axis=0, kind="stable").argsort(axis=0).astype(float)
    last, following, size = ranks[:-1], ranks[1:], ranks.std()
    tasks = (
        (last, following),
        (np.hstack([3 * ranks[1:-1], 2 * ranks[:-2]]), ranks[2:]),
        (last[:, :1], following),
        (last[:, 2:], following),
        (following, last),
        (ranks[:, 2:], ranks[:, :2]),
    )
    errors = [left_out_errors(states, targets) / size for states, targets in tasks]
    quantiles = np.quantile(waits, np.linspace(0.05, 0.95, 11))
    return Events(
        count=(len(tops),),
        wait_spread=(waits.std() / waits.mean(),),
        shortest_wait=(quantiles[0] / quantiles[5],),
        wait_gap=(np.diff(quantiles).max() / (np.ptp(quantiles) + 1e-9),),
        height_over_noise=(heights.std() / (noise + 1e-3),),
        next_error=tuple(errors[0][0]),
        error=tuple(analogue.min() for analogue, _ in errors),
        linear_error=tuple(line.min() for _, line in errors),
        error_ratio=tuple((analogue / line).min() for analogue, line in errors),
        parting=_parting(ranks, size),
    )


def left_out_errors(states: Floats, targets: Floats) -> Floats:
    """(2, targets): the errors of analogues and of a straight line, with each row left out."""
    count = int(np.clip(len(states) ** 0.5 / 2, 2, 10))
    nearest = nearest_states(states, np.arange(len(states)), count, 0)[0]
    design = np.column_stack([states, np.ones(len(states))])
    inverse = np.linalg.pinv(design, 1e-9)
    leverage = np.minimum((design * inverse.T).sum(axis=1, keepdims=True), 0.999)
    line = (targets - design @ (inverse @ targets)) / (1 - leverage)
    return np.sqrt(np.square([targets - targets[nearest].mean(axis=1), line]).mean(axis=1)) + 1e-3


def _parting(ranks: Floats, size: float) -> tuple[float, ...]:
    here = np.arange(len(ranks) - _LATER[-1])
    there = nearest_states(ranks[here], here, 1, 0)[0]
    apart = (ranks[here[:, None] + _LATER] - ranks[there + _LATER]) / size
    levels = np.log((apart**2).sum(axis=2) + 1e-3).mean(axis=0)
    return (levels[-1], *np.diff(levels))
