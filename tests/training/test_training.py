import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import softmax

from chaoskit.diagnosis.clean import clean
from chaoskit.diagnosis.features.measurements import measure_stretch
from chaoskit.diagnosis.model import LABELS, Model, Models
from tests.classify.series import henon
from training import dataset, diffusions, fitting, maps, sharp_maps, stochastic
from training import equations as eq
from training.flows import attractors, circuits, conservative, life, mechanics, oscillators
from training.search import exponent_label, search
from training.second_look import fit_pooling, with_plain_series
from training.sources import SOURCES, SUITE

SMALL = fitting.Size(networks=1, passes=8, rounds=8)
PLAIN = {
    eq.LINEAR: lambda u: u,
    eq.SINE: np.sin,
    eq.TANH: np.tanh,
    eq.ABS: abs,
    eq.BELL: lambda u: np.exp(-u * u),
    eq.HILL: lambda u: u / (1 + u**8),
    eq.EXP: np.exp,
    eq.RAMP: lambda u: np.clip(u, -1, 1),
    eq.ROOT: lambda u: abs(u) ** 0.5,
    eq.LORENTZIAN: lambda u: 1 / (1 + u * u),
    eq.POSITIVE: lambda u: max(u, 0),
    eq.LOGARITHM: lambda u: np.log(abs(u)),
    eq.INVERSE: lambda u: 1 / u,
    eq.STEP: lambda u: u > 0,
    eq.FRACTION: lambda u: u % 1,
}
FAMILIES = [
    attractors.feedback,
    oscillators.driven,
    life.network,
    oscillators.delayed,
    conservative.rotors,
    maps.folded,
    maps.kicked,
    maps.reversible,
    maps.twisted,
    maps.whirled,
    sharp_maps.switched,
    sharp_maps.rational,
    circuits.rattling,
]


def plain_orbit(system, count):
    def rates(x):
        x, out = [*x, past[-1 - system.delay]], np.zeros(len(x))
        for target, size, factors in system.terms:
            factors = [eq.Factor(f) if isinstance(f, int) else f for f in factors]
            out[target] += size * np.prod(
                [PLAIN[f.function](f.a * x[f.i] + f.b * x[f.j] + f.c) for f in factors]
            )
        return out

    x, h, orbit, past = system.start, system.dt, [], [system.start[0]] * (system.delay + 1)
    for _ in range(count):
        a = rates(x)
        for i in range(1, len(x) if system.in_turn else 0):
            a[i] = rates([*a[:i], *x[i:]])[i]
        if h:
            b = rates(x + h / 2 * a)
            c = rates(x + h / 2 * b)
            a = x + h / 6 * (a + 2 * b + 2 * c + rates(x + h * c))
        orbit.append(x := a)
        past.append(x[0])
    return np.array(orbit)


@settings(max_examples=30)
@given(st.sampled_from(FAMILIES), st.integers(0, 2**32))
def test_the_stepper_matches_plain_python(family, seed):
    system = family(np.random.default_rng(seed))
    count = system.delay + 5
    if run := system.follow(0, count):
        assert np.exp(1j * run[0]) == pytest.approx(
            np.exp(1j * plain_orbit(system, count)), abs=1e-6
        )


@given(st.integers(0, 2**32))
def test_the_nonlinear_recursion_matches_its_uncompiled_self(seed):
    rng, recursion = np.random.default_rng(seed), stochastic._nonlinear_recursion
    arguments = 0.3 * rng.normal(size=10), 2.0, rng.normal(size=12)
    assert recursion(*arguments) == pytest.approx(recursion.py_func(*arguments))


@given(st.integers(0, 2**32))
def test_diffusion_matches_its_uncompiled_self_and_stays_between_the_walls(seed):
    arguments = np.random.default_rng(seed).normal(size=(4, 12))
    path = diffusions._overdamped(*arguments)
    assert path == pytest.approx(diffusions._overdamped.py_func(*arguments))
    assert 0 <= path.min() <= path.max() <= 1


# At a = 0.5 the 2-cycle has complex multipliers, which share the contraction equally.
@pytest.mark.parametrize(
    ("a", "exponent", "label"), [(1.4, 0.419, "chaotic"), (0.5, np.log(0.3) / 2, "regular")]
)
def test_henons_exponent_and_label(a, exponent, label):
    terms = [(0, 1.0, [eq.ONE]), (0, -a, [0, 0]), (0, 0.3, [1]), (1, 1.0, [0])]
    _, growth = eq.Equations(terms, np.zeros(2)).follow(2000, 20_000)
    assert exponent_label(growth, 2) == label
    assert (growth[-1] - growth[0]) / len(growth) == pytest.approx(exponent, abs=0.01)


def test_shear_is_regular_and_a_chaotic_transient_has_no_label():
    t = np.arange(3000)
    assert exponent_label(np.log(t + 1000), 30) == "regular"
    assert exponent_label(0.05 * np.minimum(t, 1000), 30) is None


def test_hamiltons_equations_keep_the_energy():
    q, p = eq.Factor(0, eq.SINE, j=1, b=-1.0), [eq.Factor(2), eq.Factor(3)]
    terms = eq.hamiltonian_terms(
        [(0.5, [p[0]] * 2), (1.0, [p[1]] * 2), (0.4, [*p, q]), (1.0, [q])], 2
    )
    a, b, u, v = eq.Equations(terms, np.array([1, 0, 0.3, 0.5]), 0.02).follow(0, 1000)[0].T
    assert np.ptp(u) > 0.5
    assert np.ptp(u * u / 2 + v * v + (0.4 * u * v + 1) * np.sin(a - b)) < 1e-6


@pytest.mark.parametrize("seed", range(4))
def test_tops_keep_their_length(seed):
    orbit = mechanics.spins(np.random.default_rng(seed)).follow(0, 100)[0][:, :3]
    assert np.ptp(orbit) > 0.1
    assert np.ptp(np.linalg.norm(orbit, axis=1)) < 1e-3


def test_a_shift_with_a_jump_has_the_logarithm_of_its_slope_as_exponent():
    shift = eq.Equations([(0, 1.0, [eq.Factor(0, eq.FRACTION, 2.7, 0.1)])], np.array([0.3]))
    assert np.diff(shift.follow(10, 200)[1]) == pytest.approx(np.log(2.7), abs=1e-4)


def test_the_continued_fraction_map_has_levys_exponent():
    terms = [(0, 1.0, [eq.Factor(1, eq.INVERSE)]), (1, 1.0, [eq.Factor(0, eq.FRACTION)])]
    growth = eq.Equations(terms, np.array([0, np.pi - 3]), in_turn=True).follow(10, 5000)[1]
    assert np.diff(growth).mean() == pytest.approx(np.pi**2 / (6 * np.log(2)), rel=0.05)


@pytest.mark.parametrize("name", [name for name in SOURCES if name != SUITE])
def test_every_source_gives_the_same_finite_series_each_time(name):
    system, first = next((k, found) for k in range(9) for found in dataset.series(name, k))
    again = next(dataset.series(name, system))
    assert np.array_equal(first[0], again[0])
    assert np.isfinite(first[0]).all()
    assert 100 <= len(first[0]) <= 50_000
    assert first[1] in LABELS


def test_a_part_is_kept_and_read_back(tmp_path, monkeypatch):
    made = dataset.part(tmp_path, "sequence", 0)
    monkeypatch.delattr(dataset, "series")
    (tmp_path / "features" / "sequence-0.csv").unlink()
    assert dataset.part(tmp_path, "sequence", 0).equals(made)
    monkeypatch.delattr(dataset, "simulated")
    assert dataset.part(tmp_path, "sequence", 0).equals(made)
    assert set(made["label"]) == {"regular"}


def test_only_chaos_that_looks_like_independent_draws_is_left_out():
    rng = np.random.default_rng(0)
    white, plain = rng.random(1000), henon(1000)
    cases = [("chaotic", white), ("stochastic", white), ("chaotic", plain)]
    table = pd.DataFrame(
        {"label": label} | measure_stretch(clean(x[:, None])).features() for label, x in cases
    )
    assert dataset.without_hidden_chaos(table).index.tolist() == [1, 2]


def test_the_search_finds_chaos_beside_a_cycle():
    terms = [(0, 1.0, [eq.ONE]), (0, -0.9, [0, 0])]
    found = search(lambda _: eq.Equations(terms, np.array([0.1])), np.random.default_rng(0))
    # x' = b - a x² is chaotic only beyond the Feigenbaum point, a b = 1.401.
    chaotic, regular = (-system.coefficients.prod() for system in found)
    assert 1.401 < chaotic <= 2
    assert regular < 1.401


@pytest.fixture(scope="module")
def blobs():
    """Three unit Gaussians, whose true probabilities are known, with three series to a system."""
    rng, centres = np.random.default_rng(0), 1.5 * np.eye(3)
    y = rng.integers(3, size=3000)
    X = centres[y] + rng.normal(size=(3000, 3))
    about = {"source": "blob", "system": np.arange(3000) // 3, "label": np.array(LABELS)[y]}
    return (
        pd.DataFrame(X, columns=["a.x", "a.y", "b.z"]).assign(**about),
        X,
        y,
        softmax(X @ centres + np.log(fitting.PRIOR), axis=1),
    )


def test_a_system_is_held_out_whole(blobs):
    shares = pd.Series(fitting.held_out(blobs[0])).groupby(blobs[0]["system"]).mean()
    assert set(shares) == {0, 1}


def test_a_saved_model_gives_bayes_probabilities(blobs):
    table, X, _, truth = blobs
    stream, fitted = io.BytesIO(), fitting.fit(table, SMALL)
    Models(fitted, fitted, np.zeros(2)).save(stream)
    stream.seek(0)
    model = Models.load(stream).record
    assert np.abs(softmax(model.log_odds(model.scores(X)), axis=1) - truth).mean() < 0.04


def test_a_view_that_repeats_the_record_adds_nothing_and_a_new_draw_as_much_again(blobs):
    table, X, y, _ = blobs
    table, model = table.assign(place=np.arange(len(y)) % 3), fitting.fit(table, SMALL)
    anew = table.copy()
    anew[model.names] = 1.5 * np.eye(3)[y] + np.random.default_rng(1).normal(size=X.shape)
    # The pooled log-odds are the mean of two, and those of independent evidence add.
    assert fit_pooling(model, model, table, table)[0] == pytest.approx(1, abs=0.2)
    assert fit_pooling(model, model, table, anew)[0] == pytest.approx(2, abs=0.4)


def test_the_views_of_a_series_go_with_it_and_no_plain_series_calibrates_them(tmp_path):
    table, views = (make(tmp_path, "sequence", 0) for make in (dataset.part, dataset.view_part))
    both = with_plain_series(views, table[1:])
    is_view = both.filter(like="view.").sum(axis=1) == 1
    assert both[is_view].groupby("place").size().to_dict() == dict.fromkeys(table["place"][1:], 4)
    assert (
        both["place"][~is_view].tolist()
        == table["place"][1:][~fitting.held_out(table)[1:]].tolist()
    )


def test_the_arrays_answer_as_scikit_learn_does(blobs):
    _, X, y, _ = blobs
    network, trees = (
        fitting.fit_network(X, y, fitting.Size(passes=2), 0),
        fitting.fit_trees(X, y, 5),
    )
    arrays = fitting.network_arrays([network]) | fitting.tree_arrays(trees)
    votes = Model(**dict.fromkeys(Model.__annotations__) | arrays).votes(X)
    assert softmax(votes[0], axis=1) == pytest.approx(network.predict_proba(X), abs=1e-5)
    assert votes[1] == pytest.approx(trees.decision_function(X), abs=1e-5)
