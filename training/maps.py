"""Families of maps. Each draws its terms as well as its coefficients."""

import numpy as np
from numpy.random import Generator

from benchmarks.accuracy.family import log_uniform
from training.draws import pick, signed
from training.equations import (
    ABS,
    BELL,
    EXP,
    HILL,
    LORENTZIAN,
    ONE,
    ROOT,
    SINE,
    TANH,
    Equations,
    Factor,
    Term,
)


def _fold(rng: Generator, target: int, i: int) -> list[Term]:
    """A function with a hump, which can fold an interval onto itself."""
    one: Term = (target, 1.0, [ONE])
    shapes: tuple[list[Term], ...] = (
        [one, (target, -rng.uniform(0.9, 2), [i, i])],
        [one, (target, -rng.uniform(1, 2), [Factor(i, ABS)]), (target, rng.normal(0, 0.2), [i])],
        [(target, signed(rng, 1.8, 3), [i]), (target, signed(rng, 0.9, 1.1), [i, i, i])],
        [(target, log_uniform(rng, 8, 40), [i, Factor(i, EXP, -1.0)])],
        [(target, signed(rng, 1.5, 5), [Factor(i, pick(rng, (SINE, BELL, HILL)), c=rng.normal())])],
        [one, (target, -rng.uniform(1.3, 2), [Factor(i, ROOT)])],
        [(target, rng.uniform(3, 7), [Factor(i, LORENTZIAN)]), (target, -rng.uniform(1, 4), [ONE])],
        [
            (target, rng.uniform(1.1, 1.9), [i]),
            (target, -1.0, [Factor(i, TANH, log_uniform(rng, 3, 50))]),
        ],
    )
    return pick(rng, shapes)


def polynomial(rng: Generator) -> Equations:
    """Quadratic maps in two to four dimensions."""
    d = pick(rng, (2, 2, 2, 3, 3, 4))
    monomials = [[ONE], *([i] for i in range(d)), *([i, j] for i in range(d) for j in range(i + 1))]
    terms: list[Term] = [(i, signed(rng, 0.5, 1.3), [(i + 1) % d]) for i in range(d)]
    terms += [
        (i, rng.uniform(-1.3, 1.3), m)
        for i in range(d)
        for m in monomials
        if rng.random() < 2.6 / d**2
    ]
    return Equations(terms, rng.normal(0, 0.1, d))


def folded(rng: Generator) -> Equations:
    """A fold of one past value, plus a little of up to three others."""
    d = pick(rng, (1, 1, 2, 2, 2, 3, 4))
    terms = _fold(rng, 0, pick(rng, (0, 0, max(0, d - 2))))
    for i in range(1, d):
        terms += [
            (i, 1.0, [i - 1]),
            (0, signed(rng, 0.05, 1 / (d - 1)), pick(rng, ([i], [i], [i, 0]))),
        ]
    return Equations(terms, rng.uniform(0.1, 0.5, d))


def lattice(rng: Generator) -> Equations:
    """Two to six folds, each of which feels the next."""
    d, coupling = pick(rng, (2, 2, 3, 4, 6)), log_uniform(rng, 0.02, 0.4)
    seed, terms = int(rng.integers(2**32)), []
    for i in range(d):
        for source, share in ((i, 1 - coupling), ((i + 1) % d, coupling)):
            fold = _fold(np.random.default_rng(seed), i, source)
            terms += [(target, share * size, factors) for target, size, factors in fold]
    return Equations(terms, rng.uniform(0.1, 0.6, d))


def kicked(rng: Generator) -> Equations:
    """One or two kicked rotors, with or without friction, or a map of the circle."""
    f, kind = pick(rng, (1, 1, 1, 2)), pick(rng, ("area", "area", "friction", "circle"))
    keeps = {"area": 1.0, "friction": rng.uniform(0.1, 0.9), "circle": 0.0}[kind]
    terms: list[Term] = []
    for q in range(f):
        kick = [(log_uniform(rng, 0.3, 4 if kind == "area" else 7), Factor(q, SINE))]
        kick += [(signed(rng, 0.05, 0.5), Factor(q, SINE, 2.0, rng.normal()))] * (
            rng.random() < 0.5
        )
        for size, factor in [*kick, (keeps, Factor(f + q))]:
            terms += [(q, size, [factor]), (f + q, size, [factor])]
        terms += [(q, 1.0, [q]), (q, rng.uniform(0, 6.3) * (kind != "area"), [ONE])]
    if f == 2:
        size, between = log_uniform(rng, 0.02, 0.5), Factor(0, SINE, j=1, b=1.0)
        terms += [(target, size, [between]) for target in range(4)]
    angles = range(2 * f if kind == "area" else f)
    return Equations(terms, rng.uniform(-3, 3, 2 * f), angles=angles, rigid=True)


def wrapped(rng: Generator) -> Equations:
    """One to three angles that stretch each other linearly, with or without a bend."""
    d, whole = pick(rng, (1, 1, 2, 2, 2, 3)), rng.random() < 0.6
    matrix = rng.normal(0, 2.4 / d**0.8, (d, d))
    matrix = np.round(matrix) if whole else matrix
    terms: list[Term] = [(i, size, [j]) for (i, j), size in np.ndenumerate(matrix) if size]
    for i in range(d):
        terms.append((i, rng.uniform(0, 6.3), [ONE]))
        bend = Factor(int(rng.integers(d)), SINE, c=rng.uniform(0, 6.3))
        terms += [(i, log_uniform(rng, 0.05, 1.5), [bend])] * (rng.random() < 0.5)
    return Equations(terms, rng.uniform(-3, 3, d), angles=range(d), rigid=True)


def saturating(rng: Generator) -> Equations:
    """Two or three units, each a sum of bounded functions of the others."""
    d, function = pick(rng, (2, 2, 2, 3)), pick(rng, (SINE, SINE, TANH, BELL, LORENTZIAN))
    terms: list[Term] = [
        (i, signed(rng, 0.5, 1.8), [Factor(j, function, log_uniform(rng, 0.7, 2.5), rng.normal())])
        for i in range(d)
        for j in (i, (i + 1) % d)
    ]
    return Equations(terms, rng.normal(0, 0.5, d))


def reversible(rng: Generator) -> Equations:
    """x' = f(x) - y and y' = x, which keeps area: islands in a chaotic sea."""
    terms: list[Term] = [(0, rng.uniform(-1.9, 1.9), [0]), (0, -1.0, [1]), (1, 1.0, [0])]
    bend = Factor(0, pick(rng, (ABS, ABS, TANH, BELL, LORENTZIAN, ROOT)), c=rng.normal())
    terms.append((0, signed(rng, 0.4, 2.5), [bend]))
    return Equations(terms, rng.normal(0, 1.5, 2), rigid=True)


def generations(rng: Generator) -> Equations:
    """Two or three species in logarithms, which crowd or eat each other once a generation."""
    d = pick(rng, (2, 2, 3))
    terms: list[Term] = [(i, 1.0, [i]) for i in range(d)]
    for i in range(d):
        rate, other = rng.uniform(1, 3.2), Factor((i + 1) % d, EXP)
        terms += [(i, rate, [ONE]), (i, -rate, [Factor(i, EXP)]), (i, rng.normal(0, 0.6), [other])]
    return Equations(terms, rng.normal(0, 0.3, d), logarithmic=True, rigid=True)


def forced(rng: Generator) -> Equations:
    """A fold or a sigmoid under a quasi-periodic drive: the home of strange non-chaotic motion."""
    terms, wave = _fold(rng, 0, 0), Factor(1, SINE)
    if rng.random() < 0.2:
        terms = [(0, rng.uniform(2, 5), [Factor(0, TANH), wave])]
    terms.append((0, log_uniform(rng, 0.02, 0.6), pick(rng, ([wave], [wave, 0]))))
    terms += [(1, 1.0, [1]), (1, rng.uniform(0.3, 3), [ONE])]
    return Equations(terms, rng.uniform(0.1, 0.5, 2), angles=[1], drives=[1], rigid=True)


def bursting(rng: Generator) -> Equations:
    """A fast fold whose level a slow variable sweeps, which gives bursts and intermittency."""
    slow = log_uniform(rng, 0.002, 0.05)
    terms: list[Term] = [
        (0, rng.uniform(2.5, 5), [Factor(0, BELL, rng.uniform(0.5, 1))]),
        (0, 1.0, [1]),
    ]
    terms += [(1, 1.0, [1]), (1, -slow, [Factor(0, c=rng.uniform(0.3, 1.8))])]
    return Equations(terms, np.array([-1.0, -2.5]), rigid=True)


def twisted(rng: Generator) -> Equations:
    """A kicked phase whose advance is a bent function of its speed, as between moving walls."""
    bend = pick(rng, (ROOT, LORENTZIAN, TANH, BELL, SINE))
    speed = Factor(1, bend, log_uniform(rng, 0.2, 1), rng.normal())
    terms: list[Term] = [(0, 1.0, [0]), (0, signed(rng, 2, 30), [speed])]
    terms += [(0, rng.uniform(0, 6.3), [ONE]), (1, log_uniform(rng, 0.15, 1.2), [Factor(0, SINE)])]
    terms.append((1, pick(rng, (1.0, rng.uniform(0.5, 1))), [1]))
    return Equations(terms, rng.normal(0, 0.7, 2), angles=[0], rigid=True, in_turn=True)


def spiral(rng: Generator) -> Equations:
    """An unstable focus that a few products hold in: closed curves, which wrinkle and break."""
    size, turn = rng.uniform(1.02, 1.45), rng.uniform(0.2, 2.9)
    skew = np.eye(2) + rng.normal(0, 0.3, (2, 2))
    rotation = np.array([[np.cos(turn), -np.sin(turn)], [np.sin(turn), np.cos(turn)]])
    matrix = size * skew @ rotation @ np.linalg.inv(skew)
    terms: list[Term] = [(i, entry, [j]) for (i, j), entry in np.ndenumerate(matrix)]
    for _ in range(pick(rng, (1, 2, 2, 3))):
        i, *others = rng.integers(2, size=4).tolist()
        factors = pick(rng, (others[:2], others[:2], others, [others[0], Factor(others[1], TANH)]))
        terms.append((i, signed(rng, 0.3, 1.5), factors))
    return Equations(terms, rng.normal(0, 0.03, 2))


def whirled(rng: Generator) -> Equations:
    """A shift, and a turn of the plane by an angle that depends on the place, as in a cavity."""
    keeps, strength = pick(rng, (rng.uniform(0.4, 0.95), 0.99)), signed(rng, 0.5, 6)
    terms: list[Term] = [(0, rng.uniform(0, 6.3), [ONE]), (1, 1.0, [2]), (2, 1.0, [ONE])]
    shapes = [[2]], [[2, 2], [3, 3]], [[Factor(2, LORENTZIAN), Factor(3, LORENTZIAN)]]
    terms += [(0, strength / len(factors), factors) for factors in pick(rng, shapes)]
    cosine, sine = Factor(0, SINE, c=np.pi / 2), Factor(0, SINE)
    terms += [(2, keeps, [1, cosine]), (2, -keeps, [3, sine])]
    terms += [(3, keeps, [1, sine]), (3, keeps, [3, cosine])]
    return Equations(terms, rng.normal(0, 0.5, 4), rigid=True, in_turn=True)
