import dash_mantine_components as dmc
import pytest
from dash import html

from components.common import tables, theme, widgets
from components.common.tables import TableColumn
from components.report.rendering import render

ROWS = [{"Sensor": "T01", "Mean": 7.25}]


def test_text_stays_text_in_every_kind_of_block():
    text = '<img src="x">'
    view = widgets.card(
        text,
        widgets.quiet(text),
        widgets.alert("fault", text, text),
        tables.grid([TableColumn(text, below="Advice")], [{text: text, "Advice": text}]),
    )
    page = render("View", view).html
    assert "<img" not in page
    assert page.count("&lt;img src=&#34;x&#34;&gt;") == 7


def test_no_space_is_added_inside_a_sentence():
    page = render("View", html.Div([html.B("T01"), ": ", "stuck"], className="line")).html
    assert page == '<div class="line"><b class="">T01</b>: stuck</div>'


def test_controls_and_hints_for_the_mouse_are_left_out():
    chart = widgets.chart("Series", theme.figure(100), "Each dot is a day.", pointer_hint="Click one.")
    view = widgets.stack(chart, widgets.link_button("Go", "/"), widgets.nothing_to_draw("a vane"))
    rendering = render("View", view)
    assert "Each dot is a day." in rendering.html
    for left_out in ("Click", "Go", "vane"):
        assert left_out not in rendering.html
    assert len(rendering.figures) == rendering.html.count('class="plot"') == 1


def test_a_table_is_titled_by_the_nearest_heading_in_its_own_view():
    table = tables.table(ROWS, "means")
    first = render("Overview", widgets.stack(table, widgets.card("By sensor", table)))
    second = render("Details", table)
    assert [table.title for table in first.tables] == ["Overview", "By sensor"]
    assert [table.title for table in second.tables] == ["Details"]
    assert second.tables[0].rows == ROWS


def test_a_component_without_a_printed_form_is_refused():
    with pytest.raises(TypeError, match="Slider cannot be put in a report"):
        render("View", dmc.Slider())
