"""Creating, renaming, deleting and switching sites."""


def test_create_rename_and_delete(browser, server):
    browser.open("/")
    browser.click("//button[normalize-space()='New site' or normalize-space()='Upload your files']")
    browser.press("Save")
    browser.sees("The site needs a name.")
    browser.fill("Name", "Short-lived")
    browser.press("Save")
    browser.sees("Upload the measurements of Short-lived")
    browser.screenshot("data-empty")
    browser.press("Health")
    browser.sees("Short-lived has no measurements yet")

    browser.press("Sites")
    browser.press("Edit", within="//section[.//h2='Short-lived']")
    browser.until(lambda: browser.field("Name").get_attribute("value") == "Short-lived")
    browser.fill("Name", "Renamed")
    browser.press("Save")
    browser.press("Delete", within="//section[.//h2='Renamed']")
    browser.sees("This cannot be undone")
    assert server.store.site("short-lived").name == "Renamed"
    browser.press("Delete the site and its files")
    browser.until(lambda: "Renamed" not in browser.text("#site-cards"))
    assert "short-lived" not in [site.id for site in server.store.sites()]


def test_the_header_switches_site(browser, server):
    server.store.create("Elsewhere")
    browser.open("/data?site=la-haute-borne-demo")
    browser.choose("Site", "Elsewhere")
    browser.sees("Upload the measurements of Elsewhere")
