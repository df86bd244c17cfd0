"""Equations as tables of terms, and one stepper that reads them.

A table needs no compiling, so thousands of systems can be tried in a second. The stepper adds what
`chaoskit.Flow` has no place for: a delay, noise that drives the state, and drifting coefficients.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from chaoskit._core.checks import Floats
from chaoskit._core.compile import kernel

LINEAR, SINE, TANH, ABS, BELL, HILL, EXP, RAMP, ROOT, LORENTZIAN = range(10)
# The last four are for maps only: in a flow, fixed steps over a jump give a wrong exponent.
POSITIVE, LOGARITHM, INVERSE, STEP, FRACTION = range(10, 15)
_OFFSET, _ESCAPE = 1e-8, 1e5
# A factor is marked 1 if it ends its term, and this if its coordinate is then renewed.
_ENDS_TURN = 2


class Factor(NamedTuple):
    """function(a x[i] + b x[j] + c). The coordinate after the last is the delayed x[0]."""

    i: int
    function: int = LINEAR
    a: float = 1.0
    c: float = 0.0
    j: int = 0
    b: float = 0.0


ONE = Factor(0, a=0.0, c=1.0)
#: The equation that it is in, its coefficient, and its factors. A number stands for a coordinate.
Term = tuple[int, float, Sequence[Factor | int]]


@dataclass
class Equations:
    """A flow with steps of `dt`, or a map if that is 0."""

    terms: list[Term]
    start: Floats
    dt: float = 0.0
    #: In steps.
    delay: int = 0
    #: Coordinates that are angles, and those among them that are the phase of a drive.
    angles: Sequence[int] = ()
    drives: Sequence[int] = ()
    #: Coordinates that are only a stage of the sum, and are never observed.
    hidden: Sequence[int] = ()
    #: Whether the coordinates are logarithms of what is observed.
    logarithmic: bool = False
    #: Of a conservative system: the momenta, on which friction may act.
    momenta: Sequence[int] = ()
    #: Whether its structure would be lost if each coefficient changed by itself.
    rigid: bool = False
    #: Of a map: whether each coordinate is renewed in turn, and sees the new values before it.
    in_turn: bool = False
    coefficients: Floats = field(init=False)

    def __post_init__(self) -> None:
        self.coefficients = np.array([term[1] for term in self.terms], dtype=float)
        rows = [
            (number, target, k == len(factors) - 1, *(Factor(f) if isinstance(f, int) else f))
            for number, (target, _, factors) in enumerate(self.terms)
            for k, f in enumerate(factors)
        ]
        table = np.array(sorted(rows, key=lambda row: row[1]), dtype=float)
        if self.in_turn:
            table[np.diff(table[:, 1], append=np.inf) > 0, 2] = _ENDS_TURN
        self._places = table[:, [0, 1, 2, 3, 4, 7]].astype(np.uint32)
        self._weights = np.ascontiguousarray(table[:, [5, 6, 8]])
        self._wraps = np.zeros(len(self.start), dtype=np.bool_)
        self._wraps[list(self.angles)] = True

    @property
    def observable(self) -> list[int]:
        return [i for i in range(len(self.start)) if i not in (*self.drives, *self.hidden)]

    def present_terms(self) -> list[Term]:
        """`terms` with the coefficients as they are now, which a search may have changed."""
        return [(t[0], size, t[2]) for t, size in zip(self.terms, self.coefficients, strict=True)]

    def under_tone(
        self, target: int, size: float, frequency: float, lever: Sequence[int] = ()
    ) -> "Equations":
        """This flow with a sine, times the coordinates in `lever`, added to one equation."""
        d = len(self.start)
        terms = [*self.terms, (target, size, [Factor(d, SINE), *lever]), (d, frequency, [ONE])]
        return Equations(terms, np.r_[self.start, 0], self.dt, angles=[d], drives=[d])

    def follow(
        self, skip: int, count: int, drift: Floats | None = None, kicks: Floats | None = None
    ) -> tuple[Floats, Floats] | None:
        """The orbit and ln of a deviation's length along it, or None if it escapes or stops.

        `drift` is each coefficient's change over the orbit. `kicks` (count, d) is added to it.
        """
        d = len(self.start)
        orbit, growth = np.empty((count, d)), np.empty(count)
        lasted = _follow(
            (self._places, self._weights, self._wraps),
            self.coefficients,
            np.zeros_like(self.coefficients) if drift is None else drift,
            np.empty((0, d)) if kicks is None else kicks,
            (np.asarray(self.start, dtype=float), float(self.dt), self.delay, skip),
            orbit,
            growth,
        )
        return (orbit, growth) if lasted else None


def hamiltonian_terms(energy: list[tuple[float, list[Factor]]], freedoms: int) -> list[Term]:
    """Hamilton's equations for a sum of products of linear factors and sines, in (q…, p…)."""
    terms: list[Term] = []
    for coefficient, factors in energy:
        for k, f in enumerate(factors):
            slope = [f._replace(c=f.c + np.pi / 2)] if f.function == SINE else []
            rest = [*factors[:k], *slope, *factors[k + 1 :]] or [ONE]
            for index, weight in ((f.i, f.a), (f.j, f.b)):
                if weight:
                    sign = -1 if index < freedoms else 1
                    terms.append(
                        ((index + freedoms) % (2 * freedoms), sign * weight * coefficient, rest)
                    )
    return terms


@kernel(inline="always")
def _apply(function: int, u: float) -> float:
    if function == LINEAR:
        return u
    if function == SINE:
        return np.sin(u)
    if function == TANH:
        return 1 - 2 / (np.exp(2 * u) + 1)
    if function == ABS:
        return abs(u)
    if function == BELL:
        return np.exp(-u * u)
    if function == ROOT:
        return np.sqrt(abs(u))
    if function == LORENTZIAN:
        return 1 / (1 + u * u)
    if function == HILL:
        return u / (1 + u**8)
    if function == EXP:
        return np.exp(u)
    if function == RAMP:
        return min(1.0, max(-1.0, u))
    if function == POSITIVE:
        return max(0.0, u)
    if function == LOGARITHM:
        return np.log(abs(u) + 1e-300)
    if function == INVERSE:
        return u / (u * u + 1e-300)
    return 1.0 * (u > 0) if function == STEP else u - np.floor(u)


@kernel(_nrt=False)
def _evaluate(
    places: NDArray[np.uint32], weights: Floats, coefficients: Floats, x: Floats, out: Floats
) -> None:
    """The right-hand sides for an orbit and its twin, which are the two columns."""
    for i in range(len(out)):
        out[i, 0] = out[i, 1] = 0.0
    first = second = 1.0
    for k in range(len(places)):
        i, function, j = places[k, 3], places[k, 4], places[k, 5]
        a, c, b = weights[k, 0], weights[k, 1], weights[k, 2]
        first *= _apply(function, a * x[i, 0] + b * x[j, 0] + c)
        second *= _apply(function, a * x[i, 1] + b * x[j, 1] + c)
        if places[k, 2]:
            out[places[k, 1], 0] += coefficients[places[k, 0]] * first
            out[places[k, 1], 1] += coefficients[places[k, 0]] * second
            first = second = 1.0
            if places[k, 2] == _ENDS_TURN:
                x[places[k, 1], 0], x[places[k, 1], 1] = out[places[k, 1], 0], out[places[k, 1], 1]


@kernel
def _follow(
    table: tuple,
    base: Floats,
    drift: Floats,
    kicks: Floats,
    plan: tuple,
    orbit: Floats,
    growth: Floats,
) -> bool:
    """Classical Runge-Kutta steps, and Benettin's method with a twin orbit."""
    (places, weights, wraps), (start, dt, delay, skip) = table, plan
    count, d = orbit.shape
    x, trial, slope, total = (
        np.zeros((d + 1, 2)),
        np.zeros((d + 1, 2)),
        np.zeros((d, 2)),
        np.zeros((d, 2)),
    )
    past, coefficients = np.full((delay + 1, 2), start[0]), base.copy()
    for i in range(d):
        x[i, 0], x[i, 1] = start[i], start[i] + _OFFSET * np.cos(1.7 * i) / d
    level, still = 0.0, 0
    for t in range(-skip, count):
        if t > 0 and t % 16 == 0:
            for k in range(len(base)):
                coefficients[k] = base[k] + drift[k] * t / count
        before, slot = x[0, 0], (t + skip) % (delay + 1) if delay else 0
        for o in range(2 if delay else 0):
            past[slot, o] = x[0, o]
            x[d, o] = trial[d, o] = past[(slot + 1) % (delay + 1), o]
        _evaluate(places, weights, coefficients, x, total)
        for stage in range(3 if dt else 0):
            for i in range(d):
                for o in range(2):
                    rate = slope[i, o] if stage else total[i, o]
                    trial[i, o] = x[i, o] + (dt if stage == 2 else dt / 2) * rate
            _evaluate(places, weights, coefficients, trial, slope)
            for i in range(d):
                for o in range(2):
                    total[i, o] += (1 if stage == 2 else 2) * slope[i, o]
        square = 0.0
        for i in range(d):
            shift = kicks[t, i] if 0 <= t < len(kicks) else 0.0
            if wraps[i]:
                shift -= 2 * np.pi * np.rint((x[i, 0] if dt else total[i, 0]) / (2 * np.pi))
            for o in range(2):
                x[i, o] = shift + (x[i, o] + dt / 6 * total[i, o] if dt else total[i, o])
            if not abs(x[i, 0]) < _ESCAPE:
                return False
            square += (x[i, 1] - x[i, 0]) ** 2
        still = still + 1 if abs(x[0, 0] - before) < 1e-5 and not len(kicks) else 0
        if still > 30 + delay:
            return False
        if not dt or t % 16 == 0:
            for k in range(len(past) if delay else 0):
                square += (past[k, 1] - past[k, 0]) ** 2 / delay
            factor = np.sqrt(square) / _OFFSET
            level += np.log(max(factor, 1e-8))
            for i in range(d):
                x[i, 1] = x[i, 0] + ((x[i, 1] - x[i, 0]) / factor if factor else _OFFSET)
            for k in range(len(past) if delay and factor else 0):
                past[k, 1] = past[k, 0] + (past[k, 1] - past[k, 0]) / factor
        if t >= 0:
            growth[t] = level
            for i in range(d):
                orbit[t, i] = x[i, 0]
    return True
