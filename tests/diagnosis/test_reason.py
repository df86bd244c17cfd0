import re

import numpy as np
import pandas as pd
import pytest

import chaoskit as ck
from chaoskit.diagnosis import regime
from chaoskit.diagnosis.api import examine
from chaoskit.diagnosis.findings import FINDINGS
from chaoskit.diagnosis.gaps import as_recording
from chaoskit.diagnosis.time_axis import TimeAxis
from tests.classify.series import henon, logistic, noise, tone


@pytest.mark.parametrize("x", [henon(600), tone(600), noise(600).cumsum()])
def test_the_reason_tells_the_weightiest_finding_against_each_rival(x):
    found = examine(x)
    result, verdict = found.diagnosis, found.verdict
    m = verdict.main.measurements
    words = {group: tell(m, TimeAxis().duration) for group, tell in FINDINGS.items()}
    assert len(result.evidence["contributions"]) == 2
    for rival, weights in result.evidence["contributions"].items():
        assert set(weights) == set(words)
        assert words[max(weights, key=weights.get)][1:] in result.reason
        against = result.reason.partition(f"Not {rival}: ")[2].partition(" Not ")[0]
        assert against
        assert words[min(weights, key=weights.get)][1:] not in against
    assert not [text for text in words.values() if re.search(r"\b(nan|inf)\b", text)]


def test_the_doubling_time_of_the_logistic_map_is_one_step_in_its_own_time():
    x = pd.Series(logistic(), index=pd.Index(np.arange(2000) * 0.25, name="t [ms]"))
    words = FINDINGS["lyapunov"](
        examine(x).verdict.main.measurements, as_recording(x).axis.duration
    )
    assert float(re.search(r"double in about (\S+) ms", words)[1]) == pytest.approx(0.25, rel=0.12)


@pytest.mark.parametrize(
    ("index", "words"),
    [
        (pd.RangeIndex(5, 105), "12 samples"),
        (pd.Index(np.arange(100) / 10), "1.2 time units"),
        (pd.Index(np.arange(100) * 2, name="Time (s)"), "24 s"),
        (pd.date_range("2000", periods=100, freq="h", tz="UTC"), "12 hours"),
        (pd.date_range("2000", periods=100, freq="MS"), "365 days"),
        (pd.timedelta_range(0, periods=100, freq="min"), "12 minutes"),
        (pd.Index(np.arange(100.0) ** 2), "12 samples"),
        (pd.Index(-np.arange(100.0)), "12 samples"),
        (pd.Index([f"row {k}" for k in range(100)]), "12 samples"),
    ],
)
def test_time_is_taken_from_an_even_index(index, words):
    assert as_recording(pd.Series(0.0, index=index)).axis.duration(12) == words


def test_doubt_is_undecided_and_keeps_its_probabilities(monkeypatch):
    shares = {"regular": 0.45, "chaotic": 0.53, "stochastic": 0.02}
    monkeypatch.setattr(regime, "_weigh", lambda *_: (shares, None))
    result = ck.diagnose(henon(400))
    assert (result.label, result.probabilities) == ("undecided", shares)
    assert result.reason.startswith("It may be chaotic (53%) or regular (45%).")


def test_an_unfamiliar_record_is_undecided_and_has_none(monkeypatch):
    monkeypatch.setattr(regime, "_weigh", lambda *_: (None, None))
    result = ck.diagnose(henon(400))
    assert (result.label, result.probabilities) == ("undecided", None)
    assert "unlike any series" in result.reason
