"""A verdict in words: the measurements that weighed most, and what was done to the record."""

from typing import Any

from chaoskit.diagnosis.artefacts import Artefacts
from chaoskit.diagnosis.features.measurements import Glance
from chaoskit.diagnosis.findings import FINDINGS
from chaoskit.diagnosis.model import NEEDED, ranked
from chaoskit.diagnosis.regime import Obstacle
from chaoskit.diagnosis.time_axis import TimeAxis
from chaoskit.diagnosis.verdict import Verdict
from chaoskit.evaluation.labels import CHAOTIC, UNDECIDED

_NEEDED = "A verdict needs about 40 cycles of steady motion, and at least 500 points."
#: For each view of a second look, how it is made.
VIEWED = {
    "ripples": "with its slower motion filtered out",
    "ranks": "with its values replaced by their ranks",
    "magnitude": "as the distance from its median",
    "unrepeated": "less what repeats from one period to the next",
}


def reason_for(verdict: Verdict, evidence: dict[str, Any], axis: TimeAxis, n: int) -> str:
    """For a record of n samples."""
    main, block = verdict.main, verdict.block
    course = ", ".join(f"{label} in {a * block:,}:{b * block:,}" for a, b, label in verdict.course)
    change = f"The record changes regime: by sample, it is {course}."
    shares, m, look = verdict.probabilities, main.measurements, main.second_look
    if shares is None or m is None:
        return _obstacle(verdict, change, axis)

    def findings(opening: str, groups: list[str], of: Glance = m, point: int = block) -> list[str]:
        words = " ".join(FINDINGS[g](of, lambda span: axis.duration(span * point)) for g in groups)
        return [f"{opening}: {words[0].lower()}{words[1:]}"] if words else []

    (first, second, third), weights = ranked(shares), evidence["contributions"]
    told = _weightiest(weights[second], 2, [])
    looked_chaotic = (look.as_recorded if look else shares[CHAOTIC]) >= NEEDED[CHAOTIC]
    if look and verdict.label == CHAOTIC and not looked_chaotic:
        view, groups = look.clearest, _weightiest(evidence["second_look"]["contributions"], 2, [])
        notes = [
            f"As recorded, it gives chaos only {look.as_recorded:.0%}.",
            *findings(
                f"Seen {VIEWED[view.name]}, it gives {look.by_view[view.name]:.0%}",
                groups,
                view.measured,
                view.block * block,
            ),
        ]
    elif verdict.label == UNDECIDED:
        notes = [
            f"It may be {first} ({shares[first]:.0%}) or {second} ({shares[second]:.0%}).",
            *findings(f"For {first}", told[:1]),
            *findings(f"For {second}", [g for g, w in weights[second].items() if w < 0][-1:]),
            "A longer or cleaner record may settle it.",
        ]
    else:
        notes = findings(f"Not {second}", told)
        notes += findings(f"Not {third}", _weightiest(weights[third], 1, told))
    if look and verdict.label != CHAOTIC and looked_chaotic:
        low, high = min(look.by_view.values()), max(look.by_view.values())
        notes.append(
            f"As recorded, it gives chaos {look.as_recorded:.0%}, but other views of it give "
            f"{low:.0%} to {high:.0%}."
        )
    if verdict.course:
        notes.append(f"{change} The verdict is that of its main part.")
    elif (main.used[0] - main.transient, main.used[1]) != (0, n // block):
        notes.append(f"Samples {main.used[0] * block:,}:{main.used[1] * block:,} were measured.")
    if main.transient:
        lasted = axis.duration(main.transient * block)
        notes.append(f"A transient of {lasted} was left out at the start.")
    if main.cleaned and main.cleaned.outliers:
        notes.append(f"{main.cleaned.outliers:,} lone outlier(s) were passed over.")
    if main.cleaned and main.cleaned.trend_degree:
        notes.append("A slow drift was removed first.")
    return " ".join(notes)


def _weightiest(weights: dict[str, float], count: int, told: list[str]) -> list[str]:
    """Up to `count` groups of features that are not told yet, and weigh enough to be."""
    most = max(weights.values())
    heavy = [group for group, weight in weights.items() if weight >= min(most, most / 4)]
    return [group for group in heavy if group not in told][:count]


def _obstacle(verdict: Verdict, change: str, axis: TimeAxis) -> str:
    main = verdict.main
    match verdict.objection or main.obstacle:
        case Obstacle.SHORT:
            found = f"It has only {main.length} point(s)."
        case Obstacle.FLAT:
            found = "It is flat, but for any trend or lone spikes."
        case Obstacle.FEW_CYCLES:
            found = "It holds too few cycles, over which a cycle, chaos and noise all look alike."
        case Obstacle.STEP:
            found = "It is a step from one level to another, not a lasting motion."
        case Obstacle.CURVE:
            found = "It is one slow curve with a little noise on it, not a lasting motion."
        case Obstacle.DIES_AWAY:
            after = axis.duration(verdict.course[-1][0] * verdict.block)
            found = f"It dies away: after about {after} it has under a tenth of its size."
        case Obstacle.COARSE:
            return (
                "It has nonlinear structure, but moves by only a step or two of its digitiser, "
                "which can make such structure. Record it with more gain."
            )
        case Obstacle.ARTEFACTS if verdict.artefacts:
            return _artefacts(verdict.artefacts)
        case Obstacle.CHANGES:
            return f"{change} No one label fits. Judge each part by itself."
        case _:
            found = "It is unlike any series that the model was fitted to, so look at its plot."
    return f"{found} {_NEEDED}"


def _artefacts(found: Artefacts) -> str:
    copied = "repeat earlier ones exactly, as when a buffer is written twice: remove them"
    straight = "hold one value or lie on a straight line, as across a gap: mark them as missing"
    told = ["It looks chaotic only by samples that seem made up."]
    for spans, words in ((found.copies, copied), (found.lines, straight)):
        if spans:
            others = f", and {len(spans) - 1:,} more stretch(es)," if spans[1:] else ""
            told.append(f"Samples {spans[0][0]:,}:{spans[0][1]:,}{others} {words}.")
    return " ".join(told)
