"""What is known about one column of a file."""

from dataclasses import dataclass

from analytics.io.columns.vocabulary import INSTRUMENT_NAME
from analytics.io.options import IGNORE, SENSOR, TIME, U, V
from analytics.measurements import Quantity


@dataclass(frozen=True, kw_only=True)
class Column:
    """How one column of a file is read. A site stores these, so the fields' names are part of its format."""

    name: str
    role: str = IGNORE
    """One of ``options.ROLES``."""
    unit: str | None = None
    """The name of the unit that the file's values are in."""
    height_m: float | None = None
    sensor: str = ""
    """The turbine that the name points to; empty where the column stands for itself."""
    label: str = ""
    """The part of the name that the vocabulary does not know, such as ``T01`` or ``LiDAR``."""
    boom: str = ""
    """The side of the mast that the sensor is on."""
    example: str = ""
    """Its first few values, to show to the user."""
    is_derived: bool = False
    """Whether it was worked out from two wind components."""

    @property
    def holds_values(self) -> bool:
        return self.role not in {IGNORE, TIME, SENSOR}

    @property
    def is_component(self) -> bool:
        """Whether it holds the wind's component towards the east or the north."""
        return self.role in {U, V}

    @property
    def quantity(self) -> Quantity:
        """What it measures. Only a column that holds values has a quantity."""
        return Quantity.SPEED if self.is_component else Quantity(self.role)

    @property
    def instrument(self) -> str:
        """Its label if that names an instrument, such as ``LiDAR``; otherwise empty."""
        return self.label if INSTRUMENT_NAME.search(self.label) else ""
