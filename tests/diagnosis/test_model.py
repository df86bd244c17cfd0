import io
from importlib.resources import files

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chaoskit as ck
from chaoskit.diagnosis.api import examine
from chaoskit.diagnosis.model import FORMAT, Model, contributions, probabilities_of, shipped_model
from tests.classify.series import henon, noise


def features_of(x):
    return examine(x).verdict.main.measurements.features()


def test_the_shipped_model_is_small_and_reads_exactly_the_features_measured():
    assert len(files("chaoskit.diagnosis").joinpath("model.npz").read_bytes()) < 2_000_000
    assert shipped_model().names.tolist() == list(features_of(henon(300)))


@pytest.mark.parametrize(
    ("change", "error"),
    [
        ({"format": 1}, ck.InputError),
        ({"format": FORMAT, "names": np.array([print], object)}, ValueError),
    ],
)
def test_another_format_or_a_pickled_array_is_refused(change, error):
    stream = io.BytesIO()
    np.savez(stream, **vars(shipped_model()) | change)
    stream.seek(0)
    with pytest.raises(error, match=r"format 1,|allow_pickle"):
        Model.load(stream)


@settings(max_examples=10)
@given(st.integers(0, 2**32))
def test_the_trees_vote_as_a_plain_walk_down_each_does(seed):
    model = shipped_model()
    scores = np.random.default_rng(seed).normal(size=(3, len(model.names)))

    def leaf(row, node):
        low, high = model.children[node]
        if low == node:
            return float(model.values[node])
        return leaf(row, high if row[model.tested[node]] > model.thresholds[node] else low)

    plain = [[sum(leaf(row, root) for root in roots) for roots in model.roots.T] for row in scores]
    assert model.votes(scores)[1] == pytest.approx(np.array(plain))


def test_features_that_no_series_has_together_get_no_probabilities():
    features = features_of(henon(500))
    assert sum(probabilities_of(features).values()) == pytest.approx(1)
    assert (
        probabilities_of({name: (-1e6) ** (k % 2 + 1) for k, name in enumerate(features)}) is None
    )


def test_a_finding_of_chaos_planted_in_noise_gets_the_credit():
    plain, chaos = features_of(noise()), features_of(henon())
    planted = plain | {name: value for name, value in chaos.items() if name.startswith("forecast")}
    before, after = (contributions(f, "chaotic", "stochastic") for f in (plain, planted))
    assert max(after, key=after.get) == "forecast"
    assert after["forecast"] > max(before["forecast"], 0) + 1
