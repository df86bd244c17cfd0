"""Named systems that the model is neither fitted to nor chosen by. Score them once it is fixed."""

from benchmarks.accuracy.blind import (
    attractors,
    chemistry,
    circuits,
    conservative,
    delays,
    ecology,
    economics,
    fluids,
    lasers,
    maps,
    markets,
    neurons,
    oscillators,
    processes,
    statistical_physics,
    tones,
)
from benchmarks.accuracy.family import of_kind

_FLOWS = (
    attractors,
    circuits,
    lasers,
    chemistry,
    ecology,
    neurons,
    fluids,
    economics,
    oscillators,
    conservative,
    delays,
)
BLIND = [
    *(family for module in _FLOWS for family in of_kind("flow", module.FAMILIES)),
    *of_kind("map", maps.FAMILIES),
    *tones.FAMILIES,
    *processes.FAMILIES,
    *statistical_physics.FAMILIES,
    *markets.FAMILIES,
]
