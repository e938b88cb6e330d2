"""A study's options, declared once for Python, the command line and the page."""

import math
import re
import types
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self, get_args, get_origin

from analytics.clock import parse_zone
from analytics.errors import InputError

_YES, _NO = {"true", "yes", "1"}, {"false", "no", "0"}


@dataclass(frozen=True)
class Declaration:
    label: str
    within: tuple[float, float] | None
    choices: Mapping[str, str] | None
    """Each allowed value, and its name on the page."""
    automatic: str
    """What stands in when no value is given."""
    is_quick: bool
    """A result can be revised for another value without the slow part of its study."""


def option(
    default: Any,
    label: str,
    *,
    within: tuple[float, float] | None = None,
    choices: Mapping[str, str] | None = None,
    automatic: str = "",
    quick: bool = False,
) -> Any:
    return field(default=default, metadata={"declared": Declaration(label, within, choices, automatic, quick)})


@dataclass(frozen=True, kw_only=True)
class StudyOptions:
    timezone: str = "UTC"
    """The site's: for hours of the day, months and the dates in messages."""
    seed: int = 0

    def __post_init__(self) -> None:
        parse_zone(self.timezone)
        for name, declared in declarations(type(self)).items():
            value = getattr(self, name)
            if isinstance(value, list):
                object.__setattr__(self, name, value := tuple(value))
            if declared.choices and value is not None and _as_choice(value) not in declared.choices:
                raise InputError(
                    f"'{value}' is not a choice for {name}.", f"Use one of: {', '.join(declared.choices)}."
                )
            if declared.within and value is not None:
                least, most = declared.within
                for number in value if isinstance(value, tuple) else [value]:
                    if not least <= number <= most:
                        raise InputError(
                            f"'{declared.label}' cannot be {number:g}.", f"Give a number from {least:g} to {most:g}."
                        )

    def _quick_names(self) -> set[str]:
        return {name for name, declared in declarations(type(self)).items() if declared.is_quick}

    def slow_part(self) -> Self:
        """These options with the quick ones at their defaults: what the slow part of the study depends on."""
        return replace(self, **{name: getattr(type(self), name) for name in self._quick_names()})

    def require_same_slow_part(self, other: Self) -> None:
        if self.slow_part() != other.slow_part():
            raise ValueError("These options need the study to be run again")


def _as_choice(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value)


def declarations(kind: type[StudyOptions]) -> dict[str, Declaration]:
    return {each.name: each.metadata["declared"] for each in fields(kind) if each.metadata}


def value_type(kind: type[StudyOptions], name: str) -> Any:
    """An option's type, without None."""
    written = next(each.type for each in fields(kind) if each.name == name)
    return get_args(written)[0] if isinstance(written, types.UnionType) else written


def parse_number(text: str, what: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"'{text}' is not a number.", f"Correct {what}; decimals take a point.")
    return number


def from_text(kind: Any, texts: Mapping[str, str | None], **fixed: Any) -> Any:
    """Options from an address or from flags. Names in a list are one to a line."""
    given = {
        name: _parsed(text, value_type(kind, name), f"'{declared.label}'")
        for name, declared in declarations(kind).items()
        if (text := texts.get(name))
    }
    return kind(**given | fixed)


def _parsed(text: str, kind: Any, what: str) -> Any:
    if get_origin(kind) is tuple:
        item = get_args(kind)[0]
        if item is str:
            return tuple(text.split("\n"))
        numbers = [parse_number(part, what) for part in re.split(r"[\s;:]+|,\s+", text.strip())]
        if item is float:
            return tuple(numbers)
        if len(numbers) % 2:
            raise InputError(f"{what} has a number too many or too few.", "Give the numbers in pairs.")
        return tuple(zip(numbers[::2], numbers[1::2], strict=True))
    if kind is bool:
        if text.lower() not in _YES | _NO:
            raise InputError(f"'{text}' is neither true nor false.", f"Correct {what}.")
        return text.lower() in _YES
    if kind is int and not parse_number(text, what).is_integer():
        raise InputError(f"'{text}' is not a whole number.", f"Correct {what}.")
    return kind(parse_number(text, what)) if kind in {int, float} else text
