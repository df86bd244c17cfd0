"""What the values and their increments look like, beside those of linear Gaussian noise."""

from dataclasses import dataclass

import numpy as np
from scipy.fft import next_fast_len
from scipy.signal import hilbert

from chaoskit._core.checks import Floats
from chaoskit.series.averages import (
    block_mean,
    correlation,
    kurtosis,
    running_mean,
    skewness,
    standardised,
)


@dataclass(frozen=True)
class Waveform:
    """Of one channel, as means over a step of the forecast."""

    skewness: float
    kurtosis: float
    #: The size of the increments' skewness over 1, 2 and 4 steps. It is 0 if time can be reversed.
    time_asymmetry: tuple[float, ...]
    increment_kurtosis: float
    #: The share of increments under a quarter of the typical one: 0.2 for Gaussian noise.
    resting_share: float
    #: The envelope's coefficient of variation, 0.52 for Gaussian noise, and its correlation one
    #: and four cycles on.
    envelope_spread: float
    envelope_memory: tuple[float, ...]
    #: The spread of the logarithm of the size, and of the speed, among eight parts of the record.
    size_drift: float
    speed_drift: float
    #: The logarithm of the size of the first quarter over that of the last.
    decay: float


def measure_waveform(channel: Floats, step: int, cycle: float) -> Waveform:
    x = standardised(running_mean(channel, step))
    increments = [standardised(x[k * step :] - x[: -k * step]) for k in (1, 2, 4)]
    envelope = np.abs(hilbert(x, next_fast_len(len(x)))[: len(x)])
    lags = [min(round(k * cycle), len(x) // 2) for k in (1, 4)]
    sizes, speeds = (
        np.log(block_mean(values * values, len(values) // 8)[:8] + 1e-6) / 2
        for values in (x, increments[0])
    )
    return Waveform(
        skewness=abs(skewness(x)),
        kurtosis=kurtosis(x),
        time_asymmetry=tuple(abs(skewness(each)) for each in increments),
        increment_kurtosis=kurtosis(increments[0]),
        resting_share=float(np.mean(np.abs(increments[0]) < 0.25)),
        envelope_spread=float(envelope.std() / envelope.mean()),
        envelope_memory=tuple(correlation(envelope[lag:], envelope[:-lag]) for lag in lags),
        size_drift=float(sizes.std()),
        speed_drift=float((speeds - sizes).std()),
        decay=float(sizes[:2].mean() - sizes[-2:].mean()),
    )
