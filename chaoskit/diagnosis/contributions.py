"""How much each group of features weighs in a model's answer."""

import numpy as np

from chaoskit._core.checks import Floats
from chaoskit._core.compile import kernel
from chaoskit.diagnosis.model import LABELS, Indices, Model

#: The groups that are the setting of a measurement, and not a finding.
_SETTINGS = ("extent", "view")


def contributions(
    model: Model, features: dict[str, float], label: str, rival: str
) -> dict[str, float]:
    """What each group adds to the log-odds of `label` against `rival`, the highest first.

    It is the mean of what the record loses when it gets that group from examples of the rival,
    and what they gain when they get the record's: the two ends of a Shapley value.
    """
    names, groups = np.unique([name.partition(".")[0] for name in model.names], return_inverse=True)
    setting, own = np.isin(names, _SETTINGS), model.scores_of(features)
    others = np.where(setting[groups], own, model.examples[LABELS.index(rival)])
    owns, pair = own.repeat(len(others), axis=0), [LABELS.index(label), LABELS.index(rival)]
    lent, borrowed = (
        swap_gains(model, takers, givers, groups, pair) @ [1, -1]
        for takers, givers in ((others, owns), (owns, others))
    )
    found = zip(names[~setting].tolist(), ((lent - borrowed) / 2)[~setting].tolist(), strict=True)
    return dict(sorted(found, key=lambda item: -item[1]))


def swap_gains(
    model: Model, takers: Floats, givers: Floats, groups: Indices, labels: list[int]
) -> Floats:
    """(groups, labels): the mean rise in log-odds as each taker gets a group from its giver."""
    count = groups.max() + 1
    # The last swaps nothing.
    swapped = np.where(groups == np.arange(count + 1)[:, None, None], givers, takers)
    odds = model.network_votes(swapped.reshape(-1, len(groups)).astype(np.float32))
    odds = odds.reshape(count + 1, len(takers), -1).mean(axis=1)[:, labels]
    nodes = model.tested, model.thresholds, model.children, model.values
    roots = np.ascontiguousarray(model.roots[:, labels])
    trees = _leaf_gains(takers, givers, groups, roots, *nodes)
    return model.weights[0] * (odds[:-1] - odds[-1]) + model.weights[1] * trees


@kernel
def _leaf_gains(
    takers: Floats,
    givers: Floats,
    groups: Indices,
    roots: Indices,
    tested: Indices,
    thresholds: Floats,
    children: Indices,
    values: Floats,
) -> Floats:
    """A swap changes a tree's leaf only from the first node where the two rows part in a group."""
    gains = np.zeros((groups.max() + 1, roots.shape[1]))
    parted = np.empty(len(gains), np.int64)
    for number in range(len(roots)):
        for label in range(roots.shape[1]):
            for row in range(len(takers)):
                node, count = np.int64(roots[number, label]), 0
                while children[node, 0] != node:
                    feature = tested[node]
                    side = int(takers[row, feature] > thresholds[node])
                    if side != (givers[row, feature] > thresholds[node]):
                        group, known = groups[feature], False
                        for k in range(count):
                            known |= parted[k] == group
                        if not known:
                            parted[count], count = group, count + 1
                            end = children[node, 1 - side]
                            while children[end, 0] != end:
                                at = tested[end]
                                score = givers[row, at] if groups[at] == group else takers[row, at]
                                end = children[end, int(score > thresholds[end])]
                            gains[group, label] += values[end]
                    node = children[node, side]
                for k in range(count):
                    gains[parted[k], label] -= values[node]
    return gains / len(takers)
