"""What each witness shows, in a technician's words."""

from analytics.health.findings import Detection, WitnessReading
from analytics.measurements import Quantity


def witness_label(name: str, quantity: Quantity) -> str:
    """What a witness compares, for a finding about this quantity: ``cup against its own power``."""
    sensor = "direction" if quantity.is_circular else "cup"
    return {
        "peers": f"{sensor} against its peers",
        "twin": f"{sensor} against its twin",
        "own_power": "cup against its own power",
        "peer_power": "power against its peers",
        "wakes": "direction against true north",
        "reference": "direction against the reference",
    }[name]


def witness_size(reading: WitnessReading, quantity: Quantity) -> str:
    """A witness's size with its uncertainty: ``-3.0% ±0.4``."""
    is_an_angle = quantity.is_circular and reading.name not in {"own_power", "peer_power"}
    size = round(reading.size, 1) + 0.0  # Adding zero turns -0.0 into 0.0.
    return f"{size:+.1f}{'°' if is_an_angle else '%'} ±{reading.uncertainty:.1f}"


def what_witnesses_show(found: Detection) -> str:
    """Each witness with its size, as the end of a sentence."""
    quantity = found.quantities[0]
    parts = [
        f"{witness_label(reading.name, quantity)} {witness_size(reading, quantity)}" for reading in found.witnesses
    ]
    return f"{'; '.join(parts)}."
