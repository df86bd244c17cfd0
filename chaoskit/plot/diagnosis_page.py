"""The page that shows what a verdict rests on."""

import textwrap
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline
from scipy.ndimage import gaussian_filter1d
from scipy.signal import argrelextrema, welch

from chaoskit._core.checks import Floats
from chaoskit._core.docstrings import documented
from chaoskit.diagnosis.api import Diagnosis, Examination, examine
from chaoskit.diagnosis.features.horizons import horizons_for
from chaoskit.diagnosis.features.measurements import Measurements
from chaoskit.diagnosis.features.peaks import find_peaks
from chaoskit.diagnosis.features.scales import smoothed_noise
from chaoskit.diagnosis.model import LABELS, NEEDED
from chaoskit.diagnosis.time_axis import TimeAxis
from chaoskit.plot.series import recurrence_plot
from chaoskit.plot.style import GREY, LABEL_COLORS, legend, new_figure, page, text
from chaoskit.series.averages import block_mean
from chaoskit.series.spectra import power_spectrum, white_floor

_MOST_DRAWN = 20_000
_CYCLES_IN_CLOSE_UP, _CYCLES_IN_ATTRACTOR = 8, 150
_RECURRENCE_POINTS = 600
# Samples a cycle below which a line between points would show a path that nothing took.
_RESOLVED = 4.5
# The noise that may stay on a peak, as a share of the range.
_SCATTER = 0.005
_WIDTH, _HEIGHT = 15, 8.8


@dataclass(frozen=True)
class _Shown:
    """One channel in its own units. `used` are the samples that were measured."""

    values: Floats
    filled: Any
    name: str
    axis: TimeAxis
    used: slice
    block: int
    color: str


@documented
def diagnosis(x: ArrayLike, *, figure: Figure | None = None) -> Figure:
    """The verdict of `diagnose` on a record, above the pictures that let you check it.

    These are the series, a close-up, the spectrum, the attractor, the return map of its peaks, the
    recurrence plot, the forecast's error against its horizon, and the probabilities. Of several
    channels, the one with the clearest dynamics is drawn.

    Parameters
    ----------
    x : array-like of shape (n,) or (n, d)
        One record. A pandas object gives the axes its name and its time.
    $figure

    Returns
    -------
    matplotlib.figure.Figure
        The figure that was drawn on.

    Examples
    --------
    >>> import numpy as np
    >>> import chaoskit as ck
    >>> ck.plot.diagnosis(np.sin(np.arange(1000) / 3)).get_suptitle().split()[0]
    'regular'
    """
    return diagnosis_figure(examine(x), "", page(figure, (_WIDTH, _HEIGHT)))


def diagnosis_figure(found: Examination, heading: str, figure: Figure | None = None) -> Figure:
    """The page for a verdict that is already made."""
    m, shown, result = found.verdict.main.measurements, _shown(found), found.diagnosis
    figure = figure or new_figure(_WIDTH, _HEIGHT if m else 4)
    heading = heading and textwrap.shorten(heading, 130, placeholder="…") + ": "
    lines = [heading + result.label, *textwrap.wrap(result.reason, int(12 * figure.get_figwidth()))]
    figure.suptitle(text("\n".join(lines)), x=0.01, ha="left", fontsize=11)
    if m is None:
        _whole(figure.subplots(), shown, result)
        return figure
    panels = figure.subplot_mosaic("wwwp\nccss\namrf", height_ratios=[2, 2, 3.2])
    _whole(panels["w"], shown, result)
    _probabilities(panels["p"], result)
    _close_up(panels["c"], shown, m)
    _spectrum(panels["s"], shown, m)
    _attractor(panels["a"], shown, m)
    _return_map(panels["m"], shown, m)
    _recurrences(panels["r"], shown, m)
    _forecast_errors(panels["f"], shown, m)
    return figure


def _shown(found: Examination) -> _Shown:
    series, verdict, result = found.series, found.verdict, found.diagnosis
    used, recording = slice(*result.evidence["rows_used"]), found.recording
    column, cleaned, m = 0, verdict.main.cleaned, verdict.main.measurements
    if cleaned and m and series.shape[1] > 1:
        # Cleaning drops and mixes channels, so the clearest one is found again by correlation.
        means = block_mean(series[used], verdict.block)[: len(cleaned.series)]
        means = means / (np.abs(means).max(axis=0) + 1e-300)
        steps = np.diff(means, axis=0)
        overlap = np.diff(cleaned.series[: len(means), m.sampling.channel]) @ steps
        column = int(np.argmax(np.abs(overlap) / (steps.std(axis=0) + 1e-300)))
    name = recording.names[column]
    if name is None or str(name).isdigit():
        name = "x" if series.shape[1] == 1 else f"x{column}"
    color = LABEL_COLORS[result.label] if result.label in LABELS else "0.3"
    filled, label = np.flatnonzero(np.isnan(recording.values[:, column])), text(str(name)[:30])
    return _Shown(series[:, column], filled, label, recording.axis, used, verdict.block, color)


def _whole(ax: Axes, shown: _Shown, result: Diagnosis) -> None:
    values, n = shown.values, len(shown.values)

    def at(samples: Any) -> Floats:
        return shown.axis.times(samples, n)[0]

    starts = np.arange(0, n, -(-n // _MOST_DRAWN))
    if len(starts) == n:
        ax.plot(at(starts), values, color=shown.color, lw=0.5)
    else:
        low, high = np.minimum.reduceat(values, starts), np.maximum.reduceat(values, starts)
        ax.fill_between(at(starts), low, high, color=shown.color, lw=0.5, rasterized=True)
    left_out = [(a, b) for a, b in ((0, shown.used.start), (shown.used.stop, n)) if a < b]
    for span in left_out:
        ax.axvspan(*at(span), color=GREY, alpha=0.35, lw=0)
    box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85}
    for regime in result.evidence["regimes"]:
        place = (float(at(regime["rows"]).mean()), 0.97)
        ax.text(
            *place,
            regime["label"],
            transform=ax.get_xaxis_transform(),
            ha="center",
            va="top",
            bbox=box,
        )
    filled = shown.filled[:: 1 + len(shown.filled) // _MOST_DRAWN]
    ax.plot(at(filled), values[filled], ".", color="black", ms=2.5)
    title = "Series (the panels leave out the grey)" if left_out else "Series"
    title += "; the black points fill gaps" if len(filled) else ""
    ax.set(title=title, xlabel=text(shown.axis.times(0, n)[1]), ylabel=shown.name)
    ax.margins(x=0)


def _probabilities(ax: Axes, result: Diagnosis) -> None:
    ax.set_title("Probabilities")
    if result.probabilities is None:
        return _note(ax, "none for this record")
    shares = [result.probabilities[label] for label in LABELS]
    bars = ax.barh(LABELS, shares, color=[LABEL_COLORS[label] for label in LABELS])
    ax.plot([NEEDED[label] for label in LABELS], LABELS, "k|", ms=16)
    for bar, share in zip(bars, shares, strict=True):
        ax.text(1.03, bar.get_center()[1], f"{share:.3f}", va="center")
    ax.set(xlim=(0, 1.25), xticks=[0, 0.5, 1], xlabel="| marks what a label needs")
    ax.invert_yaxis()


def _close_up(ax: Axes, shown: _Shown, m: Measurements) -> None:
    period = max(m.extent.cycle, m.peaks.period if m.peaks else 0) * shown.block
    total = shown.used.stop - shown.used.start
    length = min(max(50, round(_CYCLES_IN_CLOSE_UP * period)), max(50, total // 3))
    first = shown.used.start + (total - length) // 2
    rows = np.arange(first, first + length, 1 + length // _MOST_DRAWN)
    times, label = shown.axis.times(rows, len(shown.values))
    ax.plot(
        times, shown.values[rows], ".-" if length <= 250 else "-", color=shown.color, lw=0.8, ms=3
    )
    ax.set(title="Close-up", xlabel=text(label), ylabel=shown.name)
    ax.margins(x=0)


def _spectrum(ax: Axes, shown: _Shown, m: Measurements) -> None:
    values = shown.values[shown.used]
    unit, size = shown.axis.unit(m.extent.cycle * shown.block)
    scaled = values / (np.abs(values).max() or 1.0)
    frequency, power = welch(scaled, 1 / size, nperseg=min(len(values) // 2, 1 << 15))
    ax.loglog(frequency[1:], np.maximum(power[1:] / power.max(), 1e-16), color=shown.color, lw=0.7)
    per = unit.removesuffix("s") if len(unit) > 3 else unit
    ax.set(title="Spectrum", xlabel=text(f"cycles per {per}"), ylabel="power / highest")
    ax.margins(x=0)


def _attractor(ax: Axes, shown: _Shown, m: Measurements) -> None:
    cycle, values = m.extent.cycle * shown.block, shown.values[shown.used]
    if cycle < _RESOLVED:
        delay, values = 1, values[:_MOST_DRAWN]
        ax.plot(values[:-1], values[1:], ".", color=shown.color, ms=1.5, rasterized=True)
    else:
        delay = max(1, min(round(cycle / 5), len(values) // 10))
        values = gaussian_filter1d(values[: int(_CYCLES_IN_ATTRACTOR * cycle)], cycle / 40)
        times = np.linspace(0, len(values) - 1 - delay, 6000)
        curve = CubicSpline(np.arange(len(values)), values)
        ax.plot(curve(times), curve(times + delay), color=shown.color, lw=0.35)
    later = text(f"{shown.axis.duration(delay)} later")
    ax.set(title="Attractor", xlabel=shown.name, ylabel=f"{shown.name}, {later}", box_aspect=1)


def _return_map(ax: Axes, shown: _Shown, m: Measurements) -> None:
    ax.set(title="Return map of peaks", box_aspect=1)
    values = shown.values[shown.used]
    # Under a steep drift, the cleaned record has peaks and the record itself has none.
    if m.peaks is None or len(heights := peak_heights(values, m.peaks.period * shown.block)) < 2:
        return _note(ax, "too few peaks")
    ax.plot(heights[:-1], heights[1:], ".", color=shown.color, ms=4)
    # On the scale of the swing, so that the scatter of equal peaks is not blown up into a cloud.
    margin = max(0.05 * np.ptp(heights), (0.25 * np.ptp(values) - np.ptp(heights)) / 2)
    limits = (heights.min() - margin, heights.max() + margin)
    ax.plot(limits, limits, color=GREY, lw=0.8, zorder=0)
    ax.set(xlabel=f"peak of {shown.name}", ylabel="next peak", xlim=limits, ylim=limits)


def peak_heights(values: Floats, period: float) -> Floats:
    """The record's own highest maximum in each cycle that its smoothed course has."""
    centre, size = values[0], np.ptp(values) or 1.0
    scaled = (values - centre) / size
    times = find_peaks(scaled, period)[0]
    # No more smoothing than the noise needs, since it lowers a narrow spike.
    power = power_spectrum(scaled[:, None])
    noise = white_floor(power) * len(power) * scaled.var()
    width = period / 60 * min(1, smoothed_noise(noise, period / 60) / _SCATTER) ** 2
    finer = int(np.ceil(100 / period)) if period >= _RESOLVED else 1
    grid = np.arange(0, min(len(values) - 1, times.max(initial=0) + period / 2), 1 / finer)
    curve = CubicSpline(np.arange(len(values)), gaussian_filter1d(scaled, max(width, 0.1)))(grid)
    maxima = argrelextrema(curve, np.greater_equal)[0]
    maxima = maxima[grid[maxima] > times.min(initial=len(values)) - period / 2]
    cycles = np.searchsorted((times[1:] + times[:-1]) / 2, grid[maxima])
    tops = np.maximum.reduceat(curve[maxima], np.unique(cycles, return_index=True)[1])
    return np.asarray(centre + size * tops)


def _recurrences(ax: Axes, shown: _Shown, m: Measurements) -> None:
    every = m.embedding.stride * shown.block
    points = int(np.clip(40 * m.extent.cycle / m.embedding.stride, 200, _RECURRENCE_POINTS))
    recurrence_plot(m.embedding.series[:points], ax=ax, **m.embedding.options())
    ends = shown.used.start + every * np.array(ax.images[0].get_extent()[:2])
    (first, last), label = shown.axis.times(ends, len(shown.values))
    ax.images[0].set_extent((first, last, first, last))
    ax.set(title="Recurrence plot", xlabel=text(label), ylabel=text(label))


def _forecast_errors(ax: Axes, shown: _Shown, m: Measurements) -> None:
    step = m.sampling.step * shown.block
    unit, size = shown.axis.unit(8 * step)
    ahead = horizons_for(m.extent.n, m.sampling.step) * step * size
    ax.plot(ahead, m.neighbours.error, "o-", color=shown.color, ms=4, label="nearest neighbours")
    ax.plot(ahead, m.linear.error, "s--", color="0.4", ms=4, label="linear filter")
    ax.plot(ahead[0], m.forecast.error, "k*", ms=9, label="fitted nonlinear model")
    ax.set(title="Forecast error", xlabel=text(f"horizon ({unit})"), ylabel="standard deviations")
    ax.set(xscale="log", ylim=(0, max(1.2, ax.get_ylim()[1])), box_aspect=1)
    ax.minorticks_off()
    ax.set_xticks(
        ahead[::2], [f"{value:.3g}" if value < 1000 else f"{value:,.0f}" for value in ahead[::2]]
    )
    legend(ax)


def _note(ax: Axes, words: str) -> None:
    ax.text(0.5, 0.5, words, ha="center", va="center", transform=ax.transAxes)
    ax.set(xticks=[], yticks=[])
