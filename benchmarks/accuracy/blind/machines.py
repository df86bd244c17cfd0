"""Machines and structures. Angles that wind come last, and are not recorded."""

from math import cos, pi, sin, sqrt

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def governor(load: float) -> Rule:
    """A hexagonal flyball governor with a spring, on an engine whose load varies."""

    def field(angle: float, v: float, speed: float, t: float) -> Vector:
        lift = (0.08 * speed**2 + (0.8 + 0.04 * speed**2) * sin(angle)) * cos(angle)
        return v, lift - sin(angle) - 0.4 * v, 3 * cos(angle) - 1.942 - load * sin(t)

    return field


def shape_memory(drive: float) -> Rule:
    """A cold alloy with Falk's polynomial stress, whose strain is in hundredths."""
    return lambda x, v, t: (v, drive * sin(t) - 0.2 * v + 0.3 * x + 0.13 * x**3 - 0.0047 * x**5)


def panel_flutter(pressure: float, compression: float) -> Rule:
    """Four modes of a buckled plate in supersonic flow (Dowell, 1982)."""

    def field(
        a: float, b: float, c: float, d: float, p: float, q: float, r: float, s: float
    ) -> Vector:
        x, v, flow = (a, b, c, d), (p, q, r, s), pressure / pi**4
        tension = 3 * (a * a + 4 * b * b + 9 * c * c + 16 * d * d) - compression
        slopes = (
            -8 / 3 * b - 16 / 15 * d,
            8 / 3 * a - 24 / 5 * c,
            24 / 5 * b - 48 / 7 * d,
            16 / 15 * a + 48 / 7 * c,
        )
        return *v, *(
            -k * k * (k * k + tension) * x[k - 1]
            - flow * slopes[k - 1]
            - sqrt(flow) / 10 * v[k - 1]
            for k in (1, 2, 3, 4)
        )

    return field


def rubbing_rotor(speed: float) -> Rule:
    """Jeffcott's unbalanced rotor inside an offset snubber ring, in units of the clearance."""

    def field(x: float, y: float, u: float, v: float, t: float) -> Vector:
        contact = 30 * max(1 - 1 / sqrt((x - 0.9) ** 2 + y * y), 0)
        unbalance = 0.12 * speed**2
        return (
            u,
            v,
            unbalance * cos(speed * t) - 0.25 * u - x - contact * (x - 0.9),
            unbalance * sin(speed * t) - 0.25 * v - y - contact * y,
        )

    return field


def autoparametric_absorber(drive: float) -> Rule:
    """A pendulum hung from a driven mass on a spring, tuned to half its frequency."""

    def field(x: float, v: float, spin: float, angle: float, t: float) -> Vector:
        s, swing = sin(angle), 0.25 * sin(angle) + 0.02 * spin
        force = drive * cos(t) - 0.04 * v - x + 0.2 * (spin * spin * cos(angle) - s * swing)
        acceleration = force / (1 - 0.2 * s * s)
        return v, acceleration, acceleration * s - swing, spin

    return field


def galloping(x: float, v: float) -> Vector:
    """A square prism in the wind (Parkinson and Smith, 1964)."""
    slope = v / 5
    lift = 2.69 * slope - 168 * slope**3 + 6270 * slope**5 - 59900 * slope**7
    return v, 0.25 * lift - 0.02 * v - x


def metronomes(a: float, b: float, p: float, q: float) -> Vector:
    """Two on a board that rolls (Pantaleone, 2002), with the recoil taken to first order."""
    first = -1.005 * sin(a) - 0.011 * ((a / 0.39) ** 2 - 1) * p
    second = -0.995 * sin(b) - 0.011 * ((b / 0.39) ** 2 - 1) * q
    recoil = 0.011 * (first * cos(a) - p * p * sin(a) + second * cos(b) - q * q * sin(b))
    return p, q, first + recoil * cos(a), second + recoil * cos(b)


def torsion_pendulums(u: float, v: float, a: float, b: float) -> Vector:
    """Two on one axle, joined by a spring, with the energy to turn over."""
    return 0.3 * (b - a) - sin(a), 0.3 * (a - b) - sin(b), u, v


FAMILIES = [
    chaotic("flyball-governor", governor(0.6), (0.8, 0, 2), 0.1),
    chaotic("shape-memory", shape_memory(6), (1, 0), 0.05),
    chaotic("panel-flutter", panel_flutter(150, 4), (0.1, 0, 0, 0, 0, 0, 0, 0), 0.05, observe=2),
    chaotic("rubbing-rotor", rubbing_rotor(2.5), (0, 0.1, 0, 0), 0.05),
    chaotic(
        "autoparametric-absorber", autoparametric_absorber(0.1), (0, 0, 0, 0.3), 0.2, observe=3
    ),
    chaotic("torsion-pendulums", torsion_pendulums, (3, 0, 0, 0), 0.2, observe=2),
    regular("panel-cycle", panel_flutter(300, 2), (0.1, 0, 0, 0, 0, 0, 0, 0), 0.05, observe=2),
    regular("flyball-governor-cycle", governor(0.1), (0.8, 0, 2), 0.1),
    regular("galloping", galloping, (1, 0), 0.2),
    regular("metronomes", metronomes, (0.7, 0.6, 0, 0), 0.2),
]
