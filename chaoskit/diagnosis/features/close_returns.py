"""Close returns: pairs of stretches that are alike, and how they differ before and afterwards.

The differences are taken outside the stretch that was matched, so noise does not bias them. Chaos
parts a pair across the flow, the sooner the farther apart it began, and faster into the past than
into the future. A clock that wanders parts it along the flow, and noise forgets how close it was.
"""

from dataclasses import dataclass

import numpy as np

from chaoskit._core.checks import Floats
from chaoskit.diagnosis.features.horizons import nearest_states, staggered
from chaoskit.diagnosis.features.scales import joined
from chaoskit.series.averages import correlation, kurtosis, running_mean, standardised

#: In steps of the forecast: the two lengths that are matched, and a span before or after them.
_MATCHED, SPAN = (6, 24), 6
_SPANS = 3
_WANTED_POINTS, _MOST_POINTS, _PAIRS = 2000, 3000, 300


@dataclass(frozen=True)
class CloseReturns:
    """Each holds the figures for a short match, then for a long one.

    A gap is half the mean square difference of a pair, which is 1 for unrelated stretches.
    """

    #: The mean gap within the match, that over white noise's, and the spread of its logarithm.
    gap: tuple[float, ...]
    gap_over_noise: tuple[float, ...]
    gap_spread: tuple[float, ...]
    #: For each span afterwards: the rise of the gap's mean logarithm from the span before, its
    #: excess over that as long before the match, its spread, and the share along the flow.
    growth: tuple[float, ...]
    asymmetry: tuple[float, ...]
    spread: tuple[float, ...]
    along_flow: tuple[float, ...]
    #: In the first span afterwards: the mean gap over white noise's, the share of it that is a
    #: difference in size, and the kurtosis of the differences.
    later_over_noise: tuple[float, ...]
    in_size: tuple[float, ...]
    kurtosis: tuple[float, ...]
    #: The factor by which the mean gap, less white noise's, grows from that span to the next.
    growth_beyond_noise: tuple[float, ...]
    #: The correlation of that span's log gap with the match's, the next span's and the last one's
    #: before the match.
    memory: tuple[float, ...]


def measure_close_returns(exact: Floats, step: int, noise_share: float) -> CloseReturns:
    """Of a standardised record with this share of white noise, as means of `step` samples."""
    means = running_mean(exact, step)
    noise = noise_share / step / means.var(axis=0).mean() + 1e-9
    # Means that start between the steps give closer matches.
    phases = int(np.clip(round(_WANTED_POINTS * step / len(exact)), 1, min(step, 6)))
    starts = staggered(np.arange(len(means) // step), step, phases)
    points = standardised(means)[starts[:_MOST_POINTS]]
    short, long = (_partings(points, phases, length, noise) for length in _MATCHED)
    return CloseReturns(*joined(short, long))


def _partings(points: Floats, phases: int, matched: int, noise: float) -> CloseReturns:
    """The figures for one length of match. A step is `phases` points."""
    margin = _SPANS * SPAN
    inside = phases * (margin + np.arange(matched))
    outside = phases * np.r_[:margin, margin + matched : 2 * margin + matched]
    times = np.arange(len(points) - outside[-1])
    states = points[times[:, None] + inside].reshape(len(times), -1)
    here = np.random.default_rng(0).permutation(times)[:_PAIRS]
    there = nearest_states(states, here, 1, min(6 * phases, len(times) // 8))[0][:, 0]

    def spans(values: Floats, sign: int) -> Floats:
        both = values[here[:, None] + outside] + sign * values[there[:, None] + outside]
        return both.reshape(len(here), 2 * _SPANS, -1)

    differences = spans(points, -1)
    gaps = (differences**2).mean(axis=2) / 2 + 1e-12
    within = ((states[here] - states[there]) ** 2).mean(axis=1) / 2 + 1e-12

    def share_along(direction: Floats) -> Floats:
        squares = (differences * direction).mean(axis=2) ** 2
        return (squares / ((direction**2).mean(axis=2) + 1e-12) / (2 * gaps)).mean(axis=0)[_SPANS:]

    start, (before, after) = np.log(within), np.split(np.log(gaps).T, 2)
    first, second = gaps.mean(axis=0)[_SPANS : _SPANS + 2]
    return CloseReturns(
        gap=(within.mean(),),
        gap_over_noise=(within.mean() / noise,),
        gap_spread=(start.std(),),
        growth=tuple(np.diff(after.mean(axis=1), prepend=start.mean())),
        asymmetry=tuple((after - before[::-1]).mean(axis=1)),
        spread=tuple(after.std(axis=1)),
        along_flow=tuple(share_along(spans(np.gradient(points, axis=0), 1))),
        later_over_noise=(first / noise,),
        in_size=(share_along(spans(points, 1))[0],),
        kurtosis=(kurtosis(differences[:, _SPANS].ravel()),),
        growth_beyond_noise=((second - noise) / (abs(first - noise) + 0.05 * noise),),
        memory=tuple(correlation(after[0], other) for other in (start, after[1], before[-1])),
    )
