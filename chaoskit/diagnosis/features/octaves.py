"""How the octaves of a record hang together. In linear Gaussian noise none keeps in phase."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.fft import fft, fftfreq, ifft, next_fast_len

from chaoskit._core.checks import Floats
from chaoskit.series.averages import block_mean, correlation, skewness, standardised

Complexes = NDArray[np.complex128]

#: In units of a cycle's frequency.
_CENTRES = 2.0 ** np.arange(-3, 3)
_MAIN = 3
_WIDTH = 0.35
_POINTS_PER_CYCLE, _MOST_POINTS = 16, 4096
#: In cycles.
_LAGS = (1, 3, 8)


@dataclass(frozen=True)
class Octaves:
    """Of bands from 1/4 to 4 times a cycle's frequency, each beside the band an octave below."""

    #: The envelope's squared mean over its mean square: 1 for a tone, π/4 for Gaussian noise.
    steadiness: tuple[float, ...]
    #: The coherence of its phase with twice the lower one, and the size of that coherence's
    #: imaginary part, which is 0 if time can be reversed.
    locking: tuple[float, ...]
    locking_asymmetry: tuple[float, ...]
    #: The same two for its envelope and the lower band's oscillation.
    gating: tuple[float, ...]
    gating_asymmetry: tuple[float, ...]
    #: The correlation of the two envelopes.
    together: tuple[float, ...]
    #: For a cycle's band and the next, over 1, 3 and 8 cycles: the skewness of the envelope's
    #: changes, negative if it grows slowly and collapses; and how far it follows the lower one.
    growth_skewness: tuple[float, ...]
    lag: tuple[float, ...]
    #: In a cycle's band, the correlation of the pitch with the envelope and with its change.
    shear: tuple[float, ...]


def measure_octaves(channel: Floats, cycle: float) -> Octaves:
    """Of a standardised channel."""
    block = max(1, int(cycle / _POINTS_PER_CYCLE))
    means, period = block_mean(channel, block)[:_MOST_POINTS], max(5, cycle / block)
    n, size = len(means), next_fast_len(len(means))
    frequencies = fftfreq(size)
    offsets = frequencies / np.minimum(_CENTRES / period, 0.42)[:, None] - 1
    gains = np.exp(-0.5 * np.minimum(offsets / _WIDTH, 9) ** 2) * (frequencies > 0)
    bands = ifft(fft(means, size) * gains)[:, :n]
    envelopes = np.abs(bands) + 1e-12
    lower, upper = envelopes[:-1], envelopes[1:]
    locking = _coherence(bands[1:], bands[:-1] ** 2 / lower)
    swells = ifft(fft(upper - upper.mean(axis=1, keepdims=True), size) * gains[:-1])[:, :n]
    gating = _coherence(swells, bands[:-1])
    spans = [
        (envelopes[k], envelopes[k - 1], int(np.clip(cycles * period, 1, n // 6)))
        for k in (_MAIN, _MAIN + 1)
        for cycles in _LAGS
    ]
    pitch, envelope = np.angle(bands[_MAIN, 1:] * bands[_MAIN, :-1].conj()), envelopes[_MAIN]
    return Octaves(
        steadiness=tuple(upper.mean(axis=1) ** 2 / (upper**2).mean(axis=1)),
        locking=tuple(np.abs(locking)),
        locking_asymmetry=tuple(np.abs(locking.imag)),
        gating=tuple(np.abs(gating)),
        gating_asymmetry=tuple(np.abs(gating.imag)),
        together=tuple(map(correlation, upper, lower)),
        growth_skewness=tuple(skewness(standardised(own[k:] - own[:-k])) for own, _, k in spans),
        lag=tuple(
            correlation(own[k:], below[:-k]) - correlation(own[:-k], below[k:])
            for own, below, k in spans
        ),
        shear=(correlation(pitch, envelope[1:]), correlation(pitch, np.diff(envelope))),
    )


def _coherence(a: Complexes, b: Complexes) -> Complexes:
    sizes = np.linalg.norm(a, axis=1) * np.linalg.norm(b, axis=1)
    return (a * b.conj()).sum(axis=1) / (sizes + 1e-300)
