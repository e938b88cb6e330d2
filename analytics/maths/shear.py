"""How wind speed grows with height."""

import math


def log_law_factor(height_m: float, from_height_m: float, roughness_m: float) -> float:
    """Speed at one height as a multiple of the speed at another: ln(z / z0) / ln(z_ref / z0)."""
    return math.log(height_m / roughness_m) / math.log(from_height_m / roughness_m)


def roughness_length(low_m: float, low_speed: float, high_m: float, high_speed: float) -> float | None:
    """The z0, in metres, whose log law passes through two mean speeds; None if speed does not grow."""
    if not high_speed > low_speed > 0:
        return None
    return math.exp((high_speed * math.log(low_m) - low_speed * math.log(high_m)) / (high_speed - low_speed))
