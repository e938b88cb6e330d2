"""Whatever the data, a study refuses it with a message, or gives a result that all views draw with no empty chart."""

import base64
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from plotly.io.json import to_json_plotly

from analytics import InputError, Layout
from analytics.export import strict_json
from analytics.io.dataset import Dataset
from analytics.quality import QualityOptions, Rule, flag
from analytics.rooftop import directions
from analytics.samples import simulate_farm
from cli import terminal
from components.common.views import Context
from components.report.document import VIEWS
from components.report.static_html import Rendering
from workspace.catalogue import STUDIES, Inputs

RANDOM = np.random.default_rng(0)
SPOILERS = {
    "whole": lambda v: v,
    "one row": lambda v: v[:1],
    "an hour": lambda v: v[:6],
    "hourly": lambda v: v[::6],
    "speeds only": lambda v: v.filter(like="speed"),
    "directions only": lambda v: v.filter(like="direction"),
    "one sensor": lambda v: v.filter(like="T01"),
    "constant": lambda v: v * 0 + 7,
    "all calm": lambda v: v * 0,
    "identical": lambda v: pd.DataFrame({name: v["T01" + name[3:]] for name in v}),
    "half missing": lambda v: v.mask(RANDOM.random(v.shape) < 0.5),
    "an empty sensor": lambda v: v.assign(**{"T01 speed": np.nan, "T01 direction": np.nan}),
    "second half alone": lambda v: v.mask(np.outer(np.arange(len(v)) > len(v) / 2.2, np.arange(v.shape[1]) > 1)),
    "one direction": lambda v: v.assign(**dict.fromkeys(v.filter(like="direction"), 90.0)),
    "two far ends": lambda v: pd.concat([v[:400], v[-400:].shift(300, "D")]),
}


def has_marks(figure):
    def numbers(values):
        if isinstance(values, dict):
            values = np.frombuffer(base64.b64decode(values["bdata"]), values["dtype"])
        return np.isfinite(pd.to_numeric(np.ravel(values), errors="coerce").astype(float)).any()

    return any(numbers(next((trace[part] for part in "zry" if part in trace), [])) for trace in figure["data"])


def draw_everything(key, inputs, **options):
    study, views = STUDIES[key], VIEWS[key]
    try:
        result = study.run(inputs, study.options(**options))
    except InputError as refusal:
        return refusal
    strict_json(result.to_dict())
    assert (
        "nan"
        not in (result.headline + getattr(terminal, key)(result) + " ".join(result.notes))
        .lower()
        .replace("+", " ")
        .split()
    )
    rendering, context = Rendering(), Context("Site")
    tabs = views.tabs_for(result).values()
    rendering.html([views.answer(result, context), *(tab.draw(result, context) for tab in tabs)])
    assert all(len(to_json_plotly(figure)) < 2e6 for figure in rendering.figures)
    empty = [figure["layout"].get("yaxis", {}).get("title") for figure in rendering.figures if not has_marks(figure)]
    assert (key, empty) == (key, [])
    return result


@pytest.mark.parametrize("spoiler", SPOILERS)
def test_awkward_data(spoiler, monkeypatch):
    """Unscreened, so that the studies meet what the flags would otherwise spare them."""
    monkeypatch.setattr(directions, "TREES", 25)
    farm = simulate_farm(4, 1200)
    values = SPOILERS[spoiler](farm.measurements.values)
    channels = tuple(
        replace(c, height_m=20.0 * int(c.sensor[1:])) for c in farm.measurements.channels if c.name in values
    )
    unscreened = QualityOptions(off=tuple(rule.key for rule in Rule))
    measurements = flag(replace(farm.measurements, values=values, channels=channels), unscreened)
    in_one_place = Layout(tuple(replace(p, x_m=0.0, y_m=0.0) for p in farm.layout.positions))
    inputs = Inputs(
        measurements, Dataset(measurements, farm.reference, in_one_place if spoiler == "identical" else farm.layout)
    )
    outcomes = [
        draw_everything("health", inputs),
        draw_everything("profiles", inputs, group_by="month", clusters=3),
        draw_everything("rooftop", inputs),
        draw_everything("events", inputs, shape="wave", top=2, remove_outliers=True),
        draw_everything("field", inputs, keep_faulty=True),
    ]
    refusals = [outcome for outcome in outcomes if isinstance(outcome, InputError)]
    assert all(refusal.remedy for refusal in refusals)
    assert spoiler != "whole" or not refusals
