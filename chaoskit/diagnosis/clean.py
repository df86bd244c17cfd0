"""Takes units, offset, glitches and drift out of a record."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import legvander
from numpy.typing import NDArray
from scipy.fft import dct

from chaoskit._core.checks import Floats
from chaoskit.series.averages import kurtosis, skewness, standardised

_MOST_CHANNELS = 3
_HIGHEST_DEGREE = 6
_SPIKY_KURTOSIS = 12
# In standard deviations. On exact data a fitted model is free to do anything just off the
# attractor, and so to invent an exponent. A little noise pins it down, and breaks ties.
_DITHER = 0.01
_LEAST_DITHER = 1e-4
# Rounding to this takes away the round-off that units and an offset leave.
_GRID = 2.0**-16


@dataclass(frozen=True)
class Cleaned:
    """A standardised stretch of shape (n, d), and what was done to it."""

    series: Floats
    #: The same with next to no dither.
    exact: Floats
    outliers: int
    trend_degree: int
    softened: bool


def without_units(series: Floats) -> Floats:
    """The channels that vary, standardised, and signed so that their longer tail points up."""
    columns = []
    for channel in series.T:
        # Halves, so that the difference of two huge values cannot overflow.
        shifted = channel / 2 - channel[0] / 2
        reach = np.abs(shifted).max()
        if reach > 2 * np.spacing(abs(channel[0])):
            scaled = standardised(shifted / reach)
            skew = skewness(scaled)
            lead = skew if abs(skew) > 1e-4 else scaled[np.argmax(np.abs(scaled) > 0.123)]
            columns.append(scaled * np.sign(lead))
    return np.column_stack(columns) if columns else series[:, :0]


def clean(series: Floats) -> Cleaned | None:
    """A stretch made ready for measuring, or None if nothing but a trend or glitches is in it."""
    series = without_units(series)
    if not series.size:
        return None
    mended, outliers = zip(*map(_without_outliers, series.T), strict=True)
    level, degrees = zip(*map(_without_trend, standardised(np.column_stack(mended)).T), strict=True)
    series = np.column_stack(level)
    series = without_units(series[:, series.std(axis=0) > 1e-7])
    if not series.size:
        return None
    if series.shape[1] > _MOST_CHANNELS:
        axes = np.linalg.eigh(series.T @ series)[1][:, ::-1]
        leading = series @ axes[:, :_MOST_CHANNELS]
        series = without_units(leading[:, leading.std(axis=0) > 0.05])
    channels, softened = zip(*map(_softened, series.T), strict=True)
    series = np.round(standardised(np.column_stack(channels)) / _GRID) * _GRID
    noise = np.random.default_rng(0).standard_normal(series.shape)
    dithered, exact = (standardised(series + size * noise) for size in (_DITHER, _LEAST_DITHER))
    return Cleaned(dithered, exact, sum(outliers), max(degrees), any(softened))


def _softened(channel: Floats) -> tuple[Floats, bool]:
    """Compressed by asinh if rare tall spikes hold most of the variance, and so hide the rest."""
    if kurtosis(channel) < _SPIKY_KURTOSIS:
        return channel, False
    centred = channel - np.median(channel)
    return np.arcsinh(centred / max(4 * np.median(np.abs(centred)), 0.2)), True


def _without_outliers(channel: Floats) -> tuple[Floats, int]:
    """Lone points far outside the range of the rest, replaced by their neighbours' mean."""
    low, high = np.quantile(channel, [0.02, 0.98])
    excess = np.maximum(channel - high, low - channel)
    beside = np.pad(excess, 1, mode="reflect")
    ordinary = np.maximum(beside[:-2], beside[2:]) <= 0.1 * (high - low)
    for margin in (0.4, 1.2):
        lone = np.flatnonzero(ordinary & (excess > margin * (high - low)))
        if len(lone) and not _belong(lone, np.clip(channel, low, high)):
            sound = np.delete(np.arange(len(channel)), lone)
            return np.interp(np.arange(len(channel)), sound, channel[sound]), len(lone)
    return channel, 0


def _belong(spikes: NDArray[np.intp], clipped: Floats) -> bool:
    """Whether spikes keep time, or the values around them announce them, as glitches' do not."""
    gaps = np.diff(spikes)
    if len(gaps) > 3 and np.median(np.abs(gaps / np.median(gaps) - 1)) < 0.1:
        return True
    around = standardised(clipped).take(spikes[:, None] + np.r_[-8:0, 1:9], mode="clip")
    return bool(np.abs(around.sum(axis=0)).max() > 4 * len(spikes) ** 0.5)


def _without_trend(channel: Floats) -> tuple[Floats, int]:
    """The channel less a polynomial, if that is far stronger than its next slowest variations."""
    basis = np.linalg.qr(legvander(np.linspace(-1, 1, len(channel)), _HIGHEST_DEGREE))[0]
    weights = channel @ basis
    slow = dct(channel - basis @ weights, norm="ortho")[_HIGHEST_DEGREE + 1 : 40]
    strong = weights**2 > max(15 * np.mean(slow**2), 0.002 * len(channel))
    degree = int(np.flatnonzero(strong).max(initial=0))
    if not degree:
        return channel, 0
    # A digitiser's levels less a trend are stripes, which would pass for nonlinear structure.
    levels = np.unique(channel)
    resolution = np.median(np.diff(levels)) if len(levels) < len(channel) / 4 else 0.0
    blur = resolution * np.random.default_rng(1).uniform(-0.5, 0.5, len(channel))
    return channel + blur - basis[:, : degree + 1] @ weights[: degree + 1], degree
