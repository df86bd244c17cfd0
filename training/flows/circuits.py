"""Flows of switches, diodes, stops and coupled modes."""

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.family import log_uniform
from training.draws import pick, signed
from training.equations import (
    ABS,
    EXP,
    ONE,
    POSITIVE,
    RAMP,
    SINE,
    TANH,
    Equations,
    Factor,
    Term,
)


def scrolls(rng: Generator) -> Equations:
    """Unstable spirals about two to six levels, among which comparators switch."""
    loss, steep = rng.uniform(0.3, 0.9), log_uniform(rng, 2, 12)
    gain = loss * rng.uniform(1.1, 1.9)
    terms: list[Term] = [
        (0, 1.0, [1]),
        (1, 1.0, [2]),
        (2, -loss, [2]),
        (2, -1.0, [1]),
        (2, -gain, [0]),
    ]
    count, function = pick(rng, (1, 1, 2, 3, 5)), pick(rng, (TANH, RAMP))
    terms += [
        (2, gain, [Factor(0, function, steep, steep * (2 * k - count + 1))]) for k in range(count)
    ]
    return Equations(terms, rng.normal(0, 0.3, 3), 0.1, rigid=True)


def quenched(rng: Generator) -> Equations:
    """An oscillation that grows until a diode, a fast switch or a lagging loss cuts it back."""
    terms: list[Term] = [(0, 1.0, [1]), (1, -1.0, [0]), (1, log_uniform(rng, 0.05, 0.9), [1])]
    speed, i = log_uniform(rng, 0.5, 8), pick(rng, (0, 1))
    loads: tuple[list[Term], ...] = (
        [(2, -speed, [2]), (2, speed, [Factor(i, pick(rng, (POSITIVE, EXP)), 3.0, -3.0)])],
        [(2, speed, [i]), (2, speed * rng.uniform(0.3, 1.5), [2]), (2, -speed / 2, [2, 2, 2])],
        [(2, -speed / 4, [2]), (2, speed / 4, [i, Factor(i, pick(rng, (POSITIVE, ABS)))])],
    )
    terms += pick(rng, loads)
    terms.append((pick(rng, (0, 1)), signed(rng, 0.2, 3), pick(rng, ([2], [2], [2, 1], [2, 0]))))
    return Equations(terms, rng.normal(0, 0.3, 3), 0.07)


def modes(rng: Generator) -> Equations:
    """Two or three complex amplitudes with gain, loss and a pitch that follows their power."""
    count = pick(rng, (2, 2, 3))
    terms: list[Term] = [(0, log_uniform(rng, 0.2, 2), [ONE])] * (rng.random() < 0.5)

    def add(k: int, size: complex, m: int, factors: list[int]) -> None:
        """Adds size × amplitude m × factors to amplitude k, in real and imaginary parts."""
        turn = np.array([[size.real, -size.imag], [size.imag, size.real]])
        for (target, source), part in np.ndenumerate(turn):
            terms.append((2 * k + target, part, [2 * m + source, *factors]))

    for k in range(count):
        add(k, complex(rng.normal(0.2 if not k else -0.15, 0.25), rng.normal()), k, [])
        add(k, complex(pick(rng, (0, rng.normal(0, 0.3))), rng.normal(0, 0.7)), (k + 1) % count, [])
        kerr, m = complex(-log_uniform(rng, 0.01, 0.4), rng.normal(0, 0.8)), pick(rng, (k, k, 0))
        for part in (2 * m, 2 * m + 1):
            add(k, kerr, k, [part, part])
    return Equations(terms, rng.normal(0, 0.5, 2 * count), 0.08, rigid=True)


def injected(rng: Generator) -> Equations:
    """A laser's power and gain, in logarithms, and its phase against light from outside."""
    loss, light = log_uniform(rng, 0.02, 0.2), log_uniform(rng, 0.03, 0.6)
    weak = Factor(0, EXP, -0.5)
    terms: list[Term] = [(0, 1.0, [1]), (0, 2 * light, [weak, Factor(2, SINE, c=np.pi / 2)])]
    terms += [
        (1, 1.0, [ONE]),
        (1, -1.0, [Factor(0, EXP)]),
        (1, -loss, [1]),
        (1, -loss, [1, Factor(0, EXP)]),
    ]
    terms += [(2, rng.uniform(0.5, 3), [1]), (2, rng.normal(0, 0.8), [ONE])]
    terms.append((2, -light, [weak, Factor(2, SINE)]))
    return Equations(
        terms, rng.normal(0, 0.3, 3), 0.1, angles=[2], logarithmic=rng.random() < 0.7, rigid=True
    )


def loose(rng: Generator) -> Equations:
    """A mass with play between stiff stops, and perhaps dry friction. Left alone, it rests."""
    stiff, gap = log_uniform(rng, 3, 60), rng.uniform(0.1, 1.2)
    terms: list[Term] = [(0, 1.0, [1]), (1, -pick(rng, (0.02, rng.random())), [0])]
    terms += [(1, -log_uniform(rng, 0.03, 0.6), [1]), (1, -stiff, [Factor(0, POSITIVE, c=-gap)])]
    terms.append(
        pick(rng, ((1, stiff, [Factor(0, POSITIVE, -1.0, -gap)]), (1, rng.random(), [ONE])))
    )
    terms += [(1, -rng.uniform(0.05, 0.4), [Factor(1, TANH, 10.0)])] * (rng.random() < 0.3)
    return Equations(terms, rng.normal(0, 0.7, 2), 0.05)


def rattling(rng: Generator) -> Equations:
    """Such a mass under a periodic force."""
    return loose(rng).under_tone(1, log_uniform(rng, 0.2, 2), log_uniform(rng, 0.5, 3))
