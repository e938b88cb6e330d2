"""The rooftop result laid out for JSON. The keys are released, and docs/commands.md lists them."""

from dataclasses import asdict
from typing import TYPE_CHECKING

from analytics.maths.skill import Skill
from analytics.rooftop.absorption import facade_range
from analytics.rooftop.energy import validation
from analytics.rooftop.options import METHODS

if TYPE_CHECKING:
    from analytics.rooftop.result import RooftopResult


def summarise(result: "RooftopResult") -> dict[str, object]:
    """Return the result as dictionaries, lists, numbers and text."""
    model = result.model
    assessment = result.assessment
    scores = _scores_by_method(result)
    measured_in_range, predicted_in_range = validation.share_of_hours_in_range(model, assessment)
    return {
        "headline": result.headline,
        "facade": result.facade,
        "best_facade": result.best_facade,
        "facade_range": facade_range(result.facade, result.options.absorption),
        "method": result.method,
        "hours_used": len(model.measured_speed),
        "fa": assessment.anemometer_share,
        "factors": assessment.edge_factors,
        "scenario": asdict(result.scenario),
        "p50_kwh": result.scenario.aep_kwh,
        "p90_kwh": result.p90_kwh,
        "p90_one_year_kwh": result.p90_one_year_kwh,
        "uncertainty": asdict(result.uncertainty),
        "validation": {method: scores[method] for method in METHODS},
        "linear_regression": scores["linear"],
        "share_in_range": {"measured": measured_in_range, "predicted": predicted_in_range},
        "scenarios": [asdict(scenario) for scenario in result.scenarios],
        "years": [{"year": year, "aep_kwh": energy} for year, energy in result.by_year.items()],
        "months": [{"month": month, "kwh": energy} for month, energy in enumerate(result.by_month, 1)],
        "nodes": [
            {"name": node.name, "distance_km": node.distance_km, **_speed_scores(node.as_given)}
            for node in model.node_skills
        ],
        "warnings": result.warnings,
        "notes": result.notes,
    }


def _scores_by_method(result: "RooftopResult") -> dict[str, dict[str, float]]:
    """Return each calibration's held-out scores: the energy error for this facade, and the rest for all wind."""
    skills = validation.speed_skills(result.model)
    weibulls = validation.weibull_fits(result.model)
    return {
        method: {
            "aep_error_percent": error,
            **_speed_scores(skills[method]),
            "weibull_k": weibulls[method].shape,
            "weibull_c": weibulls[method].scale,
        }
        for method, error in result.assessment.errors.items()
    }


def _speed_scores(skill: Skill) -> dict[str, float]:
    return {"me": skill.bias, "mae": skill.mae, "rmse": skill.rmse, "correlation": skill.correlation}
