"""Everything that is measured on one steady stretch of a record, each thing once."""

from dataclasses import dataclass, fields

import numpy as np

from chaoskit.diagnosis.clean import Cleaned
from chaoskit.diagnosis.features.close_returns import CloseReturns, measure_close_returns
from chaoskit.diagnosis.features.events import Events, measure_events
from chaoskit.diagnosis.features.forecast import (
    Forecast,
    Lyapunov,
    Sampling,
    measure_forecast,
    measure_one_step,
)
from chaoskit.diagnosis.features.horizons import LinearFilter, Neighbours, measure_horizons
from chaoskit.diagnosis.features.octaves import Octaves, measure_octaves
from chaoskit.diagnosis.features.peaks import Peaks, ReturnMap, measure_peaks
from chaoskit.diagnosis.features.recurrence import (
    Embedding,
    Recurrence,
    embedding_for,
    measure_recurrence,
)
from chaoskit.diagnosis.features.repetition import Repetition, measure_repetition
from chaoskit.diagnosis.features.section import Section, measure_section
from chaoskit.diagnosis.features.spectrum import Spectrum, measure_spectrum
from chaoskit.diagnosis.features.successive import Successive, measure_successive
from chaoskit.diagnosis.features.waveform import Waveform, measure_waveform
from chaoskit.series.spectra import cycle_length, median_cycles, power_spectrum

#: The fields of `Measurements` that the model reads.
GROUPS = (
    "extent", "forecast", "lyapunov", "neighbours", "linear", "recurrence", "spectrum",
    "repetition", "peaks", "return_map", "section", "successive", "waveform", "noise",
    "close_returns", "events", "octaves",
)  # fmt: skip


@dataclass(frozen=True)
class Extent:
    """How much of a record there is, which sets how far the rest can be trusted."""

    n: int
    channels: int
    #: Samples in a cycle of the fastest strong variation, and the number of such cycles.
    cycle: float
    cycles: float
    #: Cycles in the stretch at the frequency that halves its power, and their length in `cycle`s.
    slow_cycles: int
    slowness: float
    #: The median interval between peaks, in `cycle`s.
    peak_interval: float
    #: Whether tall spikes were compressed.
    softened: bool


@dataclass(frozen=True)
class Noise:
    """Other findings, over what the white floor of the spectrum would give by itself.

    If all that a forecast misses is measurement noise, nothing random drives the motion.
    """

    forecast_error: float
    linear_error: float
    repeat_error: float
    peak_unevenness: float
    #: The errors of the long linear filter at the first horizon and the last but one.
    filter_error: tuple[float, ...]


@dataclass(frozen=True)
class Glance:
    """What is quick to measure. Lengths count the points of the cleaned stretch."""

    sampling: Sampling
    repeat_lag: int
    extent: Extent
    forecast: Forecast
    lyapunov: Lyapunov
    neighbours: Neighbours
    linear: LinearFilter
    spectrum: Spectrum
    repetition: Repetition
    peaks: Peaks | None
    return_map: ReturnMap
    section: Section
    successive: Successive
    waveform: Waveform
    noise: Noise
    close_returns: CloseReturns
    events: Events
    octaves: Octaves

    def features(self) -> dict[str, float]:
        """By name, as "forecast.error" or "neighbours.growth.2". NaN is what could not be had."""
        found: dict[str, float] = {}
        for group in filter(vars(self).__contains__, GROUPS):
            part = getattr(self, group)
            for field in fields(part or Peaks):
                name, value = f"{group}.{field.name}", getattr(part, field.name, np.nan)
                if isinstance(value, tuple):
                    found |= {f"{name}.{k}": float(item) for k, item in enumerate(value)}
                else:
                    found[name] = float(value)
        return found


@dataclass(frozen=True)
class Measurements(Glance):
    """All that is measured, with forecasts at several steps."""

    embedding: Embedding
    recurrence: Recurrence


def measure_stretch(cleaned: Cleaned) -> Measurements:
    found = glance_at(cleaned, thorough=True)
    embedding = embedding_for(cleaned.exact, found.sampling.step)
    recurrence = measure_recurrence(embedding, found.extent.cycle)
    return Measurements(**vars(found), embedding=embedding, recurrence=recurrence)


def glance_at(cleaned: Cleaned, *, thorough: bool = False) -> Glance:
    """Only a `thorough` one tries forecasts at several steps, or takes several channels."""
    series, exact = cleaned.series, cleaned.exact
    (n, channels), power, cycle = series.shape, power_spectrum(series), cycle_length(series)
    slow_cycles = median_cycles(power)
    slow_cycle = n / max(1, slow_cycles)
    sampling, forecast, lyapunov = (
        measure_forecast(series, exact, cycle, slow_cycle)
        if thorough
        else measure_one_step(series, cycle)
    )
    step, channel = sampling.step, series[:, sampling.channel]
    lag, repetition = measure_repetition(series, step, cycle, forecast.error)
    peaks, return_map = measure_peaks(channel, cycle)
    neighbours, linear = measure_horizons(exact, step, forecast.error)
    interval = peaks.period / cycle if peaks else np.nan
    spectrum = measure_spectrum(exact, power, cycle)
    floor = (spectrum.noise_share / step) ** 0.5 + 1e-9
    errors = (forecast.error / floor, forecast.linear_error / floor, repetition.error / floor)
    unevenness = peaks.unevenness * (peaks.period / step) ** 0.5 / floor if peaks else np.nan
    return Glance(
        sampling,
        lag,
        Extent(
            n,
            channels,
            cycle,
            n / cycle,
            slow_cycles,
            slow_cycle / cycle,
            interval,
            cleaned.softened,
        ),
        forecast,
        lyapunov,
        neighbours,
        linear,
        spectrum,
        repetition,
        peaks,
        return_map,
        measure_section(exact[:, sampling.channel], spectrum.noise_share),
        measure_successive(channel),
        measure_waveform(channel, step, cycle),
        Noise(*errors, unevenness, (linear.error[0] / floor, linear.error[-2] / floor)),
        measure_close_returns(exact, step, spectrum.noise_share),
        measure_events(exact[:, sampling.channel], cycle, spectrum.noise_share),
        measure_octaves(exact[:, sampling.channel], cycle),
    )
