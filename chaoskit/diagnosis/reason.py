"""A verdict in words: the measurements that weighed most, and what was done to the record."""

import math
from collections.abc import Callable

from chaoskit.diagnosis.features.close_returns import SPAN
from chaoskit.diagnosis.features.horizons import HORIZONS
from chaoskit.diagnosis.features.measurements import Measurements
from chaoskit.diagnosis.model import ranked
from chaoskit.diagnosis.regime import Obstacle
from chaoskit.diagnosis.time_axis import TimeAxis
from chaoskit.diagnosis.verdict import Verdict
from chaoskit.evaluation.labels import UNDECIDED

#: From a number of points of the measured stretch to words.
Duration = Callable[[float], str]
#: For each rival of the likeliest label, the log-odds from each group of features, highest first.
Contributions = dict[str, dict[str, float]]

_NEEDED = "A verdict needs about 40 cycles of steady motion, and at least 500 points."
_HORIZON = 3


def reason_for(verdict: Verdict, weights: Contributions, axis: TimeAxis, n: int) -> str:
    """For a record of n samples."""
    main, block = verdict.main, verdict.block
    course = ", ".join(f"{label} in {a * block:,}:{b * block:,}" for a, b, label in verdict.course)
    change = f"The record changes regime: by sample, it is {course}."
    shares, m = verdict.probabilities, main.measurements
    if shares is None or m is None:
        return _obstacle(verdict, change, axis)

    def duration(points: float) -> str:
        return axis.duration(points * block)

    def findings(opening: str, groups: list[str]) -> list[str]:
        words = " ".join(FINDINGS[group](m, duration) for group in groups)
        return [f"{opening}: {words[0].lower()}{words[1:]}"] if words else []

    first, second, third = ranked(shares)
    told = _weightiest(weights[second], 2, [])
    if verdict.label == UNDECIDED:
        notes = [
            f"It may be {first} ({shares[first]:.0%}) or {second} ({shares[second]:.0%}).",
            *findings(f"For {first}", told[:1]),
            *findings(f"For {second}", [g for g, w in weights[second].items() if w < 0][-1:]),
            "A longer or cleaner record may settle it.",
        ]
    else:
        notes = findings(f"Not {second}", told)
        notes += findings(f"Not {third}", _weightiest(weights[third], 1, told))
    if verdict.course:
        notes.append(f"{change} The verdict is that of its main part.")
    elif (main.used[0] - main.transient, main.used[1]) != (0, n // block):
        notes.append(f"Samples {main.used[0] * block:,}:{main.used[1] * block:,} were measured.")
    if main.transient:
        notes.append(f"A transient of {duration(main.transient)} was left out at the start.")
    if main.cleaned and main.cleaned.outliers:
        notes.append(f"{main.cleaned.outliers:,} lone outlier(s) were passed over.")
    if main.cleaned and main.cleaned.trend_degree:
        notes.append("A slow drift was removed first.")
    return " ".join(notes)


def _weightiest(weights: dict[str, float], count: int, told: list[str]) -> list[str]:
    """Up to `count` groups of features that are not told yet, and weigh enough to be."""
    most = max(weights.values())
    heavy = [group for group, weight in weights.items() if weight >= min(most, most / 4)]
    return [group for group in heavy if group not in told][:count]


def _obstacle(verdict: Verdict, change: str, axis: TimeAxis) -> str:
    main = verdict.main
    match verdict.objection or main.obstacle:
        case Obstacle.SHORT:
            found = f"It has only {main.length} point(s)."
        case Obstacle.FLAT:
            found = "It is flat, but for any trend or lone spikes."
        case Obstacle.FEW_CYCLES:
            found = "It holds too few cycles, over which a cycle, chaos and noise all look alike."
        case Obstacle.STEP:
            found = "It is a step from one level to another, not a lasting motion."
        case Obstacle.CURVE:
            found = "It is one slow curve with a little noise on it, not a lasting motion."
        case Obstacle.DIES_AWAY:
            after = axis.duration(verdict.course[-1][0] * verdict.block)
            found = f"It dies away: after about {after} it has under a tenth of its size."
        case Obstacle.COARSE:
            return (
                "It has nonlinear structure, but moves by only a step or two of its digitiser, "
                "which can make such structure. Record it with more gain."
            )
        case Obstacle.CHANGES:
            return f"{change} No one label fits. Judge each part by itself."
        case _:
            found = "It is unlike any series that the model was fitted to, so look at its plot."
    return f"{found} {_NEEDED}"


def _forecast(m: Measurements, duration: Duration) -> str:
    ahead, ratio = duration(m.sampling.step), m.forecast.error_ratio
    if ratio > 0.97:
        return f"A nonlinear model forecasts it {ahead} ahead no better than a linear one."
    return (
        f"A nonlinear model forecasts it {ahead} ahead with {ratio:.0%} of a linear model's error, "
        f"which leaves {m.forecast.error:.2g} of its standard deviation."
    )


def _lyapunov(m: Measurements, duration: Duration) -> str:
    exponent = m.lyapunov.exponent
    subject = "The largest Lyapunov exponent of a model fitted to it is"
    if abs(exponent) < 0.01:
        return f"{subject} near zero."
    time = duration(math.log(2) * m.sampling.step / abs(exponent))
    if exponent > 0:
        return f"{subject} positive: small differences double in about {time}."
    caveat = " Its noise lowers that exponent." if m.spectrum.noise_share > 0.01 else ""
    return f"{subject} negative: small differences halve in about {time}.{caveat}"


def _neighbours(m: Measurements, duration: Duration) -> str:
    found, later = m.neighbours, duration(HORIZONS[_HORIZON] * m.sampling.step)
    return (
        f"Its nearest states lie {found.distance:.2g} standard deviations apart, and "
        f"{math.exp(found.growth[_HORIZON]):.1f} times as far {later} later; they forecast that "
        f"far with {found.error_ratio[_HORIZON]:.0%} of a linear model's error."
    )


def _close_returns(m: Measurements, duration: Duration) -> str:
    found = m.close_returns
    return (
        f"After a close return, the distance between two stretches changes by a factor of "
        f"{math.exp(found.growth[1] / 2):.1f} in {duration(SPAN * m.sampling.step)}, and a shift "
        f"in time explains {found.along_flow[1]:.0%} of their difference."
    )


def _linear(m: Measurements, duration: Duration) -> str:
    near, far, step = m.linear.error[0], m.linear.error[_HORIZON], m.sampling.step
    return (
        f"A long linear filter misses by {near:.2g} standard deviations {duration(step)} ahead, "
        f"and by {far:.2g} at {duration(HORIZONS[_HORIZON] * step)}."
    )


def _recurrence(m: Measurements, duration: Duration) -> str:
    div, length = m.recurrence.div, duration(m.embedding.stride / m.recurrence.div)
    return (
        f"The longest diagonal line of its recurrence plot lasts {length}, "
        f"{1 / div / len(m.embedding.series):.0%} of the plot's side (DIV {div:.2g})."
    )


def _spectrum(m: Measurements, duration: Duration) -> str:
    lines = min(m.spectrum.line_share, 1)
    noise = min(m.spectrum.noise_share, 1 - lines)
    return (
        f"Its spectrum has {lines:.0%} of the variance in sharp lines, "
        f"{abs(1 - lines - noise):.0%} in a continuum and {noise:.0%} in a white floor, "
        f"{10 * m.spectrum.dynamic_range:.0f} dB below the top."
    )


def _repetition(m: Measurements, duration: Duration) -> str:
    found, magnitude = m.repetition.correlation, m.repetition.magnitude_correlation
    if found > 0.75:
        return (
            f"Its best distant repeat, {duration(m.repeat_lag)} on, has a correlation of "
            f"{found:.3f} and {m.repetition.error_ratio:.1f} times the nonlinear forecast's error."
        )
    best = f"reaches only {found:.2f}" if found else "has no clear peak"
    but = f", though that of its magnitude reaches {magnitude:.2f}" if magnitude > 0.75 else ""
    return f"At long lags its autocorrelation {best}{but}."


def _peaks(m: Measurements, duration: Duration) -> str:
    if (found := m.peaks) is None:
        return "It has no train of peaks."
    return (
        f"Its peaks come about every {duration(found.period)}, the interval changing by "
        f"{found.jitter:.0%} from one to the next, and their heights vary by "
        f"{found.unevenness:.0%} of the swing."
    )


def _return_map(m: Measurements, duration: Duration) -> str:
    if math.isnan(m.return_map.error):
        return "It has too few peaks for a return map."
    if (ratio := m.return_map.error_ratio) > 0.97:
        return "A return map forecasts its next peak no better than a straight line does."
    return f"A return map forecasts its next peak with {ratio:.0%} of a straight line's error."


def _events(m: Measurements, duration: Duration) -> str:
    found = m.events
    if math.isnan(found.next_error[0]):
        return f"Only {found.count[0]:.0f} of its maxima stand clear of its noise."
    return (
        f"The waits between its prominent maxima vary by {found.wait_spread[0]:.0%}, and like "
        "maxima forecast the next one's height, trough or wait with, at best, "
        f"{found.error_ratio[0]:.0%} of a straight line's error."
    )


def _octaves(m: Measurements, duration: Duration) -> str:
    found = m.octaves
    return (
        f"Its octaves keep in phase with a coherence of up to {max(found.locking):.2f}, and their "
        f"envelopes correlate by up to {max(found.together):.2f}."
    )


def _section(m: Measurements, duration: Duration) -> str:
    if math.isnan((found := m.section).cycles):
        return "It has too few cycles to compare their shapes."
    return (
        f"Its cycles differ in shape by {found.over_noise[0] ** 0.5:.1f} times what its white "
        "noise would give, and a return map forecasts the next shape with "
        f"{found.error_ratio:.0%} of a linear filter's error."
    )


def _successive(m: Measurements, duration: Duration) -> str:
    _, forward, _, between = m.successive.error_ratio
    return (
        f"Taken as a map with a step of {duration(1)}, its last three values give the next with "
        f"{forward:.0%} of a linear model's error, and two on either side with {between:.0%}."
    )


def _waveform(m: Measurements, duration: Duration) -> str:
    found = m.waveform
    return (
        f"Its kurtosis is {found.kurtosis:.1f}, its envelope varies by {found.envelope_spread:.0%} "
        f"and its time-reversal asymmetry is {max(found.time_asymmetry):.2f}, where Gaussian "
        "noise has 3, 52% and 0."
    )


def _noise(m: Measurements, duration: Duration) -> str:
    return (
        f"The nonlinear forecast's error is {m.noise.forecast_error:.1f} times what its white "
        f"noise alone would give, and its best distant repeat's {m.noise.repeat_error:.1f} times."
    )


#: For each group of features, the sentence that gives its chief figures.
FINDINGS = {
    "noise": _noise,
    "forecast": _forecast,
    "lyapunov": _lyapunov,
    "neighbours": _neighbours,
    "close_returns": _close_returns,
    "linear": _linear,
    "recurrence": _recurrence,
    "spectrum": _spectrum,
    "repetition": _repetition,
    "peaks": _peaks,
    "return_map": _return_map,
    "events": _events,
    "octaves": _octaves,
    "section": _section,
    "successive": _successive,
    "waveform": _waveform,
}
