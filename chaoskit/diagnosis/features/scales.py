"""What the measurements that are taken at more than one scale share."""

from dataclasses import astuple
from typing import Any

import numpy as np


def joined(first: Any, second: Any) -> list[tuple[float, ...]]:
    """For each field of two dataclasses of tuples: the first one's figures, then the second's."""
    return [tuple(map(float, a + b)) for a, b in zip(astuple(first), astuple(second), strict=True)]


def smoothed_noise(variance: float, width: float) -> float:
    """The standard deviation that a Gaussian filter of this width leaves of white noise."""
    return (variance / max(1, 2 * np.pi**0.5 * width)) ** 0.5
