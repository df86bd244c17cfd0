from collections import Counter

import numpy as np
import pytest

from benchmarks.accuracy.blind import BLIND
from benchmarks.accuracy.development import DEVELOPMENT
from benchmarks.accuracy.suite import FAMILIES, IMPOSTORS

both_suites = pytest.mark.parametrize("suite", [BLIND, DEVELOPMENT], ids=["blind", "development"])


@both_suites
def test_a_named_suite_is_large_and_held_out(suite):
    counts = Counter(family.truth for family in suite)
    assert counts.keys() == {"chaotic", "regular", "stochastic"}
    assert min(counts["chaotic"], counts["regular"] + counts["stochastic"]) >= 60
    assert all(family.held_out for family in suite)
    assert {family.kind for family in suite if family.truth == "chaotic"} == {"flow", "map"}


def test_no_family_is_in_two_suites():
    names = [family.name for family in BLIND + DEVELOPMENT + FAMILIES + IMPOSTORS]
    assert len(set(names)) == len(names)


@both_suites
@pytest.mark.parametrize(
    ("truth", "kind"),
    [("chaotic", "flow"), ("regular", "map"), ("regular", ""), ("stochastic", "")],
)
def test_a_member_is_the_same_on_every_draw_and_unlike_the_next(suite, truth, kind):
    family = next(family for family in suite if (family.truth, family.kind) == (truth, kind))
    first, again, other = (family.draw(250, member) for member in (0, 0, 1))
    np.testing.assert_array_equal(first, again)
    assert not np.array_equal(first, other)


@both_suites
def test_signals_and_processes_are_finite_and_vary(suite):
    for family in (family for family in suite if not family.kind):
        x = family.draw(250, 0)
        assert x.shape == (250,), family.name
        assert 0 < x.std() < np.inf, family.name
