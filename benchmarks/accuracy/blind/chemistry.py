"""Chemical and biochemical oscillators."""

from math import cos, exp, pi

from benchmarks.accuracy.rules import Rule, Vector, chaotic, hill, regular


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
    chaotic("decroly-goldbeter", decroly_goldbeter(2.0), (29.2, 188.8, 0.34), 1.0),
    chaotic("leloup-goldbeter", leloup_goldbeter, (0.5,) * 10, 0.5),
    regular("lit-circadian-clock", lit_clock, (1.54, 5.37, 41, 11.6), 0.5),
    chaotic("consecutive-reactions", consecutive_reactions, (0.03, 0.06, 4.6), 0.005),
    regular("kummer-calcium-bursts", kummer(2.85), (0.01, 0.01, 0.01), 0.1),
    regular("stirred-tank", stirred_tank, (0.8, 4), 0.03),
    regular("li-rinzel", li_rinzel, (0.2, 0.7), 0.2),
]
