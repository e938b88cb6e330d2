"""Every public function and options class documents its arguments, and has an example.

The examples themselves run as doctests, because pytest is set to collect them from ``analytics``.
"""

import doctest
import importlib
import inspect
import pkgutil
import re

import pytest

import analytics

# In NumPy's style, a heading is a line with dashes under it.
HEADING = re.compile(r"^(\w[\w ]*)\n-{3,}$", re.MULTILINE)


def public_objects():
    """Return what ``analytics`` and its packages list in ``__all__``, by full name."""
    packages = [module.name for module in pkgutil.walk_packages(analytics.__path__, "analytics.") if module.ispkg]
    objects = {}
    for package_name in ["analytics", *packages]:
        package = importlib.import_module(package_name)
        for name in getattr(package, "__all__", ()):
            objects[f"{package_name}.{name}"] = getattr(package, name)
    return objects


def is_function_or_options_class(value):
    if inspect.isclass(value):
        return value.__name__.endswith(("Options", "Limits"))
    return callable(value)


def sections_of(value):
    """Return the text under each heading of an object's own docstring."""
    _summary, *headings_and_texts = HEADING.split(inspect.cleandoc(value.__doc__ or ""))
    return dict(zip(headings_and_texts[::2], headings_and_texts[1::2], strict=True))


def described_names(section):
    """Return the names that have a description in a section. An entry is ``name, name : type``, over indented text."""
    names = set()
    for entry in re.findall(r"^(\S.*)\n +\S", section, re.MULTILINE):
        listed = entry.partition(":")[0]
        names.update(name.strip(" *") for name in listed.split(","))
    return names


DOCUMENTED = {name: value for name, value in public_objects().items() if is_function_or_options_class(value)}


def test_functions_and_options_classes_are_both_found():
    assert {"analytics.health.assess_health", "analytics.health.HealthOptions", "analytics.io.Limits"} <= set(
        DOCUMENTED
    )


@pytest.mark.parametrize("name", DOCUMENTED)
def test_the_docstring_describes_each_argument_and_no_other(name):
    value = DOCUMENTED[name]
    heading = "Attributes" if inspect.isclass(value) else "Parameters"
    section = sections_of(value).get(heading, "")
    assert described_names(section) == set(inspect.signature(value).parameters)


@pytest.mark.parametrize("name", DOCUMENTED)
def test_the_docstring_has_an_example_that_runs_and_shows_its_answer(name):
    section = sections_of(DOCUMENTED[name]).get("Examples", "")
    examples = doctest.DocTestParser().get_examples(section)
    assert any(example.want and not example.options.get(doctest.SKIP) for example in examples)
