"""The chief figures of each group of features, as a sentence."""

import math
from collections.abc import Callable
from typing import Any

from chaoskit.diagnosis.features.close_returns import SPAN
from chaoskit.diagnosis.features.horizons import HORIZONS
from chaoskit.diagnosis.features.measurements import Glance, Measurements

#: From a number of points of the measured stretch to words.
Duration = Callable[[float], str]

_HORIZON = 3


def _forecast(m: Glance, duration: Duration) -> str:
    ahead, ratio = duration(m.sampling.step), m.forecast.error_ratio
    if ratio > 0.97:
        return f"A nonlinear model forecasts it {ahead} ahead no better than a linear one."
    return (
        f"A nonlinear model forecasts it {ahead} ahead with {ratio:.0%} of a linear model's error, "
        f"which leaves {m.forecast.error:.2g} of its standard deviation."
    )


def _lyapunov(m: Glance, duration: Duration) -> str:
    exponent = m.lyapunov.exponent
    subject = "The largest Lyapunov exponent of a model fitted to it is"
    if abs(exponent) < 0.01:
        return f"{subject} near zero."
    time = duration(math.log(2) * m.sampling.step / abs(exponent))
    if exponent > 0:
        return f"{subject} positive: small differences double in about {time}."
    caveat = " Its noise lowers that exponent." if m.spectrum.noise_share > 0.01 else ""
    return f"{subject} negative: small differences halve in about {time}.{caveat}"


def _neighbours(m: Glance, duration: Duration) -> str:
    found, later = m.neighbours, duration(HORIZONS[_HORIZON] * m.sampling.step)
    return (
        f"Its nearest states lie {found.distance:.2g} standard deviations apart, and "
        f"{math.exp(found.growth[_HORIZON]):.1f} times as far {later} later; they forecast that "
        f"far with {found.error_ratio[_HORIZON]:.0%} of a linear model's error."
    )


def _close_returns(m: Glance, duration: Duration) -> str:
    found = m.close_returns
    return (
        f"After a close return, the distance between two stretches changes by a factor of "
        f"{math.exp(found.growth[1] / 2):.1f} in {duration(SPAN * m.sampling.step)}, and a shift "
        f"in time explains {found.along_flow[1]:.0%} of their difference."
    )


def _linear(m: Glance, duration: Duration) -> str:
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


def _spectrum(m: Glance, duration: Duration) -> str:
    lines = min(m.spectrum.line_share, 1)
    noise = min(m.spectrum.noise_share, 1 - lines)
    return (
        f"Its spectrum has {lines:.0%} of the variance in sharp lines, "
        f"{abs(1 - lines - noise):.0%} in a continuum and {noise:.0%} in a white floor, "
        f"{10 * m.spectrum.dynamic_range:.0f} dB below the top."
    )


def _repetition(m: Glance, duration: Duration) -> str:
    found, magnitude = m.repetition.correlation, m.repetition.magnitude_correlation
    if found > 0.75:
        return (
            f"Its best distant repeat, {duration(m.repeat_lag)} on, has a correlation of "
            f"{found:.3f} and {m.repetition.error_ratio:.1f} times the nonlinear forecast's error."
        )
    best = f"reaches only {found:.2f}" if found else "has no clear peak"
    but = f", though that of its magnitude reaches {magnitude:.2f}" if magnitude > 0.75 else ""
    return f"At long lags its autocorrelation {best}{but}."


def _peaks(m: Glance, duration: Duration) -> str:
    if (found := m.peaks) is None:
        return "It has no train of peaks."
    return (
        f"Its peaks come about every {duration(found.period)}, the interval changing by "
        f"{found.jitter:.0%} from one to the next, and their heights vary by "
        f"{found.unevenness:.0%} of the swing."
    )


def _return_map(m: Glance, duration: Duration) -> str:
    if math.isnan(m.return_map.error):
        return "It has too few peaks for a return map."
    if (ratio := m.return_map.error_ratio) > 0.97:
        return "A return map forecasts its next peak no better than a straight line does."
    return f"A return map forecasts its next peak with {ratio:.0%} of a straight line's error."


def _events(m: Glance, duration: Duration) -> str:
    found = m.events
    if math.isnan(found.next_error[0]):
        return f"Only {found.count[0]:.0f} of its maxima stand clear of its noise."
    return (
        f"The waits between its prominent maxima vary by {found.wait_spread[0]:.0%}, and like "
        "maxima forecast the next one's height, trough or wait with, at best, "
        f"{found.error_ratio[0]:.0%} of a straight line's error."
    )


def _octaves(m: Glance, duration: Duration) -> str:
    found = m.octaves
    return (
        f"Its octaves keep in phase with a coherence of up to {max(found.locking):.2f}, and their "
        f"envelopes correlate by up to {max(found.together):.2f}."
    )


def _section(m: Glance, duration: Duration) -> str:
    if math.isnan((found := m.section).cycles):
        return "It has too few cycles to compare their shapes."
    return (
        f"Its cycles differ in shape by {found.over_noise[0] ** 0.5:.1f} times what its white "
        "noise would give, and a return map forecasts the next shape with "
        f"{found.error_ratio:.0%} of a linear filter's error."
    )


def _successive(m: Glance, duration: Duration) -> str:
    _, forward, _, between = m.successive.error_ratio
    return (
        f"Taken as a map with a step of {duration(1)}, its last three values give the next with "
        f"{forward:.0%} of a linear model's error, and two on either side with {between:.0%}."
    )


def _waveform(m: Glance, duration: Duration) -> str:
    found = m.waveform
    return (
        f"Its kurtosis is {found.kurtosis:.1f}, its envelope varies by {found.envelope_spread:.0%} "
        f"and its time-reversal asymmetry is {max(found.time_asymmetry):.2f}, where Gaussian "
        "noise has 3, 52% and 0."
    )


def _noise(m: Glance, duration: Duration) -> str:
    return (
        f"The nonlinear forecast's error is {m.noise.forecast_error:.1f} times what its white "
        f"noise alone would give, and its best distant repeat's {m.noise.repeat_error:.1f} times."
    )


#: For each group of features, the sentence that gives its chief figures.
FINDINGS: dict[str, Callable[[Any, Duration], str]] = {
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
