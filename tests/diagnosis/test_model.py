import io
from dataclasses import asdict
from importlib.resources import files

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chaoskit as ck
from chaoskit.diagnosis.api import examine
from chaoskit.diagnosis.contributions import contributions, swap_gains
from chaoskit.diagnosis.model import FORMAT, Models, shipped_models
from chaoskit.diagnosis.views import measure_views
from tests.classify.series import henon, noise


def features_of(x):
    return examine(x).verdict.main.measurements.features()


def test_the_shipped_model_is_small_and_reads_exactly_the_features_measured():
    assert len(files("chaoskit.diagnosis").joinpath("model.npz").read_bytes()) < 2_000_000
    assert shipped_models().record.names.tolist() == list(features_of(henon(300)))
    assert shipped_models().view.names.tolist() == list(next(measure_views(henon(300))).features())


def test_the_models_are_read_back_as_they_were():
    stream, models = io.BytesIO(), shipped_models()
    models.save(stream)
    stream.seek(0)
    np.testing.assert_equal(asdict(Models.load(stream)), asdict(models))


@pytest.mark.parametrize(
    ("change", "error"),
    [
        ({"format": 1}, ck.InputError),
        ({"format": FORMAT, "record.names": np.array([print], object)}, ValueError),
    ],
)
def test_another_format_or_a_pickled_array_is_refused(change, error):
    stream = io.BytesIO()
    np.savez(stream, **change)
    stream.seek(0)
    with pytest.raises(error, match=r"format 1,|allow_pickle"):
        Models.load(stream)


@settings(max_examples=10)
@given(st.integers(0, 2**32))
def test_the_trees_vote_as_a_plain_walk_down_each_does(seed):
    model = shipped_models().record
    scores = np.random.default_rng(seed).normal(size=(3, len(model.names)))

    def leaf(row, node):
        low, high = model.children[node]
        if low == node:
            return float(model.values[node])
        return leaf(row, high if row[model.tested[node]] > model.thresholds[node] else low)

    plain = [[sum(leaf(row, root) for root in roots) for roots in model.roots.T] for row in scores]
    assert model.votes(scores)[1] == pytest.approx(np.array(plain))


@settings(max_examples=5)
@given(st.integers(0, 2**32), st.integers(1, 6))
def test_the_gain_from_a_swap_is_that_of_asking_the_model_again(seed, count):
    model, rng = shipped_models().record, np.random.default_rng(seed)
    takers, givers = rng.normal(size=(2, 3, len(model.names)))
    groups = rng.integers(count, size=len(model.names))
    plain = [
        (model.log_odds(np.where(groups == k, givers, takers)) - model.log_odds(takers)).mean(
            axis=0
        )
        for k in range(count)
    ]
    found = swap_gains(model, takers, givers, groups, [2, 0])
    assert found == pytest.approx(np.array(plain)[:, [2, 0]], abs=1e-4)


def test_features_that_no_series_has_together_get_no_probabilities():
    features, probabilities_of = features_of(henon(500)), shipped_models().record.probabilities
    assert sum(probabilities_of(features).values()) == pytest.approx(1)
    assert (
        probabilities_of({name: (-1e6) ** (k % 2 + 1) for k, name in enumerate(features)}) is None
    )


def test_a_finding_of_chaos_planted_in_noise_gets_the_credit():
    plain, chaos = features_of(noise()), features_of(henon())
    planted = plain | {name: value for name, value in chaos.items() if name.startswith("forecast")}
    before, after = (
        contributions(shipped_models().record, f, "chaotic", "stochastic") for f in (plain, planted)
    )
    assert max(after, key=after.get) == "forecast"
    assert after["forecast"] > max(before["forecast"], 0) + 1
