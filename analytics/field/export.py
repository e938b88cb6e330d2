"""The wind field's result as the JSON of ``anemoscope field``. Its keys are listed in docs/commands.md."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analytics.measurements import Quantity

if TYPE_CHECKING:
    from analytics.field.result import FieldResult

_METHODS_FOR_EACH_TURBINE = ("kalman", "farm_mean")


def result_as_dict(result: FieldResult) -> dict[str, object]:
    """Return the result as plain containers of text, numbers and times."""
    models = {
        quantity.value: {**vars(fit.sensors.model), "within_95_percent_band": fit.scores.within_band}
        for quantity, fit in result.estimated.items()
    }
    return {
        "headline": result.headline,
        "degree": result.degree,
        "speed_rmse": result.rmse(Quantity.SPEED),
        "direction_rmse": result.rmse(Quantity.DIRECTION),
        "scored_from": result.scored_from,
        "models": models,
        "turbines": [_turbine_as_dict(result, turbine) for turbine in range(len(result.farm.names))],
        "warnings": result.warnings,
        "notes": result.notes,
    }


def _turbine_as_dict(result: FieldResult, turbine: int) -> dict[str, object]:
    entries: dict[str, object] = {"name": result.farm.names[turbine]}
    for quantity, fit in result.estimated.items():
        rmse = fit.scores.rmse_by_turbine
        entries[f"{quantity}_rmse"] = {method: rmse[method][turbine] for method in _METHODS_FOR_EACH_TURBINE}
        entries[f"{quantity}_estimated_share"] = fit.replaced_shares[turbine]
    return entries
