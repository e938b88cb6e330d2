"""A simple rival to the health study on injected cup steps: one step in a cup against its own power, less its peers'.

It gets the same trials as ``benchmarks.injection``, and is told that there is at most one step on one turbine.
"""

import numpy as np
import pandas as pd

from analytics.measurements import Quantity
from benchmarks.detection import FOUND_WITHIN, ONSET_TOLERANCE
from benchmarks.injection import CASES, FARMS, RATED_KW, inject

SEEDS = range(1000, 1040)
#: Bins of power in kW, over the part of the curve where power tells the wind speed.
POWER_BINS = np.linspace(0.1, 0.8, 36) * RATED_KW
LEAST_DAYS_ON_A_SIDE = 7
#: In percent, as the health study's default.
LEAST_STEP = 1.5


def cups_against_power(measurements):
    """Return each turbine's daily median of its speed over the usual speed at that power, in percent."""
    powers = {channel.sensor: measurements.values[channel.name] for channel in measurements.select(Quantity.POWER)}
    daily = {}
    for channel in measurements.select(Quantity.SPEED):
        if channel.sensor in daily:
            continue  # A second cup.
        speed = measurements.values[channel.name]
        usual = speed.groupby(pd.cut(powers[channel.sensor], POWER_BINS), observed=True).transform("median")
        daily[channel.sensor] = (100 * (speed / usual - 1)).resample("D").median()
    return pd.DataFrame(daily)


def clearest_step(measurements):
    """Return the turbine and day of the clearest step, or None if that step is under the threshold."""
    daily = cups_against_power(measurements)
    candidates = []
    for sensor in daily:
        series = (daily[sensor] - daily.drop(columns=sensor).median(axis=1)).dropna()
        values = series.to_numpy()
        for split in range(LEAST_DAYS_ON_A_SIDE, len(values) - LEAST_DAYS_ON_A_SIDE + 1):
            before, after = values[:split], values[split:]
            error_saved = np.abs(values - np.median(values)).sum() - sum(
                np.abs(side - np.median(side)).sum() for side in (before, after)
            )
            candidates.append((error_saved, abs(np.median(after) - np.median(before)), sensor, series.index[split]))
    _, size, sensor, day = max(candidates)
    return (sensor, day) if size >= LEAST_STEP else None


def onset_error(healthy, size, seed):
    """Return how far the step's day is from the injected start, or NaT if it is not on the right turbine."""
    faulty, sensor, start = inject(healthy, "speed_gain", size, seed)
    named, day = clearest_step(faulty) or (None, None)
    return abs(day - start) if named == sensor else pd.NaT


def main():
    print("| Farm | Injected | Found | Onset within 3 days |\n|---|---|---|---|")
    for farm, load in FARMS.items():
        healthy, _ = load()
        print(f"| {farm} | nothing | {clearest_step(healthy) or 'no step'} | |")
        for name, (kind, size) in CASES.items():
            if kind == "speed_gain":
                errors = pd.TimedeltaIndex([onset_error(healthy, size, seed) for seed in SEEDS])
                found, on_time = np.mean(errors <= FOUND_WITHIN), np.mean(errors <= ONSET_TOLERANCE)
                print(f"| {farm} | {name} | {found:.0%} | {on_time:.0%} |", flush=True)


if __name__ == "__main__":
    main()
