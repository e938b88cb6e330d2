"""From upload to verdict, and on to the evidence."""

import csv

import pandas as pd
import pytest
from selenium.webdriver import Keys

from benchmarks.data import ERA5, LAYOUT, SCADA
from components.health.views import VIEWS
from tests.serving import write_simulated_farm
from tests.tables import wind_csv

DEMO = "/health?site=la-haute-borne-demo"
JUNE = "R80790 read about 120° high from 9 to 15 June 2015."
NOVEMBER = "R80711 read about 170° off from 27 November to 9 December 2015."


def test_upload_to_verdict(browser, data, run_json):
    browser.open("/")
    browser.click("//button[normalize-space()='New site' or normalize-space()='Upload your files']")
    browser.fill("Name", "Uploaded farm")
    browser.press("Save")
    browser.sees("Upload the measurements of Uploaded farm")
    browser.upload(SCADA, ERA5, LAYOUT)
    browser.sees("4 wind sensors from 1 January 2014 to 31 December 2015")
    for kind in ("measurements", "a reference", "the layout"):
        browser.sees(f"Read as {kind}")
    browser.screenshot("data-uploaded")
    browser.press("Check health")
    browser.sees(NOVEMBER, "#health-lead")
    browser.sees(JUNE, "#health-lead")
    with browser.download("Findings", "uploaded-farm-findings.csv").open(encoding="utf-8-sig") as file:
        on_page = [(row["message"], row["size"] and float(row["size"])) for row in csv.DictReader(file)]
    findings = run_json("health", SCADA, "--reference", ERA5, "--layout", LAYOUT)["findings"]
    assert on_page == [(finding["message"], finding["size"] or "") for finding in findings]


def test_a_click_focuses_the_evidence_and_the_link_shares_it(browser):
    browser.open(DEMO)
    browser.find("#evidence-peers .main-svg")
    browser.screenshot("health")
    browser.click(f"//*[@role='gridcell'][@col-id='Finding'][starts-with(., '{JUNE}')]")
    browser.sees("clockwise of its healthy peers", "#health-evidence")
    browser.visit_tabs(VIEWS, "health")
    browser.driver.refresh()
    browser.sees("Turning R80790 back by +1", "#evidence-pca")
    browser.choose("Variable", "Speed")
    browser.sees("Speed, by month")
    assert (browser.address()["tab"], browser.address()["variable"]) == ("pca", "speed")


def test_the_timeline_and_the_keyboard_focus_too(browser):
    browser.open(DEMO)
    browser.sees("R80711, whole period", "#health-evidence")
    browser.find("//*[@role='gridcell'][@col-id='Sensor'][normalize-space()='R80736']").send_keys(Keys.ENTER)
    browser.sees("R80736, whole period", "#health-evidence")
    browser.point_at("#health-answer .scatterlayer .trace:last-child .point")
    browser.sees("clockwise of its healthy peers", "#health-evidence")
    assert browser.address()["focus"].endswith("R80711")


def test_options_and_period_change_the_verdict(browser):
    browser.resize(1024)
    browser.open(DEMO)
    browser.click("#colour-scheme")
    browser.fill("To the end", "2014-12-31" + Keys.TAB)
    browser.sees("from 1 January to 31 December 2014")
    browser.sees("No faults")
    browser.fill("Direction: fault from (°)", "6")
    browser.sees("2 of 4 sensors show faults")
    assert browser.address() == {"site": "la-haute-borne-demo", "to": "2014-12-31", "fault_degrees": "6"}
    browser.find("#evidence-peers .main-svg")
    browser.screenshot("health-dark-narrow")
    assert browser.driver.execute_script("return document.documentElement.scrollWidth") <= 1024
    browser.fill("Direction: fault from (°)", "2")
    browser.sees("do not work as thresholds")
    browser.press("Reset the options")
    browser.sees("No faults")
    assert browser.address() == {"site": "la-haute-borne-demo", "to": "2014-12-31"}


def test_a_large_farm_shows_progress_and_can_be_cancelled(browser, server, tmp_path):
    site = server.site_with("Simulated, large", write_simulated_farm(tmp_path / "simulated.parquet", 40, 13_000))
    browser.open(f"/health?site={site}")
    browser.click("#health-headline-cancel")
    browser.sees("Cancelled")
    browser.press("Try again")
    browser.sees("1 of 40 sensors shows a fault: T02.")
    assert "Watch" not in browser.text("#health-answer")
    browser.visit_tabs(VIEWS, "large", without=["power"])


def test_a_mast(browser, server, data):
    browser.open(f"/health?site={server.site_with('Mast', data / 'mast/mast.csv.gz', data / 'mast/merra2-NE.csv.gz')}")
    browser.sees("Dir58mS is stuck at 275° since 26 December 2016")
    browser.find("#evidence-peers .main-svg")


def test_one_sensor_says_why_it_cannot_tell(browser, server, write):
    browser.open(f"/health?site={server.site_with('Alone', write(wind_csv(rows=900)))}")
    browser.sees("The data cannot tell. There is no other sensor")
    browser.visit_tabs(VIEWS, "alone", without=["power"])


def test_names_stay_text_on_the_page_and_in_downloads(browser, server, tmp_path):
    name = "=1+1<a href='/x'>T</a><img src=x>"
    wide = pd.read_parquet(write_simulated_farm(tmp_path / "simulated.parquet", 4, 4000))
    long = wide.set_axis(wide.columns.str.split(expand=True), axis=1).rename(columns={"T02": name}).stack(0)
    long.rename_axis(["time", "turbine"]).to_csv(tmp_path / "simulated.csv")
    browser.open(f"/health?site={server.site_with('<b>Simulated</b>', tmp_path / 'simulated.csv')}")
    browser.sees(f"shows a fault: {name}")
    browser.find("#evidence-peers .main-svg")
    assert not browser.driver.find_elements("css selector", "main img, main .main-svg a")
    assert f"\n'{name},direction_offset" in browser.download("Findings", "b-simulated-b-findings.csv").read_text()
    with browser.download("Corrected measurements", "b-simulated-b-corrected.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert (len(rows), rows[-1][f"'{name} direction correction"][:16]) == (4000, "direction_offset")


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ("/health?site=gone", "does not exist"),
        (f"{DEMO}&from=soon", "is not a date"),
        (f"{DEMO}&from=2030-01-01", "no data in the chosen period"),
        ("/nowhere", "no such page"),
    ],
)
def test_a_bad_address_gets_a_message(browser, path, words):
    browser.open(path)
    browser.sees(words)
