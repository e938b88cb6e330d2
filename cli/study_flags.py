"""A flag for each option that a study declares, and the study's options from those flags."""

import argparse
from typing import get_origin

from analytics.options import StudyOptions, declarations, from_text, value_type
from cli.file_flags import site_timezone
from workspace.catalogue.study import Options


def add_study_flags(parser: argparse.ArgumentParser, options_class: type[StudyOptions]) -> argparse._ArgumentGroup:
    """Add the flags, and return their group in the help. Values stay text, to be parsed as those of an address are."""
    group = parser.add_argument_group("options of the study")
    for name, declaration in declarations(options_class).items():
        option_type = value_type(options_class, name)
        is_switch = option_type is bool

        shown_default = declaration.automatic
        if not shown_default and not is_switch:
            shown_default = getattr(options_class, name)
        help_text = f"{declaration.label} (default: {shown_default})" if shown_default else declaration.label
        help_text = help_text.replace("%", "%%")  # argparse takes the help for a format string.

        flag = "--" + name.replace("_", "-")
        metavar = "|".join(declaration.choices or ["X"])
        if is_switch:
            group.add_argument(flag, action="store_const", const="true", help=help_text)
        elif get_origin(option_type) is tuple:
            group.add_argument(flag, nargs="+", metavar=metavar, help=help_text)
        else:
            group.add_argument(flag, metavar=metavar, help=help_text)
    return group


def study_options(flags: argparse.Namespace, options_class: type[Options], **fixed: object) -> Options:
    """Return the options that the flags give. ``fixed`` holds values that are not text, and overrules the flags."""
    texts = {}
    for name in declarations(options_class):
        value = getattr(flags, name)
        texts[name] = "\n".join(value) if isinstance(value, list) else value
    return from_text(options_class, texts, timezone=site_timezone(flags), **fixed)
