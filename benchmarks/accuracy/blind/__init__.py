"""Named systems that the model is neither fitted to nor chosen by. Score them once it is fixed."""

from benchmarks.accuracy.blind import (
    attractors,
    chemistry,
    conservative,
    delays,
    earth,
    electronics,
    light_and_spins,
    living_maps,
    machines,
    maps,
    natural_noise,
    physical_noise,
    physiology,
    populations,
    signals,
    statistical_models,
)
from benchmarks.accuracy.family import of_kind

_FLOWS = (
    attractors, electronics, machines, light_and_spins, conservative, earth, chemistry, populations,
    physiology, delays,
)  # fmt: skip
_MAPS = (maps, living_maps)
_SIGNALS = (signals, physical_noise, natural_noise, statistical_models)
BLIND = [
    *(family for module in _FLOWS for family in of_kind("flow", module.FAMILIES)),
    *(family for module in _MAPS for family in of_kind("map", module.FAMILIES)),
    *(family for module in _SIGNALS for family in module.FAMILIES),
]
