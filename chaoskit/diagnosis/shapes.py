"""Records that are no lasting motion at all: a step, one slow curve, a few smooth swings."""

import numpy as np
from scipy.ndimage import gaussian_filter1d, uniform_filter1d
from scipy.signal import find_peaks

from chaoskit._core.checks import Floats
from chaoskit.diagnosis.features.scales import smoothed_noise
from chaoskit.series.averages import block_mean, kurtosis


def wanders(series: Floats) -> bool:
    """Whether its typical change grows as the root of the time, as that of a random walk does."""
    lags = [lag for lag in (1, 4, 16) if 4 * lag < len(series)]
    changes = np.array([np.median(np.abs(series[lag:] - series[:-lag])) for lag in lags])
    return bool(((changes[1:] > 1.5 * changes[:-1]) & (changes[1:] < 2.8 * changes[:-1])).all())


def swing_count(channel: Floats, cycle: float, noise_share: float) -> int:
    """The maxima of a standardised channel that its white noise cannot have made.

    Hops between wells can hold most of the variance, and so hide many swings from the spectrum.
    """
    width = max(1, cycle / 40)
    noise = smoothed_noise(noise_share, width)
    return len(find_peaks(gaussian_filter1d(channel, width), prominence=max(0.1, 6 * noise))[0])


def beat_count(channel: Floats) -> float:
    """The record's length in beats if it has spikes that keep time throughout, or else infinity.

    The spectrum of a narrow spike makes many cycles of each beat.
    """
    if kurtosis(channel) < 3:
        return np.inf
    peaks, found = find_peaks(channel, prominence=np.ptp(channel) / 4)
    # Spikes differ in height, so no one level parts them from the lesser waves of a beat.
    order = np.argsort(-found["prominences"])
    sizes = np.append(found["prominences"][order], 0)
    clear = sizes[1:] < np.maximum(np.ptp(channel) / 2, 0.75 * sizes[:-1])
    for tallest in np.flatnonzero(clear[2:]) + 3:
        intervals = np.diff(np.sort(peaks[order[:tallest]]))
        count = len(channel) / intervals.mean()
        if intervals.std() <= 0.15 * intervals.mean() and count < tallest + 2:
            return float(count)
    return np.inf


def is_coarse(series: Floats) -> bool:
    """Whether every channel stays within about a digitiser's step of its slow course."""

    def coarse(channel: Floats) -> bool:
        levels = np.unique(channel)
        ripple = channel - uniform_filter1d(channel, len(channel) // 16, mode="nearest")
        return len(levels) < 2 or ripple.std() < 1.2 * np.median(np.diff(levels))

    return all(map(coarse, series.T))


def is_step(series: Floats) -> bool:
    """Whether most of a standardised record's variance comes from one quick change of level."""
    levels = block_mean(series, max(1, len(series) // 32))
    moves = (np.diff(levels, axis=0) ** 2).sum(axis=1)
    sudden = np.convolve(moves, np.ones(3)).max() > 0.8 * moves.sum()
    return bool(levels.var() > 0.5 and sudden) and not wanders(series)


def is_smooth(series: Floats) -> bool:
    """Whether the slow course of a record is smoother than a random walk."""
    return _slope_correlation(series, 128) > 0.55 and not wanders(series)


def is_one_curve(series: Floats) -> bool:
    """Whether nearly all of a standardised record's variance lies in one smooth, bent course."""
    levels = block_mean(series, max(1, len(series) // 32))
    return bool(levels.var() > 0.8 and _slope_correlation(series, 32) > 0.75) and not wanders(
        series
    )


def _slope_correlation(series: Floats, blocks: int) -> float:
    """The correlation of successive slopes between block means, which is 1/4 on a random walk."""
    slopes = np.diff(block_mean(series, max(1, len(series) // blocks)), axis=0)
    slopes -= slopes.mean(axis=0)
    return float((slopes[1:] * slopes[:-1]).sum() / ((slopes**2).sum() + 1e-20))
