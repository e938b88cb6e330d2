"""The wind of a simulated farm: up to a year from a real mast, turned and scaled to be another site's."""

from functools import cache

import numpy as np
import pandas as pd

#: Each mast's file, and its columns for time, speed, direction and temperature. One has no thermometer.
MASTS = {
    "mast": ("mast.csv.gz", "Timestamp", "Spd80mN", "Dir78mS", "T2m"),
    "tall-mast": ("mast.parquet", "time", "Speed (cup_ 87 m)", "Direction (Vane_ 87 m)", "Air Temperature (38 m)"),
    "small-mast": ("mast.parquet", "time", "v1_40m_avg", "dir1_40m_avg", None),
}
ROWS_PER_DAY = 144
YEAR = pd.Timedelta(days=365)
#: A cup or vane whose mean moves by less than this in an hour, in m/s or degrees, is iced or stuck.
LEAST_MOVEMENT = 0.05
ROWS_PER_HOUR = 6
#: The year is drawn from those that hold at least this share of the rows of the mast's fullest year.
LEAST_FULLNESS = 0.9
#: The range of the mean speed at hub height, in m/s.
MEAN_SPEEDS = (6.0, 8.5)
#: Speeds are raised to a power that gives them about this deviation over their mean: that of a Weibull shape of 2.
RELATIVE_DEVIATION = 0.52


def draw_wind(random, data_folder, mast):
    """Return speed in m/s, direction and temperature in °C at every ten minutes, with NaN in the mast's gaps."""
    record = _read_mast(data_folder, mast)
    first_days = pd.date_range(record.index[0].ceil("D"), max(record.index[-1] - YEAR, record.index[0].ceil("D")))
    rows_held = np.array([record["speed"][day : day + YEAR].count() for day in first_days])
    first_day = first_days[random.choice(np.flatnonzero(rows_held >= LEAST_FULLNESS * rows_held.max()))]
    wind = record[first_day:].iloc[: YEAR.days * ROWS_PER_DAY].copy()

    speed = wind["speed"] ** (RELATIVE_DEVIATION * wind["speed"].mean() / wind["speed"].std())
    wind["speed"] = speed * random.uniform(*MEAN_SPEEDS) / speed.mean()
    wind["direction"] = (wind["direction"] + random.uniform(0, 360)) % 360
    return wind


@cache
def _read_mast(data_folder, mast):
    file_name, time, speed, direction, temperature = MASTS[mast]
    path = data_folder / mast / file_name
    table = pd.read_parquet(path) if path.suffix == ".parquet" else pd.read_csv(path)
    table.index = pd.DatetimeIndex(pd.to_datetime(table[time], utc=True)).tz_localize(None)
    record = pd.DataFrame({"speed": table[speed], "direction": table[direction]})
    if temperature is not None:
        record["temperature"] = table[temperature]
    record = record[~record.index.duplicated()].sort_index().asfreq("10min")

    hours = record[["speed", "direction"]].rolling(ROWS_PER_HOUR, center=True)
    is_still = (hours.max() - hours.min() < LEAST_MOVEMENT).any(axis=1)
    return record.mask(is_still | record.isna().any(axis=1), axis=0)
