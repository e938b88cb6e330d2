"""What a channel can measure, and in which unit."""

from enum import StrEnum


class Quantity(StrEnum):
    """What a channel measures. Each quantity is always held in one unit, which ``unit`` gives.

    ``SPEED`` and ``DIRECTION`` are means over an interval; ``_STD``, ``_MAX`` and ``_MIN`` mark the standard deviation
    and the extremes within it. Directions are degrees clockwise from north that the wind comes from. ``AVAILABILITY``
    and ``SIGNAL_QUALITY`` are a lidar's or sodar's, at one height. ``PITCH`` is the blades' angle, and
    ``RELATIVE_DIRECTION`` the vane's angle to the nacelle, clockwise, from -180 to 180. A member's value is its name in
    options and JSON.

    Examples
    --------
    >>> Quantity("speed").unit
    'm/s'
    """

    SPEED = "speed"
    SPEED_STD = "speed_std"
    SPEED_MAX = "speed_max"
    SPEED_MIN = "speed_min"
    DIRECTION = "direction"
    DIRECTION_STD = "direction_std"
    NACELLE_POSITION = "nacelle_position"
    TURBULENCE_INTENSITY = "turbulence_intensity"
    VERTICAL_SPEED = "vertical_speed"
    TEMPERATURE = "temperature"
    PRESSURE = "pressure"
    HUMIDITY = "humidity"
    AIR_DENSITY = "air_density"
    POWER = "power"
    AVAILABILITY = "availability"
    SIGNAL_QUALITY = "signal_quality"
    OTHER = "other"
    PITCH = "pitch"
    ROTOR_SPEED = "rotor_speed"
    RELATIVE_DIRECTION = "relative_direction"

    @property
    def unit(self) -> str:
        """The unit that the library holds this quantity in; empty for ``OTHER``."""
        return _UNITS.get(self, "")

    def labelled(self, name: str) -> str:
        """Make a label for an axis or a column.

        Parameters
        ----------
        name : str
            The name of a series of this quantity.

        Returns
        -------
        str
            The name with the unit after it in brackets, unless there is no unit or the name has it already.
        """
        if not self.unit or f"({self.unit})" in name:
            return name
        return f"{name} ({self.unit})"

    @property
    def is_wind(self) -> bool:
        """Whether this is the wind's mean speed or mean direction."""
        return self in WIND

    @property
    def is_circular(self) -> bool:
        """Whether this is a bearing, which wraps round at 360°."""
        return self in {Quantity.DIRECTION, Quantity.NACELLE_POSITION}


WIND = (Quantity.SPEED, Quantity.DIRECTION)
_UNITS = {
    Quantity.SPEED: "m/s",
    Quantity.SPEED_STD: "m/s",
    Quantity.SPEED_MAX: "m/s",
    Quantity.SPEED_MIN: "m/s",
    Quantity.VERTICAL_SPEED: "m/s",
    Quantity.DIRECTION: "°",
    Quantity.DIRECTION_STD: "°",
    Quantity.NACELLE_POSITION: "°",
    Quantity.TURBULENCE_INTENSITY: "fraction",
    Quantity.TEMPERATURE: "°C",
    Quantity.PRESSURE: "hPa",
    Quantity.HUMIDITY: "%",
    Quantity.AIR_DENSITY: "kg/m³",
    Quantity.POWER: "kW",
    Quantity.PITCH: "°",
    Quantity.ROTOR_SPEED: "rpm",
    Quantity.RELATIVE_DIRECTION: "°",
    Quantity.AVAILABILITY: "%",
    Quantity.SIGNAL_QUALITY: "%",
}
