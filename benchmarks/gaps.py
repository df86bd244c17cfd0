"""How many gaps a verdict can bear: `python -m benchmarks.gaps`, in about eight CPU-minutes.

Each series is judged whole, and again with samples taken out. `diagnose` fills the gaps in two
ways and gives a label only if both lead to it. Here it does so whatever share is missing.
"""

import numpy as np
import pandas as pd

from benchmarks.accuracy.development import DEVELOPMENT
from benchmarks.accuracy.family import with_noise
from chaoskit.diagnosis.api import examine
from chaoskit.diagnosis.verdict import judge_record

N, NOISE = 2000, 0.05
SHARES = (0.02, 0.1, 0.2, 1 / 3, 0.5)
#: The length of each gap, or None for one gap that holds all that is missing.
LENGTHS = (1, 10, None)


def with_gaps(x: np.ndarray, share: float, length: int | None, seed: int) -> np.ndarray:
    count = round(share * len(x))
    length = min(length or count, count)
    places = np.arange(1, len(x) - length, length)
    if length == count:
        places = np.arange(len(x) // 8, len(x) * 7 // 8 - length)
    starts = np.random.default_rng(seed).choice(places, count // length, replace=False)
    holed = x.copy()
    holed[starts[:, None] + np.arange(length)] = np.nan
    return holed


def labels_with_gaps(holed: np.ndarray) -> dict[str, str]:
    known = np.flatnonzero(np.isfinite(holed))
    lines = np.interp(np.arange(len(holed)), known, holed[known])
    return {
        "diagnose": examine(pd.Series(holed), most_missing=1).diagnosis.label,
        "straight lines": judge_record(lines[:, None]).label,
    }


def main() -> None:
    rows = []
    for seed, family in enumerate(DEVELOPMENT[::6]):
        x = with_noise(family.draw(N, 0), NOISE, seed)
        if judge_record(x[:, None]).label != family.truth:
            continue
        for k, share in enumerate(SHARES):
            # Each series meets the three lengths in turn.
            length = LENGTHS[(seed + k) % len(LENGTHS)]
            for way, label in labels_with_gaps(with_gaps(x, share, length, seed)).items():
                case = {"share": share, "length": str(length or "one"), "way": way}
                rows.append(case | {"truth": family.truth, "label": label})
    table = pd.DataFrame(rows).eval(
        """same = label == truth
        undecided = label == 'undecided'
        changed = ~same & ~undecided
        false_chaos = changed & (label == 'chaotic')"""
    )
    outcomes = ["same", "undecided", "changed", "false_chaos"]
    print(f"{len(table) // (2 * len(SHARES))} series that are judged rightly when whole")
    for by in (["way", "share"], ["way", "length", "share"]):
        print(table.groupby(by)[outcomes].mean().to_string(float_format="{:.1%}".format))


if __name__ == "__main__":
    main()
