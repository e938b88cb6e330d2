"""Evidence on the calibrations: their held-out speeds and directions against the measured ones."""

import numpy as np

from analytics.maths import circular, skill
from analytics.maths.arrays import Floats
from analytics.rooftop.energy.facade import FacadeAssessment
from analytics.rooftop.energy.weibull import Weibull, fit_weibull
from analytics.rooftop.sectors import SECTORS
from analytics.rooftop.training.model import RoofModel


def speed_skills(model: RoofModel, facade: FacadeAssessment | None = None) -> dict[str, skill.Skill]:
    """Return the skill of the ``reference`` speed, and of each method's held-out speed, against the measured.

    With a facade, only the rows count of which at least half was measured to be in its range.
    """
    measured = model.measured_speed
    if facade is not None:
        measured = np.where(facade.measured_in_range >= 0.5, measured, np.nan)
    speeds = {"reference": model.reference_speed, **model.held_out.speeds}
    return {name: skill.compare(speed, measured) for name, speed in speeds.items()}


def weibull_fits(model: RoofModel) -> dict[str, Weibull]:
    """Return the distribution of the ``measured`` speed, the ``reference`` speed and each method's held-out speed."""
    speeds = {"measured": model.measured_speed, "reference": model.reference_speed, **model.held_out.speeds}
    return {name: fit_weibull(speed, np.ones(len(speed))) for name, speed in speeds.items()}


def weibull_fits_in_range(model: RoofModel, facade: FacadeAssessment, absorption: float) -> dict[str, Weibull]:
    """Return the same for the wind in a facade's range. Each series goes by its own measured or predicted direction."""
    reference_in_range = np.abs(circular.difference(model.reference_direction, facade.bearing)) <= absorption
    fits = {
        "measured": fit_weibull(model.measured_speed, facade.measured_in_range),
        "reference": fit_weibull(model.reference_speed, reference_in_range.astype(float)),
    }
    for method, speed in model.held_out.speeds.items():
        fits[method] = fit_weibull(speed, facade.predicted_in_range[method])
    return fits


def confusion_matrix(model: RoofModel, method: str) -> Floats:
    """Return the number of held-out rows as ``[measured sector, likeliest predicted sector]``."""
    measured = circular.sector_of(model.measured_direction, SECTORS)
    predicted = model.held_out.sector_probabilities[method].argmax(axis=1)
    cells = (measured * SECTORS + predicted)[measured >= 0]
    return np.bincount(cells, minlength=SECTORS**2).reshape(SECTORS, SECTORS).astype(float)


def share_of_hours_in_range(model: RoofModel, facade: FacadeAssessment) -> tuple[float, float]:
    """Return the measured and the predicted fraction that is in range, of the held-out rows that have a direction."""
    has_direction = np.isfinite(model.measured_direction)
    measured = facade.measured_in_range[has_direction].mean()
    predicted = facade.predicted_in_range[facade.method][has_direction].mean()
    return float(measured), float(predicted)
