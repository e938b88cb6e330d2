"""Least-squares fits of the power law, the log law and the Deaves-Harris model to many profiles at once."""

from dataclasses import dataclass

import numpy as np

from analytics.maths.arrays import Floats

KARMAN = 0.4
_EARTH_RADIANS_PER_SECOND = 7.2921e-5
_LEAST_LATITUDE = 10.0  # Nearer the equator, the model's boundary layer grows without limit.


@dataclass(frozen=True)
class Fits:
    """A row for each profile. A parameter is missing where the law cannot follow the profile."""

    speeds: Floats
    rmse: Floats
    parameters: dict[str, Floats]


def _fits(measured: Floats, fitted: Floats, **parameters: Floats) -> Fits:
    return Fits(fitted, np.sqrt(np.mean((fitted - measured) ** 2, axis=1)), parameters)


def power_law(heights: Floats, speeds: Floats) -> Fits:
    """v = v_ref (z / z_ref)^exponent, by Gauss-Newton steps from the straight line through the logarithms."""
    log_height = np.log(heights) - np.log(heights).mean()
    exponent = np.log(np.maximum(speeds, 0.1)) @ log_height / (log_height @ log_height)
    for _ in range(5):
        form = np.exp(exponent[:, None] * log_height)
        squares = (form**2).sum(axis=1)
        fitted = form * ((form * speeds).sum(axis=1) / squares)[:, None]
        change = fitted * (log_height - (form**2 @ log_height / squares)[:, None])
        step = (change * (speeds - fitted)).sum(axis=1) / np.maximum((change**2).sum(axis=1), 1e-12)
        exponent = exponent + np.clip(step, -0.5, 0.5)
    return _fits(speeds, fitted, exponent=exponent)


def log_law(heights: Floats, speeds: Floats) -> Fits:
    """v = (u* / κ) ln(z / z0). It cannot fall with height, so its best fit to a falling profile is flat."""
    log_height = np.log(heights) - np.log(heights).mean()
    friction = KARMAN * np.maximum(speeds @ log_height / (log_height @ log_height), 0)
    return _with_roughness(heights, speeds, friction, np.broadcast_to(np.log(heights), speeds.shape))


def deaves_harris(heights: Floats, speeds: Floats, latitude: float) -> Fits:
    """The log law plus a polynomial in z / h, where h = u* / 6f is the boundary layer's height."""
    coriolis = 2 * _EARTH_RADIANS_PER_SECOND * np.sin(np.radians(max(abs(latitude), _LEAST_LATITUDE)))
    frictions = np.geomspace(max(6 * coriolis * heights[-1], 0.01), 20, 1500)
    share = heights / (frictions[:, None] / (6 * coriolis))
    forms = np.log(heights) + 5.75 * share - 1.88 * share**2 - 1.33 * share**3 + 0.25 * share**4
    candidates = frictions[:, None] / KARMAN * (forms - forms.mean(axis=1, keepdims=True))
    best = ((candidates**2).sum(axis=1) - 2 * speeds @ candidates.T).argmin(axis=1)
    fits = _with_roughness(heights, speeds, frictions[best], forms[best])
    return Fits(fits.speeds, fits.rmse, {name: np.where(best > 0, v, np.nan) for name, v in fits.parameters.items()})


def _with_roughness(heights: Floats, speeds: Floats, friction: Floats, forms: Floats) -> Fits:
    """Given u*, the z0 that matches the mean speed."""
    level, mean = forms.mean(axis=1), speeds.mean(axis=1)
    fitted = mean[:, None] + friction[:, None] / KARMAN * (forms - level[:, None])
    friction = np.where(friction > 1e-6, friction, np.nan)
    return _fits(speeds, fitted, friction_speed=friction, roughness_m=np.exp(level - KARMAN * mean / friction))
