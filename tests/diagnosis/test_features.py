import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist

from chaoskit.diagnosis.clean import clean
from chaoskit.diagnosis.features.close_returns import SPAN, measure_close_returns
from chaoskit.diagnosis.features.events import left_out_errors, measure_events
from chaoskit.diagnosis.features.horizons import HORIZONS, nearest_states
from chaoskit.diagnosis.features.measurements import measure_stretch
from chaoskit.diagnosis.features.octaves import measure_octaves
from chaoskit.diagnosis.features.section import cycle_waveforms
from chaoskit.diagnosis.features.successive import dependence
from chaoskit.diagnosis.shapes import beat_count, swing_count
from tests.classify.series import ar, henon, iterate, logistic, noise, noisy, tone


def measured(x):
    return measure_stretch(clean(x[:, None]))


@given(st.integers(0, 2**32), st.integers(1, 5), st.integers(1, 6), st.integers(0, 8))
def test_nearest_states_match_sorted_distances(seed, dim, count, theiler):
    states, asked = np.random.default_rng(seed).normal(size=(40, dim)), np.array([0, 3, 20, 39])
    distances = cdist(states[asked], states)
    distances[np.abs(asked[:, None] - np.arange(40)) <= theiler] = np.inf
    rows, found = nearest_states(states, asked, count, theiler)
    assert np.array_equal(rows, distances.argsort(axis=1)[:, :count])
    assert found == pytest.approx(np.sort(distances, axis=1)[:, :count], abs=1e-6)


def test_linear_errors_of_an_autoregression_follow_theory():
    m = measured(ar([-0.8], 3000))
    assert m.sampling.step == 1
    assert m.linear.error == pytest.approx(np.sqrt(1 - 0.64 ** np.array(HORIZONS)), abs=0.05)
    assert m.forecast.error_ratio == pytest.approx(1, abs=0.02)


def test_white_noise_has_the_gaussian_values():
    m = measured(noise(4000))
    assert m.waveform.envelope_spread == pytest.approx(np.sqrt(4 / np.pi - 1), abs=0.02)
    assert m.waveform.kurtosis == pytest.approx(3, abs=0.3)
    assert max(m.waveform.time_asymmetry) < 0.1
    assert m.spectrum.entropy_rise == pytest.approx(np.log(4), abs=0.1)
    assert m.neighbours.time_apart == pytest.approx(1 / 3, abs=0.04)


def test_a_tone_in_noise_splits_into_its_shares():
    m = measured(noisy(tone(4000), 0.5))
    assert (m.spectrum.line_share, m.spectrum.noise_share) == pytest.approx((0.8, 0.2), abs=0.04)
    assert m.peaks.period == pytest.approx(17.3, rel=0.02)


def test_lines_span_a_cycle_and_not_chaos():
    assert min(measured(logistic(3.5)).recurrence.longest_share[2::3]) > 0.9
    assert max(measured(logistic(3.65)).recurrence.longest_share) < 0.2


def test_the_skeleton_of_chaos_stays_chaotic_and_that_of_noise_collapses():
    assert measured(henon()).lyapunov.skeleton_exponent == pytest.approx(0.419, abs=0.06)
    assert measured(ar([0.5])).lyapunov.skeleton_size < 0.05


def modulated(sizes):
    """A tone of 20 samples a cycle, each cycle with its own size."""
    return np.repeat(sizes, 20) * np.sin(np.pi * np.arange(20 * len(sizes)) / 10)


def test_each_cycle_of_a_tone_is_one_row_of_sector_means():
    waveforms, times = cycle_waveforms(np.cos(2 * np.pi * np.arange(2000) / 17.3))
    edges = np.linspace(-np.pi, np.pi, 9)
    assert np.diff(times) == pytest.approx(17.3, rel=0.01)
    assert len(waveforms) in range(111, 116)
    assert np.abs(waveforms - np.diff(np.sin(edges)) / np.diff(edges)).max() < 0.03


def test_a_section_tells_chaotic_bands_from_a_doubled_cycle_through_noise():
    doubled, banded = (
        measured(noisy(modulated(logistic(r)[:200]), 0.3)).section for r in (3.3, 3.67)
    )
    assert doubled.unrepeated_over_noise == pytest.approx(1, abs=0.4)
    assert banded.unrepeated_over_noise > 3
    assert max(doubled.memory[0], banded.memory[0]) < -0.5


def test_a_miss_is_undone_only_if_the_noise_is_in_the_measurement():
    shocks = 0.3 * noise(2200)
    driven = measured(iterate(lambda x, _, t: 2 * np.cos(x) + shocks[t])).successive
    observed = measured(noisy(logistic(), 0.2)).successive
    assert driven.carried_miss[0] == pytest.approx(0, abs=0.07)
    assert driven.error_follows_slope[0] == pytest.approx(0, abs=0.07)
    assert observed.carried_miss[0] < -0.1
    assert observed.error_follows_slope[0] > 0.2


def test_dependence_is_found_at_the_wave_number_of_a_wrapped_sum():
    rng = np.random.default_rng(0)
    past = rng.random((2000, 2))
    peaks, _ = dependence((past @ [3, -1] + 0.2 * rng.standard_normal(2000)) % 1, past)
    assert np.argmax(peaks) == 2
    assert peaks[2] > 100
    peaks, means = dependence(rng.random(2000), past)
    assert max(peaks) < 15
    assert means[2:] == pytest.approx((1, 1), abs=0.2)


def close_returns(x):
    return measure_close_returns(x[:, None] / x.std(), 1, noise_share=1)


def test_a_close_return_of_white_noise_is_forgotten_at_once():
    found = close_returns(noise(3000))
    assert max(found.gap) < 0.5
    assert found.later_over_noise == pytest.approx((1, 1), abs=0.1)
    assert found.growth[1:3] + found.asymmetry == pytest.approx([0] * 8, abs=0.15)
    assert found.memory == pytest.approx([0] * 6, abs=0.17)
    # Any one of a span's six directions holds a sixth of an isotropic difference.
    assert found.along_flow + found.in_size == pytest.approx([1 / 6] * 8, abs=0.04)


def test_chaos_parts_a_close_return_at_its_exponent_and_faster_into_the_past():
    found = close_returns(logistic(3.6, 3000))
    # A gap is a square, and the exponent at r = 3.6 is 0.183.
    assert found.growth[1] / (2 * SPAN) == pytest.approx(0.183, rel=0.2)
    assert found.asymmetry[0] < -1
    assert found.memory[0] > 0.5


def test_a_wandering_clock_parts_along_the_flow_and_a_wandering_size_does_not():
    wander = ar([0.99], 3000) / 50
    clock = close_returns(np.sin(np.cumsum(0.6 + wander / 5)))
    swell = close_returns((1 + wander) * tone(3000, 10.3))
    assert clock.along_flow[2] > 0.8 > 0.3 > swell.along_flow[2]
    assert swell.in_size[0] > 2 * clock.in_size[0]


@given(st.integers(0, 2**32), st.integers(1, 4))
def test_left_out_errors_match_a_new_fit_without_each_row(seed, dim):
    rng = np.random.default_rng(seed)
    states, targets, misses = rng.normal(size=(16, dim)), rng.normal(size=(16, 2)), []
    for row in range(16):
        X, Y = np.delete(states, row, axis=0), np.delete(targets, row, axis=0)
        analogues = Y[cdist(states[[row]], X)[0].argsort()[:2]].mean(axis=0)
        line = np.r_[states[row], 1] @ np.linalg.lstsq(np.c_[X, np.ones(15)], Y)[0]
        misses.append(targets[row] - [analogues, line])
    expected = np.sqrt(np.square(misses).mean(axis=0))
    assert left_out_errors(states, targets) == pytest.approx(expected, abs=2e-3)


def spike_events(waits):
    times = np.cumsum(waits)
    x = noisy(np.exp(-(((np.arange(times[-1] + 9)[:, None] - times) / 2) ** 2)).sum(axis=1), 0.1)
    return measure_events(x / x.std(), 12, noise_share=0.01)


def test_each_wait_sets_the_next_between_chaotic_spikes_and_not_once_they_are_shuffled():
    waits = 15 + 30 * logistic(4, 300)
    chaotic, shuffled = (
        spike_events(waits),
        spike_events(np.random.default_rng(0).permutation(waits)),
    )
    assert chaotic.count[1] == shuffled.count[1] == 300
    # The arcsine law has a variance of 1/8.
    assert chaotic.wait_spread[1] == pytest.approx(8**-0.5, rel=0.05)
    assert chaotic.error_ratio[9] < 0.1
    # The mean of 8 unrelated analogues adds 1/8 to the variance.
    assert shuffled.next_error[5] == pytest.approx((1 + 1 / 8) ** 0.5, abs=0.08)


def test_too_few_maxima_are_counted_and_not_forecast():
    found = spike_events(np.full(9, 30))
    assert found.count[1] == 9
    assert np.isnan(found.error[6:] + found.parting[5:]).all()


def test_the_octaves_of_gaussian_noise_are_steady_to_pi_over_4_and_unlocked():
    found = measure_octaves(noise(4000), 16)
    assert found.steadiness == pytest.approx([np.pi / 4] * 5, abs=0.06)
    # Three standard errors, for the 200 or more independent values in each of the upper bands.
    assert max(found.locking[2:] + found.gating[2:]) < 3 / 200**0.5


@pytest.mark.parametrize(("shift", "asymmetry"), [(0, 0), (np.pi / 2, 1)])
def test_an_overtone_is_locked_and_its_phase_tells_whether_time_can_be_reversed(shift, asymmetry):
    phase = 2 * np.pi * np.arange(4000) / 20
    found = measure_octaves(np.cos(phase) + np.cos(2 * phase + shift), 20)
    # The fundamental leaks into the overtone's band, at a gain of 0.36.
    assert found.locking[3] == pytest.approx(1 / np.hypot(1, 0.36), abs=0.02)
    assert found.locking_asymmetry[3] == pytest.approx(asymmetry, abs=0.08)


def test_a_swing_that_grows_slowly_and_collapses_has_a_negative_skewness():
    x = modulated(1.0 + np.arange(200) % 10)
    assert (
        measure_octaves(x, 20).growth_skewness[0]
        < -1
        < 1
        < measure_octaves(x[::-1], 20).growth_skewness[0]
    )


@pytest.mark.parametrize("share", [0, 0.3])
def test_swings_are_counted_on_top_of_hops_and_not_made_by_noise(share):
    hops, swings = np.tanh(5 * tone(3000, 600)), 0.5 * tone(3000, 50)
    for x, count in ((tone(3000, 600), 5), (hops + swings, 60)):
        x = noisy(x, share)
        found = swing_count(x / x.std(), 200, share**2 / (1 + share**2))
        assert found == pytest.approx(count, rel=0.2)


def test_beats_are_counted_only_if_they_keep_time_throughout():
    def spikes(times):
        return noisy(np.exp(-(((np.arange(2000)[:, None] - times) / 4) ** 2)).sum(axis=1), 0.05)

    even = np.arange(100, 2000, 250)
    assert beat_count(spikes(even)) == pytest.approx(8, abs=0.1)
    assert beat_count(spikes(even[:4])) == beat_count(spikes(np.delete(even, [2, 5]))) == np.inf


@pytest.mark.parametrize(("shortest", "wave"), [(0.4, 0), (0.45, 0.3), (1, 0.6)])
def test_a_short_spike_is_still_a_beat_and_a_tall_wave_after_each_is_none(shortest, wave):
    since = np.arange(2000)[:, None] - np.arange(100, 2000, 250)
    heights = np.where(np.arange(8) == 3, shortest, 1)
    x = np.exp(-((since / 4) ** 2)) @ heights + wave * np.exp(-((since / 10 - 6) ** 2)).sum(axis=1)
    assert beat_count(noisy(x, 0.05)) == pytest.approx(8, abs=0.1)
