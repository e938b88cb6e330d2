"""Least-squares fits of the power law, the log law and the Deaves-Harris model to many profiles at once.

The laws are equations 1 to 4 of Molina-García and others (2019). Each fit takes heights in m and
``speeds[profile, height]`` in m/s, and minimises the error in m/s.
"""

from dataclasses import dataclass

import numpy as np

from analytics.layout import Layout
from analytics.maths.arrays import Floats
from analytics.profiles.curves import LEAST_SPEED_FOR_LOGARITHM

#: Von Kármán's constant, κ.
KARMAN = 0.4
_EARTH_RADIANS_PER_SECOND = 7.2921e-5
#: B in the boundary layer's height, h = u* / (B f). It is empirical, and given with the paper's equation 4.
_BOUNDARY_LAYER_CONSTANT = 6
#: In degrees. Nearer the equator, the model's boundary layer grows without limit. Where to stop is a judgement.
_LEAST_LATITUDE = 10.0
#: In degrees. A middle latitude, for a site whose position is not known.
_DEFAULT_LATITUDE = 50.0

# Deaves-Harris is fitted by trying friction speeds in m/s. They span any real wind, about 0.5% apart.
_LEAST_FRICTION_SPEED = 0.01
_MOST_FRICTION_SPEED = 20
_FRICTION_SPEEDS_TRIED = 1500
#: In m/s. A smaller friction speed means a flat fit, which has no roughness length.
_NO_FRICTION = 1e-6

#: The power law starts close to its answer, so it takes a fixed, small number of steps.
_GAUSS_NEWTON_STEPS = 5
#: The most that one step changes the exponent, so that an erratic profile cannot make it overshoot. A judgement.
_LARGEST_EXPONENT_STEP = 0.5
#: Keeps the step for a calm profile from being divided by zero.
_LEAST_SENSITIVITY = 1e-12


@dataclass(frozen=True)
class Fits:
    """One law, fitted to each of several profiles."""

    speeds: Floats
    """``[profile, height]``: the law's speeds, in m/s."""
    rmse: Floats
    """For each profile, in m/s."""
    parameters: dict[str, Floats]
    """``exponent``, or ``friction_speed`` in m/s and ``roughness_m``. NaN where the law cannot follow the profile."""


def choose_latitude(latitude: float | None, layout: Layout | None) -> float:
    """Return the latitude for Deaves-Harris in degrees: the one given, or the layout's, or else a middle one."""
    if latitude is not None:
        return latitude
    if layout and layout.centre:
        return layout.centre[0]
    return _DEFAULT_LATITUDE


def fit_laws(heights: Floats, speeds: Floats, latitude: float) -> dict[str, Fits]:
    """Return the fits of all three laws, by their key in the JSON."""
    return {
        "power_law": power_law(heights, speeds),
        "log_law": log_law(heights, speeds),
        "deaves_harris": deaves_harris(heights, speeds, latitude),
    }


def power_law(heights: Floats, speeds: Floats) -> Fits:
    """Fit v = v_ref (z / z_ref)^exponent, by Gauss-Newton steps from the straight line through the logarithms."""
    log_height = np.log(heights) - np.log(heights).mean()
    log_speeds = np.log(np.maximum(speeds, LEAST_SPEED_FOR_LOGARITHM))
    exponent = log_speeds @ log_height / (log_height @ log_height)
    for _ in range(_GAUSS_NEWTON_STEPS):
        # For a given exponent, the best v_ref follows directly.
        form = np.exp(exponent[:, None] * log_height)
        form_squares = (form**2).sum(axis=1)
        reference_speed = (form * speeds).sum(axis=1) / form_squares
        fitted = form * reference_speed[:, None]

        # How the fit changes with the exponent, less the part that a change of v_ref would undo.
        sensitivity = fitted * (log_height - (form**2 @ log_height / form_squares)[:, None])
        sensitivity_squares = np.maximum((sensitivity**2).sum(axis=1), _LEAST_SENSITIVITY)
        step = (sensitivity * (speeds - fitted)).sum(axis=1) / sensitivity_squares
        exponent = exponent + np.clip(step, -_LARGEST_EXPONENT_STEP, _LARGEST_EXPONENT_STEP)
    return Fits(fitted, _rmse(fitted, speeds), {"exponent": exponent})


def log_law(heights: Floats, speeds: Floats) -> Fits:
    """Fit v = (u* / κ) ln(z / z0). It cannot fall with height, so its best fit to a falling profile is flat."""
    log_height = np.log(heights) - np.log(heights).mean()
    slope = speeds @ log_height / (log_height @ log_height)
    friction_speed = KARMAN * np.maximum(slope, 0)
    return _fit_roughness(speeds, friction_speed, np.broadcast_to(np.log(heights), speeds.shape))


def deaves_harris(heights: Floats, speeds: Floats, latitude: float) -> Fits:
    """Fit the log law plus a polynomial in z / h, where h is the boundary layer's height. Latitude is in degrees."""
    coriolis = 2 * _EARTH_RADIANS_PER_SECOND * np.sin(np.radians(max(abs(latitude), _LEAST_LATITUDE)))
    friction_per_metre = _BOUNDARY_LAYER_CONSTANT * coriolis
    # The boundary layer must reach the top height.
    least_friction_speed = max(friction_per_metre * heights[-1], _LEAST_FRICTION_SPEED)
    friction_speeds = np.geomspace(least_friction_speed, _MOST_FRICTION_SPEED, _FRICTION_SPEEDS_TRIED)

    layer_heights = friction_speeds[:, None] / friction_per_metre
    share = heights / layer_heights
    # The coefficients are those of the paper's equation 3.
    forms = np.log(heights) + 5.75 * share - 1.88 * share**2 - 1.33 * share**3 + 0.25 * share**4

    # z0 only shifts a profile, so u* is found from departures from the mean. The squared error lacks a constant term.
    departures = friction_speeds[:, None] / KARMAN * (forms - forms.mean(axis=1, keepdims=True))
    squared_errors = (departures**2).sum(axis=1) - 2 * speeds @ departures.T
    best = squared_errors.argmin(axis=1)

    fits = _fit_roughness(speeds, friction_speeds[best], forms[best])
    # A best fit at the least friction speed means that the profile is flatter than the model can be.
    parameters = {name: np.where(best > 0, values, np.nan) for name, values in fits.parameters.items()}
    return Fits(fits.speeds, fits.rmse, parameters)


def _fit_roughness(speeds: Floats, friction_speed: Floats, forms: Floats) -> Fits:
    """Fit v = (u* / κ) (form - ln z0) for a given u*, by the z0 that matches the mean speed."""
    mean_form = forms.mean(axis=1)
    mean_speed = speeds.mean(axis=1)
    fitted = mean_speed[:, None] + friction_speed[:, None] / KARMAN * (forms - mean_form[:, None])
    friction_speed = np.where(friction_speed > _NO_FRICTION, friction_speed, np.nan)
    roughness = np.exp(mean_form - KARMAN * mean_speed / friction_speed)
    return Fits(fitted, _rmse(fitted, speeds), {"friction_speed": friction_speed, "roughness_m": roughness})


def _rmse(fitted: Floats, measured: Floats) -> Floats:
    return np.sqrt(np.mean((fitted - measured) ** 2, axis=1))
