"""Anemometer health: which wind sensor is wrong, since when, by how much, and what to do.

``study`` runs the stages, each a folder: ``sensors``, ``screening``, ``witnesses`` (with ``changes``), ``diagnosis``,
``midas``, ``impact`` and ``sentences``. docs/architecture.md has a map of them.
"""

from analytics.health.findings import Finding, SensorHealth
from analytics.health.impact.corrections import corrected, fault_mask
from analytics.health.midas.mpdf import Grid, bootstrap_bandwidth, density, shared_volume
from analytics.health.options import HealthOptions
from analytics.health.result import HealthResult
from analytics.health.study import assess_health

__all__ = [
    "Finding",
    "Grid",
    "HealthOptions",
    "HealthResult",
    "SensorHealth",
    "assess_health",
    "bootstrap_bandwidth",
    "corrected",
    "density",
    "fault_mask",
    "shared_volume",
]
