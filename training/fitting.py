"""From a table of features to the arrays of a `Model`."""

import warnings
import zlib
from dataclasses import dataclass, fields, replace

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import log_softmax, ndtr, ndtri
from sklearn.cluster import MiniBatchKMeans
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

from chaoskit._core.checks import Floats
from chaoskit.diagnosis.model import HALVED, LABELS, Model
from training.sources import SUITE

#: Of each of `LABELS`. Before a record is seen, chaos is as likely as not.
PRIOR = np.array([0.25, 0.5, 0.25])
_EXAMPLES = 16
# Noise on the normal scores and dropout of a share of them, drawn anew for each pass, keep a
# network from learning single series.
_BLUR, _DROPOUT = 0.1, 0.15
# A record is unfamiliar this far beyond the distance that holds 99.9% of held-out series.
_MARGIN = 1.1


def held_out(table: pd.DataFrame) -> NDArray[np.bool_]:
    """The series of one system in seven. They calibrate the model, which is not fitted to them."""
    systems = table["source"] + table["system"].astype(int).astype(str)
    return (
        np.array([zlib.crc32(s.encode()) % 7 == 0 for s in systems])
        & (table["source"] != SUITE).to_numpy()
    )


@dataclass(frozen=True)
class Size:
    """How large a model is, and how long it is fitted."""

    networks: int = 5
    hidden: tuple[int, int] = (160, 64)
    passes: int = 36
    rounds: int = 640
    knots: int = 48
    centres: int = 200


def fit(table: pd.DataFrame, size: Size, n_jobs: int = 1) -> Model:
    """A calibrated model. Its features are the columns with a dot in their names."""
    names = np.array([name for name in table if "." in name])
    values, y = table[names].to_numpy(float), table["label"].map(LABELS.index).to_numpy()
    spare, rng = held_out(table), np.random.default_rng(0)
    blank = Model(**dict.fromkeys((field.name for field in fields(Model)), np.empty(0)))
    model = replace(blank, names=names, **_knots(values[~spare], size.knots))
    scores = model.scores(values)
    X, known = scores[~spare], y[~spare]
    clusters = MiniBatchKMeans(min(size.centres, len(X) // 10), n_init=1, random_state=0).fit(X)
    fitted = Parallel(n_jobs)(delayed(fit_network)(X, known, size, k) for k in range(size.networks))
    model = replace(
        model,
        **network_arrays(fitted),
        **tree_arrays(fit_trees(X, known, size.rounds)),
        examples=np.float32([rng.choice(X[known == k], _EXAMPLES) for k in range(len(LABELS))]),
        centres=np.float32(clusters.cluster_centers_),
    )
    model = replace(model, **{name: _rounded(getattr(model, name)) for name in HALVED})
    return replace(
        model,
        **_calibration(model.votes(scores[spare]), y[spare]),
        reach=np.array(_MARGIN * np.quantile(model.strangeness(scores[spare]), 0.999)),
    )


def fit_network(X: Floats, y: NDArray[np.intp], size: Size, seed: int) -> MLPClassifier:
    """Its weights are the mean of those after each of the last quarter of the passes."""
    network = MLPClassifier(
        size.hidden,
        alpha=0.12,
        batch_size=min(256, len(X)),
        learning_rate_init=0.002,
        random_state=np.random.RandomState(seed),
    )
    rng, X, late = np.random.default_rng(seed), X.astype(np.float32), []
    for number in range(size.passes):
        blurred = X + _BLUR * rng.standard_normal(X.shape, np.float32)
        blurred *= (rng.random(X.shape, np.float32) > _DROPOUT) / np.float32(1 - _DROPOUT)
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
            network.partial_fit(blurred, y, classes=range(len(LABELS)))
        if number >= 3 * size.passes // 4:
            late.append([part.copy() for part in network.coefs_ + network.intercepts_])
    means = [np.mean(parts, axis=0) for parts in zip(*late, strict=True)]
    network.coefs_, network.intercepts_ = means[:3], means[3:]
    return network


def fit_trees(X: Floats, y: NDArray[np.intp], rounds: int) -> HistGradientBoostingClassifier:
    options = {
        "max_depth": 8,
        "max_leaf_nodes": 32,
        "max_features": 0.12,
        "max_bins": 63,
        "l2_regularization": 3.0,
    }
    trees = HistGradientBoostingClassifier(
        max_iter=rounds, learning_rate=0.06, early_stopping=False, random_state=0, **options
    )
    return trees.fit(X, y)


def network_arrays(networks: list[MLPClassifier]) -> dict[str, Floats]:
    return {
        name: np.float32([np.vstack([net.coefs_[k], net.intercepts_[k]]) for net in networks])
        for k, name in enumerate(("first_layer", "second_layer", "last_layer"))
    }


def tree_arrays(boosted: HistGradientBoostingClassifier) -> dict[str, np.ndarray]:
    """scikit-learn has no public view of these trees, so a test holds the copy to the original."""
    trees = [predictor.nodes for predictors in boosted._predictors for predictor in predictors]
    sizes = [len(tree) for tree in trees]
    nodes, roots = np.concatenate(trees), np.cumsum([0, *sizes[:-1]])
    leaf, offsets = nodes["is_leaf"] > 0, np.repeat(roots, sizes)
    children = [
        np.where(leaf, np.arange(len(nodes)), nodes[side] + offsets) for side in ("left", "right")
    ]
    values = nodes["value"] * leaf
    values[: roots[len(LABELS)]] += np.repeat(
        boosted._baseline_prediction.ravel(), sizes[: len(LABELS)]
    )
    return {
        "roots": np.int32(roots).reshape(-1, len(LABELS)),
        "tested": np.int16(nodes["feature_idx"]),
        "thresholds": nodes["num_threshold"].copy(),
        "children": np.int32(np.column_stack(children)),
        "values": np.float32(values),
    }


def _rounded(values: Floats) -> Floats:
    """As they will be read back from the file."""
    return values.astype(np.float16).astype(np.float32)


def _knots(values: Floats, count: int) -> dict[str, Floats]:
    """Equal quantiles share one score, so that round-off cannot make a score jump."""
    scores = np.linspace(ndtri(0.002), ndtri(0.998), count)
    knots = np.nanquantile(values, ndtr(scores), axis=0).T
    tied = knots[:, :, None] == knots[:, None, :]
    return {"knots": knots, "knot_scores": tied @ scores / tied.sum(axis=2)}


def _calibration(votes: Floats, y: NDArray[np.intp]) -> dict[str, Floats]:
    """A temperature for each kind of voter, and offsets that give the labels their `PRIOR`."""
    shares = (PRIOR / np.bincount(y))[y]

    def loss(guess: Floats) -> float:
        odds = np.tensordot(guess[:2], votes, 1) + np.r_[0, guess[2:]]
        return -shares @ log_softmax(odds, axis=1)[np.arange(len(y)), y]

    best = minimize(loss, [0.5, 0.5, 0, 0], bounds=[(0, 2)] * 2 + [(-3, 3)] * 2).x
    return {"weights": best[:2], "offsets": np.r_[0, best[2:]]}
