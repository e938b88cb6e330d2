"""The control for one of a study's options, made from the option's declaration and type."""

from collections.abc import Callable, Sequence
from typing import get_args, get_origin

import dash_mantine_components as dmc
from dash.development.base_component import Component

from analytics.measurements import Channel, Quantity
from analytics.options import StudyOptions, declarations, value_type
from components.common import widgets
from pages.common import address
from pages.common.address import Query

#: Gives an option's choices from a site's channels.
ChoicesFromData = Callable[[Sequence[Channel]], list[str]]

#: How long a number field waits for the next key, so that "120" does not start a study for 1 and for 12.
_TYPING_MILLISECONDS = 600
#: How many entries a list shows at once. Typing finds the others.
_MOST_LISTED = 200


def control_id(store_name: str, options_class: type[StudyOptions], name: str) -> dict[str, str]:
    """Return the id of an option's control."""
    default = getattr(options_class, name)
    return address.control_id(store_name, name, "" if isinstance(default, tuple) else default)


def control(
    store_name: str, options_class: type[StudyOptions], name: str, query: Query, *, from_data: bool = False
) -> Component:
    """Return an option's control, set to the value in the address or else to the default.

    With ``from_data`` it is a list to choose from, whose entries are set once the site is loaded.
    """
    declaration = declarations(options_class)[name]
    option_type = value_type(options_class, name)
    takes_several = get_origin(option_type) is tuple
    component_id = control_id(store_name, options_class, name)
    text = query.get(name) or component_id["default"]
    labelled = {"id": component_id, "label": declaration.label, "placeholder": declaration.automatic or None}

    if option_type is bool:
        return _yes_or_no(component_id, declaration.label, text)
    if declaration.choices:
        may_be_empty = not component_id["default"]
        entries = widgets.choices(declaration.choices)
        return dmc.Select(
            data=entries, value=text or None, allowDeselect=may_be_empty, clearable=may_be_empty, **labelled
        )
    if from_data:
        names = text.split("\n") if text else []
        searchable = {"searchable": True, "clearable": True, "limit": _MOST_LISTED}
        if takes_several:
            return dmc.MultiSelect(data=names, value=names, **searchable, **labelled)
        return dmc.Select(data=names, value=text or None, **searchable, **labelled)
    if option_type in {int, float}:
        may_be_negative = declaration.within is not None and declaration.within[0] < 0
        return dmc.NumberInput(
            value=text,
            debounce=_TYPING_MILLISECONDS,
            allowNegative=may_be_negative,
            allowDecimal=option_type is float,
            allowedDecimalSeparators=[".", ","],
            **labelled,
        )
    takes_numbers = takes_several and get_args(option_type)[0] is not str
    if takes_numbers:
        text = text.replace("\n", " ")
    return dmc.TextInput(value=text, debounce=True, **labelled)


def _yes_or_no(component_id: dict[str, str], label: str, text: str) -> Component:
    answers = widgets.choices({"": "No", "true": "Yes"})
    switch = dmc.SegmentedControl(id=component_id, data=answers, value=text, **{"aria-label": label})
    return dmc.InputWrapper(dmc.Box(switch), label=label)


def channel_names(quantity: Quantity) -> ChoicesFromData:
    """Return the choices for an option that names a channel of this quantity."""
    return lambda channels: [channel.name for channel in channels if channel.quantity == quantity]
