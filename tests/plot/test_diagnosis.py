import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import chaoskit as ck
from chaoskit.plot.diagnosis_page import peak_heights
from tests.classify.series import flow, logistic, noise, tone


def panels(x):
    figure = ck.plot.diagnosis(x, figure=Figure(figsize=(15, 9)))
    figure.draw_without_rendering()
    return {ax.get_title().split(" (")[0]: ax for ax in figure.axes}


def test_the_page_is_in_the_records_own_units_and_time():
    index = pd.Index(100 + np.arange(2000) / 50, name="t $x^$ (s)")
    x = pd.Series(7 - 3 * tone(period=25), index=index, name="cost $x^$")
    shown = panels(x)
    assert np.allclose(shown["Series"].lines[0].get_xydata().T, [index, x])
    frequency, power = shown["Spectrum"].lines[0].get_data()
    assert frequency[power.argmax()] == pytest.approx(2, rel=0.02)
    assert np.ptp(shown["Close-up"].lines[0].get_xdata()) == pytest.approx(8 * 0.5, rel=0.05)
    assert shown["Return map of peaks"].lines[0].get_ydata() == pytest.approx(10, abs=0.05)
    assert shown["Recurrence plot"].get_xlim()[0] == 100
    bars = [bar.get_width() for bar in shown["Probabilities"].patches]
    assert bars == list(ck.diagnose(x).probabilities.values())


def test_a_map_is_drawn_as_its_graph_and_not_mirrored():
    now, later = panels(logistic(3.9, 600))["Attractor"].lines[0].get_data()
    assert later == pytest.approx(3.9 * now * (1 - now))


def test_the_channel_with_the_dynamics_is_drawn_as_a_curve_with_lorenzs_cusp():
    shown = panels(pd.DataFrame({"still": 1.0, "hiss": noise(), "z": flow("lorenz")[:, 2]}))
    assert shown["Series"].get_ylabel() == "z"
    assert shown["Attractor"].lines[0].get_linestyle() == "-"
    peak, following = shown["Return map of peaks"].lines[0].get_data()
    assert peak[following.argmax()] == pytest.approx(38.5, abs=0.7)
    errors = shown["Forecast error"].lines[0].get_ydata()
    assert errors[0] < errors[-1]


def test_a_narrow_spike_keeps_its_height_beside_a_broader_wave():
    since = np.arange(6000)[:, None] - np.arange(150, 6000, 300)
    heights = 80 + 20 * np.sin(np.arange(20))
    x = np.exp(-((since / 4) ** 2)) @ heights + 30 * np.exp(-((since / 25 - 3.5) ** 2)).sum(axis=1)
    drawn = peak_heights(x + 0.2 * noise(6000), 300)
    assert drawn == pytest.approx(heights[: len(drawn)], abs=1)
    assert len(drawn) >= 19


def test_a_cycle_on_a_steep_ramp_has_no_peaks_of_its_own():
    shown = panels(tone(600, 20) + np.arange(600))["Return map of peaks"]
    assert [note.get_text() for note in shown.texts] == ["too few peaks"]


def test_a_flat_record_gets_its_series_alone():
    assert list(panels(np.ones(50_000))) == ["Series"]


def test_axes_are_no_figure():
    with pytest.raises(ck.InputError, match="must be a matplotlib Figure"):
        ck.plot.diagnosis(tone(), figure=Figure().subplots())
