"""How forecasts fail, and neighbours part, as the horizon grows."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from chaoskit._core.checks import Floats
from chaoskit._core.compile import kernel
from chaoskit.diagnosis.features.regression import linear_residuals
from chaoskit.series.averages import running_mean, standardised

#: In steps of the forecast.
HORIZONS = (1, 2, 4, 8, 16, 32)
_MOST_STATES, _FEWEST_STATES, _ASKED = 3000, 1000, 400
_NEIGHBOURS = 8
_LAGS, _LONGEST_FILTER = 8, 100


@dataclass(frozen=True)
class Neighbours:
    """Lorenz's method of analogues, at each of `HORIZONS`. Sizes are in standard deviations."""

    #: The error of the mean of what followed the 8 nearest states, and that over the linear error.
    error: tuple[float, ...]
    error_ratio: tuple[float, ...]
    #: The typical distance to the nearest state, and to it for the closest tenth of the pairs.
    distance: float
    closest_distance: float
    #: The mean logarithm of the growth of those distances, as in Rosenstein's method.
    growth: tuple[float, ...]
    closest_growth: tuple[float, ...]
    #: Levina and Bickel's estimate, from the distances to the neighbours.
    dimension: float
    #: The mean time to the nearest state, in records. It is 1/3 unless the record drifts.
    time_apart: float


@dataclass(frozen=True)
class LinearFilter:
    """A linear forecast from up to 100 steps, which is all that a sum of tones needs."""

    #: Held out, at each of `HORIZONS`.
    error: tuple[float, ...]
    #: That one step ahead, over the nonlinear model's.
    error_ratio: float


def staggered(steps: NDArray[np.intp], step: int, phases: int) -> NDArray[np.intp]:
    """The first sample of each of these steps, and `phases` - 1 more before the next step."""
    return (steps[:, None] * step + np.arange(phases) * step // phases).ravel()


def horizons_for(n: int, step: int) -> NDArray[np.intp]:
    """`HORIZONS`, but that a record of under 128 steps has a nearer one in place of the last."""
    return np.minimum(HORIZONS, (n - step + 1) // step // 4)


def measure_horizons(
    exact: Floats, step: int, forecast_error: float
) -> tuple[Neighbours, LinearFilter]:
    """Of a standardised record, as means of `step` samples."""
    means, channels = standardised(running_mean(exact, step)), exact.shape[1]
    steps, lags = len(means) // step, max(3, _LAGS // channels)
    ahead = step * horizons_for(len(exact), step)
    memory = max(lags, min(_LONGEST_FILTER // channels, steps // 8))
    stride = int(np.clip(len(means) // _FEWEST_STATES, 1, step))
    times = np.arange(step * (memory - 1), len(means) - ahead[-1], stride)[:_MOST_STATES]

    def past(rows: NDArray[np.intp], count: int) -> Floats:
        return means[rows[:, None] - step * np.arange(count)].reshape(len(rows), -1)

    futures = means[times[:, None] + ahead]
    targets = futures.reshape(len(times), -1)
    linear = np.minimum(
        *(
            _by_horizon(linear_residuals(past(times, count), targets).reshape(futures.shape))
            for count in (lags, memory)
        )
    )
    asked = np.random.default_rng(0).permutation(len(times))[:_ASKED]
    theiler = min(lags * step // stride, len(times) // 8)
    nearest, distances = nearest_states(past(times, lags), asked, _NEIGHBOURS, theiler)
    errors = _by_horizon(futures[nearest].mean(axis=1) - futures[asked])
    here, there = times[asked], times[nearest[:, 0]]
    apart = (
        np.log(
            [
                ((past(here + h, lags) - past(there + h, lags)) ** 2).mean(axis=1)
                for h in (0, *ahead)
            ]
        )
        / 2
    )
    closest = apart[:, np.argsort(apart[0])[: len(asked) // 10]].mean(axis=1)
    typical = apart.mean(axis=1)
    neighbours = Neighbours(
        error=tuple(errors),
        error_ratio=tuple(errors / linear),
        distance=float(np.exp(typical[0])),
        closest_distance=float(np.exp(closest[0])),
        growth=tuple(typical[1:] - typical[0]),
        closest_growth=tuple(closest[1:] - closest[0]),
        dimension=float(1 / (np.log(distances[:, -1:] / distances[:, :-1]).mean() + 1e-9)),
        time_apart=float(np.abs(here - there).mean() / (times[-1] - times[0])),
    )
    return neighbours, LinearFilter(tuple(linear), float(linear[0] / forecast_error))


def nearest_states(
    states: Floats, asked: NDArray[np.intp], count: int, theiler: int
) -> tuple[NDArray[np.intp], Floats]:
    """The rows and distances of those nearest to each asked one, outside its Theiler window."""
    products = states[asked] @ (-2 * states.T)
    nearest, squares = _least(products, (states * states).sum(axis=1), asked, count, theiler)
    return nearest, np.sqrt(np.maximum(squares, 1e-14))


@kernel
def _least(
    products: Floats, norms: Floats, asked: NDArray[np.intp], count: int, theiler: int
) -> tuple[NDArray[np.intp], Floats]:
    """Each row's least squared distances, in order. Of those that tie, the earliest count."""
    nearest, squares = np.zeros((len(asked), count), np.intp), np.full((len(asked), count), np.inf)
    for row, time in enumerate(asked):
        farthest = np.inf
        for j in range(len(norms)):
            square = products[row, j] + norms[j]
            if square < farthest and abs(j - time) > theiler:
                k = count - 1
                while k and squares[row, k - 1] > square:
                    squares[row, k], nearest[row, k] = squares[row, k - 1], nearest[row, k - 1]
                    k -= 1
                squares[row, k], nearest[row, k] = square, j
                farthest = squares[row, count - 1]
        for k in range(count):
            squares[row, k] += norms[time]
    return nearest, squares


def _by_horizon(misses: Floats) -> Floats:
    return np.sqrt((misses * misses).mean(axis=(0, 2))) + 1e-12
