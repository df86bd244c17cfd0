import numpy as np
import pytest

import chaoskit as ck
from chaoskit.diagnosis.copies import copied_stretches
from tests.classify.series import ar, flow, henon, noise, noisy


def written_twice(x, start, length):
    return np.concatenate([x[: start + length], x[start:]])


@pytest.mark.parametrize(("start", "length"), [(0, 16), (700, 128), (1900, 100)])
def test_a_buffer_written_twice_is_found_to_the_sample(start, length):
    x = written_twice(ar([0.9]), start, length)
    expected = [(start + length, start + 2 * length)]
    assert copied_stretches(x[:, None]) == expected
    assert copied_stretches(np.column_stack([np.sign(x), x])) == expected


def test_a_copy_is_found_in_eight_bits():
    ((start, stop),) = copied_stretches(written_twice(np.round(40 * noise()), 700, 128)[:, None])
    assert (start, stop) == pytest.approx((828, 956), abs=1)


@pytest.mark.parametrize(
    "x",
    [
        noise(),
        np.ones(100),
        np.sign(noise(20_000)),
        np.round(30 * henon(20_000)),
        np.round(2 * flow("lorenz")[:, 2]),
        np.clip(ar([0.995]), -3, 3),
    ],
)
def test_rounding_and_clipping_make_no_copies(x):
    assert copied_stretches(x[:, None]) == []


def test_noise_that_looks_chaotic_by_its_copies_is_undecided_and_they_are_named():
    x = written_twice(written_twice(noisy(ar([1.6, -0.8]), 0.05), 1500, 128), 500, 128)
    result = ck.diagnose(x)
    assert (result.label, result.probabilities) == ("undecided", None)
    assert result.reason.startswith("Samples 628:756, and 1 more stretch(es), repeat earlier ones")


def test_chaos_stays_chaos_with_a_copy_in_it():
    assert ck.diagnose(written_twice(noisy(henon(600), 0.05), 200, 64)).label == "chaotic"
