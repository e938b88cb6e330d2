"""The list of studies. Pages, commands, workers and the report all run a study through its entry here.

An entry is only a key, so importing the catalogue loads no study. The module of the same name in this folder says how
that study is called on a dataset, and is imported when the entry is first used. ``study`` defines what an entry is.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from workspace.catalogue.study import Inputs as Inputs
from workspace.catalogue.study import Study as Study

if TYPE_CHECKING:
    from analytics.events import EventOptions, EventResult
    from analytics.field import FieldOptions, FieldResult
    from analytics.health import HealthOptions, HealthResult
    from analytics.profiles import ProfileOptions, ProfileResult
    from analytics.rooftop import RooftopOptions, RooftopResult

HEALTH: Study[HealthOptions, HealthResult] = Study("health")
PROFILES: Study[ProfileOptions, ProfileResult] = Study("profiles")
ROOFTOP: Study[RooftopOptions, RooftopResult] = Study("rooftop")
EVENTS: Study[EventOptions, EventResult] = Study("events")
FIELD: Study[FieldOptions, FieldResult] = Study("field")

#: Every study by its key, in the order of the report. Their options and results differ in type, hence ``Any``.
STUDIES: dict[str, Study[Any, Any]] = {study.key: study for study in (HEALTH, PROFILES, ROOFTOP, EVENTS, FIELD)}
