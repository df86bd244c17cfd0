"""A second look at a record that leaves chaos in doubt: four views of it, judged one by one."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit, logsumexp

from chaoskit._core.checks import Floats
from chaoskit.diagnosis.model import rounded_shares, shipped_models
from chaoskit.diagnosis.views import View, measure_views
from chaoskit.evaluation.labels import CHAOTIC

#: The probabilities of chaos between which a second look can change the verdict.
DOUBT = (0.03, 0.97)
#: The same for a long record, of which the views see too little to overturn a firmer answer.
DOUBT_IF_LONG = (0.1, 0.9)
_LONG = 5000


@dataclass(frozen=True)
class SecondLook:
    #: The probability of chaos in the record as it is, and in each view, by name.
    as_recorded: float
    by_view: dict[str, float]
    #: The view that shows chaos best.
    clearest: View
    probabilities: dict[str, float]


def look_again(channel: Floats, first: dict[str, float]) -> SecondLook | None:
    """For a cleaned channel and its probabilities so far. None if there is nothing to gain."""
    low, high = DOUBT if len(channel) < _LONG else DOUBT_IF_LONG
    if not low < first[CHAOTIC] < high:
        return None
    models, found = shipped_models(), []
    for view in measure_views(channel):
        if shares := models.view.probabilities(view.features()):
            found.append((view, shares[CHAOTIC]))
    if not found:
        return None
    by_view = {view.name: chance for view, chance in found}
    slope, offset = models.pooling
    chaos = expit(slope * pooled_odds(first[CHAOTIC], list(by_view.values())) + offset)
    # The views tell little about the other two labels, which keep their proportion.
    rest = (1 - chaos) / (1 - first[CHAOTIC])
    shares = rounded_shares(np.array([chaos if k == CHAOTIC else rest * first[k] for k in first]))
    return SecondLook(first[CHAOTIC], by_view, max(found, key=lambda pair: pair[1])[0], shares)


def pooled_odds(as_recorded: float, by_view: list[float]) -> float:
    """From probabilities of chaos, log-odds that still need calibrating.

    The views together weigh as much as the record. The clearest of them counts most, since a view
    can hide chaos and cannot make any.
    """
    views = 2 * logsumexp(logit(by_view) / 2, b=1 / len(by_view))
    return float(logit(as_recorded) + views) / 2
