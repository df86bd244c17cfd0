"""Means over time, and moments."""

import numpy as np

from chaoskit._core.checks import Floats


def standardised(series: Floats) -> Floats:
    """Each channel with mean 0 and, unless it is constant, variance 1."""
    centred = series - series.mean(axis=0)
    return centred / (np.sqrt((centred * centred).mean(axis=0)) + 1e-300)


def running_mean(series: Floats, width: int) -> Floats:
    """The mean of every `width` consecutive points."""
    if width <= 1:
        return series
    sums = np.cumsum(np.concatenate([np.zeros_like(series[:1]), series]), axis=0)
    return (sums[width:] - sums[:-width]) / width


def block_mean(series: Floats, width: int) -> Floats:
    """The means of blocks of `width` points that do not overlap."""
    count = len(series) // width
    return series[: count * width].reshape(count, width, *series.shape[1:]).mean(axis=1)


def skewness(values: Floats) -> float:
    """Of standardised values."""
    return float((values * values) @ values / len(values))


def kurtosis(values: Floats) -> float:
    """Of values about zero: 1.5 for a sine, 3 for Gaussian noise, more for spikes."""
    squares = values * values
    return float((squares * squares).mean() / (squares.mean() ** 2 + 1e-300))


def correlation(a: Floats, b: Floats) -> float:
    """Pearson's coefficient, or 0 if either is constant."""
    return float(np.mean(standardised(a) * standardised(b)))
