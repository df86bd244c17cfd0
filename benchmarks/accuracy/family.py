"""A family of series with one true label, and the drawing of its noisy members."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

FEWEST_CYCLES = 40


@dataclass(frozen=True)
class Family:
    """`make(rng, n)` draws parameters, observable and sampling, and returns n clean points."""

    name: str
    truth: str
    make: Callable[[np.random.Generator, int], np.ndarray]
    held_out: bool = False
    #: "flow" or "map", in a suite that tells them apart.
    kind: str = ""

    def draw(self, n: int, member: int) -> np.ndarray:
        """One member, the same on every run."""
        rng = np.random.default_rng([zlib.crc32(self.name.encode()), n, member])
        return np.asarray(self.make(rng, n), dtype=float)


def built(truth: str, make: Callable, name: str | None = None, **options: bool) -> Family:
    """A family of constructed signals, named after its function unless a name is given."""
    return Family(name or make.__name__.replace("_", "-"), truth, make, **options)


def of_kind(kind: str, families: list[Family]) -> list[Family]:
    return [replace(family, kind=kind) for family in families]


def with_noise(clean: np.ndarray, noise: float, seed: int) -> np.ndarray:
    """A series with white measurement noise of `noise` times its standard deviation."""
    return clean + noise * clean.std() * np.random.default_rng(seed).standard_normal(len(clean))


def log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def samples_per_cycle(rng: np.random.Generator, n: int, fewest: float = 3) -> float:
    """From 3 to 12 at n = 500, 3 to 50 at n = 2,000, and 30 to 500 at n = 20,000."""
    most = min(500, n / FEWEST_CYCLES)
    return log_uniform(rng, min(most, max(fewest, most / 16.7)), most)
