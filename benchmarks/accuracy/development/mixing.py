"""Vortices, tracers and bodies in a fluid."""

from math import cos, cosh, pi, sin, sqrt, tanh

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def _swirl(x: Vector, y: Vector) -> Vector:
    """The velocities of equal point vortices."""
    east, north = [0.0] * len(x), [0.0] * len(x)
    for i in range(len(x)):
        for j in range(i):
            dx, dy = x[i] - x[j], y[i] - y[j]
            u, v = -dy / (dx * dx + dy * dy), dx / (dx * dx + dy * dy)
            east[i], east[j], north[i], north[j] = (
                east[i] + u,
                east[j] - u,
                north[i] + v,
                north[j] - v,
            )
    return (*east, *north)


def four_vortices(a, b, c, d, p, q, r, s) -> Vector:
    """Aref and Pomphrey (1982)."""
    return _swirl((a, b, c, d), (p, q, r, s))


def bickley_jet(y: float, x: float, t: float) -> Vector:
    """A tracer beside the polar jet (Rypina and others, 2007), in megametres and days."""
    speed, width = 5.414, 1.77
    waves = ((0.0075, 0.31392, 0.1446), (0.15, 0.62785, 0.205), (0.3, 0.94177, 0.461))
    along = sum(size * cos(k * (x - c * speed * t)) for size, k, c in waves)
    across = sum(size * k * sin(k * (x - c * speed * t)) for size, k, c in waves)
    core = speed / cosh(y / width) ** 2
    return -width * core * across, core * (1 + 2 * tanh(y / width) * along)


def meandering_jet(y: float, x: float, t: float) -> Vector:
    """A float in the Gulf Stream (Samelson, 1992; Cencini and others, 1999)."""
    k, size = 2 * pi / 7.5, 1.2 - 0.3 * sin(0.4 * t)
    slope = k * size * sin(k * x)
    stretch = sqrt(1 + slope * slope)
    off = (y - size * cos(k * x)) / stretch
    core = 1 / (stretch * cosh(off) ** 2)
    return -core * slope * (1 - off * k * k * size * cos(k * x) / stretch), core - 0.12


def falling_card(inertia: float) -> Rule:
    """Between fluttering and tumbling (Andersen, Pesavento and Wang, 2005)."""

    def field(u: float, v: float, spin: float, angle: float) -> Vector:
        speed = sqrt(u * u + v * v)
        circulation = 2 * spin - 2.4 / pi * u * v / speed
        drag = (1.4 * speed - (u * u - v * v) / speed) / pi
        return (
            (((inertia + 1) * spin - circulation) * v - sin(angle) - drag * u) / inertia,
            ((circulation - inertia * spin) * u - cos(angle) - drag * v) / (inertia + 1),
            -4 * (u * v + 0.2 * (1 + abs(spin)) * spin) / (inertia + 0.5),
            spin,
        )

    return field


def _rotlet(x: float, y: float, at: float) -> Vector:
    """Stokes flow in the unit disc, around a thin rod that turns at (at, 0)."""
    near, far = (x - at) ** 2 + y * y, (at * x - 1) ** 2 + (at * y) ** 2
    square = x * x + y * y
    wall = (1 - square) * (1 - at * at * square)
    radial = 1 / near - (1 + at * at * (1 - 2 * square)) / far
    image = (1 + wall / far) / far
    return (
        y * (radial - at * at * image),
        at / near - x * radial + at * (at * x - 1) * image,
    )


def blinking_rotlet(x: float, y: float, t: float) -> Vector:
    """Two rods that take turns (Meleshko and Aref, 1996), with the switch smoothed."""
    share = (1 + tanh(20 * sin(2 * pi * t / 3))) / 2
    first, second = _rotlet(x, y, 0.53), _rotlet(x, y, -0.53)
    return tuple(share * first[k] + (1 - share) * second[k] for k in range(2))


FAMILIES = [
    chaotic("four-vortices", four_vortices, (1, -0.9, 0.2, -0.3, 0.1, 0.4, -0.2, -0.3), 0.05),
    chaotic("bickley-jet", bickley_jet, (2.5, 0), 0.1, observe=1),
    chaotic("meandering-jet", meandering_jet, (-0.5, 0.1), 0.3, observe=1),
    chaotic("falling-card", falling_card(2.2), (0.5, -0.2, 0.1, 0.5), 0.2, observe=3),
    chaotic("blinking-rotlet", blinking_rotlet, (-0.085, -0.052), 0.05),
    regular("falling-card-flutter", falling_card(1.1), (0.5, -0.2, 0.1, 0.5), 0.2, observe=3),
]
