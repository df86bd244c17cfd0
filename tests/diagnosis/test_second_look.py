import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import logit

import chaoskit as ck
from chaoskit.diagnosis import regime, views
from chaoskit.diagnosis.api import examine
from chaoskit.diagnosis.findings import FINDINGS
from chaoskit.diagnosis.reason import VIEWED
from chaoskit.diagnosis.second_look import look_again, pooled_odds
from chaoskit.series.averages import correlation, standardised
from tests.classify.series import ar, flow, henon, noise, noisy, tone

EVEN = {"regular": 0.1, "chaotic": 0.5, "stochastic": 0.4}


def newton_without_roots(n=2000):
    """For x² + 1. It doubles the angle of x = cot θ, so its exponent is ln 2."""
    x = [0.3]
    while len(x) < n:
        x.append((x[-1] - 1 / x[-1]) / 2)
    return np.array(x)


def test_ripples_keep_the_quick_swings_and_drop_the_slow_course():
    quick, slow = tone(period=11.3), tone(period=700)
    found = views.ripples(standardised(quick + 10 * slow))
    # A first-order filter with its corner near the quick frequency shifts that by about 45°.
    assert 0.6 < correlation(found, quick) < 0.85
    assert abs(correlation(found, slow)) < 0.05


def test_ranks_undo_any_monotonic_sensor():
    x = noise()
    assert np.array_equal(views.ranks(np.exp(5 * x)), views.ranks(x))
    assert correlation(views.ranks(x), x) > 0.998


@pytest.mark.parametrize(("period", "lag"), [(5, 5), (23.4, 23), (61.7, 62)])
def test_the_period_is_that_of_the_whole_pattern_and_none_of_it_is_left(period, lag):
    x = standardised(tone(period=period / 2) + 0.1 * tone(period=period))
    assert views.repeat_period(x) == lag
    assert views.unrepeated(x).std() < 1e-6


def test_chaos_under_a_strong_cycle_is_what_does_not_repeat():
    faint = henon()
    left = views.unrepeated(standardised(np.tile([3.0, -1, 7, 0, 2], 400) + faint / 100))
    assert correlation(left, (faint[5:] - faint[:-5])[1:]) > 0.99


def test_the_views_weigh_as_much_as_the_record_and_the_clearest_counts_most():
    assert pooled_odds(0.8, [0.8] * 4) == pytest.approx(logit(0.8))
    assert pooled_odds(0.2, [0.8] * 3) == pytest.approx(0)
    assert pooled_odds(0.5, [0.99, 0.01]) > 1


@pytest.mark.parametrize("x", [noisy(tone(600), 0.1), ar([0.9], 600), noise(600) ** 3])
def test_no_view_makes_chaos_of_a_cycle_or_of_noise(x):
    look = look_again(standardised(x), EVEN)
    assert look.by_view.keys() == VIEWED.keys()
    assert max(look.by_view.values()) < 0.5
    shares = look.probabilities
    assert sum(shares.values()) == pytest.approx(1)
    assert shares["chaotic"] < 0.3
    assert shares["stochastic"] / shares["regular"] == pytest.approx(4, rel=0.03)


@pytest.mark.parametrize(("n", "chaos"), [(2000, 0.01), (2000, 0.99), (6000, 0.05), (6000, 0.95)])
def test_a_sure_verdict_gets_no_second_look(n, chaos):
    assert look_again(henon(n), {"regular": 0, "chaotic": chaos, "stochastic": 1 - chaos}) is None


def test_chaos_with_a_pole_shows_in_its_ranks_and_the_reason_says_so():
    x = pd.Series(newton_without_roots(), index=pd.Index(np.arange(2000) / 4, name="t [ms]"))
    found = examine(x)
    result, look = found.diagnosis, found.verdict.main.second_look
    assert result.label == "chaotic"
    told = json.loads(json.dumps(result.evidence))["second_look"]
    assert told["as_recorded"] < 0.5 < told["views"]["ranks"] == max(told["views"].values())
    weightiest = FINDINGS[max(told["contributions"], key=told["contributions"].get)]
    assert weightiest(look.clearest.measured, found.recording.axis.duration)[1:] in result.reason
    assert result.reason.startswith(f"As recorded, it gives chaos only {told['as_recorded']:.0%}.")
    assert VIEWED["ranks"] in result.reason


def test_a_second_look_is_the_same_in_any_units():
    x = newton_without_roots(1000)
    first, other = (ck.diagnose(y).evidence["second_look"]["views"] for y in (x, 7 - 1e3 * x))
    assert other == pytest.approx(first, abs=0.002)


def test_chaos_on_a_far_larger_wander_shows_in_its_ripples():
    slow = standardised(np.convolve(noise(2600), np.hanning(601), "valid"))
    look = look_again(standardised(standardised(flow("lorenz")[:, 0]) / 30 + slow), EVEN)
    assert look.by_view["ripples"] > 0.9
    assert look.probabilities["chaotic"] > 0.8


def test_a_view_of_a_long_record_is_averaged_down_and_still_tells_its_time():
    view = next(views.measure_views(standardised(noisy(tone(20_000, 400), 0.05))))
    assert view.block == 10
    assert view.block * view.measured.peaks.period == pytest.approx(400, rel=0.01)


def test_the_reason_owns_up_to_a_first_look_that_the_views_overruled(monkeypatch):
    def overruled(channel, first):
        return replace(look_again(channel, first | {"chaotic": 0.1}), as_recorded=0.6)

    monkeypatch.setattr(regime, "look_again", overruled)
    result = ck.diagnose(noise(400))
    assert result.label == "stochastic"
    assert "As recorded, it gives chaos 60%, but other views of it give" in result.reason
