"""The verdict on one regime: a stretch of a record within which nothing changes."""

from dataclasses import dataclass, replace
from enum import Enum, auto

from chaoskit._core.checks import Floats
from chaoskit.diagnosis.clean import Cleaned, clean
from chaoskit.diagnosis.features.measurements import Measurements, measure_stretch
from chaoskit.diagnosis.features.repetition import best_repeat
from chaoskit.diagnosis.model import label_for, shipped_models
from chaoskit.diagnosis.second_look import SecondLook, look_again
from chaoskit.diagnosis.segment import transient_length
from chaoskit.diagnosis.shapes import beat_count, is_coarse, is_smooth, swing_count, wanders
from chaoskit.evaluation.labels import CHAOTIC, REGULAR, UNDECIDED
from chaoskit.series.spectra import median_cycles, power_spectrum

FEWEST_POINTS = 100
MOST_POINTS = 50_000
# The model has seen no oscillation with fewer cycles than about these.
_FEWEST_CYCLES, _FEWEST_FOR_CHAOS, _FEWEST_IF_SMOOTH = 8, 12, 20
_ENOUGH_SWINGS = 16
_REPEATS = 0.95


class Obstacle(Enum):
    """Why a record gets no probabilities."""

    SHORT = auto()
    FLAT = auto()
    FEW_CYCLES = auto()
    COARSE = auto()
    ARTEFACTS = auto()
    UNFAMILIAR = auto()
    STEP = auto()
    CURVE = auto()
    DIES_AWAY = auto()
    CHANGES = auto()


@dataclass(frozen=True)
class Regime:
    """Points `start` to `stop`, and their label. Those in `used` were measured."""

    start: int
    stop: int
    used: tuple[int, int]
    transient: int
    label: str = UNDECIDED
    obstacle: Obstacle | None = None
    probabilities: dict[str, float] | None = None
    cleaned: Cleaned | None = None
    measurements: Measurements | None = None
    second_look: SecondLook | None = None

    @property
    def length(self) -> int:
        return self.stop - self.start


def judge_regime(record: Floats, start: int, stop: int) -> Regime:
    """Judge `record[start:stop]`, or the middle of it if that is plenty."""
    spare = max(0, stop - start - MOST_POINTS) // 2
    first, last = start + spare, stop - spare
    settles = first == 0 and last >= 2 * FEWEST_POINTS and record.size
    transient = transient_length(record[:last]) if settles else 0
    series = record[first + transient : last]
    regime = Regime(start, stop, (first + transient, last), transient)
    if stop - start < FEWEST_POINTS:
        return replace(regime, obstacle=Obstacle.SHORT)
    cleaned = clean(series)
    if cleaned is None:
        return replace(regime, obstacle=Obstacle.FLAT)
    measurements = measure_stretch(cleaned)
    probabilities, second_look = _weigh(cleaned, measurements)
    regime = replace(regime, cleaned=cleaned, measurements=measurements, second_look=second_look)
    label = label_for(probabilities) if probabilities else UNDECIDED
    if _has_few_cycles(label, measurements, series, cleaned):
        return replace(regime, obstacle=Obstacle.FEW_CYCLES)
    # Rounding is nonlinear, and a digitiser's last bits have patterns of their own.
    if label == CHAOTIC and is_coarse(series):
        return replace(regime, obstacle=Obstacle.COARSE)
    if probabilities is None:
        return replace(regime, obstacle=Obstacle.UNFAMILIAR)
    return replace(regime, label=label, probabilities=probabilities)


def _weigh(cleaned: Cleaned, m: Measurements) -> tuple[dict[str, float] | None, SecondLook | None]:
    """The probabilities, and the second look if they needed one."""
    first = shipped_models().record.probabilities(m.features())
    second = look_again(cleaned.exact[:, m.sampling.channel], first) if first else None
    return second.probabilities if second else first, second


def _has_few_cycles(label: str, m: Measurements, raw: Floats, cleaned: Cleaned) -> bool:
    """Over a few cycles, chaos, noise and a torus all look alike."""
    if label == CHAOTIC:
        channel = cleaned.series[:, m.sampling.channel]
        slow = m.extent.cycles < _FEWEST_FOR_CHAOS or (
            m.peaks is None and m.extent.slow_cycles < _FEWEST_CYCLES
        )
        if slow and swing_count(channel, m.extent.cycle, m.spectrum.noise_share) < _ENOUGH_SWINGS:
            return True
        return beat_count(channel) < _FEWEST_FOR_CHAOS
    if label == REGULAR:
        return max(m.extent.slow_cycles, m.peaks.count if m.peaks else 0) < _FEWEST_CYCLES
    # Before cleaning, which takes two or three cycles for a drift.
    _, correlation, rise = best_repeat(raw)
    if correlation > _REPEATS and rise > 1 and median_cycles(power_spectrum(raw)) < _FEWEST_CYCLES:
        return True
    smooth = not wanders(raw) and (is_smooth(raw) or is_smooth(cleaned.series))
    return m.extent.cycles < _FEWEST_IF_SMOOTH and smooth
