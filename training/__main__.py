"""Rebuilds the verdict's model from nothing: python -m training"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from scipy.special import softmax

from chaoskit._core.atomic import atomic_path
from chaoskit.diagnosis.model import LABELS, Model, label_for
from training.dataset import part, without_hidden_chaos
from training.fitting import fit, held_out
from training.sources import SOURCES

ROUNDS = 36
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
        help="keeps series/ and features/; empty what a change of the code has made stale",
    )
    parser.add_argument(
        "--output", type=Path, default=_ROOT / "chaoskit" / "diagnosis" / "model.npz"
    )
    parser.add_argument("--n-jobs", type=int, default=-1, help="processes")
    options = parser.parse_args()
    tasks = [
        delayed(part)(options.folder, name, k) for k in range(options.rounds) for name in SOURCES
    ]
    parts = Parallel(options.n_jobs, verbose=1)(tasks)
    table = pd.concat([rows for rows in parts if len(rows)], ignore_index=True)
    table = without_hidden_chaos(table)
    model = fit(table, n_jobs=options.n_jobs)
    with atomic_path(options.output) as temporary, temporary.open("wb") as stream:
        model.save(stream)
    print(summary(model, table))


def summary(model: Model, table: pd.DataFrame) -> str:
    """What the set holds, and the labels of its held-out series."""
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
