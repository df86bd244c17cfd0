"""Named systems that the model is neither fitted to nor chosen by. Score them once it is fixed."""

from benchmarks.accuracy.blind import (
    astronomy,
    attractors,
    chemistry,
    circuits,
    climate,
    conservative,
    delays,
    ecology,
    economics,
    fluids,
    living_maps,
    mechanics,
    mixing,
    natural_noise,
    neurons,
    optics,
    physical_maps,
    physical_noise,
    signals,
    statistical_models,
)
from benchmarks.accuracy.family import of_kind

_FLOWS = (
    attractors, circuits, optics, fluids, mixing, climate, chemistry, ecology, neurons, economics,
    mechanics, conservative, astronomy, delays,
)  # fmt: skip
_SIGNALS = (signals, statistical_models, physical_noise, natural_noise)
BLIND = [
    *(family for module in _FLOWS for family in of_kind("flow", module.FAMILIES)),
    *of_kind("map", physical_maps.FAMILIES + living_maps.FAMILIES),
    *(family for module in _SIGNALS for family in module.FAMILIES),
]
