"""Fluids, climate, dynamos and faults."""

from math import cos, exp, pi, sin, sqrt, tanh

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def arnold_beltrami_childress(u: float, x: float, y: float, z: float) -> Vector:
    """A tracer's place winds, so its first velocity u is carried along and recorded."""
    a, b = sqrt(3), sqrt(2)
    east, north, up = a * sin(z) + cos(y), b * sin(x) + a * cos(z), sin(y) + b * cos(x)
    return a * cos(z) * up - sin(y) * north, east, north, up


def bajer_moffatt(x: float, y: float, z: float) -> Vector:
    """A tracer that is stretched, twisted and folded inside a sphere (1990)."""
    return (
        0.5 * z - 8 * x * y,
        11 * x * x + 3 * y * y + z * z + x * z - 3,
        2 * y * z - x * (0.5 + y),
    )


def solomon_gollub(height: float, x: float, t: float) -> Vector:
    """A tracer in a row of convection rolls that sway (1988)."""
    across = x + 0.48 * sin(0.49 * t)
    return -0.72 * sin(height) * cos(across), 0.72 * cos(height) * sin(across)


def tuwankotta(r: float, x: float, y: float) -> Vector:
    """A fast and a slow wave of the atmosphere, whose coupling keeps the energy (2006)."""
    turning = 3 - 2 * x - 5 * y
    return r * (0.05 + 1.1 * x), turning * y - 0.01 * x - 1.1 * r * r, -turning * x - 0.01 * y


def timmermann_jin(contrast: float, west: float, depth: float) -> Vector:
    """Bursts of El Nino, as scaled by Roberts, Guckenheimer and others (2016)."""
    slow, upwelling = 0.225423 * 0.3224, 2.3952 * (1 - tanh(contrast + depth))
    return (
        contrast * (slow * (contrast - 7.3939) + contrast + west + upwelling),
        -slow * (7.3939 * west + contrast**2),
        0.225423 * (0.4032 - depth - contrast / 2),
    )


def rossby_gravity(u: float, v: float, w: float, x: float, z: float) -> Vector:
    """Three Rossby waves and a gravity wave, with no friction (Lorenz, 1986)."""
    return v * (0.5 * z - w), u * (w - 0.5 * z), -u * v, -z, x + 0.5 * u * v


def gissinger(quadrupole: float, dipole: float, flow: float) -> Vector:
    """Reversals of the geomagnetic field (2012)."""
    return (
        0.119 * quadrupole - flow * dipole,
        flow * quadrupole - 0.1 * dipole,
        0.9 - flow + quadrupole * dipole,
    )


def hide_skeldon_acheson(current: float, disc: float, motor: float) -> Vector:
    """A disc dynamo in series with a motor (1996)."""
    return current * (disc - 1) - 2 * motor, 20 * (1 - current**2) - disc, current - 1.2 * motor


def rate_and_state(stiffness: float) -> Rule:
    """A block on a spring, under Ruina's friction with two state variables (Becker, 2000)."""

    def field(log_speed: float, stress: float, state: float) -> Vector:
        speed = exp(log_speed)
        loading, ageing = stiffness * (1 - speed), -0.048 * speed * (0.84 * log_speed + state)
        return speed * (stress - state) + loading - ageing, loading, ageing

    return field


def fluid_trampoline(height: float, v: float, t: float) -> Vector:
    """A drop that bounces on a shaken soap film (Gilet and Bush, 2009)."""
    contact = (1 - tanh(50 * height)) / 2
    film = min(height, 0) + 0.01019 * contact * v * abs(v)
    return v, 2 * cos(1.21 * t) - 1 - film


def bubble(kilopascals: float, megahertz: float) -> Rule:
    """Keller and Miksis's air bubble in water, in microseconds and in its radius of 10 µm."""
    sound = 150

    def field(r: float, v: float, t: float) -> Vector:
        gas, phase = 1.122 * r**-4.2, 2 * pi * megahertz * t
        drive = kilopascals / 100
        pressure = gas - 0.977 - (0.145 + 0.04 * v) / r - drive * sin(phase)
        change = (
            (0.145 + 0.04 * v) * v / r - 4.2 * gas * v - r * drive * 2 * pi * megahertz * cos(phase)
        )
        push = (1 + v / sound) * pressure + change / sound - 1.5 * (1 - v / (3 * sound)) * v * v
        return v, push / ((1 - v / sound) * r + 0.04 / sound)

    return field


FAMILIES = [
    chaotic("arnold-beltrami-childress", arnold_beltrami_childress, (1, 4, 0, 0), 0.1, observe=1),
    chaotic("bajer-moffatt", bajer_moffatt, (0.1, 0.2, 0.3), 0.03),
    chaotic("solomon-gollub", solomon_gollub, (1.05, 3.14), 0.3, observe=1),
    chaotic("tuwankotta", tuwankotta, (0.027, 0.21, 0.44), 0.2),
    chaotic("timmermann-jin", timmermann_jin, (-2.295, -0.823, 1.642), 0.2),
    chaotic("rossby-gravity", rossby_gravity, (1, 0.1, 1, 0.3, 0), 0.1),
    chaotic("gissinger", gissinger, (3, 0.5, 1.5), 0.2),
    chaotic("hide-skeldon-acheson", hide_skeldon_acheson, (0.1, 0.1, 0.1), 0.03),
    chaotic("rate-and-state", rate_and_state(0.0685), (0.05, 0, 0), 0.5),
    chaotic("fluid-trampoline", fluid_trampoline, (0, -1), 0.1),
    chaotic("keller-miksis", bubble(290, 0.6), (1, 0), 0.03),
    regular("rate-and-state-doubled", rate_and_state(0.07), (0.05, 0, 0), 0.5),
    regular("keller-miksis-harmonics", bubble(70, 0.15), (1, 0), 0.05),
]
