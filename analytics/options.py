"""A study's options, declared once for Python, the command line and the page.

A study subclasses ``StudyOptions`` and gives each field its default with ``option``. From that one declaration come
the check of the value, the command's flag and the page's control. Flags and addresses hold text, which ``from_text``
turns into options.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from types import GenericAlias, UnionType
from typing import Self, TypeVar, cast, get_args, get_origin

from analytics.clock import parse_zone
from analytics.errors import InputError

Value = TypeVar("Value")
Options = TypeVar("Options", bound="StudyOptions")

#: A plain type, such as ``float``, or a tuple of some type, such as ``tuple[float, ...]``.
ValueType = type | GenericAlias

_TRUE_WORDS = {"true", "yes", "1"}
_FALSE_WORDS = {"false", "no", "0"}
# A comma separates numbers only if a space follows it. So "40,5" is refused, and not misread as 40 and 5.
_NUMBER_SEPARATOR = re.compile(r"[\s;:]+|,\s+")


@dataclass(frozen=True)
class Declaration:
    """What the checks, the command and the page need to know about one option."""

    label: str
    """The option's name on the page and in ``--help``, with its unit."""
    within: tuple[float, float] | None
    """The lowest and the highest number allowed; None for no limits."""
    choices: Mapping[str, str] | None
    """Each allowed value as text, and its name on the page; None if any value is allowed."""
    automatic: str
    """Words for what the study does when no value is given."""
    is_quick: bool
    """Whether a result can be revised for another value without running the slow part of its study again."""


def option(
    default: Value,
    label: str,
    *,
    within: tuple[float, float] | None = None,
    choices: Mapping[str, str] | None = None,
    automatic: str = "",
    quick: bool = False,
) -> Value:
    """Return a dataclass field with this default, which carries the other arguments as its ``Declaration``.

    As with ``dataclasses.field``, type checkers are told that it has the type of its default.
    """
    declaration = Declaration(label, within, choices, automatic, quick)
    return field(default=default, metadata={"declared": declaration})


@dataclass(frozen=True, kw_only=True)
class StudyOptions:
    """The options that every study has, and the checks of those that a subclass declares with ``option``.

    Attributes
    ----------
    timezone : str, default "UTC"
        The site's zone, such as ``Europe/Paris`` or ``UTC+1``: for hours of the day, months and dates in messages.
    seed : int, default 0
        The seed of anything random. The same seed gives the same result.

    Raises
    ------
    InputError
        If the zone is unknown, or a value is outside its declared limits or choices.

    Examples
    --------
    >>> @dataclass(frozen=True, kw_only=True)
    ... class RoseOptions(StudyOptions):
    ...     sectors: int = option(12, "Sectors", within=(4, 72))
    >>> from_text(RoseOptions, {"sectors": "16"}).sectors
    16
    >>> RoseOptions(sectors=2)
    Traceback (most recent call last):
    analytics.errors.InputError: 'Sectors' cannot be 2. Give a number from 4 to 72.
    """

    timezone: str = "UTC"
    seed: int = 0

    def __post_init__(self) -> None:
        parse_zone(self.timezone)  # Refuses an unknown zone.
        for name, declaration in declarations(type(self)).items():
            value = getattr(self, name)
            if isinstance(value, list):
                # Options must be hashable, and equal however their caller wrote a sequence.
                value = tuple(value)
                object.__setattr__(self, name, value)
            if value is not None:
                _check_choice(name, value, declaration)
                _check_limits(value, declaration)

    def _quick_names(self) -> set[str]:
        """Return the names of the quick options. A subclass overrides this if they depend on its other options."""
        return {name for name, declaration in declarations(type(self)).items() if declaration.is_quick}

    def slow_part(self) -> Self:
        """Return what the slow part of the study depends on.

        Returns
        -------
        StudyOptions
            A copy of these options, with each quick one set back to its default.
        """
        quick_defaults = {name: getattr(type(self), name) for name in self._quick_names()}
        return replace(self, **quick_defaults)

    def require_same_slow_part(self, other: Self) -> None:
        """Check that a result made with these options can be revised for others.

        Parameters
        ----------
        other : StudyOptions
            The options to revise the result for.

        Raises
        ------
        ValueError
            If the two differ in an option that is not quick.
        """
        if self.slow_part() != other.slow_part():
            raise ValueError("These options need the study to be run again")


def _check_choice(name: str, value: object, declaration: Declaration) -> None:
    if not declaration.choices:
        return
    # The choices are text, in which 250.0 is written 250.
    text = f"{value:g}" if isinstance(value, float) else str(value)
    if text not in declaration.choices:
        raise InputError(f"'{value}' is not a choice for {name}.", f"Use one of: {', '.join(declaration.choices)}.")


def _check_limits(value: float | tuple[float, ...], declaration: Declaration) -> None:
    if not declaration.within:
        return
    least, most = declaration.within
    numbers = value if isinstance(value, tuple) else (value,)
    for number in numbers:
        if not least <= number <= most:
            raise InputError(
                f"'{declaration.label}' cannot be {number:g}.", f"Give a number from {least:g} to {most:g}."
            )


def declarations(kind: type[StudyOptions]) -> dict[str, Declaration]:
    """Return, by name, the declaration of each field of the options class ``kind`` that was made with ``option``."""
    return {member.name: member.metadata["declared"] for member in fields(kind) if member.metadata}


def value_type(kind: type[StudyOptions], name: str) -> ValueType:
    """Return the type of one field of the options class ``kind``, without None: ``float`` for ``float | None``."""
    annotation = next(member.type for member in fields(kind) if member.name == name)
    if isinstance(annotation, UnionType):
        return get_args(annotation)[0]
    return cast(ValueType, annotation)


def parse_number(text: str, what: str) -> float:
    """Return the finite number in ``text``, or raise an ``InputError`` that asks the user to correct ``what``."""
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"'{text}' is not a number.", f"Correct {what}; decimals take a point.")
    return number


def from_text(kind: type[Options], texts: Mapping[str, str | None], **fixed: object) -> Options:
    """Return options of the class ``kind``, from the text of an address or of flags.

    ``texts`` is keyed by the options' names. An option without text keeps its default, and keys that name no option
    are ignored. ``fixed`` gives values that are not text, and overrules ``texts``.
    """
    values: dict = {}
    for name, declaration in declarations(kind).items():
        text = texts.get(name)
        if text:
            values[name] = _parse_value(text, value_type(kind, name), f"'{declaration.label}'")
    values.update(fixed)
    return kind(**values)


def _parse_value(text: str, wanted_type: ValueType, label: str) -> object:
    if get_origin(wanted_type) is tuple:
        return _parse_tuple(text, get_args(wanted_type)[0], label)
    if wanted_type is bool:
        return _parse_bool(text, label)
    if wanted_type is int:
        return _parse_whole_number(text, label)
    if wanted_type is float:
        return parse_number(text, label)
    return text


def _parse_tuple(text: str, item_type: ValueType, label: str) -> tuple[object, ...]:
    """Return names, numbers or pairs of numbers. Names may hold spaces and commas, so they come one to a line."""
    if item_type is str:
        return tuple(text.split("\n"))
    numbers = [parse_number(part, label) for part in _NUMBER_SEPARATOR.split(text.strip())]
    if item_type is float:
        return tuple(numbers)
    if len(numbers) % 2:
        raise InputError(f"{label} has a number too many or too few.", "Give the numbers in pairs.")
    return tuple(zip(numbers[::2], numbers[1::2], strict=True))


def _parse_bool(text: str, label: str) -> bool:
    if text.lower() in _TRUE_WORDS:
        return True
    if text.lower() in _FALSE_WORDS:
        return False
    raise InputError(f"'{text}' is neither true nor false.", f"Correct {label}.")


def _parse_whole_number(text: str, label: str) -> int:
    number = parse_number(text, label)
    if not number.is_integer():
        raise InputError(f"'{text}' is not a whole number.", f"Correct {label}.")
    return int(number)
