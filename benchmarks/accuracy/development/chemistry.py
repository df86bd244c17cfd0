"""Chemical and biochemical oscillators."""

from math import cos, exp, pi, sqrt

from benchmarks.accuracy.rules import Rule, Vector, chaotic, hill, regular


def gyorgyi_field(x: float, z: float, v: float) -> Vector:
    """The Belousov-Zhabotinsky reaction in a stirred tank (1992), in seconds."""
    flow = 3.5e-4
    bromide = 0.0896763 * z * v / (2.00869 * x + 0.01352 + flow)
    autocatalysis = 8.33e-6 * (100 - z) * sqrt(abs(x))
    return (
        (0.05408 - 8.03474 * x) * bromide
        + 832.587 * autocatalysis
        - x * (0.0115886 * x + 0.029155 * z + flow),
        386.095 * autocatalysis - z * (0.01352 * x + 0.0831709 * v + 0.0199985 + flow),
        (0.0223915 * x + 7.53559e-5) * bromide + 8.07384e-6 * x * x - v * (4.99825e-4 * z + flow),
    )


def autocatalator(feed: float) -> Rule:
    """Peng, Scott and Showalter (1990)."""
    return lambda a, b, c: (
        feed * (65 + c) - a * (1 + b * b),
        (a * (1 + b * b) - b) / 0.005,
        (b - c) / 0.02,
    )


def willamowski_rossler(x: float, y: float, z: float) -> Vector:
    return (
        x * (30 - 0.25 * x - y - z) + 0.001 * y * y + 0.001,
        y * (x - 0.001 * y - 10) + 0.001,
        z * (16.5 - x - 0.5 * z) + 0.001,
    )


def olsen(oxygen: float, nadh: float, x: float, y: float) -> Vector:
    """The peroxidase-oxidase reaction (1983)."""
    branching, growth, pairing = 0.035 * oxygen * nadh * y, 0.35 * nadh * x, 500 * x * x
    return (
        0.1 * (8 - oxygen) - branching,
        0.825 - growth - branching,
        growth - pairing + 3 * branching - 20 * x + 1e-5,
        pairing - branching - 5.35 * y,
    )


def calcium_chaos(cytosol: float, store: float, messenger: float) -> Vector:
    """Houart, Dupont and Goldbeter (1999)."""
    release = 30 * hill(cytosol, 0.6, 2) * hill(store, 0.3, 2) * hill(messenger, 0.1, 4)
    outflow = release + store - 6 * hill(cytosol, 0.1, 2)
    breakdown = 50 * hill(messenger, 0.3194) * hill(cytosol, 1, 4)
    return 3.3 + outflow - 10 * cytosol, -outflow, 1.95 - breakdown - 13 * messenger


def calcium_torus(cytosol: float, store: float, messenger: float) -> Vector:
    """The same model, with the constants for which its authors found quasi-periodicity."""
    release = 20 * hill(cytosol, 0.5, 2) * hill(store, 0.2, 2) * hill(messenger, 0.2, 4)
    outflow = release + store - 6 * hill(cytosol, 0.1, 2)
    breakdown = 30 * hill(messenger, 0.3, 2) * hill(cytosol, 0.5, 4)
    return 3.02 + outflow - 10 * cytosol, -outflow, 2.55 - breakdown - 0.1 * messenger


def _cyclin_cascade(cyclin: float, kinase: float, protease: float, rival: float) -> Vector:
    return (
        0.05 * (1 - hill(rival, 0.65)) - 0.025 * protease * hill(cyclin, 0.02) - 0.001 * cyclin,
        0.3 * hill(cyclin, 0.5) * hill(1 - kinase, 0.01) - 0.15 * hill(kinase, 0.01),
        0.1 * kinase * hill(1 - protease, 0.01) - 0.05 * hill(protease, 0.01),
    )


def cell_cycle(c1: float, m1: float, x1: float, c2: float, m2: float, x2: float) -> Vector:
    """Two cascades that inhibit each other (Romond, Rustici, Gonze and Goldbeter, 1999)."""
    return *_cyclin_cascade(c1, m1, x1, m2), *_cyclin_cascade(c2, m2, x2, m1)


def circadian_clock(rna: float, p0: float, p1: float, p2: float, nuclear: float) -> Vector:
    """The PER protein of the fruit fly, twice phosphorylated (Goldbeter, 1995)."""
    first = 3.2 * hill(p0, 2) - 1.58 * hill(p1, 2)
    second = 5 * hill(p1, 2) - 2.5 * hill(p2, 2)
    entry = 1.9 * p2 - 1.3 * nuclear
    return (
        0.76 * (1 - hill(nuclear, 1, 4)) - 0.65 * hill(rna, 0.5),
        0.38 * rna - first,
        first - second,
        second - entry - 0.95 * hill(p2, 0.2),
        entry,
    )


def oregonator(x: float, z: float) -> Vector:
    """Tyson's reduction to two variables."""
    return (x * (1 - x) - z * (x - 0.01) / (x + 0.01)) / 0.1, x - z


def lengyel_epstein(iodide: float, chlorite: float) -> Vector:
    reaction = iodide * chlorite / (1 + iodide * iodide)
    return 10 - iodide - 4 * reaction, 2 * (iodide - reaction)


def decroly_goldbeter(removal: float) -> Rule:
    """Two allosteric enzymes in series, each activated by its product (1982)."""

    def field(substrate: float, middle: float, product: float) -> Vector:
        bound = (1 + substrate) * (1 + middle) ** 2
        first = 10 * substrate * bound / (5e8 + (1 + substrate) * bound)
        second = 10 * middle * hill(1 + product, 10, 2)
        return 0.45 - first, 50 * first - second, 0.02 * second - removal * product

    return field


def kummer(agonist: float) -> Rule:
    """Calcium in liver cells (Kummer and others, 2000)."""
    return lambda protein, lipase, calcium: (
        0.212
        + agonist * protein
        - 1.52 * lipase * hill(protein, 0.19)
        - 4.88 * calcium * hill(protein, 1.18),
        1.24 * protein - 32.24 * hill(lipase, 29.09),
        13.58 * protein - 153 * hill(calcium, 0.16),
    )


def lit_clock(rna: float, cytosol: float, sink: float, nuclear: float, t: float) -> Vector:
    """A circadian clock under days and nights (Gonze, Leloup and Goldbeter, 2000)."""
    transcription = 9.25 * (1.5 + 0.5 * cos(pi * t / 12))
    entry = 0.3 * cytosol - 0.15 * nuclear
    return (
        transcription / (1 + nuclear**4) - 0.7 * hill(rna, 0.4),
        rna - entry - 0.5 * cytosol,
        0.5 * cytosol - 6 * hill(sink, 1.4),
        entry - 1.5 * hill(nuclear, 0.4),
    )


def consecutive_reactions(a: float, b: float, heat: float) -> Vector:
    """An exothermic and an endothermic step in a stirred tank (Jorgensen and Aris, 1983)."""
    first, second = 0.26 * a * exp(heat), 0.13 * b * exp(heat)
    return 1 - a - first, first - second - b, 57.77 * (first - 0.426 * second) - 8.9999 * heat


def _clock_protein(
    rna: float, p0: float, p1: float, p2: float, transcribed: float, bound: float, decay: Vector
) -> Vector:
    first, second = 8 * hill(p0, 2) - hill(p1, 2), 8 * hill(p1, 2) - hill(p2, 2)
    return (
        transcribed - decay[0] * hill(rna, 0.2) - 0.01 * rna,
        0.9 * rna - first - 0.01 * p0,
        first - second - 0.01 * p1,
        second - bound - decay[1] * hill(p2, 0.2) - 0.01 * p2,
    )


def leloup_goldbeter(
    pair: float,
    nuclear: float,
    m: float,
    p0: float,
    p1: float,
    p2: float,
    n: float,
    t0: float,
    t1: float,
    t2: float,
) -> Vector:
    """PER and TIM of the fruit fly in constant darkness, whose complex represses both (1999)."""
    transcribed, bound = 1 / (1 + nuclear**4), 1.2 * p2 * t2 - 0.6 * pair
    entry = 0.6 * pair - 0.2 * nuclear
    return (
        bound - entry - 0.01 * pair,
        entry - 0.01 * nuclear,
        *_clock_protein(m, p0, p1, p2, transcribed, bound, (0.7, 2)),
        *_clock_protein(n, t0, t1, t2, transcribed, bound, (0.28, 4.8)),
    )


def stirred_tank(conversion: float, heat: float) -> Vector:
    """One exothermic reaction (Uppal, Ray and Poore, 1974)."""
    rate = 0.11 * (1 - conversion) * exp(heat)
    return rate - conversion, 14 * rate - 3 * heat


def li_rinzel(calcium: float, available: float) -> Vector:
    """Release through receptors for inositol trisphosphate (1994)."""
    opened = (hill(0.5, 0.13) * hill(calcium, 0.08234) * available) ** 3
    return (
        (6 * opened + 0.11) * (2 - 1.185 * calcium) - 0.9 * hill(calcium, 0.1, 2),
        0.2 * (1.049 * 0.63 / 1.4434 * (1 - available) - calcium * available),
    )


FAMILIES = [
    chaotic("gyorgyi-field", gyorgyi_field, (0.0235, 0.617, 0.847), 1.0),
    chaotic("autocatalator", autocatalator(0.154), (0.05, 15, 15), 0.003),
    chaotic("willamowski-rossler", willamowski_rossler, (10, 10, 10), 0.01),
    chaotic("olsen-peroxidase", olsen, (4, 50, 0.02, 0.05), 0.2, observe=2),
    chaotic("houart-calcium", calcium_chaos, (0.26, 1, 0.14), 0.02),
    chaotic("romond-cell-cycle", cell_cycle, (0.7, 0.9, 0.9, 0.3, 0.2, 0.2), 2.0),
    regular("autocatalator-doubled", autocatalator(0.15), (0.05, 15, 15), 0.003),
    regular("houart-calcium-torus", calcium_torus, (0.26, 0.88, 0.31), 0.02),
    regular("goldbeter-circadian", circadian_clock, (1, 0.5, 0.5, 0.5, 1), 0.5),
    regular("oregonator", oregonator, (0.2, 0.2), 0.1),
    regular("lengyel-epstein", lengyel_epstein, (1, 3), 0.1),
    chaotic("decroly-goldbeter", decroly_goldbeter(2.0), (29.2, 188.8, 0.34), 1.0),
    chaotic("leloup-goldbeter", leloup_goldbeter, (0.5,) * 10, 0.5),
    regular("lit-circadian-clock", lit_clock, (1.54, 5.37, 41, 11.6), 0.5),
    chaotic("consecutive-reactions", consecutive_reactions, (0.03, 0.06, 4.6), 0.005),
    regular("kummer-calcium-bursts", kummer(2.85), (0.01, 0.01, 0.01), 0.1),
    regular("stirred-tank", stirred_tank, (0.8, 4), 0.03),
    regular("li-rinzel", li_rinzel, (0.2, 0.7), 0.2),
]
