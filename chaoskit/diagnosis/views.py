"""Views of a record in which what holds most of its variance no longer hides the rest.

Each is a stable filter or a function of the value, and neither gives an orbit a positive exponent.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks, lfilter
from scipy.special import ndtri

from chaoskit._core.checks import Floats
from chaoskit.diagnosis.clean import clean
from chaoskit.diagnosis.features.measurements import Glance, glance_at
from chaoskit.diagnosis.features.scales import smoothed_noise
from chaoskit.series.averages import block_mean, standardised
from chaoskit.series.spectra import cycle_length, power_spectrum, white_floor

_MOST_POINTS, _KEPT_PER_CYCLE = 2000, 16
_FINER = 8


@dataclass(frozen=True)
class View:
    """What was measured on one of `VIEWS`. A point of it is the mean of `block` of the stretch."""

    name: str
    block: int
    measured: Glance

    def features(self) -> dict[str, float]:
        return self.measured.features() | {f"view.{v}": float(v == self.name) for v in VIEWS}


def measure_views(channel: Floats) -> Iterator[View]:
    """Of a cleaned channel, or of the middle of a long one."""
    cycle = cycle_length(channel[:, None])
    block = max(1, min(len(channel) // _MOST_POINTS, int(cycle / _KEPT_PER_CYCLE)))
    means = block_mean(channel, block)
    middle = standardised(means[max(0, len(means) - _MOST_POINTS) // 2 :][:_MOST_POINTS])
    for name, transform in VIEWS.items():
        if cleaned := clean(transform(middle)[:, None]):
            yield View(name, block, glance_at(cleaned))


def ripples(x: Floats) -> Floats:
    """Less all that is slower than the quickest swings that stand clear of the noise."""
    power = power_spectrum(x[:, None])
    noise = min(1.0, white_floor(power) * len(power))
    swings = max(
        len(find_peaks(gaussian_filter1d(x, w), prominence=0.003 + 6 * smoothed_noise(noise, w))[0])
        for w in (0.5, 1, 2, 4, 8)
    )
    return lfilter([1, -1], [1, -np.exp(-5 * max(swings, 8) / len(x))], x - x[0])


def ranks(x: Floats) -> Floats:
    """Normal scores, in which a rare huge value counts little, and a crowded level is spread."""
    return ndtri((x.argsort(kind="stable").argsort() + 0.5) / len(x))


def magnitude(x: Floats) -> Floats:
    """The distance from the median, which lays the two wings of an attractor on each other."""
    return np.abs(x - np.median(x))


def unrepeated(x: Floats) -> Floats:
    """What the values about one period earlier do not give, by a linear filter."""
    period = repeat_period(x)
    reach = min(4, period // 3)
    windows = np.lib.stride_tricks.sliding_window_view(x, period + reach + 1)
    earlier, now = windows[:, : 2 * reach + 1], windows[:, -1]
    return now - earlier @ np.linalg.lstsq(earlier, now)[0]


def repeat_period(x: Floats) -> int:
    """The shortest lag, up to a sixth of the record, that repeats it nearly as well as any."""
    n, taper = len(x), np.hanning(len(x)) ** 0.5
    size = next_fast_len(2 * n, real=True)
    # Between the samples too, since a period is seldom a whole number of them.
    products, overlap = (
        irfft(np.abs(rfft(values, size)) ** 2, size * _FINER)[: n * _FINER // 6]
        for values in (x * taper, taper)
    )
    misses = 1 - products / overlap * overlap[0] / (products[0] + 1e-300)
    lags = find_peaks(-misses)[0]
    if not len(lags):
        return 1
    good = misses[lags] <= 1.3 * max(misses[lags].min(), 0) + 1e-4
    return round(lags[np.argmax(good)] / _FINER)


VIEWS: dict[str, Callable[[Floats], Floats]] = {
    view.__name__: view for view in (ripples, ranks, magnitude, unrepeated)
}
