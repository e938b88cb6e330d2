"""The sentences of the wind field study. They are made last, from its numbers, and nothing reads them back."""

import numpy as np
import pandas as pd

from analytics.field.farm import Farm
from analytics.field.model.geometry import Obstacle, coefficient_count
from analytics.field.summary import FittedQuantity
from analytics.measurements import Quantity
from analytics.wording import counted, date, listed

#: A smaller gain over the farm mean would be printed as 0%.
_LEAST_GAIN_TO_STATE = 0.005


def describe_error(rmse: float, quantity: Quantity) -> str:
    """Give an error of speed or direction with its unit."""
    return f"{rmse:.1f}°" if quantity.is_circular else f"{rmse:.2f} m/s"


def describe_obstacle(obstacle: Obstacle, degree: int) -> str:
    """Say why a farm cannot carry a polynomial of this degree, as a clause."""
    if obstacle is Obstacle.NO_LAYOUT:
        return "there is no layout"
    if obstacle is Obstacle.TOO_FEW_TURBINES:
        return f"it takes at least {coefficient_count(degree) + 1} turbines with a position"
    return "the turbines are too few, or stand too nearly in line"


def headline(quantity: Quantity, rmse: dict[str, float]) -> str:
    """State the error of a virtual sensor, and compare it with that of the other turbines' mean."""
    if np.isnan(rmse["farm_mean"]) or rmse["farm_mean"] == 0:
        return "The field is estimated, but the data leaves nothing to check it on."
    gain = 1 - rmse["kalman"] / rmse["farm_mean"]
    if gain >= _LEAST_GAIN_TO_STATE:
        comparison = f"{gain:.0%} closer than the farm mean"
    elif gain <= -_LEAST_GAIN_TO_STATE:
        comparison = f"{-gain:.0%} further off than the farm mean"
    else:
        comparison = "as by the farm mean"
    error = describe_error(rmse["kalman"], quantity)
    return f"The other turbines give a failed sensor's {quantity} to about {error}, {comparison}."


def warnings(farm: Farm) -> tuple[str, ...]:
    """Give the reasons to distrust the result."""
    if farm.metres is not None:
        return ()
    return (
        "There is no layout, so the field is uniform. For a map and better estimates, add a CSV file with each "
        "turbine's name and position.",
    )


def notes(
    farm: Farm, fitted: dict[Quantity, FittedQuantity], scored_from: pd.Timestamp, timezone: str
) -> tuple[str, ...]:
    """Say which data was used, how the model was checked, and which degrees could not be tried."""
    sentences = _data_notes(farm)
    sentences.append(
        f"Tuned on the data before {date(scored_from, timezone)}, and scored on the rest "
        "by leaving each turbine out. The estimates then learn from the whole period."
    )
    scored = [f"{fit.scores.rows.sum():,} readings of {quantity}" for quantity, fit in fitted.items()]
    sentences.append(f"The scores rest on {listed(scored)}.")
    for quantity, fit in fitted.items():
        if fit.refused_degrees:
            degree = min(fit.refused_degrees)
            reason = describe_obstacle(fit.refused_degrees[degree], degree)
            sentences.append(f"Degree {degree} was not tried for {quantity}: {reason}.")
    return tuple(sentences)


def _data_notes(farm: Farm) -> list[str]:
    sentences = []
    if farm.only_in_data:
        sentences.append(f"Left out, for want of a position in the layout: {listed(farm.only_in_data)}.")
    if farm.only_in_layout:
        sentences.append(f"Estimated without any readings of their own: {listed(farm.only_in_layout)}.")
    for quantity, readings in farm.readings.items():
        used = np.isfinite(readings.values).sum()
        sensors = counted(len(readings.reporting()), "sensor")
        rejected = np.isfinite(farm.rejected[quantity]).sum()
        sentences.append(
            f"{quantity.capitalize()}: {used:,} readings of {sensors} used; {rejected:,} left out "
            "as flagged, faulty or replaced."
        )
    return sentences
