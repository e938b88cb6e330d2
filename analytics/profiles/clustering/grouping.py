"""The groups within which profiles are clustered: hours of the day, months, or sectors of wind direction."""

import calendar

from analytics.clock import parse_zone
from analytics.errors import InputError
from analytics.maths import circular
from analytics.maths.arrays import Ints
from analytics.profiles.options import ProfileOptions
from analytics.profiles.selection import Profiles

#: Sectors of 30°, as is usual in wind resource assessment.
_SECTORS = 12


def group_keys(profiles: Profiles, options: ProfileOptions) -> Ints:
    """Return each profile's hour (0 to 23) or month (1 to 12) in site time, or its sector's middle in degrees.

    The key is negative for a profile that is in no sector.
    """
    if options.group_by == "sector":
        sectors = circular.sector_of(circular.mean(profiles.directions), _SECTORS)
        if (sectors < 0).all():
            raise InputError("This instrument has no wind direction with a height.", "Group by hour or by month.")
        return sectors * (360 // _SECTORS)
    site_time = profiles.time.tz_convert(parse_zone(options.timezone))
    if options.group_by == "month":
        return site_time.month.to_numpy()
    return site_time.hour.to_numpy()


def group_label(key: int, group_by: str) -> str:
    """Return a group's name, such as ``07:00``, ``Mar`` or ``240°``."""
    if group_by == "hour":
        return f"{key:02}:00"
    if group_by == "month":
        return calendar.month_abbr[key]
    return f"{key}°"
