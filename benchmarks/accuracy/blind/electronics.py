"""Circuits, power systems and reactors."""

from math import cos, floor, tanh

from benchmarks.accuracy.rules import Rule, Vector, chaotic, regular


def king_gaito(x: float, y: float, z: float) -> Vector:
    """An autonomous van der Pol-Duffing circuit (1992)."""
    return 100 * (y + 0.35 * x - x**3), x - y - z, 300 * y


def buck_converter(supply: float) -> Rule:
    """Volts and amperes, timed by the ramp (Fossas and Olivar, 1996), with the switch smoothed."""

    def field(volts: float, current: float, t: float) -> Vector:
        ramp = 3.8 + 4.4 * (t - floor(t))
        closed = (1 + tanh(50 * (ramp - 8.4 * (volts - 11.3)))) / 2
        return 400 / 47 * (current - volts / 22), 0.02 * (supply * closed - volts)

    return field


def driven_triode(frequency: float) -> Rule:
    """Van der Pol's equation under a strong drive (Parlitz and Lauterborn, 1987)."""
    return lambda x, v, t: (v, 5 * (1 - x * x) * v - x + 5 * cos(frequency * t))


def ferroresonance(supply: float) -> Rule:
    """A transformer's saturating core, fed through a capacitance."""
    return lambda flux, volts, t: (
        volts,
        supply * cos(t) - 0.05 * volts - 0.1 * flux - 0.2 * flux**7,
    )


def boiling_water_reactor(feedback: float) -> Rule:
    """March-Leuba, Cacuci and Perez (1986), in seconds. Reactivity is in dollars."""

    def field(power: float, precursors: float, heat: float, void: float, v: float) -> Vector:
        reactivity = void - 0.0045 * heat
        return (
            140 * (reactivity * (1 + power) - power + precursors),
            0.08 * (power - precursors),
            25.04 * power - 0.23 * heat,
            v,
            -2.25 * v - 6.82 * void - feedback * 0.0037 / 0.0056 * heat,
        )

    return field


FAMILIES = [
    chaotic("king-gaito", king_gaito, (0.5, 0.05, 0.1), 0.01),
    chaotic("buck-converter", buck_converter(35), (12, 0.55), 0.05),
    chaotic("driven-triode", driven_triode(2.466), (1, 0), 0.05),
    chaotic("ferroresonance", ferroresonance(5), (0, 1.4), 0.1),
    chaotic(
        "boiling-water-reactor", boiling_water_reactor(1.8), (0.1, 0, 0, 0, 0), 0.05, observe=1
    ),
    regular("buck-converter-doubled", buck_converter(28), (12, 0.55), 0.05),
    regular("boiling-water-cycle", boiling_water_reactor(1.2), (0.1, 0, 0, 0, 0), 0.05, observe=1),
    regular("driven-triode-locked", driven_triode(2.457), (1, 0), 0.05),
]
