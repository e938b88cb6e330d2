from components.profiles.views import VIEWS


def test_an_uploaded_lidar_file_shows_its_shapes(browser, server, data, run_json):
    path = data / "lidar" / "pcwg-1.dat.gz"
    browser.open(f"/data?site={server.store.create('Lidar campaign').id}")
    browser.upload(path)
    browser.sees("Read as measurements")
    browser.press("Profiles")
    browser.sees(run_json("profiles", path)["headline"])
    browser.sees("9,229")
    browser.visit_tabs(VIEWS, "profiles")
    saved = browser.download("Compact profiles", "lidar-campaign-compact-profiles.zip")
    browser.driver.find_element("css selector", "#profiles-file input").send_keys(str(saved))
    browser.sees("9,229\nprofiles rebuilt", "#profiles-loaded")


def test_options_and_a_click_change_the_view(browser):
    browser.open("/profiles?site=la-haute-borne-demo")
    browser.sees("needs wind speed at three or more heights")
    browser.press("See a demo site")
    browser.sees("Clusters of 00:00")
    browser.sees("Simulated data")
    browser.screenshot("profiles-demo")
    browser.point_at("#profiles-answer .barlayer .trace:first-child .point:last-child")
    browser.sees("Clusters of 23:00")
    browser.fill("Clusters in each group", "4")
    browser.fill("Rotor diameter (m)", "220")
    browser.sees("The rest is extrapolated")
    browser.choose("Group by", "Wind sector")
    browser.sees("Clusters of 0°")
    assert browser.address().items() >= {"clusters": "4", "rotor_diameter": "220", "group_by": "sector"}.items()
