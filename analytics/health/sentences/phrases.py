"""The pieces that the health study's sentences share."""

from typing import NamedTuple

from analytics.health.findings import Detection
from analytics.measurements import Quantity

_GROSS_DEGREES = 60  # An offset this large wanders by several degrees, so it is given to the nearest five.
_TWO_DIGITS_PERCENT = 9.95


class Sentences(NamedTuple):
    """The words of one finding."""

    message: str
    evidence: str
    action: str
    cost: str = ""


def second_sensor(found: Detection) -> str:
    """``T08's second anemometer``."""
    return f"{found.sensor}'s second {'vane' if found.quantities[0].is_circular else 'anemometer'}"


def amount(size: float, quantity: Quantity) -> str:
    """A size without its sign, and no more precise than it is known: ``12°``, ``3.5%``."""
    size = abs(size)
    if quantity.is_circular:
        degrees = 5 * round(size / 5) if size > _GROSS_DEGREES else size
        return f"{degrees:.0f}°"
    return f"{size:.0f}%" if size >= _TWO_DIGITS_PERCENT else f"{size:.1f}%"


def signed_amount(size: float, quantity: Quantity, if_positive: str, if_negative: str) -> str:
    """A size with a word for its sign: ``12° high``, ``3.5% lower``."""
    return f"{amount(size, quantity)} {if_negative if size < 0 else if_positive}"
