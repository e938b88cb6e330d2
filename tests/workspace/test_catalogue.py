"""The catalogue finds a study's module by its key, which no type checker follows."""

import importlib
import typing

import pytest

from analytics.options import StudyOptions
from cli.parser import COMMANDS
from workspace.catalogue import STUDIES


@pytest.mark.parametrize("key", STUDIES)
def test_each_entry_has_a_module_that_computes_with_its_options(key):
    compute = importlib.import_module(f"workspace.catalogue.{key}").compute
    assert issubclass(STUDIES[key].options, StudyOptions)
    assert typing.get_type_hints(compute)["options"] is STUDIES[key].options


def test_each_study_has_a_command():
    assert set(STUDIES) <= {command.name for command in COMMANDS}
