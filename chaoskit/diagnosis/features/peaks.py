"""An oscillation taken one cycle at a time, as a Poincaré section does.

Along a flow's orbit, errors neither grow nor shrink, so weak chaos and a noisy clock both show an
exponent near zero. They differ from cycle to cycle: in chaos each peak sets the next.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.fft import irfft, rfft
from scipy.ndimage import gaussian_filter1d, maximum_filter1d

from chaoskit._core.checks import Floats
from chaoskit.diagnosis.features.lyapunov import tangent_growth
from chaoskit.diagnosis.features.regression import (
    linear_residuals,
    nonlinear_forecast,
    typical_error,
)
from chaoskit.series.averages import correlation, standardised
from chaoskit.series.spectra import lagged_products

_POINTS_PER_CYCLE = 24
_FEWEST_PEAKS = 8
_FEWEST_FOR_MAP, _MOST_CYCLES = 16, 1000
_LONGEST_PATTERN = 16
# Weights of the last two cycles: for a map of the last peak mainly, and for a map of all.
_METRICS = ((1, 0.3, 0.1, 0.2, 0.1, 0.05), (1, 1, 0.7, 0.5, 0.5, 0.3))


@dataclass(frozen=True)
class Peaks:
    """What the sequence of peaks and troughs shows."""

    #: The median interval between peaks, in samples.
    period: float
    count: int
    #: The autocorrelation at one period, and its highest from there on.
    coherence: float
    best_coherence: float
    #: The typical change of the interval from one cycle to the next, in periods.
    jitter: float
    #: The spread of peaks and troughs, as a share of the swing between them.
    unevenness: float
    #: The share of the variance that a single waveform explains.
    shape_share: float
    #: Minus the correlation of successive peaks: high if large and small ones take turns.
    alternation: float
    #: The size of that correlation 6 to 13 cycles on: high if the pattern never fades.
    persistence: float
    #: The least difference between peaks 1 to 16 cycles apart, as a share of the swing, and of that
    #: between unrelated peaks. It is small on a cycle whose period has doubled.
    pattern_miss: float
    pattern_ratio: float
    #: The intervals' coefficient of variation, and the correlation of successive ones.
    interval_spread: float
    interval_memory: float
    #: The size of the correlation between a cycle's swing and its length.
    shear: float


@dataclass(frozen=True)
class ReturnMap:
    """Forecasts of the next peak and trough from the last two cycles."""

    #: In standard deviations of the peaks, and over the error of a linear forecast.
    error: float = np.nan
    error_ratio: float = 1.0
    #: That improvement, in standard errors.
    score: float = 0.0
    #: The ratio for the next interval.
    interval_error_ratio: float = 1.0
    #: The fitted map's Lyapunov exponent, for each cycle.
    exponent: float = np.nan


def find_peaks(channel: Floats, period: float) -> tuple[Floats, Floats, Floats]:
    """The times and heights of the smoothed channel's peaks, and the troughs between them."""
    channel = channel[: int(_MOST_CYCLES * period)]
    factor = int(np.ceil(_POINTS_PER_CYCLE / period))
    smooth = gaussian_filter1d(_upsampled(channel, factor), 0.09 * period * factor)
    reach = round(0.55 * period * factor)
    peaks = np.flatnonzero(smooth == maximum_filter1d(smooth, 2 * reach + 1))
    peaks = peaks[(peaks > reach) & (peaks < len(smooth) - reach)]
    times, heights = between_samples(smooth, peaks)
    return times / factor, heights, np.minimum.reduceat(smooth, peaks)[:-1]


def between_samples(values: Floats, peaks: NDArray[np.intp]) -> tuple[Floats, Floats]:
    """The times and heights of the parabolas through these maxima and their neighbours."""
    before, top, after = values[peaks - 1], values[peaks], values[peaks + 1]
    shift = (after - before) / (2 * (2 * top - before - after) + 1e-12)
    return peaks + shift, top + shift * (after - before) / 4


def measure_peaks(channel: Floats, cycle: float) -> tuple[Peaks | None, ReturnMap]:
    """The cycles of a standardised channel, at its dominant period or else at `cycle`."""
    period, coherence, best_coherence = _dominant_period(channel) or (max(cycle, 3.0), 0.0, 0.0)
    if len(channel) < _FEWEST_PEAKS * period:
        return None, ReturnMap()
    times, heights, troughs = find_peaks(channel, period)
    if len(times) < _FEWEST_PEAKS:
        return None, ReturnMap()
    heights, intervals = heights[1:], np.diff(times)
    extremes, swing = np.column_stack([heights, troughs]), (heights - troughs).mean()
    table = standardised(np.column_stack([extremes, intervals]))
    memory = lagged_products(table[:, :2]) / (2 * len(table))
    lags = range(1, min(_LONGEST_PATTERN, len(table) // 2) + 1)
    miss = min(float(np.sqrt(((extremes[k:] - extremes[:-k]) ** 2).mean())) for k in lags)
    spread = float(np.hypot(heights.std(), troughs.std()))
    peaks = Peaks(
        period=float(np.median(intervals)),
        count=len(intervals),
        coherence=coherence,
        best_coherence=best_coherence,
        jitter=float(np.median(np.abs(np.diff(intervals))) / np.median(intervals)),
        unevenness=spread / swing,
        shape_share=_shape_share(channel, times),
        alternation=float(-memory[1]),
        persistence=float(np.abs(memory[6:14]).mean()),
        pattern_miss=miss / swing,
        pattern_ratio=miss / (spread + 1e-12),
        interval_spread=float(intervals.std() / intervals.mean()),
        interval_memory=correlation(intervals[1:], intervals[:-1]),
        shear=abs(correlation(heights - troughs, intervals)),
    )
    return peaks, _return_map(table)


def _dominant_period(channel: Floats) -> tuple[float, float, float] | None:
    """The lag and height of the autocorrelation's first clear peak, and its greatest from there."""
    products = lagged_products(_upsampled(channel, 4)[:, None])
    autocorrelation = products[: len(products) // _FEWEST_PEAKS] / products[0]
    rise = autocorrelation - np.minimum.accumulate(autocorrelation)
    if rise.max() < 0.25:
        return None
    start = int(np.argmax(rise > 0.5 * rise.max()))
    lag = start + int(np.argmax(autocorrelation[start : start + start // 2 + 1]))
    return lag / 4, float(autocorrelation[lag]), float(autocorrelation[lag:].max())


def _upsampled(channel: Floats, factor: int) -> Floats:
    return irfft(rfft(channel), factor * len(channel)) * factor


def _shape_share(channel: Floats, times: Floats) -> float:
    """The share of the variance that one waveform explains, laid at every peak.

    It is either stretched to fit each cycle, as a voice's is, or not, as a heartbeat's is.
    """
    inside = np.arange(int(np.ceil(times[0])), int(times[-1]))
    turns = np.interp(inside, times, np.arange(len(times)))
    from_peak = (inside - times[np.round(turns).astype(int)]) / np.median(np.diff(times))
    values, count = channel[inside], int(np.clip(len(inside) / 30, 16, 128))

    def explained(phase: Floats) -> float:
        bins = (phase * count).astype(int)
        shape = np.bincount(bins, values) / np.maximum(np.bincount(bins), 1)
        return float(1 - (values - shape[bins]).var() / values.var())

    return max(explained(turns % 1), explained(np.clip(from_peak, -1, 1) + 1))


def _return_map(table: Floats) -> ReturnMap:
    """From rows of peak, trough and interval."""
    if len(table) < _FEWEST_FOR_MAP:
        return ReturnMap()
    states, targets = np.hstack([table[1:-1], table[:-2]]), table[2:]
    fits = [
        nonlinear_forecast(states, targets, np.diag(weights), sharpness=1.0, size=40)
        for weights in _METRICS
    ]
    fit = min(fits, key=lambda fit: fit.error)
    linear, linear_timing = np.hsplit(linear_residuals(states, targets), [2])
    best, timing = np.hsplit(fit.residuals, [2])
    saved = (linear**2 - best**2).sum(axis=1)
    return ReturnMap(
        error=typical_error(best),
        error_ratio=typical_error(best) / typical_error(linear),
        score=float(saved.mean() / (saved.std() + 1e-300) * len(saved) ** 0.5),
        interval_error_ratio=typical_error(timing) / typical_error(linear_timing),
        exponent=float(tangent_growth(fit.gradients.reshape(len(states), 1, 3, -1))),
    )
