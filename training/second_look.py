"""The model that judges a view of a record, and the calibration of a second look."""

import numpy as np
import pandas as pd
from sklearn.linear_model import LogisticRegression

from chaoskit._core.checks import Floats
from chaoskit.diagnosis.model import LABELS, Model, rounded_shares
from chaoskit.diagnosis.second_look import DOUBT, pooled_odds
from chaoskit.evaluation.labels import CHAOTIC
from training.dataset import SERIES
from training.fitting import PRIOR, held_out


def with_plain_series(views: pd.DataFrame, table: pd.DataFrame) -> pd.DataFrame:
    """The views of the series in `table`, and those series themselves, which are no view.

    A view often turns strange chaos into a common kind, of which the series hold many more.
    """
    kept = views.merge(table[SERIES])
    plain = table[~held_out(table)].reindex(columns=views.columns, fill_value=0.0)
    return pd.concat([kept, plain], ignore_index=True)


def fit_pooling(record: Model, view: Model, table: pd.DataFrame, views: pd.DataFrame) -> Floats:
    """The slope and offset for `pooled_odds`, from the held-out series that leave doubt."""
    spare = _with_chances(record, table[held_out(table)])
    shares = pd.Series(PRIOR, LABELS) / spare["label"].value_counts()
    by_view = _with_chances(view, views[held_out(views)]).groupby(SERIES)["chance"].agg(list)
    doubtful = spare[spare["chance"].between(*DOUBT, inclusive="neither")]
    both = doubtful.join(by_view.rename("by_view"), on=SERIES, how="inner")
    odds = np.array([*map(pooled_odds, both["chance"], both["by_view"])])
    weights = both["label"].map(shares)
    line = LogisticRegression(C=1e6).fit(
        odds[:, None], both["label"] == CHAOTIC, weights / weights.mean()
    )
    return np.r_[line.coef_[0], line.intercept_]


def _with_chances(model: Model, table: pd.DataFrame) -> pd.DataFrame:
    """The rows that the model knows, with their probability of chaos as a verdict gives it."""
    shares = model.shares(model.scores(table[model.names].to_numpy(float)))
    known = ~np.isnan(shares[:, 0])
    chances = [rounded_shares(row)[CHAOTIC] for row in shares[known]]
    return table.loc[known, [*SERIES, "label"]].assign(chance=chances)
