import dataclasses
import json

import numpy as np
import pandas as pd
import pytest

import chaoskit as ck
from chaoskit.diagnosis import regime
from tests.classify.series import ar, flow, henon, iterate, logistic, noise, noisy, tone

T = np.linspace(0, 1, 2000)
GOLDEN = (5**0.5 - 1) / 2


def label(x):
    return ck.DynamicsClassifier().predict([x])[0]


def standard_map_angle(K):
    theta, p, angles = 1.0, 2.0, []
    for _ in range(2000):
        p += K * np.sin(theta)
        theta = (theta + p) % (2 * np.pi)
        angles.append(theta)
    return np.array(angles)


def sine_map():
    rng = np.random.default_rng(0)
    return iterate(lambda x, _, t: 2.4 * np.sin(x) + (rng.random() < 0.01) * rng.uniform(-2, 2))


def threshold_ar():
    shocks = noise(2200)
    return iterate(lambda x, _, t: (1 + 0.5 * x if x < 0 else -1 - 0.6 * x) + shocks[t])


def random_pulses():
    times = np.cumsum(12 + 18 * np.random.default_rng(0).exponential(size=70))
    return np.exp(-(((np.arange(2000)[:, None] - times) / 2) ** 2)).sum(axis=1)


def gopy():
    return iterate(lambda x, _, t: 3 * np.tanh(x) * np.cos(2 * np.pi * GOLDEN * t))


KNOWN = {
    "logistic": (logistic, "chaotic"),
    "two-band logistic": (lambda: logistic(3.65), "chaotic"),
    "henon": (henon, "chaotic"),
    "lorenz": (lambda: flow("lorenz")[:, 0], "chaotic"),
    "phase-coherent rossler": (lambda: flow("rossler")[:, 0], "chaotic"),
    "standard map, K=3": (lambda: standard_map_angle(3), "chaotic"),
    "standard map, K=0.3": (lambda: standard_map_angle(0.3), "regular"),
    "period 4": (lambda: logistic(3.5), "regular"),
    "period-3 window": (lambda: logistic(3.835), "regular"),
    "three tones": (lambda: tone() + tone(period=7.1) + tone(period=41), "regular"),
    "square wave": (lambda: np.sign(tone(period=31.7)), "regular"),
    "chirp": (lambda: np.sin(2 * np.pi * 150 * T * (1 + T / 10)), "regular"),
    "strange non-chaotic": (gopy, "regular"),
    "white": (noise, "stochastic"),
    "red": (lambda: ar([0.95]), "stochastic"),
    "resonance": (lambda: ar([1.8, -0.95]), "stochastic"),
    "cubed resonance": (lambda: ar([1.8, -0.95]) ** 3, "stochastic"),
    "random walk": (lambda: noise().cumsum(), "stochastic"),
    "noise-driven sine map": (sine_map, "stochastic"),
    "threshold AR": (threshold_ar, "stochastic"),
    "diffusing phase": (lambda: np.sin(np.cumsum(0.4 + 0.2 * noise())), "stochastic"),
    "random pulses": (random_pulses, "stochastic"),
}


@pytest.mark.parametrize("share", [0, 0.15])
@pytest.mark.parametrize("name", KNOWN)
def test_known_series(name, share):
    make, truth = KNOWN[name]
    assert label(noisy(make(), share)) == truth


def with_glitches(x):
    x = x.copy()
    x[np.random.default_rng(0).choice(len(x), 15)] += 20
    return x


FLAWS = {
    "drift": lambda x: x + 8 * T**2,
    "glitches": with_glitches,
    "three bits": lambda x: np.round(2 * x),
    "transient": lambda x: x + 12 * np.exp(-60 * T),
    "held flat": lambda x: np.where((T > 0.4) & (T < 0.6), 0, x),
}


@pytest.mark.parametrize("flaw", FLAWS)
@pytest.mark.parametrize("name", ["henon", "three tones", "white"])
def test_flaws_of_a_recording_leave_the_verdict(name, flaw):
    make, truth = KNOWN[name]
    x = make()
    assert label(FLAWS[flaw](x / x.std())) == truth


def test_what_was_done_is_reported():
    assert ck.diagnose(FLAWS["drift"](henon())).evidence["trend_degree"] >= 2
    assert ck.diagnose(with_glitches(henon())).evidence["outliers_replaced"] == 15
    settling = ck.diagnose(FLAWS["transient"](henon()))
    assert 60 < settling.evidence["rows_used"][0] < 400
    assert ck.diagnose(henon()).evidence["rows_used"] == [0, 2000]


def test_digitised_noise_on_a_drift_is_no_chaos():
    assert label(np.round(0.25 * noise() + 3 * np.sin(4 * T))) in ("stochastic", "undecided")


def test_a_digitisers_last_bits_are_not_called_chaotic():
    result = ck.diagnose(np.round(3 * logistic()))
    assert (result.label, result.probabilities) == ("undecided", None)
    assert "digitiser" in result.reason


@pytest.mark.parametrize("n", [400, 65_000, 400_000])
def test_from_3_to_3000_samples_a_cycle(n):
    result = ck.diagnose(noisy(flow("lorenz", n)[:, 0], 0.02))
    assert result.label == "chaotic"
    assert result.evidence["rows_used"] == [0, n]
    # A loop of the flow takes about 0.75 of its 100 time units.
    assert 0.5 < result.evidence["samples_per_cycle"] / (0.0075 * n) < 4


def test_channels_are_judged_together():
    assert label(noisy(flow("lorenz"), 0.1) * [1, 1e6, 1e-6]) == "chaotic"
    assert label(np.column_stack([noise(), henon(), np.ones(2000)])) == "chaotic"
    assert label(np.column_stack([tone(period=p) for p in (9, 17.3, 9, 17.3, 23.1)])) == "regular"
    assert label(noise(12_000).reshape(2000, 6)) == "stochastic"


@pytest.mark.parametrize("make", [henon, noise, lambda: noisy(tone(), 0.2)])
def test_units_offset_and_sign_change_nothing(make):
    x = make()
    expected = ck.diagnose(x)
    assert ck.diagnose(pd.Series(x)) == expected
    assert ck.diagnose(-1e-200 * x) == ck.diagnose(1e200 * x) == expected
    shifted = ck.diagnose(x / 100 + 1e7)
    assert shifted.label == expected.label
    assert shifted.evidence["forecast"] == pytest.approx(expected.evidence["forecast"], rel=0.01)


def test_the_exponent_of_clean_chaos_is_near_theory():
    assert ck.diagnose(logistic()).evidence["forecast"]["exponent"] == pytest.approx(
        0.693, abs=0.07
    )
    assert ck.diagnose(henon()).evidence["forecast"]["exponent"] == pytest.approx(0.419, abs=0.05)


def test_a_change_of_regime_is_named():
    result = ck.diagnose(np.r_[logistic(3.5), logistic(4)])
    first, second = result.evidence["regimes"]
    assert (result.label, first["label"], second["label"]) == ("undecided", "regular", "chaotic")
    assert 1800 <= first["rows"][1] <= 2000 <= second["rows"][0] <= 2200
    assert "changes regime" in result.reason
    assert result.probabilities is None


def test_two_parts_with_one_label_are_no_change():
    result = ck.diagnose(np.r_[noise(), 4 * ar([0.5])])
    assert (result.label, result.evidence["regimes"]) == ("stochastic", [])
    assert "regime" not in result.reason


def test_a_slow_spiral_away_from_a_fixed_point_is_not_flat():
    near = np.sqrt(72) + 0.15
    x = ck.get_system("lorenz", time_step=0.05).orbits([near, near, 27], 3000)[0, :, 0]
    assert x[:300].std() < 0.1 * x.std()
    result = ck.diagnose(x)
    assert (result.label, result.evidence["regimes"]) == ("chaotic", [])


def test_a_price_that_leaps_as_it_wanders_is_no_step():
    returns = 0.01 * noise()
    returns[1200:1300] += 0.012
    assert label(np.exp(returns.cumsum())) == "stochastic"


def test_chaos_that_turns_to_noise_of_the_same_spectrum_is_a_change():
    regimes = ck.diagnose(np.r_[logistic(), ck.surrogates(logistic(), random_state=0)[0]])
    assert [part["label"] for part in regimes.evidence["regimes"]] == ["chaotic", "stochastic"]


UNDECIDABLE = {
    "one point": [1.0],
    "short": henon(60),
    "flat": np.full(1000, 0.1),
    "ramp": T,
    "lone spike": 1.0 * (np.arange(2000) == 700),
    "step": 1.0 * (T > 0.4),
    "noisy step": noisy(1.0 * (T > 0.4), 0.1),
    "noisy decay": noisy(np.exp(-5 * T), 0.05),
    "three cycles": noisy(np.sin(6 * np.pi * T), 0.1),
    "two square waves": 1.0 * (np.arange(2000) // 400 % 2),
    "a few loops of chaos": flow("lorenz", 40_000)[:2000, 0],
    "dying away": np.exp(-60 * T) * tone(),
}


@pytest.mark.parametrize("name", UNDECIDABLE)
def test_undecided_says_what_is_needed(name):
    result = ck.diagnose(UNDECIDABLE[name])
    assert result.label == "undecided"
    assert "needs about 40 cycles" in result.reason
    assert result.probabilities is None
    json.dumps(result.evidence, allow_nan=False)


def test_evidence_always_has_the_same_keys_and_suits_json():
    result = ck.diagnose(henon())
    assert json.loads(json.dumps(result.evidence, allow_nan=False)) == result.evidence
    assert list(result.evidence) == list(ck.diagnose([1, 2, 3]).evidence)
    assert None not in [result.evidence[k] for k in ("dim", "delay", "theiler", "div", "div_slope")]
    assert result.evidence["surrogate_test"]["p_value"] == 0.05
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.label = "regular"


def test_the_input_is_left_alone_and_gaps_are_refused():
    x = with_glitches(henon())
    before = x.copy()
    ck.diagnose(x)
    assert np.array_equal(x, before)
    x[5] = np.nan
    with pytest.raises(ck.InputError, match="index 5"):
        ck.diagnose(x)


@pytest.fixture
def sure_of_chaos(monkeypatch):
    shares = {"regular": 0.1, "chaotic": 0.9, "stochastic": 0}
    monkeypatch.setattr(regime, "_weigh", lambda *_: (shares, None))


def test_a_few_uneven_beats_are_too_few_for_chaos(sure_of_chaos):
    since = np.arange(2000)[:, None] - np.cumsum(250 + 8 * noise(8)) + 100
    result = ck.diagnose(noisy(np.exp(-((since / 5) ** 2)) @ (1 + noise(8, 1) / 10), 0.02))
    assert (result.label, result.probabilities) == ("undecided", None)
    assert "too few cycles" in result.reason


def test_swings_count_as_cycles_where_a_few_hops_hold_the_variance(sure_of_chaos):
    hops = np.tanh(3 * tone(3000, 600))
    assert ck.diagnose(noisy(hops, 0.05)).label == "undecided"
    result = ck.diagnose(noisy(hops + 0.25 * tone(3000, 50), 0.05))
    assert result.evidence["features"]["extent.cycles"] < 12
    assert result.label == "chaotic"
