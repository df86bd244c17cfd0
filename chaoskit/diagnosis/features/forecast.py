"""Whether a nonlinear model forecasts a record, and whether that model pulls neighbours apart."""

from dataclasses import dataclass, replace

import numpy as np

from chaoskit._core.checks import Floats
from chaoskit.diagnosis.features.angles import along_circles, on_circle
from chaoskit.diagnosis.features.horizons import staggered
from chaoskit.diagnosis.features.lyapunov import free_run, tangent_growth
from chaoskit.diagnosis.features.regression import (
    linear_residuals,
    nonlinear_forecast,
    typical_error,
)
from chaoskit.series.averages import correlation, kurtosis, running_mean, standardised

_STEPS_PER_CYCLE = 6
_FEWEST_STEPS = 150
_MOST_STEPS = 2400
_WANTED_ROWS = 1600
_LAGS, _LINEAR_LAGS = 10, 30
_FREE_STEPS = 180
_AHEAD = (2, 4, 6)
# A linear error that is far above the dither.
_ROUGH = 0.25


@dataclass(frozen=True)
class Forecast:
    """The best forecast one step ahead. Errors are held out, and in standard deviations."""

    #: Whether a channel was read as an angle.
    as_angle: bool
    #: The length of a step, in cycles.
    step_in_cycles: float
    error: float
    linear_error: float
    #: The nonlinear error over the linear one.
    error_ratio: float
    #: The error over that of a nonlinear forecast from the last two steps alone. A long past helps
    #: against measurement noise, and not against noise that drives a map or a planar oscillator.
    memory_ratio: float
    #: The error over that of the first fit, which has fewer centres and no learnt metric.
    refinement_ratio: float
    #: The first fit's error and its ratio, at steps of 1/24, 1/12, 1/6 and 1/3 of a cycle, and at
    #: a step that suits the slower motion.
    error_by_step: tuple[float, ...]
    error_ratio_by_step: tuple[float, ...]
    #: The error 2, 4 and 6 steps ahead, and its ratio. A bent sensor gains only near at hand.
    error_ahead: tuple[float, ...]
    error_ratio_ahead: tuple[float, ...]
    #: Of the residuals. Far above 3, the record moves by kicks.
    kurtosis: float
    #: The median size of the nonlinear residuals over that of the linear ones.
    median_ratio: float
    #: The correlation of the residuals' sizes one step apart, and with the model's slope.
    clustering: float
    error_follows_slope: float


@dataclass(frozen=True)
class Lyapunov:
    """The largest exponent of the fitted model, for each step."""

    exponent: float
    per_cycle: float
    #: Of the first fit, at each step of `Forecast.error_by_step`.
    by_step: tuple[float, ...]
    #: The standard deviation of the logarithm of the model's slope.
    slope_spread: float
    #: The mean exponent and standard deviation of the model's own orbits, free of noise.
    skeleton_exponent: float
    skeleton_size: float


@dataclass(frozen=True)
class Sampling:
    """What the best forecast was made from: `lags` means, each of `step` samples."""

    step: int
    lags: int
    #: The channel in which the nonlinear forecast gains most.
    channel: int


class _View:
    """A record as states of `lags` running means, each over `step` samples, and its best forecast.

    The first 2 × `angles` channels are cosines and sines.
    """

    def __init__(self, series: Floats, step: int, angles: int = 0) -> None:
        self.step, self.angles, self.channels = step, angles, series.shape[1]
        means = running_mean(series, step)
        # Circles must keep their centre and shape.
        self.series = means / np.sqrt((means**2).mean()) if angles else standardised(means)
        self.lags = max(4, _LAGS // self.channels)
        steps = len(self.series) // step
        memory = max(self.lags, min(_LINEAR_LAGS // self.channels, steps // 12))
        usable = np.arange(memory - 1, steps - _AHEAD[-1])
        if len(usable) > _MOST_STEPS:
            usable = np.concatenate([run[: _MOST_STEPS // 8] for run in np.array_split(usable, 8)])
        # Means that start between the steps are further samples of the same dynamics.
        self.phases = int(np.clip(round(_WANTED_ROWS / len(usable)), 1, min(step, 8)))
        self.times = staggered(usable, step, self.phases)
        past = self.series[self.times[:, None] - step * np.arange(memory)]
        self.past = past.reshape(len(self.times), -1)
        self.states = np.ascontiguousarray(self.past[:, : self.lags * self.channels])
        self.targets = self.series[self.times + step]
        self.linear_error = self.linear(self.targets)
        self.sharpness = 1.0
        self.best = nonlinear_forecast(
            self.states, self.targets, self.fading(0.75), sharpness=1.0, size=80
        )

    def linear(self, targets: Floats) -> float:
        return min(typical_error(linear_residuals(s, targets)) for s in (self.states, self.past))

    def fading(self, rate: float) -> Floats:
        """A metric in which each step back counts `rate` times as much."""
        return np.diag(np.repeat(rate ** np.arange(self.lags), self.channels))

    def attempt(self, metric: Floats, sharpness: float, size: int = 120) -> None:
        trial = nonlinear_forecast(
            self.states, self.targets, metric, sharpness=sharpness, size=size
        )
        if trial.error < self.best.error:
            self.best, self.sharpness = trial, sharpness

    @property
    def error_ratio(self) -> float:
        return self.best.error / self.linear_error

    def exponent(self) -> float:
        forecasts = self.targets - self.best.residuals
        gradients = along_circles(self.best.gradients, forecasts, self.targets, self.angles)
        return float(tangent_growth(gradients.reshape(-1, self.phases, *gradients.shape[1:])))


def measure_forecast(
    series: Floats, exact: Floats, cycle: float, slow_cycle: float
) -> tuple[Sampling, Forecast, Lyapunov]:
    """Forecast a standardised record at several steps, and refine the best."""
    views = _views(series, exact, cycle, slow_cycle)
    errors, ratios, exponents = zip(
        *((view.best.error, view.error_ratio, view.exponent()) for view in views), strict=True
    )
    finest, *candidates = views
    # A map that lingers or switches looks slow, but only single steps show its rule.
    if finest.linear_error > _ROUGH and finest.step < candidates[0].step:
        candidates.insert(0, _View(series, finest.step))
    view, channel = _best_view(series, candidates)
    forecast, lyapunov = _refined(view, cycle, (120, 160))
    ahead, ratios_ahead = _further_ahead(view)
    forecast = replace(
        forecast,
        error_by_step=errors,
        error_ratio_by_step=ratios,
        error_ahead=ahead,
        error_ratio_ahead=ratios_ahead,
    )
    return Sampling(view.step, view.lags, channel), forecast, replace(lyapunov, by_step=exponents)


def measure_one_step(series: Floats, cycle: float) -> tuple[Sampling, Forecast, Lyapunov]:
    """The same of one channel, at a third of the cost: one step, and no figures for any other."""
    view = _View(series, max(1, round(_middle_step(len(series), cycle))))
    return Sampling(view.step, view.lags, 0), *_refined(view, cycle, (100,))


def _refined(view: _View, cycle: float, sizes: tuple[int, ...]) -> tuple[Forecast, Lyapunov]:
    """After a further fit of each of these sizes, in the metric that the best one has learnt."""
    first_error = view.best.error
    for size in sizes:
        view.attempt(view.best.learnt_metric(), max(1.5, view.sharpness), size)
    residuals = view.best.residuals
    # The linear forecast may look far back, so the nonlinear one gets that help too.
    helped = linear_residuals(np.hstack([view.past, view.targets - residuals]), view.targets)
    error = min(view.best.error, typical_error(helped))
    latest = view.states[:, : 2 * view.channels]
    recent = nonlinear_forecast(
        latest, view.targets, np.eye(latest.shape[1]), sharpness=1.0, size=60
    )
    spread = _spread(view.targets) if view.angles else 1.0
    sizes = np.abs(residuals).sum(axis=1)
    linear_sizes = np.abs(linear_residuals(view.states, view.targets)).sum(axis=1)
    slopes = np.log((view.best.gradients**2).sum(axis=(1, 2)) + 1e-12) / 2
    forecast = Forecast(
        as_angle=view.angles > 0,
        step_in_cycles=view.step / cycle,
        error=error / spread,
        linear_error=view.linear_error / spread,
        error_ratio=error / view.linear_error,
        memory_ratio=error / recent.error,
        refinement_ratio=error / first_error,
        error_by_step=(),
        error_ratio_by_step=(),
        error_ahead=(),
        error_ratio_ahead=(),
        kurtosis=kurtosis(residuals),
        median_ratio=float(np.median(sizes) / (np.median(linear_sizes) + 1e-12)),
        clustering=correlation(sizes[view.phases :], sizes[: -view.phases]),
        error_follows_slope=correlation(sizes, slopes),
    )
    exponent = view.exponent()
    per_cycle = exponent * cycle / view.step
    return forecast, Lyapunov(exponent, per_cycle, (), float(slopes.std()), *_skeleton(view))


def _longest_step(n: int) -> int:
    return max(1, n // _FEWEST_STEPS)


def _middle_step(n: int, cycle: float) -> float:
    return min(cycle / _STEPS_PER_CYCLE, _longest_step(n))


def _views(series: Floats, exact: Floats, cycle: float, slow_cycle: float) -> list[_View]:
    """One for each step of `Forecast.error_by_step`. Steps that round alike share a view."""
    longest, middle = _longest_step(len(series)), _middle_step(len(series), cycle)
    slow = np.clip(slow_cycle / _STEPS_PER_CYCLE, 2 * middle, 8 * middle)
    wanted = (middle / 4, middle / 2, middle, 2 * middle, max(2, slow))
    finest, *steps = (int(np.clip(round(step), 1, longest)) for step in wanted)
    made = {step: _View(series, step) for step in set(steps)}
    # At the finest step all that is left to forecast is smaller than the dither.
    fine = _View(exact, finest) if cycle > 2 * _STEPS_PER_CYCLE else made[steps[0]]
    return [fine, *(made[step] for step in steps)]


def _best_view(series: Floats, views: list[_View]) -> tuple[_View, int]:
    view, plain = min(views, key=lambda view: view.error_ratio), views[0]
    # Strong chaos forgets fast, and needs the detail of the last few steps.
    view.attempt(view.fading(0.45), 2.0)

    linear = linear_residuals(view.states, view.targets)
    channel = int(np.argmin(view.best.residuals.std(axis=0) / (linear.std(axis=0) + 1e-12)))

    circled, angles = on_circle(series)
    if angles and plain.best.error > 0.1 and (plain.step == 1 or _jumps(series)):
        wrapped = _View(circled, plain.step, angles)
        wrapped.attempt(wrapped.fading(0.45), 2.0)
        spread = _spread(wrapped.targets)
        if wrapped.best.error < 0.98 * plain.best.error * spread:
            # Bending a channel must not pass for nonlinear dynamics.
            wrapped.linear_error = min(wrapped.linear_error, plain.linear_error * spread)
            return wrapped, channel
    return view, channel


def _further_ahead(view: _View) -> tuple[tuple[float, ...], tuple[float, ...]]:
    targets = np.hstack([view.series[view.times + k * view.step] for k in _AHEAD])
    fit = nonlinear_forecast(view.states, targets, view.fading(0.8), sharpness=1.5)
    nonlinear, *linear = (
        np.array([typical_error(part) for part in np.hsplit(residuals, len(_AHEAD))])
        for residuals in (
            fit.residuals,
            *(linear_residuals(s, targets) for s in (view.states, view.past)),
        )
    )
    return tuple(nonlinear), tuple(nonlinear / np.min(linear, axis=0))


def _jumps(series: Floats) -> bool:
    """Whether it ever crosses most of its range in one sample, as a wrapped angle does."""
    return bool(np.abs(np.diff(series, axis=0)).max() > 2.5)


def _skeleton(view: _View) -> tuple[float, float]:
    fit, found = view.best, []
    for start in view.states[len(view.states) // 8 :: len(view.states) // 4 + 1]:
        values, gradients = free_run(start, fit.metric, fit.centres, fit.weights, _FREE_STEPS)
        settled = slice(_FREE_STEPS // 6, None)
        found.append((max(-1.0, tangent_growth(gradients[settled])), _spread(values[settled])))
    exponent, size = np.mean(found, axis=0)
    return float(exponent), max(float(size), 0.01)


def _spread(values: Floats) -> float:
    return typical_error(values - values.mean(axis=0))
