"""Maps with a name in the literature."""

from math import cos, exp, log, pi, sin, sqrt, tanh

from benchmarks.accuracy.rules import chaotic, regular


def burgers(b):
    return lambda x, y: (0.75 * x - y * y, b * y + x * y)


def maynard_smith(r):
    return lambda x: r * x / (1 + x**6)


def beddington(r):
    return lambda h, p: (h * exp(r * (1 - h) - p), 4 * h * (1 - exp(-p)))


def chialvo(b, k):
    return lambda x, y: (x * x * exp(y - x) + k, 0.89 * y - b * x + 0.28)


def gingerbread(x, y):
    return 1 + abs(x) - y, x


def henon_twist(x, y):
    s = sqrt(1 - 0.24**2)
    return 0.24 * x - s * (y - x * x), s * x + 0.24 * (y - x * x)


def folded_towel(x, y, z):
    return (
        3.8 * x * (1 - x) - 0.05 * (y + 0.35) * (1 - 2 * z),
        0.1 * ((y + 0.35) * (1 - 2 * z) - 1) * (1 - 1.9 * x),
        3.78 * z * (1 - z) + 0.2 * y,
    )


def zaslavsky(x, y):
    kicked = cos(2 * pi * x) + exp(-3) * y
    return x + 400 / 3 + 0.9 * kicked, kicked


FAMILIES = [
    chaotic("sine-map", lambda x: 0.97 * sin(pi * x), (0.3,)),
    chaotic("cusp", lambda x: 1 - 1.99 * sqrt(abs(x)), (0.5,)),
    chaotic("pinchers", lambda x: abs(tanh(2 * (x - 0.5))), (0.1,)),
    chaotic("spence", lambda x: abs(log(x)), (0.5,)),
    chaotic("maynard-smith", maynard_smith(3), (0.5,)),
    chaotic("pomeau-manneville", lambda x: x + x**1.5, (0.3,), period=1),
    chaotic("holmes", lambda x, y: (y, -0.2 * x + 2.77 * y - y**3), (1.6, 0)),
    chaotic("burgers", burgers(1.75), (-0.1, 0.1)),
    chaotic("kaplan-yorke", lambda x, y: (1 - 1.9999 * x * x, 0.2 * y + x), (0.3, 0)),
    chaotic("gingerbread", gingerbread, (0.5, 3.7)),
    chaotic("zaslavsky", zaslavsky, (0.1, 0.1), period=(1, None)),
    chaotic("arnold-cat", lambda x, y: (x + y, x + 2 * y), (0.1, 0.7), period=1),
    chaotic(
        "clifford",
        lambda x, y: (sin(-1.4 * y) + cos(1.4 * x), sin(1.6 * x) + 0.7 * cos(1.6 * y)),
        (0.1, 0.1),
    ),
    chaotic(
        "de-jong",
        lambda x, y: (sin(1.4 * y) - cos(2.3 * x), sin(2.4 * x) - cos(2.1 * y)),
        (0.1, 0.1),
    ),
    chaotic(
        "rulkov", lambda x, y: (4.3 / (1 + x * x) + y, y - 0.001 * (x + 1)), (-1, -2.9), observe=1
    ),
    chaotic("chialvo", chialvo(0.18, 0.025), (1, 1)),
    chaotic("folded-towel", folded_towel, (0.085, -0.121, 0.075)),
    chaotic("lorenz-3d-map", lambda x, y, z: (x * y - z, x, y), (0.5, 0.5, -1)),
    regular("sine-map-doubled", lambda x: 0.86 * sin(pi * x), (0.3,)),
    regular("maynard-smith-cycle", maynard_smith(1.8), (0.5,)),
    regular("burgers-circle", burgers(1.55), (-0.1, 0.1)),
    regular("beddington-circle", beddington(1.0), (0.3, 0.5)),
    regular("chialvo-spikes", chialvo(0.6, 0.03), (1, 1)),
    regular("henon-twist", henon_twist, (0.3, 0.1)),
    regular("mcmillan", lambda x, y: (y, 1.6 * y / (1 + y * y) - x), (0.8, 0.2)),
    regular("lyness", lambda x, y: (y, (2 + y) / x), (1, 3)),
    regular("holmes-cycle", lambda x, y: (y, -0.2 * x + 2.45 * y - y**3), (1, 1.2)),
]
