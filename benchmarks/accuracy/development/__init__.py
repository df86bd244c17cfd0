"""Named systems that the model is never fitted to, but that its design was chosen by."""

from benchmarks.accuracy.development import (
    astronomy,
    attractors,
    chemistry,
    circuits,
    classic_flows,
    classic_maps,
    classic_processes,
    climate,
    conservative,
    delays,
    devices,
    ecology,
    economics,
    fluids,
    further_attractors,
    lasers,
    life,
    living_maps,
    maps,
    markets,
    mechanics,
    mixing,
    natural_noise,
    natural_processes,
    neurons,
    optics,
    oscillators,
    physical_maps,
    physical_noise,
    processes,
    reactors,
    signals,
    statistical_models,
    statistical_physics,
    tones,
)
from benchmarks.accuracy.family import of_kind

_FLOWS = (
    classic_flows, attractors, further_attractors, devices, circuits, lasers, optics, chemistry,
    reactors, life, ecology, neurons, fluids, mixing, climate, economics, mechanics, oscillators,
    conservative, astronomy, delays,
)  # fmt: skip
_MAPS = (classic_maps, maps, physical_maps, living_maps)
_SIGNALS = (
    classic_processes, tones, signals, processes, statistical_models, natural_processes,
    natural_noise, statistical_physics, physical_noise, markets,
)  # fmt: skip
DEVELOPMENT = [
    *(family for module in _FLOWS for family in of_kind("flow", module.FAMILIES)),
    *(family for module in _MAPS for family in of_kind("map", module.FAMILIES)),
    *(family for module in _SIGNALS for family in module.FAMILIES),
]
