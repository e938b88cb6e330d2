"""How wind speed grows with height, by the log law: in proportion to ln(z / z0), where z0 is the roughness length."""

import math


def log_law_factor(height_m: float, from_height_m: float, roughness_m: float) -> float:
    """Return the speed at ``height_m`` as a multiple of the speed at ``from_height_m``.

    >>> round(log_law_factor(100, 10, 0.1), 2)
    1.5
    """
    return math.log(height_m / roughness_m) / math.log(from_height_m / roughness_m)


def roughness_length(low_m: float, low_speed: float, high_m: float, high_speed: float) -> float | None:
    """Return the z0, in metres, whose log law passes through the mean speeds at two heights.

    There is none, and the result is None, unless the speed grows with height.

    >>> round(roughness_length(10, 4.0, 100, 6.0), 2)
    0.1
    """
    if not high_speed > low_speed > 0:
        return None
    log_roughness = (high_speed * math.log(low_m) - low_speed * math.log(high_m)) / (high_speed - low_speed)
    return math.exp(log_roughness)
