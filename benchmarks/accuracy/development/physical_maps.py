"""Maps from mathematics, physics and engineering."""

from math import atan2, cos, pi, sin, sqrt

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def svensson(x: float, y: float) -> Vector:
    return 0.9 * sin(1.5 * x) + sin(1.8 * y), 1.6 * cos(1.5 * x) + cos(1.8 * y)


def bedhead(x: float, y: float) -> Vector:
    return y * sin(x * y / 0.83) + cos(0.67 * x + y), x + sin(y) / 0.83


def pickover_cloud(x: float, y: float, z: float) -> Vector:
    return sin(2.24 * y) - z * cos(0.43 * x), -z * sin(0.65 * x) - cos(2.43 * y), sin(x)


def sprott_quadratic(x: float, y: float) -> Vector:
    """One of the attractors that his search of quadratic maps found (1993)."""
    return (
        -1.2 + 0.7 * x * x + y * (0.1 + 0.4 * y),
        0.4 + x * (1.1 + 0.8 * x + 1.2 * y) - y * (0.6 + 1.2 * y),
    )


def sine_logistic(x: float, y: float) -> Vector:
    """A modulation map for ciphers (Hua, Zhou, Pun and Chen, 2015)."""
    following = (sin(pi * y) + 3) * x * (1 - x)
    return following, (sin(pi * following) + 3) * y * (1 - y)


def border_collision(left: float, right: float) -> Rule:
    """The normal form of Nusse and Yorke (1992), by its two traces."""
    return lambda x, y: (1 + y + (left if x < 0 else right) * x, -0.3 * x)


def stadium(x: float, y: float, heading: float) -> Vector:
    """From one bounce to the next in Bunimovich's billiard, of radius 1 and straight sides of 2."""
    u, v = cos(heading), sin(heading)
    wall = 1 if v > 0 else -1
    reached = x + u * (wall - y) / v
    if abs(reached) <= 1:
        return reached, wall, -heading
    centre = 1 if reached > 0 else -1
    along = (x - centre) * u + y * v
    flight = sqrt(abs(along * along + 1 - (x - centre) ** 2 - y * y)) - along
    x, y = x + flight * u, y + flight * v
    return x, y, 2 * atan2(y, x - centre) + pi - heading


def elliptic_billiard(place: float, heading: float) -> Vector:
    """Between bounces on the ellipse (1.5 cos, sin), by the eccentric angle."""
    u, v, x, y = cos(heading) / 1.5, sin(heading), cos(place), sin(place)
    flight = -2 * (x * u + y * v) / (u * u + v * v)
    x, y = x + flight * u, y + flight * v
    return atan2(y, x), 2 * atan2(y, x / 1.5) + pi - heading


def _stirred(x: float, y: float, centre: float, strength: float) -> Vector:
    turn = strength / ((x - centre) ** 2 + y * y)
    return centre + (x - centre) * cos(turn) - y * sin(turn), (x - centre) * sin(turn) + y * cos(
        turn
    )


def blinking_vortex(strength: float) -> Rule:
    """Two stirrers that take turns (Aref, 1984)."""

    def step(x: float, y: float) -> Vector:
        u, v = _stirred(x, y, 1, strength)
        return _stirred(u, v, -1, strength)

    return step


def abc_map(x: float, y: float, z: float) -> Vector:
    """Three shears that keep volume (Feingold, Kadanoff and Piro, 1988)."""
    x = x + sin(z) + cos(y)
    y = y + sin(x) + cos(z)
    return x, y, z + sin(y) + cos(x)


def tokamap(kick: float) -> Rule:
    """A magnetic field line in a tokamak (Balescu, Vlad and Spineanu, 1998)."""

    def step(flux: float, turn: float) -> Vector:
        p = flux - 1 - kick / (2 * pi) * sin(2 * pi * turn)
        flux = (p + sqrt(p * p + 4 * flux)) / 2
        winding = (2 - flux) * (2 - 2 * flux + flux * flux) / 4
        return flux, turn + winding - kick * cos(2 * pi * turn) / (2 * pi * (1 + flux)) ** 2

    return step


def sawtooth_map(x: float, p: float) -> Vector:
    """Dana, Murray and Percival (1989)."""
    kicked = p + 0.5 * (x - 0.5)
    return x + kicked, kicked


def early_detection(weight: float) -> Rule:
    """A router's mean queue under RED, in hundreds of packets (Ranjan, Abed and La, 2004)."""

    def step(mean: float) -> float:
        dropped = max(0.1 * (mean - 2.5) / 5, 1e-6) if mean < 7.5 else 1.0
        queue = min(max(2.5 * sqrt(1.5 / dropped) - 18.75, 0), 37.5)
        return (1 - weight) * mean + weight * queue

    return step


def suris(x: float, y: float) -> Vector:
    """An integrable relative of the standard map (1989)."""
    return y, 2 * y - x - 2 * atan2(0.4 * sin(y), 1 + 0.4 * cos(y))


def kings_dream(x: float, y: float) -> Vector:
    """Pickover (1994)."""
    a, b = -0.966918, 2.879879
    return sin(b * y) + 0.765145 * sin(b * x), sin(a * x) + 0.744728 * sin(a * y)


def geometric_lorenz(x: float, y: float) -> Vector:
    """The return map of Guckenheimer and Williams's model (1979)."""
    side = 1 if x > 0 else -1
    return side * (1.8 * abs(x) ** 0.75 - 1), side / 2 + 0.4 * y * abs(x) ** 2


def _zigzag(x: float) -> float:
    return 3 * x if abs(x) < 1 / 3 else (2 if x > 0 else -2) - 3 * x


def miller_huse(a: float, b: float, c: float, d: float, e: float) -> Vector:
    """A short ring of their odd maps (1993)."""
    f = [_zigzag(x) for x in (a, b, c, d, e)]
    return tuple(0.6 * f[k] + 0.2 * (f[k - 1] + f[k - 4]) for k in range(5))


def rational_map(x: float) -> float:
    """From the study of evolutionary algorithms (Lu, Wu, Lu and Kang, 2004)."""
    return 1 / (0.1 + x * x) - 0.25 * x


_ANGLE = 2 * pi
FAMILIES = [
    chaotic("svensson", svensson, (0.5, 0.5)),
    chaotic("bedhead", bedhead, (0.5, 0.5)),
    chaotic("pickover-cloud", pickover_cloud, (0.1, 0.1, 0.1)),
    chaotic("sprott-quadratic-map", sprott_quadratic, (0.05, 0.05)),
    chaotic("multifold", lambda x, y: (1 - 4 * sin(x) + 0.9 * y, x), (0.1, 0.1)),
    chaotic("sine-logistic", sine_logistic, (0.3, 0.6)),
    chaotic("border-collision", border_collision(1.35, -1.8), (0.1, 0)),
    chaotic("newton-without-roots", lambda x: (x - 1 / x) / 2, (0.3,)),
    chaotic("stadium", stadium, (0.1, 0.2, 0.7), period=(None, None, _ANGLE), observe=2),
    chaotic("blinking-vortex", blinking_vortex(2), (0.1, 0.1)),
    chaotic("abc-map", abc_map, (0.3, 2, 4), period=_ANGLE),
    chaotic("tokamap", tokamap(4.5), (0.8, 0.3), period=(None, 1), observe=1),
    chaotic("sawtooth-map", sawtooth_map, (0.3, 0.2), period=1),
    chaotic("early-detection", early_detection(0.2), (3.5,)),
    chaotic("kings-dream", kings_dream, (0.1, 0.1)),
    chaotic("geometric-lorenz", geometric_lorenz, (0.3, 0.1)),
    chaotic("miller-huse", miller_huse, (0.1, 0.5, -0.3, 0.7, -0.6)),
    chaotic("rational-map", rational_map, (0.3,)),
    regular("elliptic-billiard", elliptic_billiard, (0.3, 2.4), period=_ANGLE),
    regular("blinking-vortex-torus", blinking_vortex(0.2), (1.5, 0)),
    regular("tokamap-surface", tokamap(1.5), (0.3, 0.5), period=(None, 1), observe=1),
    regular("suris", suris, (1.5, 1.2)),
    regular("todd", lambda x, y, z: (y, z, (2 + y + z) / x), (1, 2, 4)),
    regular("cohen", lambda x, y: (y, sqrt(1 + y * y) - x), (2, 0.5)),
]
