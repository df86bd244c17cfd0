"""Differential equations with a name in the literature."""

from math import cos, exp, sin, sqrt, tanh

from benchmarks.accuracy.rules import chaotic, regular

NEAR, ONES = (0.05, 0.05, 0.05), (1, 1, 1)


def hindmarsh_rose(current):
    return lambda x, y, z: (
        y - x**3 + 3 * x * x - z + current,
        1 - 5 * x * x - y,
        0.006 * (4 * (x + 1.6) - z),
    )


def hastings_powell(b):
    def field(x, y, z):
        grazed, hunted = 5 * x * y / (1 + b * x), 0.1 * y * z / (1 + 2 * y)
        return x * (1 - x) - grazed, grazed - hunted - 0.4 * y, hunted - 0.01 * z

    return field


def lorenz_84(F, G):
    return lambda x, y, z: (
        -y * y - z * z - 0.25 * (x - F),
        x * y - 4 * x * z - y + G,
        4 * x * y + x * z - z,
    )


def lorenz_96(F):
    return lambda a, b, c, d, e: (
        (b - d) * e - a + F,
        (c - e) * a - b + F,
        (d - a) * b - c + F,
        (e - b) * c - d + F,
        (a - c) * d - e + F,
    )


def thomas(b):
    return lambda x, y, z: (sin(y) - b * x, sin(z) - b * y, sin(x) - b * z)


def colpitts(g):
    return lambda x, y, z: (
        g / 0.69 * (1 - exp(-y) + z),
        g / 0.69 * z,
        -0.345 / g * (x + y) - z / 1.38,
    )


def langford(e, f):
    return lambda x, y, z: (
        (z - 0.7) * x - 3.5 * y,
        3.5 * x + (z - 0.7) * y,
        0.6 + 0.95 * z - z**3 / 3 - (x * x + y * y) * (1 + e * z) + f * z * x**3,
    )


def forced_brusselator(a, w):
    return lambda x, y, t: (0.4 + x * x * y - 2.2 * x + a * cos(w * t), 1.2 * x - x * x * y)


def nose_hoover(x, y, z):
    return y, -x + y * z, 1 - y * y


def spring_pendulum(x, z, u, w):
    pull = 4 * (1 - 0.75 / sqrt(x * x + z * z))
    return u, w, -pull * x, -pull * z - 1


def barred_galaxy(x, y, u, v):
    depth = 0.02 + x * x + y * y / 0.81
    return u, v, -x / depth, -y / 0.81 / depth


def kepler(x, y, u, v):
    cube = (x * x + y * y) ** 1.5
    return u, v, -x / cube, -y / cube


def toda(x, y, u, v):
    a, b = exp(2 * y + sqrt(12) * x), exp(2 * y - sqrt(12) * x)
    return u, v, -sqrt(12) * (a - b) / 24, -(a + b - 2 * exp(-4 * y)) / 12


def morris_lecar(v, w):
    calcium, potassium = (1 + tanh((v + 1.2) / 18)) / 2, (1 + tanh((v - 2) / 30)) / 2
    current = 100 - 2 * (v + 60) - 4.4 * calcium * (v - 120) - 8 * w * (v + 84)
    return current / 20, 0.02 * (potassium - w) * (exp((v - 2) / 60) + exp((2 - v) / 60))


def competitors(a, b, c, d):
    return (
        a * (1 - a - 1.09 * b - 1.52 * c),
        0.72 * b * (1 - b - 0.44 * c - 1.36 * d),
        1.53 * c * (1 - 2.33 * a - c - 0.47 * d),
        1.27 * d * (1 - 1.21 * a - 0.51 * b - 0.35 * c - d),
    )


FAMILIES = [
    chaotic("sprott-b", lambda x, y, z: (y * z, x - y, 1 - x * y), NEAR, 0.1),
    chaotic("sprott-c", lambda x, y, z: (y * z, x - y, 1 - x * x), NEAR, 0.1),
    chaotic("sprott-d", lambda x, y, z: (-y, x + z, x * z + 3 * y * y), (-0.5, 0.05, 0.05), 0.1),
    chaotic("sprott-e", lambda x, y, z: (y * z, x * x - y, 1 - 4 * x), NEAR, 0.1),
    chaotic("sprott-f", lambda x, y, z: (y + z, -x + 0.5 * y, x * x - z), NEAR, 0.1),
    chaotic("sprott-g", lambda x, y, z: (0.4 * x + z, x * z - y, -x + y), NEAR, 0.1),
    chaotic("sprott-h", lambda x, y, z: (-y + z * z, x + 0.5 * y, x - z), NEAR, 0.1),
    chaotic("sprott-i", lambda x, y, z: (-0.2 * y, x + z, x + y * y - z), NEAR, 0.1),
    chaotic("sprott-j", lambda x, y, z: (2 * z, -2 * y + z, -x + y + y * y), NEAR, 0.1),
    chaotic("sprott-k", lambda x, y, z: (x * y - z, x - y, x + 0.3 * z), NEAR, 0.1),
    chaotic("sprott-l", lambda x, y, z: (y + 3.9 * z, 0.9 * x * x - y, 1 - x), NEAR, 0.1),
    chaotic("sprott-m", lambda x, y, z: (-z, -x * x - y, 1.7 + 1.7 * x + y), NEAR, 0.1),
    chaotic("sprott-n", lambda x, y, z: (-2 * y, x + z * z, 1 + y - 2 * z), NEAR, 0.1),
    chaotic("sprott-o", lambda x, y, z: (y, x - z, x + x * z + 2.7 * y), NEAR, 0.1),
    chaotic("sprott-p", lambda x, y, z: (2.7 * y + z, -x + y * y, x + y), NEAR, 0.1),
    chaotic("sprott-q", lambda x, y, z: (-z, x - y, 3.1 * x + y * y + 0.5 * z), NEAR, 0.1),
    chaotic("sprott-r", lambda x, y, z: (0.9 - y, 0.4 + z, x * y - z), NEAR, 0.1),
    chaotic("sprott-s", lambda x, y, z: (-x - 4 * y, x + z * z, 1 + x), NEAR, 0.1),
    chaotic("nose-hoover", nose_hoover, (0, 5, 0), 0.1),
    chaotic("lu", lambda x, y, z: (36 * (y - x), 20 * y - x * z, x * y - 3 * z), ONES, 0.01),
    chaotic("lorenz-84", lorenz_84(8, 1), ONES, 0.05),
    chaotic("lorenz-96", lorenz_96(8), (8.1, 8, 7, 8, 8), 0.02),
    chaotic(
        "shimizu-morioka", lambda x, y, z: (y, x - 0.75 * y - x * z, x * x - 0.45 * z), NEAR, 0.1
    ),
    chaotic("thomas", thomas(0.18), (0.1, 0, 0), 0.3),
    chaotic(
        "moore-spiegel",
        lambda x, y, z: (y, z, -z - (20 * x * x - 14) * y - 6 * x),
        (0.1, 0, 0),
        0.03,
    ),
    chaotic(
        "burke-shaw",
        lambda x, y, z: (-10 * (x + y), -y - 10 * x * z, 10 * x * y + 13),
        (0.6, 0, 0),
        0.01,
    ),
    chaotic(
        "rikitake", lambda x, y, z: (z * y - 2 * x, (z - 5) * x - 2 * y, 1 - x * y), (1, 0, 1), 0.05
    ),
    chaotic(
        "rabinovich-fabrikant",
        lambda x, y, z: (
            y * (z - 1 + x * x) + 0.87 * x,
            x * (3 * z + 1 - x * x) + 0.87 * y,
            -2 * z * (1.1 + x * y),
        ),
        (-1, 0, 0.5),
        0.05,
    ),
    chaotic("arneodo", lambda x, y, z: (y, z, 5.5 * x - 3.5 * y - z - x**3), NEAR, 0.05),
    chaotic("genesio-tesi", lambda x, y, z: (y, z, -x - 1.1 * y - 0.44 * z + x * x), NEAR, 0.05),
    chaotic(
        "dadras",
        lambda x, y, z: (y - 3 * x + 2.7 * y * z, 1.7 * y - x * z + z, 2 * x * y - 9 * z),
        ONES,
        0.03,
    ),
    chaotic("langford", langford(0.25, 0.1), (0.1, 0, 0), 0.05),
    chaotic(
        "newton-leipnik",
        lambda x, y, z: (
            -0.4 * x + y + 10 * y * z,
            -x - 0.4 * y + 5 * x * z,
            0.175 * z - 5 * x * y,
        ),
        (0.349, 0, -0.16),
        0.1,
    ),
    chaotic("hindmarsh-rose", hindmarsh_rose(3.25), (-1, -5, 3), 0.5),
    chaotic("hastings-powell", hastings_powell(3), (0.8, 0.2, 9), 1.0),
    chaotic("ueda", lambda x, v, t: (v, -0.05 * v - x**3 + 7.5 * cos(t)), (2.5, 0), 0.05),
    chaotic(
        "shaw-van-der-pol", lambda x, y, t: (y + sin(2 * t), -x + (1 - x * x) * y), (1.3, 0), 0.1
    ),
    chaotic("forced-brusselator", forced_brusselator(0.05, 0.8), (0.3, 2), 0.2),
    chaotic(
        "hyper-rossler",
        lambda x, y, z, w: (-y - z, x + 0.25 * y + w, 3 + x * z, 0.05 * w - 0.5 * z),
        (-10, -6, 0, 10),
        0.1,
    ),
    chaotic(
        "ma-chen-finance",
        lambda x, y, z: (z + (y - 0.9) * x, 1 - 0.2 * y - x * x, -x - 1.2 * z),
        (1, 2, 0.5),
        0.1,
    ),
    chaotic(
        "chen-lee",
        lambda x, y, z: (5 * x - y * z, x * z - 10 * y, x * y / 3 - 3.8 * z),
        (5, 3, 8),
        0.02,
    ),
    chaotic("vallis", lambda x, y, z: (102 * y - 3 * x, x * z - y, 1 - z - x * y), NEAR, 0.02),
    chaotic("colpitts", colpitts(4.46), NEAR, 0.1),
    chaotic(
        "lorenz-stenflo",
        lambda x, y, z, w: (y - x + 1.5 * w, x * (26 - z) - y, x * y - 0.7 * z, -x - w),
        (1, 1, 1, 1),
        0.03,
    ),
    chaotic("windmi", lambda x, y, z: (y, z, -0.7 * z - y + 2.5 - exp(x)), (0, 0.8, 0), 0.1),
    chaotic("vano-competitors", competitors, (0.3, 0.46, 0.13, 0.36), 1.0),
    chaotic(
        "pullen-edmonds",
        lambda x, y, u, v: (u, v, -x - 2 * x * y * y, -y - 2 * y * x * x),
        (2.5, 0.3, 0, 1.2),
        0.1,
    ),
    regular("lorenz-84-cycle", lorenz_84(6, 1), ONES, 0.05),
    regular("lorenz-96-wave", lorenz_96(3), (3.1, 3, 2, 3, 3), 0.05),
    regular("thomas-cycle", thomas(0.29), (0.1, 0, 0), 0.3),
    regular("hindmarsh-rose-bursts", hindmarsh_rose(2), (-1, -5, 3), 0.5),
    regular("hastings-powell-cycle", hastings_powell(2.25), (0.8, 0.2, 9), 1.0),
    regular("colpitts-cycle", colpitts(2), NEAR, 0.1),
    regular("langford-torus", langford(0.25, 0), (0.1, 0, 0), 0.05),
    regular("forced-brusselator-torus", forced_brusselator(0.008, 0.83), (0.3, 2), 0.2),
    regular("nose-hoover-torus", nose_hoover, (0, 1.2, 0), 0.1),
    regular("spring-pendulum-torus", spring_pendulum, (0.15, -1.1, 0, 0), 0.1),
    regular("galactic-box-orbit", barred_galaxy, (0.5, 0.1, 0, 0), 0.05),
    regular("kepler", kepler, (1.6, 0, 0, 0.5), 0.1),
    regular("toda", toda, (0.1, 0.2, 0.6, 0.1), 0.1),
    regular("morris-lecar", morris_lecar, (-20, 0.1), 2.0),
    regular("lotka-volterra", lambda x, y: (x * (1 - y), y * (x - 1)), (3, 1), 0.1),
    regular(
        "selkov", lambda x, y: (-x + 0.08 * y + x * x * y, 0.6 - 0.08 * y - x * x * y), (1, 1), 0.2
    ),
    regular("rayleigh", lambda x, v: (v, 3 * (v - v**3 / 3) - x), (1, 0), 0.1),
    regular("euler-top", lambda x, y, z: (y * z, -2 * x * z, x * y), (1, 0.5, 0.9), 0.1),
    regular(
        "repressilator",
        lambda x, y, z: (10 / (1 + z**4) - x, 10 / (1 + x**4) - y, 10 / (1 + y**4) - z),
        (1, 2, 3),
        0.1,
    ),
    regular(
        "rosenzweig-macarthur",
        lambda x, y: (x * (1 - x / 4) - x * y / (1 + x), y * (x / (1 + x) - 0.4)),
        (1, 1),
        0.3,
    ),
    regular(
        "genesio-tesi-doubled", lambda x, y, z: (y, z, -x - 1.1 * y - 0.5 * z + x * x), NEAR, 0.05
    ),
    regular("lu-cycle", lambda x, y, z: (36 * (y - x), 30 * y - x * z, x * y - 3 * z), ONES, 0.01),
]
