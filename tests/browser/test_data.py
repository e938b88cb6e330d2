"""Uploading, correcting and screening a site's files."""

import pytest

from tests.analytics.io.test_public_files import CASES
from tests.tables import utc, wind_csv


def stored_state(server, site):
    """The site's record, and the files in its folder."""
    return server.store.site(site), sorted(server.store.files_folder(site).iterdir())


def vendor_cases():
    """The files, number of rows and a mean of each vendor's export that is read without any flag."""
    by_files = {}
    for files, flags, rows, *_, mean in CASES:
        if not flags:
            by_files[files] = (files, rows, mean)
    return list(by_files.values())


def test_bad_files_give_a_message_and_leave_the_site_as_it_was(browser, server, write):
    site = server.site_with("Careful", write(wind_csv()))
    before = stored_state(server, site)
    browser.open(f"/data?site={site}")
    for name, text, message in (
        ("empty.csv", "", "The file is empty."),
        ("timeless.csv", "ws,wd\n5,100\n6,110\n", "There is no time column among ws and wd."),
        (
            "era5.csv",
            wind_csv("1999-01-01", header="valid_time,u100,v100"),
            "The reference does not overlap the measurements",
        ),
    ):
        browser.upload(write(text, name))
        browser.sees(f"{name}: {message}", "#upload-report")
        assert stored_state(server, site) == before
    browser.screenshot("data-refused")


@pytest.mark.parametrize(("files", "rows", "mean"), vendor_cases())
def test_vendor_exports_show_their_values(browser, server, data, files, rows, mean):
    browser.open(f"/data?site={server.store.create(files).id}&tab=channels")
    browser.upload(*(data / "formats" / name for name in files.split()))
    browser.sees(f"{rows:,}")
    browser.sees(f"{mean:.3f}", "#record")


def test_a_unit_is_corrected_and_remembered(browser, server, write):
    site = server.site_with("Imperial", write(wind_csv(header="time,ws,wd", rows=1), "january.csv"))
    browser.open(f"/data?site={site}&tab=channels")
    browser.sees("m/s was assumed")
    browser.press("Review")
    browser.edit_cell("ws", "Unit", "mph")
    browser.choose("Time zone", "UTC+01:00")
    browser.screenshot("data-review")
    browser.press("Save and read again")
    browser.sees("2.235", "#channel-table")
    browser.upload(write(wind_csv("2020-02-01", 1, "time,ws,wd", base=15), "february.csv"))
    browser.sees("4.470", "#channel-table")
    assert "assumed" not in browser.text()
    assert server.store.site(site).files[1].start == utc("2020-01-31 23:00")

    browser.press("Remove", within="//tr[contains(., 'february.csv')]")
    browser.press("Remove the file")
    browser.sees("2.235", "#channel-table")


def test_unrecognised_columns_are_given_their_roles(browser, server, write):
    browser.open(f"/data?site={server.store.create('Cryptic').id}&tab=channels")
    browser.upload(write(wind_csv(header="time,A1,B7")))
    browser.press("Correct the columns")
    browser.press("Save and read again")
    browser.sees("No wind speed or direction", "#reading-result")
    browser.edit_cell("A1", "Role", "speed")
    browser.press("Save and read again")
    browser.sees("5.250", "#channel-table")


def test_zooming_refines_the_series_and_a_selection_flags_it(browser, server, write):
    site = server.site_with("Long", write(wind_csv(rows=40_000)), timezone="Europe/Paris")
    browser.open(f"/data?site={site}")
    assert 1000 < len(browser.figure("#series")[0]["x"]) < 3000
    browser.drag("#series .nsewdrag", 0.50, 0.53)

    def is_every_row():
        times = browser.figure("#series")[0]["x"]
        return times[1] - times[0] == times[-1] - times[-2] == 600_000 and len(times) < 1500

    browser.until(is_every_row, "the zoomed series")
    browser.click("#series [data-title='Box Select']")
    browser.drag("#series .nsewdrag", 0.2, 0.4)
    browser.fill("Reason", "Crane beside the mast")
    browser.press("Flag this period")
    browser.sees("Flagged by you", "#series")
    (period,) = server.store.site(site).quality.periods
    assert utc("2020-05-15") < period.start < period.end < utc("2020-05-28")
    browser.press("Flagged periods")
    browser.sees("Crane beside the mast", "#record")
    browser.press("Remove", within="//*[@id='record']")
    browser.until(lambda: not server.store.site(site).quality.periods)


def test_the_masts_quality(browser, server, data):
    names = ("mast.csv.gz", "merra2-NE.csv.gz", "merra2-SW.csv.gz", "cleaning-log.csv")
    site = server.site_with("Screened mast", *(data / "mast" / name for name in names))
    browser.open(f"/data?site={site}")
    browser.sees("Stuck vane", "#series")
    browser.screenshot("data-series")
    for tab, words in (
        ("Channels", "7.504"),
        ("Coverage", "Jan 2016"),
        ("Flagged periods", "Installation"),
        ("Layout and reference", "merra2-SW"),
        ("Quality rules", "Dir58mS (26,"),
    ):
        browser.press(tab)
        browser.sees(words, "#record-tab")
        browser.screenshot(f"data-{tab.split()[0].lower()}")
    browser.press("Stuck vane")
    browser.fill("Highest speed (m/s)", "28.9")
    browser.press("Save the rules")
    browser.sees("switched off", "#flag-table")
    quality = server.store.site(site).quality
    assert quality.off == ("stuck_vane",)
    assert quality.max_speed == 28.9

    browser.press("Clock")
    browser.sees("min earlier")
    browser.screenshot("data-clock")
    browser.fill("Shift of all measurements (min)", "-100")
    browser.press("Apply the shift")
    browser.sees("Timestamps were moved 100 minutes earlier.")
