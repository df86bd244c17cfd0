"""Named systems that the model is never fitted to, but that its design was chosen by."""

from benchmarks.accuracy.development import (
    attractors,
    chemistry,
    circuits,
    classic_flows,
    classic_maps,
    classic_processes,
    conservative,
    delays,
    devices,
    ecology,
    economics,
    fluids,
    lasers,
    life,
    maps,
    markets,
    mechanics,
    natural_processes,
    neurons,
    oscillators,
    processes,
    statistical_physics,
    tones,
)
from benchmarks.accuracy.family import of_kind

_FLOWS = (
    classic_flows, attractors, devices, circuits, lasers, chemistry, life, ecology, neurons, fluids,
    economics, mechanics, oscillators, conservative, delays,
)  # fmt: skip
_SIGNALS = (classic_processes, tones, processes, natural_processes, statistical_physics, markets)
DEVELOPMENT = [
    *(family for module in _FLOWS for family in of_kind("flow", module.FAMILIES)),
    *of_kind("map", classic_maps.FAMILIES + maps.FAMILIES),
    *(family for module in _SIGNALS for family in module.FAMILIES),
]
