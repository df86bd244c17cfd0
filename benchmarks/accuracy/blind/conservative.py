"""Motion without friction. Angles that wind come last, and are not recorded."""

from math import exp, sin

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def local_modes(x: float, y: float, p: float, q: float) -> Vector:
    """Two Morse bonds of a triatomic molecule, coupled through the atom that they share."""
    return p - 0.3 * q, q - 0.3 * p, exp(-2 * x) - exp(-x), exp(-2 * y) - exp(-y)


def single_thermostat(x: float, p: float, friction: float) -> Vector:
    """The ergodic "0532" oscillator of Hoover, Sprott and Hoover (2016)."""
    return (
        p,
        -x - friction * (0.05 * p + 0.32 * p**3),
        0.05 * (p * p - 1) + 0.32 * p * p * (p * p - 3),
    )


def three_rotors(u: float, v: float, a: float, b: float) -> Vector:
    """The two relative angles of a ring of three (Krishnaswami and Senapati, 2019)."""
    return sin(b) - 2 * sin(a) - sin(a + b), sin(a) - 2 * sin(b) - sin(a + b), u, v


def heavy_body(first: float, second: float, third: float) -> Rule:
    """The Euler-Poisson equations, by the moments of inertia. The weight is on the first axis."""
    return lambda p, q, r, x, y, z: (
        (second - third) * q * r / first,
        ((third - first) * r * p + z) / second,
        ((first - second) * p * q - y) / third,
        r * y - q * z,
        p * z - r * x,
        q * x - p * y,
    )


def three_magnets(x: float, y: float, u: float, v: float) -> Vector:
    """A pendulum's bob above three magnets."""
    ax, ay = -0.5 * x, -0.5 * y
    for a, b in ((1, 0), (-0.5, 0.866), (-0.5, -0.866)):
        pull = ((x - a) ** 2 + (y - b) ** 2 + 0.25) ** -1.5
        ax, ay = ax + pull * (a - x), ay + pull * (b - y)
    return u, v, ax, ay


def ion_pair(ratio: float) -> Rule:
    """The separation of two ions in a Paul trap's mean potential (Blumel and others, 1989)."""

    def field(r: float, z: float, u: float, v: float) -> Vector:
        repulsion = (r * r + z * z) ** -1.5
        return u, v, r * (repulsion - 1) + 0.04 / r**3, z * (repulsion - ratio**2)

    return field


def rotating_bar(x: float, y: float, u: float, v: float) -> Vector:
    """A star in a logarithmic bar, in the frame that turns with it (Binney and Tremaine)."""
    depth = 0.03**2 + x * x + y * y / 0.64
    return u, v, x + 2 * v - x / depth, y - 2 * u - y / 0.64 / depth


def neumann(x: float, y: float, z: float, u: float, v: float, w: float) -> Vector:
    """An anisotropic oscillator held on a sphere (1859), which is integrable."""
    hold = (x * x + 2 * y * y + 4 * z * z - u * u - v * v - w * w) / (x * x + y * y + z * z)
    # The last term keeps the orbit from leaving the sphere.
    hold -= x * u + y * v + z * w
    return u, v, w, (hold - 1) * x, (hold - 2) * y, (hold - 4) * z


FAMILIES = [
    chaotic("local-modes", local_modes, (0, 0, 0.9, 0), 0.2),
    chaotic("single-thermostat", single_thermostat, (0, 1.5, 0), 0.1),
    chaotic("three-rotors", three_rotors, (4.05, -2, 0, 0.1), 0.1, observe=2),
    chaotic("lopsided-top", heavy_body(3, 2, 1.5), (0.8, 0.6, 0.4, 0, 0.6, 0.8), 0.2),
    chaotic("three-magnets", three_magnets, (1.5, 1, 0, 0), 0.1),
    chaotic("ion-pair", ion_pair(1.5), (1, 1, 0, 0), 0.1),
    chaotic("rotating-bar", rotating_bar, (0.3, 0, 0, 0.4), 0.03),
    regular("kovalevskaya", heavy_body(2, 2, 1), (0.5, 0.6, 1.4, 0, 0.6, 0.8), 0.2),
    regular("local-modes-torus", local_modes, (0, 0, 0.4, 0.1), 0.2),
    regular("ion-pair-integrable", ion_pair(2), (1, 0.6, 0, 0), 0.1),
    regular("neumann", neumann, (0.8, 0, 0.6, 0, 0.6, 0), 0.1),
]
