"""Driven and conservative mechanics. Angles that wind come last, and are not recorded."""

from math import cos, pi, sin, sqrt, tanh

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular, saturated


def gyroscope(tilt: float, v: float, t: float) -> Vector:
    """A symmetric top on a vibrating base (Chen, 2002)."""
    # tan(tilt / 2) turns (1 - cos)^2 / sin^3 into a form that is finite when upright.
    half = sin(tilt) / (1 + cos(tilt))
    torque = (1 + 35.5 * sin(2 * t)) * sin(tilt) - 100 * half / (1 + cos(tilt))
    return v, torque - 0.5 * v - 0.05 * v**3


def double_gyre(x: float, y: float, t: float) -> Vector:
    """A drifter in two swaying gyres (Shadden, Lekien and Marsden, 2005)."""
    sway = 0.1 * sin(pi * t / 5)
    across, slope = pi * x * (1 + sway * (x - 2)), 1 + 2 * sway * (x - 1)
    return -0.1 * pi * sin(across) * cos(pi * y), 0.1 * pi * cos(across) * sin(pi * y) * slope


def double_pendulum(u: float, v: float, upper: float, lower: float) -> Vector:
    """Equal masses on equal arms."""
    s, c = sin(upper - lower), cos(upper - lower)
    first, second = -v * v * s - 2 * sin(upper), u * u * s - sin(lower)
    return (first - c * second) / (2 - c * c), (2 * second - c * first) / (2 - c * c), u, v


def swinging_atwood(r: float, v: float, spin: float, angle: float) -> Vector:
    """Integrable, since the counterweight is three times the bob."""
    return v, (spin * spin / r**3 + cos(angle) - 3) / 4, -r * sin(angle), spin / (r * r)


def nuclear_quadrupole(x: float, y: float, u: float, v: float) -> Vector:
    """Vibrations of a nuclear surface (Baran and Raduta, 1998)."""
    cubic, spring = 1.65 / sqrt(2), 1 + 0.4 * (x * x + y * y)
    return u, v, cubic * (x * x - y * y) - spring * x, -(2 * cubic * x + spring) * y


def fermi_pasta_ulam(
    a: float, b: float, c: float, d: float, p: float, q: float, r: float, s: float
) -> Vector:
    """Four masses between walls, on springs that harden."""
    pulls = [stretch + stretch**3 for stretch in (a, b - a, c - b, d - c, -d)]
    return p, q, r, s, *(pulls[k + 1] - pulls[k] for k in range(4))


def hyperion(spin: float, angle: float, anomaly: float) -> Vector:
    """A tumbling moon on an eccentric orbit (Wisdom, Peale and Mignard, 1984)."""
    nearness = (1 + 0.1 * cos(anomaly)) / 0.99
    return -(0.89**2) / 2 * nearness**3 * sin(2 * (angle - anomaly)), spin, sqrt(0.99) * nearness**2


def lagrange_top(x: float, y: float, z: float, p: float, q: float) -> Vector:
    """The vertical (x, y, z) and the angular velocity (p, q, 3), as seen from a heavy top."""
    return 3 * y - q * z, p * z - 3 * x, q * x - p * y, 1.5 * q + 0.4 * y, -1.5 * p - 0.4 * x


def duffing_van_der_pol(x: float, v: float, t: float) -> Vector:
    """Self-excited, in a double well."""
    return v, 0.1 * (1 - x * x) * v + 0.5 * (x - x**3) + 0.5 * cos(0.79 * t)


def mathieu_duffing(depth: float) -> Rule:
    """A buckled column under a pulsating load."""
    return lambda x, v, t: (v, (1 + depth * sin(2 * t)) * x - x**3 - 0.25 * v)


def gear_backlash(x: float, v: float, t: float) -> Vector:
    """A lightly loaded pair of spur gears (after Kahraman and Singh, 1990)."""
    return v, 0.1 + 0.2 * 1.5**2 * cos(1.5 * t) - 0.04 * v - (x - saturated(x))


def soft_impacts(frequency: float) -> Rule:
    """A mass that strikes a stiff spring (Ing, Pavlovskaia, Wiercigroch and Banerjee, 2008)."""
    return lambda x, v, t: (
        v,
        0.7 * frequency**2 * sin(frequency * t) - 0.02 * v - x - 29 * max(x - 1.26, 0),
    )


def micro_resonator(volts: float) -> Rule:
    """A beam between two electrodes (Haghighi and Markazi, 2010)."""

    def field(x: float, v: float, t: float) -> Vector:
        pull = (1 + 2 * volts / 3.8 * sin(t / 2)) / (1 - x) ** 2 - 1 / (1 + x) ** 2
        return v, 0.338 * pull - x - 12 * x**3 - 0.01 * v

    return field


def energy_harvester(drive: float) -> Rule:
    """A piezoelectric beam between magnets (Erturk, Hoffmann and Inman, 2009)."""
    return lambda x, v, volts, t: (
        v,
        x * (1 - x * x) / 2 - 0.02 * v + 0.05 * volts + drive * cos(0.8 * t),
        -0.05 * volts - 0.5 * v,
    )


def magnetic_satellite(spin: float, pitch: float, t: float) -> Vector:
    """In a polar orbit (Chen and Liu, 2002)."""
    magnetic = 0.7 * (2 * sin(pitch) * sin(t) + cos(pitch) * cos(t))
    return -0.2 * spin - 1.1 * sin(2 * pitch) - magnetic, spin


def limited_motor(x: float, y: float, speed: float) -> Vector:
    """The slow amplitudes of a pendulum that loads its own motor (Krasnopolskaya and Shvets)."""
    tuning = speed + (x * x + y * y) / 8
    return -0.1 * x - tuning * y, 1 - 0.1 * y + tuning * x, 0.19 - 0.6 * y - 0.59 * speed


def forced_lienard(x: float, v: float, t: float) -> Vector:
    """Rare large swings (Kingston, Thamilmaran, Pal, Feudel and Dana, 2017)."""
    return v, 0.5 * (x - x**3) - 0.45 * x * v + 0.2 * sin(0.7315 * t)


def duffing_ring(coupling: float) -> Rule:
    """Seven damped springs, each pulled by the last (Perlikowski and others, 2010)."""

    def field(a, b, c, d, e, f, g, p, q, r, s, u, v, w) -> Vector:
        x, speed = (a, b, c, d, e, f, g), (p, q, r, s, u, v, w)
        forces = [coupling * (x[k - 1] - x[k]) - 0.1 * x[k] - x[k] ** 3 for k in range(7)]
        return *speed, *(forces[k] - 0.3 * speed[k] for k in range(7))

    return field


def airfoil_flutter(plunge: float, pitch: float, u: float, v: float) -> Vector:
    """A wing section with a cubic spring in pitch (Zhao and Yang, 1990)."""
    lift = -0.1 * u - 0.2 * plunge - 0.8 * pitch
    moment = -0.1 * v - 0.18 * pitch - 20 * pitch**3
    return u, v, (0.5 * lift - 0.25 * moment) / 0.4375, (moment - 0.25 * lift) / 0.4375


def belt_friction(x: float, v: float) -> Vector:
    """A block that sticks and slips on a moving belt."""
    slip = v - 0.2
    return v, -x - tanh(100 * slip) / (1 + 3 * abs(slip))


def wilberforce(z: float, twist: float, u: float, v: float) -> Vector:
    """A spring that trades bouncing for twisting."""
    return u, v, -z - 0.12 * twist, -twist - 0.12 * z


def kapitza(angle: float, v: float, t: float) -> Vector:
    """A pendulum held upside down by a shaken pivot."""
    return v, (0.01 + 0.3 * cos(t)) * sin(angle)


def tilt_a_whirl(spin: float, angle: float, t: float) -> Vector:
    """A fairground car on a hilly track, at 6.5 turns a minute (Kautz and Huggard, 1994)."""
    hills = 3 * 0.1945 * t
    outward = 0.2033 - 0.036 + 0.058 * cos(hills)
    return -spin / 20 - outward * sin(angle) - 0.174 * sin(hills) * cos(angle), spin


def coupled_van_der_pol(x: float, y: float, u: float, v: float) -> Vector:
    """Each is displaced by the other (Pastor-Diaz and Lopez-Fraguas, 1995)."""
    a, b = x + 0.5 * y, y - 1.75 * x
    return u, v, (1 - a * a) * u - a, (1 - b * b) * v - b


def birhythmic(x: float, v: float, t: float) -> Vector:
    """Two nested limit cycles under a drive (Enjieu Kadji and others, 2007)."""
    gain = 1 - x * x + 2.55 * x**4 - 1.7 * x**6
    return v, 2.001 * gain * v - x + 8.27 * cos(3.465 * t)


_RING = (0.5, -0.2, 0.1, 0.4, -0.3, 0, 0.2) + (0,) * 7
FAMILIES = [
    chaotic("gyroscope", gyroscope, (1, -1), 0.05),
    chaotic(
        "parametric-pendulum",
        lambda v, angle, t: (-0.1 * v - (1 + 2 * cos(2 * t)) * sin(angle), v),
        (0, 1),
        0.1,
        observe=1,
    ),
    chaotic("double-gyre", double_gyre, (1.02, 0.5), 0.4),
    chaotic("double-pendulum", double_pendulum, (0, 0, 2, 2), 0.1, observe=2),
    chaotic("nuclear-quadrupole", nuclear_quadrupole, (-0.86, 1.48, -0.85, 1.64), 0.1),
    chaotic("fermi-pasta-ulam", fermi_pasta_ulam, (2, -0.5, 0.3, 1, 0, 1, 0, 0), 0.05),
    chaotic("hyperion", hyperion, (1, 1.4, 0), 0.2, observe=1),
    regular("double-pendulum-torus", double_pendulum, (0, 0, 0.5, 0.1), 0.1),
    regular("swinging-atwood-integrable", swinging_atwood, (1, 0, 0.8, 1), 0.05, observe=3),
    regular("fermi-pasta-ulam-recurrence", fermi_pasta_ulam, (0.3, 0.3, 0.1, 0, 0, 0, 0, 0), 0.1),
    regular("lagrange-top", lagrange_top, (0.6, 0, 0.8, 0.2, 0.7), 0.1),
    chaotic("tilt-a-whirl", tilt_a_whirl, (0, 3), 0.4, observe=1),
    chaotic("coupled-van-der-pol", coupled_van_der_pol, (0.5, 0.1, 0, 0), 0.1),
    chaotic("birhythmic", birhythmic, (0.1, 0), 0.05),
    regular("duffing-van-der-pol", duffing_van_der_pol, (0.1, 0.1), 0.2),
    chaotic("mathieu-duffing", mathieu_duffing(5.3), (1, 0), 0.1),
    chaotic("gear-backlash", gear_backlash, (0, 0), 0.2),
    chaotic("soft-impacts", soft_impacts(0.9), (0, 0), 0.1),
    chaotic("micro-resonator", micro_resonator(0.2), (0, 0), 0.2),
    chaotic("energy-harvester", energy_harvester(0.083), (1, 0, 0), 0.2),
    chaotic("magnetic-satellite", magnetic_satellite, (0, 0.1), 0.2, observe=1),
    regular("limited-motor", limited_motor, (1, 1, 0), 0.1),
    chaotic("forced-lienard", forced_lienard, (0.5, 0.1), 0.2),
    regular("duffing-ring-wave", duffing_ring(0.2), _RING, 0.2),
    regular("energy-harvester-cycle", energy_harvester(0.115), (1, 1, 0), 0.2),
    regular("airfoil-flutter", airfoil_flutter, (0, 0.1, 0, 0), 0.2),
    regular("belt-friction", belt_friction, (0, 0), 0.2),
    regular("wilberforce", wilberforce, (1, 0, 0, 0), 0.2),
    regular("kapitza", kapitza, (0.3, 0), 0.2),
]
