"""The figures behind a verdict, as a dictionary that JSON can hold."""

from dataclasses import asdict
from typing import Any

import numpy as np

from chaoskit.diagnosis.blas import one_blas_thread
from chaoskit.diagnosis.clean import Cleaned
from chaoskit.diagnosis.contributions import contributions
from chaoskit.diagnosis.features.measurements import Measurements
from chaoskit.diagnosis.model import ranked, shipped_models
from chaoskit.diagnosis.second_look import SecondLook
from chaoskit.diagnosis.verdict import Verdict
from chaoskit.evaluation.labels import CHAOTIC
from chaoskit.evaluation.surrogate_test import SurrogateTest, surrogate_test
from chaoskit.indicators.prediction_error import PredictionError
from chaoskit.series.averages import block_mean

_SURROGATES, _SURROGATE_POINTS = 19, 1000

#: The entries that are None when a record was too short or too flat to measure.
_MEASURED = (
    "outliers_replaced",
    "trend_degree",
    "spikes_softened",
    "samples_per_cycle",
    "resampling",
    "dim",
    "delay",
    "theiler",
    "recurrence_rate",
    "div",
    "div_slope",
    "forecast",
    "repetition",
    "cycles",
    "surrogate_test",
    "features",
)
#: Those that are None when it has no probabilities.
WEIGHED = ("contributions", "second_look")


@one_blas_thread()
def gather_evidence(verdict: Verdict, n: int) -> dict[str, Any]:
    """Lengths and positions count the record's own samples. docs/classifying.md lists the keys."""
    main, block = verdict.main, verdict.block

    def rows(start: int, stop: int) -> list[int]:
        return [start * block, n if stop == n // block else stop * block]

    evidence = {
        "n": n,
        "rows_used": rows(*main.used),
        "transient": main.transient * block,
        "regimes": [{"rows": rows(a, b), "label": label} for a, b, label in verdict.course],
        **dict.fromkeys(_MEASURED + WEIGHED),
    }
    if (cleaned := main.cleaned) and (m := main.measurements):
        evidence |= {
            "outliers_replaced": cleaned.outliers,
            "trend_degree": cleaned.trend_degree,
            "spikes_softened": cleaned.softened,
            **_recurrence(m, block),
            **_measured(m, block),
            "surrogate_test": asdict(_against_surrogates(cleaned, m)),
            "features": m.features(),
        }
        if shares := verdict.probabilities:
            (first, *rivals), model = ranked(shares), shipped_models().record
            evidence["contributions"] = {
                rival: contributions(model, m.features(), first, rival) for rival in rivals
            }
            evidence["second_look"] = main.second_look and _second_look(main.second_look)
    return _rounded(evidence)


def _second_look(look: SecondLook) -> dict[str, Any]:
    rival = next(label for label in ranked(look.probabilities) if label != CHAOTIC)
    return {
        "as_recorded": look.as_recorded,
        "views": look.by_view,
        "contributions": contributions(
            shipped_models().view, look.clearest.features(), CHAOTIC, rival
        ),
    }


def _against_surrogates(cleaned: Cleaned, m: Measurements) -> SurrogateTest:
    """Whether neighbours forecast the clearest channel better than its IAAFT surrogates."""
    statistic = PredictionError(
        dim=2 if m.forecast.as_angle else 4, neighbours=8, theiler=6, n_jobs=1
    )
    series = block_mean(cleaned.series[:, m.sampling.channel], m.sampling.step)[:_SURROGATE_POINTS]
    return surrogate_test(
        series, indicator=statistic, count=_SURROGATES, alternative="less", random_state=0
    )


def _recurrence(m: Measurements, block: int) -> dict[str, Any]:
    every = m.embedding.stride * block
    return m.embedding.options() | {
        "resampling": {"mean_of": m.sampling.step * block, "every": every},
        "delay": m.embedding.delay * every,
        "theiler": m.embedding.theiler * every,
        "div": m.recurrence.div,
        "div_slope": m.recurrence.div_slope,
    }


def _measured(m: Measurements, block: int) -> dict[str, Any]:
    step, forecast = m.sampling.step * block, m.forecast
    return {
        "samples_per_cycle": m.extent.cycle * block,
        "forecast": {
            "step": step,
            "lags": m.sampling.lags,
            "as_angle": forecast.as_angle,
            "error": forecast.error,
            "linear_error": forecast.linear_error,
            "repeat_error": m.repetition.error,
            "gain": forecast.error_ratio,
            "depth": forecast.memory_ratio,
            "kurtosis": forecast.kurtosis,
            "exponent": m.lyapunov.exponent / step,
        },
        "repetition": {
            "line_share": m.spectrum.line_share,
            "noise_share": m.spectrum.noise_share,
            "lag": m.repeat_lag * block,
            "lag_share": m.repetition.correlation,
            "magnitude_share": m.repetition.magnitude_correlation,
        },
        "cycles": _cycles(m, block),
    }


def _cycles(m: Measurements, block: int) -> dict[str, Any] | None:
    """None without a dominant period."""
    if m.peaks is None or not m.peaks.coherence:
        return None
    return asdict(m.peaks) | {
        "period": m.peaks.period * block,
        "map_gain": m.return_map.error_ratio,
        "map_score": m.return_map.score,
    }


def _rounded(value: Any) -> Any:
    """Plain Python values, to four digits, so that round-off does not show. NaN becomes None."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_rounded(item) for item in value]
    if isinstance(value, float):
        return float(f"{round(value, 9):.4g}") if np.isfinite(value) else None
    return value
