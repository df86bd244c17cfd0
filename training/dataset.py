"""The training set, made in rounds. Each source's part of a round is a file, so a run resumes."""

import json
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from chaoskit._core.atomic import atomic_path
from chaoskit._core.checks import Floats
from chaoskit.diagnosis.blas import one_blas_thread
from chaoskit.diagnosis.clean import Cleaned, clean
from chaoskit.diagnosis.features.measurements import measure_stretch
from chaoskit.diagnosis.features.repetition import best_repeat
from chaoskit.diagnosis.views import measure_views
from chaoskit.series.averages import standardised
from training.draws import Record
from training.instruments import measured
from training.sources import SOURCES

# Independent draws seldom reach this in `Successive.dependence_peak`.
_CHANCE_PEAK = 16
#: The columns that tell one series from all others.
SERIES = ["source", "system", "place"]


def series(name: str, system: int) -> Iterator[tuple[Floats, str, float]]:
    """The measured series of one system, with label and noise. They are the same on every run."""
    rng = np.random.default_rng([zlib.crc32(name.encode()), system])
    for record in SOURCES[name][0](rng):
        values, noise = measured(record, rng)
        if record.label != "chaotic" or _shows(record, noise):
            yield values, record.label, noise


def _shows(record: Record, noise: float) -> bool:
    """Whether enough of a chaotic record fails to repeat for the chaos to be seen at all.

    A coordinate that the chaos hardly touches would teach the model to doubt every cycle.
    """
    return 1 - best_repeat(standardised(record.values))[1] > 0.003 + noise**2 / 30


def without_hidden_chaos(table: pd.DataFrame) -> pd.DataFrame:
    """Less the chaos that no measurement tells from independent draws.

    It would teach the model to suspect all white noise.
    """
    hidden = (
        (table["label"] == "chaotic")
        & (table["forecast.error_ratio"] > 0.98)
        & (table["successive.error"] > 0.95)
        & (table.filter(like="dependence_peak").max(axis=1) < _CHANCE_PEAK)
    )
    return table[~hidden]


def part(folder: Path, name: str, number: int) -> pd.DataFrame:
    """A row for each series of one source in one round: what it is, then its features."""
    return _table(folder, "features", name, number, lambda c: [measure_stretch(c).features()])


def view_part(folder: Path, name: str, number: int) -> pd.DataFrame:
    """The same with a row for each view of a series' first channel."""

    def views(cleaned: Cleaned) -> list[dict[str, float]]:
        return [view.features() for view in measure_views(cleaned.exact[:, 0])]

    return _table(folder, "views", name, number, views)


@one_blas_thread()
def _table(
    folder: Path,
    kind: str,
    name: str,
    number: int,
    measure: Callable[[Cleaned], list[dict[str, float]]],
) -> pd.DataFrame:
    path = folder / kind / f"{name}-{number}.csv"
    if not path.exists():
        usable = [(a, c) for a, values in simulated(folder, name, number) if (c := clean(values))]
        rows = [
            about | {"place": place} | features
            for place, (about, cleaned) in enumerate(usable)
            for features in measure(cleaned)
        ]
        path.parent.mkdir(parents=True, exist_ok=True)
        with atomic_path(path) as temporary:
            pd.DataFrame(rows, columns=None if rows else ["source"]).to_csv(
                temporary, index=False, float_format="%.7g"
            )
    return pd.read_csv(path)


def simulated(folder: Path, name: str, number: int) -> list[tuple[dict[str, Any], Floats]]:
    """What each series of a part is, and its values. They are kept, for new features to read."""
    path, count = folder / "series" / f"{name}-{number}.npz", SOURCES[name][1]
    if not path.exists():
        made = [
            ({"source": name, "system": system, "label": label, "noise": noise}, values)
            for system in range(number * count, (number + 1) * count)
            for values, label, noise in series(name, system)
        ]
        path.parent.mkdir(parents=True, exist_ok=True)
        with atomic_path(path) as temporary, temporary.open("wb") as stream:
            np.savez(stream, *(x for _, x in made), about=json.dumps([a for a, _ in made]))
    with np.load(path) as arrays:
        return [(a, arrays[f"arr_{k}"]) for k, a in enumerate(json.loads(arrays["about"].item()))]
