"""Which channels to search, and which cup and vane go with them."""

from dataclasses import dataclass

from analytics.errors import InputError
from analytics.measurements import Channel, Measurements, Quantity
from analytics.quality.flagging import best_covered

#: The time of a scan grows with the square of the number of channels. The limit is a judgement.
MOST_CHANNELS = 6


@dataclass(frozen=True, kw_only=True)
class ChannelChoice:
    """The channels to search, and those that give the wind for the filters, whether or not they are searched."""

    searched: tuple[Channel, ...]
    is_default_wind: bool
    """Whether they are a cup and its vane that the user did not name one by one. Turbulence is added to those."""
    cup: Channel | None
    vane: Channel | None


def choose_channels(measurements: Measurements, names: tuple[str, ...]) -> ChannelChoice:
    """Return the named channels, or a named turbine's wind, or without names the highest cup and its vane."""
    searched, is_default_wind = _searched_channels(measurements, list(dict.fromkeys(names)))
    speeds = [channel for channel in searched if channel.quantity == Quantity.SPEED]
    directions = [channel for channel in searched if channel.quantity.is_circular]
    cup = speeds[0] if speeds else measurements.nearest(searched[0], Quantity.SPEED)
    vane = directions[0] if directions else measurements.nearest(cup or searched[0], Quantity.DIRECTION)
    return ChannelChoice(searched=tuple(searched), is_default_wind=is_default_wind, cup=cup, vane=vane)


def companion_of_cup(measurements: Measurements, cup: Channel, quantity: Quantity) -> Channel | None:
    """Return the cup's own channel of this quantity, or else one at its height that belongs to no other cup."""
    nearest = measurements.nearest(cup, quantity)
    if nearest is None or nearest.sensor == cup.sensor:
        return nearest
    belongs_to_other_cup = any(other.sensor == nearest.sensor for other in measurements.select(Quantity.SPEED))
    is_at_other_height = nearest.height_m not in {None, cup.height_m}
    if belongs_to_other_cup or is_at_other_height:
        return None
    return nearest


def _searched_channels(measurements: Measurements, names: list[str]) -> tuple[list[Channel], bool]:
    """Return the channels, and whether they are a default cup and vane."""
    if len(names) > MOST_CHANNELS:
        raise InputError("There are too many channels.", f"Choose up to {MOST_CHANNELS}.")
    cups = measurements.select(Quantity.SPEED)
    # A lone name that is a sensor's, and not a channel's, is a turbine's.
    cups_of_named_turbine = [cup for cup in cups if names == [cup.sensor] and cup.sensor != cup.name]
    if names and not cups_of_named_turbine:
        return list(dict.fromkeys(measurements.named(name) for name in names)), False
    if not cups:
        vanes = measurements.select(Quantity.DIRECTION)
        return list((vanes or measurements.channels)[:1]), False

    fullest_cups = best_covered(measurements, cups_of_named_turbine or cups)
    highest_cup = max(fullest_cups, key=lambda cup: cup.height_m or 0)
    vane = measurements.nearest(highest_cup, Quantity.DIRECTION)
    if vane is None:
        return [highest_cup], True
    return [highest_cup, vane], True
