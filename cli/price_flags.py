"""The flags that give lost energy a price."""

import argparse

from analytics.errors import InputError
from components.common.price import Price, parse_price


def add_price_flags(group: argparse._ActionsContainer) -> None:
    group.add_argument("--price", metavar="X", help="of one MWh, to give lost energy in money too")
    group.add_argument("--currency", metavar="TEXT", help="of the price, such as EUR")


def price_from(flags: argparse.Namespace) -> Price | None:
    """Return the price that the flags give, if any."""
    if flags.currency and not flags.price:
        raise InputError("There is a currency, but no price.", "Add --price, with what one MWh earns.")
    return parse_price(flags.price or "", flags.currency or "")
