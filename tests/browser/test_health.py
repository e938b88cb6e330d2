"""From upload to verdict, and on to the evidence."""

import csv

import pandas as pd
import pytest
from selenium.webdriver import Keys

from benchmarks.data import ERA5, LAYOUT, SCADA
from components.health.views import VIEWS
from tests.components.health.faulty_farm import write_faulty_farm
from tests.serving import write_simulated_farm
from tests.tables import wind_csv

DEMO = "/health?site=la-haute-borne-demo"
JUNE = "R80790 read about 120° high from 9 to 15 June 2015."
SINCE_JUNE = "R80790 has read about 22° higher than before since 15 June 2015"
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
    browser.sees(SINCE_JUNE, "#health-lead")
    assert "Cause: wrong north offset." in browser.text("#health-lead")
    assert "anemometer" not in browser.text("#health-answer")
    assert not browser.all("#health-loss")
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


def test_the_evidence_shows_that_a_step_cost_no_power_and_came_nearer_to_true_north(browser):
    browser.open(DEMO)
    browser.press("Follow up", within=f"//*[@class='finding'][contains(., '{SINCE_JUNE}')]")
    browser.sees("Do not turn it back", "#evidence-peers")
    for witness in ("Direction against its peers: +2", "Cup against its own power", "Power against its peers"):
        browser.sees(witness, "#evidence-peers")
    browser.press("Power curve")
    browser.sees("R80790's power curve before and during the finding", "#evidence-power")
    browser.sees("This decides nothing", "#evidence-power")
    browser.press("True north")
    browser.sees("anticlockwise of true north", "#evidence-north")
    browser.sees("Bearing on the map", "#evidence-north")
    browser.sees("Do not turn it back", "#evidence-north")
    table = pd.read_csv(browser.download("Northing table", "la-haute-borne-demo-northing.csv"))
    assert table.groupby("Turbine")["Offset to add (°)"].last()["R80790"] == pytest.approx(5, abs=3)


def test_each_cause_leads_with_its_cost_and_a_new_price_shows_at_once(browser, server, tmp_path):
    page = f"/health?site={server.site_with('Simulated causes', *write_faulty_farm(tmp_path))}"
    card = "//section[.//h2='Simulated causes']"
    browser.open(page)
    browser.sees("T04 and T02 are losing about", "#health-loss")
    assert [cause.text for cause in browser.all("#health-lead .cause b")] == [
        "Cause: misaligned vane.",
        "Cause: turbine underperforming.",
        "Cause: wrong north offset.",
        "Cause: faulty anemometer.",
        "Cause: faulty anemometer.",
    ]
    browser.press("Follow up", within="//*[@class='finding'][contains(., 'second anemometer')]")
    browser.sees("Second cup against the main one: -1", "#evidence-peers")
    corrected = pd.read_csv(
        browser.download("Corrected to true north", "simulated-causes-corrected-true-north.csv"), low_memory=False
    )
    assert corrected["T05 direction correction"].dropna().iloc[-1].startswith("to true north +")

    for price in ("50", "80"):
        browser.open("/")
        browser.find(f"{card}[contains(., 'lost a year')][contains(., 'Cause: misaligned vane.')]")
        browser.press("Edit", within=card)
        browser.until(lambda: browser.field("Name").get_attribute("value") == "Simulated causes")
        browser.fill("Price of one MWh", "free")
        browser.press("Save")
        browser.sees("'free' is not a number")
        browser.fill("Price of one MWh", price)
        browser.fill("Currency", "EUR")
        browser.press("Save")
        browser.until(lambda: not browser.all("#site-save"))
        browser.find(f"{card}[contains(., 'EUR')]")
        browser.open(page)
        browser.sees(f"at {price} EUR per MWh", "#health-loss")
    browser.screenshot("health-costs")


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
    browser.press("True north")
    browser.sees("This rests on the reference", "#evidence-north")


def test_one_sensor_says_why_it_cannot_tell(browser, server, write):
    browser.open(f"/health?site={server.site_with('Alone', write(wind_csv(rows=900)))}")
    browser.sees("The data cannot tell. There is no other sensor")
    browser.visit_tabs(VIEWS, "alone", without=["power"])
    browser.press("True north")
    browser.sees("This view needs wind directions, and either a layout", "#evidence-north")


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
