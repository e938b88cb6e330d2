"""The home page, following up, and the report."""

import base64
import io

import openpyxl
import pandas as pd
from pypdf import PdfReader

from analytics.samples import simulate_farm, with_fault


def test_a_follow_up_survives_next_months_upload_and_a_new_fault_stands_out(browser, server, tmp_path):
    farm = with_fault(simulate_farm(4, 13_000).measurements, "T02", "direction_offset", 26, start="2016-12-01")
    values = with_fault(farm, "T04", "speed_gain", -15, start="2017-01-10").values
    first = tmp_path / "simulated-2016.parquet"
    second = tmp_path / "simulated-2017.parquet"
    values[:"2016-12-31"].to_parquet(first)
    values["2017":].to_parquet(second)
    site = server.site_with("Followed up", first)
    card = "//section[.//h2='Followed up']"
    browser.open(f"/health?site={site}")
    browser.press("Follow up")
    browser.fill("Note", "<b>Vane</b> realigned")
    browser.screenshot("follow-up")
    browser.press("Mark repaired")
    browser.sees("No finding is open")
    browser.press("Sites")
    browser.find(f"{card}[.//*[normalize-space()='No open findings.']]")
    browser.press("Data", within=card)
    browser.upload(second)
    browser.sees("Read as measurements")
    browser.press("Sites")
    assert "T04" in browser.find(f"{card}[.//*[normalize-space()='1 new']]").text
    browser.screenshot("home")
    browser.press("Health", within=card)
    browser.sees("<b>Vane</b> realigned", "#health-answer")
    assert "T02" not in browser.text("#health-lead")


def test_the_report_opens_offline_and_prints_on_a4(browser):
    browser.open("/report?site=simulated-wind-farm-demo")
    browser.sees("closer than the farm mean")
    browser.screenshot("report-page")
    book = openpyxl.load_workbook(browser.download("Tables (Excel)", "simulated-wind-farm-demo-report.xlsx"))
    findings = pd.DataFrame(book["Findings and what to do"].values)
    is_fault = findings[0] == "Fault"
    fault_messages = findings[is_fault][1].sort_values()
    assert [message[:3] for message in fault_messages] == ["T09", "T18", "T26", "T31"]

    assert {row[1] for row in book["Lost energy"].values} == {"Cause", "Misaligned vane", "Turbine underperforming"}

    path = browser.download("Report (HTML)", "simulated-wind-farm-demo-report.html")
    browser.driver.get(path.as_uri())
    browser.find("body.drawn")
    assert len(browser.all(".plot")) == len(browser.all(".plot.js-plotly-plot")) > 8
    assert browser.requested() == []
    printed = base64.b64decode(browser.driver.execute_cdp_cmd("Page.printToPDF", {"preferCSSPageSize": True})["data"])
    browser.keep("report.pdf", printed)
    pages = PdfReader(io.BytesIO(printed)).pages
    assert {(round(page.mediabox.width), round(page.mediabox.height)) for page in pages} == {(595, 842)}
    assert all(words in pages[0].extract_text() for words in ("Verdicts", "Simulated data", "are losing about", "T09"))
    assert browser.driver.execute_script("return document.body.scrollWidth") <= 700
    assert all(
        words in browser.text("body")
        for words in (
            "Power curve during the fault",
            "Cause: misaligned vane.",
            "T18 in the wake of",
            "Northing table",
            "SHA-256",
            "Options of field",
        )
    )
    assert "Click" not in browser.text("body")
