import pandas as pd

from components.field.views import VIEWS
from tests.serving import write_simulated_farm

# In one step: the driver's pointer moves slowly while the map is playing.
PRESS = "arguments[0].dispatchEvent(new MouseEvent('click', {bubbles: true}))"


def test_the_demo_farm_plays_and_replaces_its_faults(browser):
    browser.open("/field?site=simulated-wind-farm-demo")
    browser.sees("closer than the farm mean")
    browser.sees("2016-12-31 at 00:00", "#evidence-map")
    browser.driver.execute_script(PRESS, browser.find("#evidence-map .updatemenu-button"))
    browser.until(lambda: "at 00:00" not in browser.text("#evidence-map"), "the map to play")
    browser.driver.execute_script(PRESS, browser.all("#evidence-map .updatemenu-button")[1])
    assert all(words in browser.text() for words in ("T09's direction (51%)", "T26's speed (51%)"))
    browser.press("All turbines")
    browser.click("//*[@role='gridcell'][@col-id='Turbine'][normalize-space()='T26']")
    table = pd.read_csv(
        browser.download("Repaired series of T26", "simulated-wind-farm-demo-repaired.csv"), index_col=0
    )
    assert (table["T26 speed source"]["2016-12-03":] == "estimated").all()
    assert (table["T26 speed source"][:"2016-11-28"] == "measured").mean() > 0.98
    browser.drag("#evidence-series .nsewdrag", 0.46, 0.53)
    browser.sees("95% band\n", "#evidence-series .js-plotly-plot")
    browser.screenshot("field-zoomed")
    browser.visit_tabs(VIEWS, "field")


def test_without_a_layout_it_asks_for_one(browser, server, tmp_path):
    browser.open(
        f"/field?site={server.site_with('Unplaced', write_simulated_farm(tmp_path / 'farm.parquet', 3, 1500))}"
    )
    browser.sees("There is no layout, so the field is uniform")
    browser.find("#evidence-series .main-svg")
    assert browser.text("[role=tab][aria-selected=true]") == "One turbine"
    assert "Map" not in browser.text("[role=tablist]")
    browser.screenshot("field-without-layout")
