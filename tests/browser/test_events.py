import csv

from components.events.views import VIEWS

TIMELINE = "#events-answer section:last-child"


def test_a_shape_gives_ranked_events(browser, server, data, run_json):
    path = data / "met-1min" / "flatirons-2015-05.csv.gz"
    browser.open(f"/events?site={server.site_with('Flatirons', path)}")
    browser.sees("The clearest ramp began")
    browser.choose("Shape", "Turn")
    answer = run_json("events", path, "--shape", "turn")
    browser.sees(answer["headline"])
    second = answer["events"][1]["start"]
    browser.click("//*[@role='gridcell'][@col-id='Rank'][normalize-space()='2']")
    browser.sees(second[:16].replace("T", " "), "#events-evidence")
    with browser.download("This event’s rows", "flatirons-event.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert (len(rows), rows[0]["time"]) == (120, second)
    browser.visit_tabs(VIEWS, "events")


def test_more_like_a_selected_stretch(browser):
    browser.open("/events?site=simulated-1-minute-mast-demo&shape=wave")
    browser.sees("every 30 min", "h1")
    browser.screenshot("events-demo")
    before = browser.figure(TIMELINE)[0]["x"]
    browser.drag(f"{TIMELINE} .nsewdrag", 0.36, 0.39)
    browser.until(lambda: browser.figure(TIMELINE)[0]["x"][0] > before[0], "the refined series")
    browser.point_at(f"{TIMELINE} .modebar-btn[data-val='select']")
    browser.drag(f"{TIMELINE} .nsewdrag", 0.4, 0.6)
    browser.sees("The closest match began")
    assert browser.address()["like_from"].startswith("2024-05-12")
    first = browser.text("h1")
    browser.press("More like this")

    def shows_another_match():
        headline = browser.text("h1")
        return "closest match" in headline and headline != first

    browser.until(shows_another_match, "another search")
