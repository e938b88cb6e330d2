"""The profile study's result as the JSON of ``anemoscope profiles``. Its keys are listed in docs/commands.md."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analytics.profiles.interpretation.summary import Cluster, Group

if TYPE_CHECKING:
    from analytics.profiles.result import ProfileResult

_SPEED_DECIMALS = 3


def result_as_dict(result: ProfileResult) -> dict[str, object]:
    """Return the result as plain containers of text, numbers and arrays."""
    profiles = result.profiles
    shapes = [{**vars(shape), "mean_speeds": shape.mean_speeds.round(_SPEED_DECIMALS)} for shape in result.shapes]
    return {
        "headline": result.headline,
        "profiles_used": len(profiles.time),
        "left_out": profiles.left_out,
        "instrument": profiles.instrument,
        "heights_m": profiles.heights,
        "reconstruction_rmse": result.reconstruction_rmse,
        "reconstruction_rmse_at_heights": result.rebuilding().rmse(),
        "power_law_rmse": result.clustering.power_law_rmse,
        "suggested_clusters": result.clustering.suggested_clusters,
        "rotor": {
            "hub_height_m": result.rotor.hub_height_m,
            "diameter_m": result.rotor.diameter_m,
            "energy_error_percent": result.energy_error_percent,
        },
        "shapes": shapes,
        # "hours" is always there. When the groups are hours, the next entry fills it.
        "hours": [],
        f"{result.options.group_by}s": [_group_as_dict(result, group) for group in result.groups],
        "warnings": result.warnings,
        "notes": result.notes,
    }


def _group_as_dict(result: ProfileResult, group: Group) -> dict[str, object]:
    return {
        result.options.group_by: group.key,
        "profiles": group.profiles,
        "shares": [cluster.share for cluster in group.clusters],
        "patterns_for_75_percent": group.patterns_covering(0.75),
        "patterns_for_90_percent": group.patterns_covering(0.9),
        "clusters": [_cluster_as_dict(result, cluster) for cluster in group.clusters],
    }


def _cluster_as_dict(result: ProfileResult, cluster: Cluster) -> dict[str, object]:
    entries = {**vars(cluster), "mean_speeds": result.mean_speeds[cluster.number].round(_SPEED_DECIMALS)}
    for law, fits in result.laws.items():
        parameters = {name: values[cluster.number] for name, values in fits.parameters.items()}
        entries[law] = {"rmse": fits.rmse[cluster.number], **parameters}
    return entries
