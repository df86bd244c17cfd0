"""Named systems that the model is never fitted to, but that its design was chosen by."""

from benchmarks.accuracy.development import (
    attractors,
    chemistry,
    classic_flows,
    classic_maps,
    classic_processes,
    delays,
    devices,
    life,
    maps,
    mechanics,
    processes,
    tones,
)
from benchmarks.accuracy.family import of_kind

_FLOWS = (classic_flows, attractors, devices, chemistry, life, mechanics, delays)
DEVELOPMENT = [
    *(family for module in _FLOWS for family in of_kind("flow", module.FAMILIES)),
    *of_kind("map", classic_maps.FAMILIES + maps.FAMILIES),
    *classic_processes.FAMILIES,
    *tones.FAMILIES,
    *processes.FAMILIES,
]
