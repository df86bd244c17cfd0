"""The fitted model: features in, calibrated probabilities out. `python -m training` makes it.

Each feature becomes its normal score among the training series. The scores of a few small neural
networks and of boosted trees are then weighted, so that the probabilities suit held-out systems.
"""

from dataclasses import dataclass, fields
from functools import cache
from importlib.resources import files
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import softmax

from chaoskit._core.checks import Floats
from chaoskit._core.compile import kernel
from chaoskit._core.errors import InputError
from chaoskit.evaluation.labels import CHAOTIC, REGULAR, STOCHASTIC, UNDECIDED

FORMAT = 2
LABELS = (REGULAR, CHAOTIC, STOCHASTIC)
#: The probability that a label needs. A false "chaotic" costs more than an "undecided".
NEEDED = {REGULAR: 0.5, CHAOTIC: 0.55, STOCHASTIC: 0.5}
#: The normal score of a feature that could not be measured: below all that could.
MISSING = -3.0
#: The arrays that the file holds in half precision.
HALVED = ("first_layer", "second_layer", "last_layer", "values", "examples", "centres")

Indices = NDArray[np.integer[Any]]


@dataclass(frozen=True)
class Model:
    """Plain arrays, as they are in the file."""

    names: NDArray[np.str_]
    #: (features, knots): values, and the normal scores that they stand for.
    knots: Floats
    knot_scores: Floats
    #: (networks, inputs + 1, outputs) for each layer. The last row is the bias.
    first_layer: Floats
    second_layer: Floats
    last_layer: Floats
    #: (rounds, labels): each tree's first node.
    roots: Indices
    #: For each node: the feature that it tests, its threshold, and the nodes for "at most" and
    #: "above". A leaf leads to itself, and has a value.
    tested: Indices
    thresholds: Floats
    children: Indices
    values: Floats
    #: The weights of the networks' scores and of the trees', and what is added for each label.
    weights: Floats
    offsets: Floats
    #: (labels, examples, features): the normal scores of some training series.
    examples: Floats
    #: Centres of the training series' scores, and how far from all of them a record may be.
    centres: Floats
    reach: Floats

    def scores(self, table: Floats) -> Floats:
        """The normal scores of features given as (rows, features)."""
        columns = map(np.interp, table.T, self.knots, self.knot_scores)
        return np.nan_to_num(np.column_stack(list(columns)), nan=MISSING)

    def votes(self, scores: Floats) -> Floats:
        """(2, rows, labels): the log-odds of the networks and of the trees."""
        hidden = scores
        for layer in (self.first_layer, self.second_layer):
            hidden = np.maximum(hidden @ layer[:, :-1] + layer[:, -1:], 0)
        networks = (hidden @ self.last_layer[:, :-1] + self.last_layer[:, -1:]).mean(axis=0)
        nodes = self.tested, self.thresholds, self.children, self.values
        trees = leaf_sums(np.ascontiguousarray(scores, dtype=float), self.roots, *nodes)
        return np.stack([networks, trees])

    def log_odds(self, scores: Floats) -> Floats:
        return np.tensordot(self.weights, self.votes(scores), 1) + self.offsets

    def strangeness(self, scores: Floats) -> Floats:
        """The root mean square distance of each row from the nearest centre."""
        squares = (self.centres**2).sum(axis=1) - 2 * scores @ self.centres.T
        return np.sqrt(
            np.maximum(squares.min(axis=1) / scores.shape[1] + (scores**2).mean(axis=1), 0)
        )

    def save(self, stream: IO[bytes]) -> None:
        halves = {name: getattr(self, name).astype(np.float16) for name in HALVED}
        np.savez_compressed(stream, format=FORMAT, **vars(self) | halves)

    @classmethod
    def load(cls, stream: IO[bytes]) -> "Model":
        with np.load(stream, allow_pickle=False) as arrays:
            if (found := arrays.get("format")) != FORMAT:
                raise InputError(
                    f"The verdict's model has format {found}, and this chaoskit reads format "
                    f"{FORMAT}. Install chaoskit again."
                )
            stored = {field.name: arrays[field.name] for field in fields(cls)}
        return cls(**stored | {name: stored[name].astype(np.float32) for name in HALVED})


@kernel
def leaf_sums(
    scores: Floats,
    roots: Indices,
    tested: Indices,
    thresholds: Floats,
    children: Indices,
    values: Floats,
) -> Floats:
    """(rows, labels): the values of the leaves that each row reaches, summed over the rounds."""
    sums, nodes = np.zeros((len(scores), roots.shape[1])), np.empty(len(scores), np.int64)
    for number in range(len(roots)):
        for label in range(roots.shape[1]):
            nodes[:], moved = roots[number, label], True
            # All rows go down together, so that no step waits for the one before.
            while moved:
                moved = False
                for row in range(len(scores)):
                    node = nodes[row]
                    nodes[row] = children[node, int(scores[row, tested[node]] > thresholds[node])]
                    moved |= nodes[row] != node
            for row in range(len(scores)):
                sums[row, label] += values[nodes[row]]
    return sums


@cache
def shipped_model() -> Model:
    with files("chaoskit.diagnosis").joinpath("model.npz").open("rb") as stream:
        return Model.load(stream)


def ranked(probabilities: dict[str, float]) -> list[str]:
    """The labels, the likeliest first."""
    return sorted(probabilities, key=lambda label: -probabilities[label])


def label_for(probabilities: dict[str, float]) -> str:
    """The label that has the probability it needs, or "undecided"."""
    return next((label for label in LABELS if probabilities[label] >= NEEDED[label]), UNDECIDED)


def probabilities_of(features: dict[str, float]) -> dict[str, float] | None:
    """By label, or None for a record unlike any in training."""
    model, scores = shipped_model(), _scores(features)
    if model.strangeness(scores)[0] > model.reach:
        return None
    # No simulation can vouch for a real record to better than this.
    shares = np.round(0.997 * softmax(model.log_odds(scores)[0]) + 0.001, 3)
    shares[shares.argmax()] += 1 - shares.sum()
    return dict(zip(LABELS, np.round(shares, 3).tolist(), strict=True))


def contributions(features: dict[str, float], label: str, rival: str) -> dict[str, float]:
    """How much each group of features adds to the log-odds of `label` against `rival`.

    It is the mean of what the record loses when it gets that group from examples of the rival,
    and what they gain when they get the record's: the two ends of a Shapley value. The record's
    extent is the same throughout, since it is the setting and not a finding.
    """
    model, own = shipped_model(), _scores(features)
    groups = np.array([name.partition(".")[0] for name in model.names])
    setting = groups == "extent"
    others = np.where(setting, own, model.examples[LABELS.index(rival)])

    def odds(scores: Floats) -> float:
        found = model.log_odds(scores).mean(axis=0)
        return float(found[LABELS.index(label)] - found[LABELS.index(rival)])

    gap, found = odds(own) - odds(others), {}
    for group in dict.fromkeys(groups[~setting].tolist()):
        lent, borrowed = (
            np.where(groups == group, own, others),
            np.where(groups == group, others, own),
        )
        found[group] = (gap + odds(lent) - odds(borrowed)) / 2
    return dict(sorted(found.items(), key=lambda item: -item[1]))


def _scores(features: dict[str, float]) -> Floats:
    model = shipped_model()
    return model.scores(np.array([[features[name] for name in model.names]]))
