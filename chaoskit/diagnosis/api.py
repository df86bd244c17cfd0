"""Is this series chaotic? A verdict on one measured record."""

from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from chaoskit._core.checks import Floats
from chaoskit.diagnosis.evidence import WEIGHED, gather_evidence
from chaoskit.diagnosis.gaps import HARMLESS, MOST_MISSING, Recording, as_recording
from chaoskit.diagnosis.reason import reason_for
from chaoskit.diagnosis.verdict import Verdict, judge_as_given, judge_record
from chaoskit.evaluation.labels import UNDECIDED
from chaoskit.series.gaps import fill_gaps


@dataclass(frozen=True)
class Diagnosis:
    """The verdict of `diagnose` on one record.

    Attributes
    ----------
    label : str
        "regular", "chaotic", "stochastic" or "undecided".
    reason : str
        The measurements that decided it and what was done to the record, in plain words.
    evidence : dict
        The figures behind it, as plain values that JSON can hold. The manual's page "Classifying a
        recording" lists the keys.
    probabilities : dict or None
        Those of "regular", "chaotic" and "stochastic". None if the record is too short, is no
        steady motion, has too many gaps, or is unlike all that the model was fitted to.

    Examples
    --------
    >>> import chaoskit as ck
    >>> result = ck.diagnose([1, 2, 3])
    >>> result.label, result.probabilities, result.evidence["n"]
    ('undecided', None, 3)
    """

    label: str
    reason: str
    evidence: dict[str, Any] = field(repr=False)
    probabilities: dict[str, float] | None = None


def diagnose(x: ArrayLike) -> Diagnosis:
    """Call one evenly sampled record "regular", "chaotic", "stochastic" or "undecided".

    There is nothing to set: the time scale is found from the record, and units and offset do not
    matter. The same record always gets the same answer. A verdict is evidence about one finite
    record, not a proof: the manual's page "Classifying a recording" says where it fails.

    Parameters
    ----------
    x : array-like of shape (n,) or (n, d)
        One channel, or several that were measured together. A pandas or xarray object may have
        gaps, as NaN or as rows lost from its index: the reason says how they were bridged, or
        that they leave the verdict open. If its index is time, the reason speaks in that time.

    Returns
    -------
    Diagnosis
        With `label`, `reason`, `evidence` and `probabilities`.

    See Also
    --------
    DynamicsClassifier : The same for many series.
    plot.diagnosis : The page that shows what a verdict rests on.

    Examples
    --------
    >>> import chaoskit as ck
    >>> x = [0.3]
    >>> for _ in range(999):
    ...     x.append(3.9 * x[-1] * (1 - x[-1]))
    >>> result = ck.diagnose(x)
    >>> result.label, result.probabilities["chaotic"] > 0.9
    ('chaotic', True)
    """
    return examine(x).diagnosis


@dataclass(frozen=True)
class Examination:
    """What `diagnose` returns, and all that it came from."""

    diagnosis: Diagnosis
    verdict: Verdict
    recording: Recording
    #: The recording's values with the gaps filled.
    series: Floats


def examine(x: ArrayLike, most_missing: float = MOST_MISSING) -> Examination:
    """Judge a record, of which at most the share `most_missing` may be filled."""
    first = _examine(as_recording(x, most_missing))
    if first.diagnosis.label == UNDECIDED and first.recording.missing.mean() > HARMLESS:
        # One long gap is better cut out than filled.
        shorter = as_recording(x, HARMLESS)
        if not shorter.is_scrap and (second := _examine(shorter)).diagnosis.label != UNDECIDED:
            return second
    return first


def _examine(recording: Recording) -> Examination:
    """With gaps, two opposite ways of filling them must lead to one label."""
    series, other = fill_gaps(recording.values)
    verdict, doubt = (judge_record if other is series else judge_as_given)(series), ""
    if recording.is_scrap:
        doubt = "It has too many gaps to fill, and too few samples between them."
    elif other is not series and (rival := judge_record(other).label) != verdict.label:
        doubt = (
            f"Its gaps could change the verdict: it is {verdict.label} with them filled from "
            f"similar stretches, and {rival} with them filled by linear noise."
        )
    evidence = gather_evidence(verdict, len(series))
    evidence["gaps"] = recording.evidence()
    if doubt:
        reason = f"{doubt} Judge an unbroken stretch, as --gaps longest does."
        diagnosis = Diagnosis(UNDECIDED, reason, evidence | dict.fromkeys(WEIGHED))
    else:
        reason = reason_for(verdict, evidence, recording.axis, len(series))
        reason = f"{reason} {recording.account()}".strip()
        diagnosis = Diagnosis(verdict.label, reason, evidence, verdict.probabilities)
    return Examination(diagnosis, verdict, recording, series)
