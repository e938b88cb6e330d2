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
from analytics.rooftop.training import forest
from analytics.samples import simulate_farm
from cli import terminal
from components.common import widgets
from components.common.views import Context
from components.report.document import VIEWS
from components.report.rendering import render
from workspace.catalogue import STUDIES, Inputs

RANDOM = np.random.default_rng(0)


def without_late_rows_of_the_others(values):
    """Leave only the first turbine's two columns from shortly before the middle on."""
    is_late = np.arange(len(values)) > len(values) / 2.2
    is_other_turbine = np.arange(values.shape[1]) > 1
    return values.mask(np.outer(is_late, is_other_turbine))


#: Each makes an awkward record from a simulated farm's values.
SPOILERS = {
    "whole": lambda values: values,
    "one row": lambda values: values[:1],
    "an hour": lambda values: values[:6],
    "hourly": lambda values: values[::6],
    "speeds only": lambda values: values.filter(like="speed"),
    "directions only": lambda values: values.filter(like="direction"),
    "one sensor": lambda values: values.filter(like="T01"),
    "constant": lambda values: values * 0 + 7,
    "all calm": lambda values: values * 0,
    "identical": lambda values: pd.DataFrame({name: values["T01" + name[3:]] for name in values}),
    "half missing": lambda values: values.mask(RANDOM.random(values.shape) < 0.5),
    "an empty sensor": lambda values: values.assign(**{"T01 speed": np.nan, "T01 direction": np.nan}),
    "second half alone": without_late_rows_of_the_others,
    "one direction": lambda values: values.assign(**dict.fromkeys(values.filter(like="direction"), 90.0)),
    "two far ends": lambda values: pd.concat([values[:400], values[-400:].shift(300, "D")]),
}


def trace_has_marks(trace):
    """Whether a heat map's z, a rose's r or else the trace's y holds a finite number."""
    values = next((trace[part] for part in ("z", "r", "y") if part in trace), [])
    if isinstance(values, dict):  # Plotly's packed form of an array.
        values = np.frombuffer(base64.b64decode(values["bdata"]), values["dtype"])
    numbers = pd.to_numeric(np.ravel(values), errors="coerce").astype(float)
    return np.isfinite(numbers).any()


def has_marks(figure):
    return any(trace_has_marks(trace) for trace in figure["data"])


def draw_everything(key, inputs, **options):
    """Run a study and check all that is shown of it. Returns its result, or its refusal."""
    study = STUDIES[key]
    try:
        result = study.run(inputs, study.options(**options))
    except InputError as refusal:
        return refusal

    strict_json(result.to_dict())
    all_text = result.headline + getattr(terminal, key)(result) + " ".join(result.notes)
    assert "nan" not in all_text.lower().replace("+", " ").split()

    views = VIEWS[key]
    context = Context("Site")
    answer = views.answer(result, context)
    tabs = [tab.draw(result, context) for tab in views.tabs_for(result).values()]
    figures = render(views.title, widgets.stack(answer, *tabs)).figures
    assert all(len(to_json_plotly(figure)) < 2e6 for figure in figures)
    empty_charts = [figure["layout"].get("yaxis", {}).get("title") for figure in figures if not has_marks(figure)]
    assert empty_charts == [], key
    return result


@pytest.mark.parametrize("spoiler", SPOILERS)
def test_awkward_data(spoiler, monkeypatch):
    """Unscreened, so that the studies meet what the flags would otherwise spare them."""
    monkeypatch.setattr(forest, "TREES", 25)
    farm = simulate_farm(4, 1200)
    values = SPOILERS[spoiler](farm.measurements.values)
    channels = tuple(
        replace(channel, height_m=20.0 * int(channel.sensor[1:]))
        for channel in farm.measurements.channels
        if channel.name in values
    )
    unscreened = QualityOptions(off=tuple(rule.key for rule in Rule))
    measurements = flag(replace(farm.measurements, values=values, channels=channels), unscreened)
    layout = farm.layout
    if spoiler == "identical":
        layout = Layout(tuple(replace(position, x_m=0.0, y_m=0.0) for position in layout.positions))
    inputs = Inputs(measurements, Dataset(measurements, farm.reference, layout))
    outcomes = [
        draw_everything("health", inputs),
        draw_everything("profiles", inputs, group_by="month", clusters=3),
        draw_everything("rooftop", inputs),
        draw_everything("events", inputs, shape="wave", top=2, remove_outliers=True),
        draw_everything("field", inputs, keep_faulty=True),
    ]
    refusals = [outcome for outcome in outcomes if isinstance(outcome, InputError)]
    assert all(refusal.remedy for refusal in refusals)
    if spoiler == "whole":
        assert not refusals
