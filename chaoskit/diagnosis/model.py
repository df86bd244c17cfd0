"""The fitted models: features in, calibrated probabilities out. `python -m training` makes them.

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

FORMAT = 3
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
    """Plain arrays."""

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

    def scores_of(self, features: dict[str, float]) -> Floats:
        """Those of one record, as a table of one row."""
        return self.scores(np.array([[features[name] for name in self.names]]))

    def network_votes(self, scores: Floats) -> Floats:
        """(rows, labels): the networks' mean log-odds."""
        hidden = scores
        for layer in (self.first_layer, self.second_layer):
            hidden = np.maximum(hidden @ layer[:, :-1] + layer[:, -1:], 0)
        return (hidden @ self.last_layer[:, :-1] + self.last_layer[:, -1:]).mean(axis=0)

    def votes(self, scores: Floats) -> Floats:
        """(2, rows, labels): the log-odds of the networks and of the trees."""
        nodes = self.tested, self.thresholds, self.children, self.values
        trees = leaf_sums(np.ascontiguousarray(scores, dtype=float), self.roots, *nodes)
        return np.stack([self.network_votes(scores), trees])

    def log_odds(self, scores: Floats) -> Floats:
        return np.tensordot(self.weights, self.votes(scores), 1) + self.offsets

    def strangeness(self, scores: Floats) -> Floats:
        """The root mean square distance of each row from the nearest centre."""
        squares = (self.centres**2).sum(axis=1) - 2 * scores @ self.centres.T
        return np.sqrt(
            np.maximum(squares.min(axis=1) / scores.shape[1] + (scores**2).mean(axis=1), 0)
        )

    def shares(self, scores: Floats) -> Floats:
        """(rows, labels): the probabilities, or NaN for a row unlike any in training."""
        familiar = self.strangeness(scores)[:, None] <= self.reach
        return np.where(familiar, softmax(self.log_odds(scores), axis=1), np.nan)

    def probabilities(self, features: dict[str, float]) -> dict[str, float] | None:
        """By label, or None for a record unlike any in training."""
        shares = self.shares(self.scores_of(features))[0]
        return None if np.isnan(shares).any() else rounded_shares(shares)

    def packed(self) -> dict[str, Any]:
        """The arrays in forms that compress well. Only those of `HALVED` lose anything."""
        levels, places = np.unique(self.thresholds, return_inverse=True)
        steps = self.children - np.arange(len(self.children))[:, None]
        halves = {name: getattr(self, name).astype(np.float16) for name in HALVED}
        codes = {"levels": levels, "thresholds": _narrowest(places), "children": _narrowest(steps)}
        return vars(self) | halves | codes

    @classmethod
    def unpacked(cls, arrays: dict[str, Any]) -> "Model":
        nodes = np.arange(len(arrays["children"]), dtype=np.int32)
        stored = {field.name: arrays[field.name] for field in fields(cls)}
        stored |= {name: stored[name].astype(np.float32) for name in HALVED}
        stored["thresholds"] = arrays["levels"][arrays["thresholds"]]
        stored["children"] = nodes[:, None] + arrays["children"]
        return cls(**stored)


@dataclass(frozen=True)
class Models:
    """All that the file holds."""

    #: For a record as it is, and for any one view of it.
    record: Model
    view: Model
    #: The slope and offset that calibrate the pooled log-odds of a second look.
    pooling: Floats

    def save(self, stream: IO[bytes]) -> None:
        arrays = {
            f"{part}.{name}": array
            for part in ("record", "view")
            for name, array in getattr(self, part).packed().items()
        }
        np.savez_compressed(stream, format=FORMAT, pooling=self.pooling, **arrays)

    @classmethod
    def load(cls, stream: IO[bytes]) -> "Models":
        with np.load(stream, allow_pickle=False) as arrays:
            if (found := arrays.get("format")) != FORMAT:
                raise InputError(
                    f"The verdict's model has format {found}, and this chaoskit reads format "
                    f"{FORMAT}. Install chaoskit again."
                )
            record, view = (
                Model.unpacked({k[len(part) :]: arrays[k] for k in arrays if k.startswith(part)})
                for part in ("record.", "view.")
            )
            return cls(record, view, arrays["pooling"])


def _narrowest(counts: Indices) -> Indices:
    return counts.astype(np.min_scalar_type(counts.max()))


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
def shipped_models() -> Models:
    with files("chaoskit.diagnosis").joinpath("model.npz").open("rb") as stream:
        return Models.load(stream)


def ranked(probabilities: dict[str, float]) -> list[str]:
    """The labels, the likeliest first."""
    return sorted(probabilities, key=lambda label: -probabilities[label])


def label_for(probabilities: dict[str, float]) -> str:
    """The label that has the probability it needs, or "undecided"."""
    return next((label for label in LABELS if probabilities[label] >= NEEDED[label]), UNDECIDED)


def rounded_shares(shares: Floats) -> dict[str, float]:
    """By label, from 0.001 to 0.998: no simulation can vouch for a real record to better."""
    shares = np.round(0.997 * shares + 0.001, 3)
    shares[shares.argmax()] += 1 - shares.sum()
    return dict(zip(LABELS, np.round(shares, 3).tolist(), strict=True))
