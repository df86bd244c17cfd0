import numpy as np
import pandas as pd
import pytest

import chaoskit as ck
from chaoskit.diagnosis.artefacts import Artefacts, find_artefacts
from tests.classify.series import ar, flow, henon, noise, noisy, tone


def written_twice(x, start, length):
    return np.concatenate([x[: start + length], x[start:]])


def with_values(x, start, values):
    return np.concatenate([x[:start], values, x[start + len(values) :]])


@pytest.mark.parametrize(("start", "length"), [(0, 16), (700, 128), (1900, 100)])
def test_a_buffer_written_twice_is_found_to_the_sample_and_cut_out(start, length):
    whole = ar([0.9])
    x = written_twice(whole, start, length)
    found = find_artefacts(x[:, None])
    assert found == Artefacts([(start + length, start + 2 * length)], [])
    assert np.array_equal(found.removed_from(x[:, None])[:, 0], whole)


def test_a_copy_is_found_in_eight_bits_and_beside_a_coarser_channel():
    x = written_twice(np.round(40 * noise()), 700, 128)
    (copy,) = find_artefacts(np.column_stack([np.sign(x), x])).copies
    assert copy == pytest.approx((828, 956), abs=1)


@pytest.mark.parametrize("start", [0, 700, 1950])
@pytest.mark.parametrize("values", [np.full(50, 0.3), np.full(50, -9), np.linspace(-1, 1, 50)])
def test_a_held_value_or_a_line_is_found_to_the_sample_in_any_channel(start, values):
    x = np.column_stack([noise(2000, 1), 1e4 + 3 * with_values(noise(), start, values)])
    assert find_artefacts(x) == Artefacts([], [(start, start + 50)])


def test_a_line_is_found_among_values_written_to_four_decimals():
    x = np.round(with_values(noise(), 700, np.linspace(-1, 1, 50)), 4)
    assert find_artefacts(x[:, None]).lines == [(700, 750)]


def test_a_line_is_filled_in_step_with_the_record():
    x = with_values(noisy(tone(), 0.01), 700, np.full(50, 2))[:, None]
    assert find_artefacts(x).removed_from(x)[:, 0] == pytest.approx(tone(), abs=0.15)


@pytest.mark.parametrize(
    "x",
    [
        noise(),
        np.sign(noise(20_000)),
        np.round(30 * henon(20_000)),
        np.round(2 * flow("lorenz")[:, 2]),
        np.round(20 * tone(2000, 333.3)),
        np.clip(tone(2000, 83.37), -0.5, 0.5),
        np.exp(100 * tone(2000, 83.37)),
        np.arange(2000) / 83.37 % 1,
    ],
)
def test_rounding_clipping_rests_and_ramps_are_no_artefacts(x):
    assert find_artefacts(x[:, None]) is None


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (
            lambda x: written_twice(written_twice(x, 1500, 128), 500, 128),
            "Samples 628:756, and 1 more stretch(es), repeat earlier ones",
        ),
        (lambda x: with_values(x, 900, np.full(100, x[900])), "Samples 900:1,000 hold one value"),
    ],
)
def test_noise_that_looks_chaotic_by_artefacts_is_undecided_and_they_are_named(spoil, words):
    result = ck.diagnose(spoil(noisy(ar([1.6, -0.8]), 0.05)))
    assert (result.label, result.probabilities) == ("undecided", None)
    assert words in result.reason


def test_marking_a_held_value_as_missing_is_a_remedy():
    x = with_values(noisy(ar([1.6, -0.8]), 0.05), 900, np.full(100, np.nan))
    assert ck.diagnose(pd.Series(x)).label == "stochastic"


def test_chaos_stays_chaos_with_artefacts_in_it():
    x = with_values(written_twice(noisy(henon(600), 0.05), 200, 64), 500, np.zeros(20))
    assert ck.diagnose(x).label == "chaotic"
