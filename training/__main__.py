"""Rebuilds the verdict's model from nothing: python -m training"""

import argparse
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from scipy.special import softmax

from chaoskit._core.atomic import atomic_path
from chaoskit.diagnosis.model import LABELS, Model, Models, label_for
from training.dataset import part, view_part, without_hidden_chaos
from training.fitting import Size, fit, held_out
from training.second_look import fit_pooling, with_plain_series
from training.sources import SOURCES

ROUNDS, VIEW_ROUNDS = 36, 7
# What the size of the file leaves for it.
VIEW_SIZE = Size(networks=2, hidden=(160, 64), passes=20, rounds=200, knots=20, centres=40)
_ROOT = Path(__file__).parents[1]


def main() -> None:
    parser = argparse.ArgumentParser(
        description="Make the training set, and fit the verdict to it."
    )
    parser.add_argument("--rounds", type=int, default=ROUNDS, help="of about 3,300 series each")
    parser.add_argument(
        "--folder",
        type=Path,
        default=_ROOT / "build" / "training",
        help="keeps series/, features/ and views/; empty what a change of the code has made stale",
    )
    parser.add_argument(
        "--output", type=Path, default=_ROOT / "chaoskit" / "diagnosis" / "model.npz"
    )
    parser.add_argument("--n-jobs", type=int, default=-1, help="processes")
    options = parser.parse_args()

    def gathered(make: Callable[[Path, str, int], pd.DataFrame], rounds: int) -> pd.DataFrame:
        tasks = [delayed(make)(options.folder, name, k) for k in range(rounds) for name in SOURCES]
        parts = Parallel(options.n_jobs, verbose=1)(tasks)
        return pd.concat([rows for rows in parts if len(rows)], ignore_index=True)

    table = without_hidden_chaos(gathered(part, options.rounds))
    views = with_plain_series(gathered(view_part, min(VIEW_ROUNDS, options.rounds)), table)
    record, view = fit(table, Size(), options.n_jobs), fit(views, VIEW_SIZE, options.n_jobs)
    with atomic_path(options.output) as temporary, temporary.open("wb") as stream:
        Models(record, view, fit_pooling(record, view, table, views)).save(stream)
    print(summary(record, table))


def summary(model: Model, table: pd.DataFrame) -> str:
    """What the set holds, and the labels of its held-out series at the first look."""
    spare = table[held_out(table)]
    shares = softmax(model.log_odds(model.scores(spare[model.names].to_numpy(float))), axis=1)
    given = np.array([label_for(dict(zip(LABELS, row, strict=True))) for row in shares])
    systems = len(table.groupby(["source", "system"]))
    confusion = pd.crosstab(spare["label"], given, colnames=["verdict"], normalize="index")
    return (
        f"{len(table):,} series of {systems:,} systems: {table['label'].value_counts().to_dict()}\n"
        f"The {len(spare):,} that were held out:\n{confusion.round(3)}"
    )


if __name__ == "__main__":
    main()
