"""The time of a verdict beside that of nolds.lyap_r, on the same series."""

import importlib.util
import time
import warnings
from pathlib import Path
from unittest.mock import patch

import chaoskit as ck
from benchmarks.accuracy.family import with_noise
from benchmarks.accuracy.suite import FAMILIES
from chaoskit.diagnosis import second_look

_N = 10_000
_TIMED = ("henon", "lorenz", "tones", "white", "garch", "random-walk")


def speed_table() -> str:
    lyap_r = _lyap_r()
    if lyap_r is None:
        return "nolds is not installed, so there is nothing to compare the time with."
    lines = [
        "| N = 10,000 | diagnose | nolds.lyap_r | ratio | diagnose, made to look twice |",
        "|---|---|---|---|---|",
    ]
    for family in (family for family in FAMILIES if family.name in _TIMED):
        x = with_noise(family.draw(_N, 0), 0.1, 0)
        ours, theirs = _seconds(ck.diagnose, x), _seconds(lyap_r, x)
        with patch.object(second_look, "DOUBT_IF_LONG", (0, 1)):
            twice = _seconds(ck.diagnose, x)
        times = f"{ours:.2f} s | {theirs:.2f} s | {ours / theirs:.2f} | {twice:.2f} s"
        lines.append(f"| {family.name} | {times} |")
    return "\n".join(lines)


def _lyap_r():
    """From its own file: nolds 0.6.3 fails to import its data sets under Python 3.11."""
    package = importlib.util.find_spec("nolds")
    if package is None:
        return None
    path = Path(package.origin).with_name("measures.py")
    spec = importlib.util.spec_from_file_location("nolds_measures", path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module.lyap_r


def _seconds(function, x) -> float:
    """The better of two calls, so that loading and compiling do not count."""
    times = []
    with warnings.catch_warnings(action="ignore"):
        for _ in range(2):
            start = time.perf_counter()
            function(x)
            times.append(time.perf_counter() - start)
    return min(times)
