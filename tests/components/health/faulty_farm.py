"""A simulated farm with all of its turbines' signals, and one fault of each cause."""

from functools import cache

import pandas as pd

from analytics.health import assess_health
from analytics.samples import simulate_farm, with_fault

ONSET = "2017-01-10"
ROWS = 20_000


@cache
def healthy_farm():
    return simulate_farm(9, ROWS, scada=True)


@cache
def faulty_measurements():
    """T02 loses a little output, T04's vane turns, T05's north shifts, and T07's cup and T08's second cup read low."""
    faulty = with_fault(healthy_farm().measurements, "T02", "power_loss", -7, start=ONSET)
    faulty = with_fault(faulty, "T04", "vane", 22, start=ONSET)
    faulty = with_fault(faulty, "T05", "direction_offset", -30, start=ONSET)
    faulty = with_fault(faulty, "T07", "speed_gain", -4, start=ONSET, column="speed")
    return with_fault(faulty, "T08", "speed_gain", -12, start=ONSET, column="speed 2")


@cache
def faulty_result():
    return assess_health(faulty_measurements(), layout=healthy_farm().layout)


def write_faulty_farm(folder):
    """Return the paths of the measurements and the layout."""
    scada = folder / "simulated.parquet"
    layout = folder / "layout.csv"
    faulty_measurements().values.to_parquet(scada)
    positions = [(position.name, position.x_m, position.y_m) for position in healthy_farm().layout.positions]
    pd.DataFrame(positions, columns=["turbine", "x", "y"]).to_csv(layout, index=False)
    return scada, layout
