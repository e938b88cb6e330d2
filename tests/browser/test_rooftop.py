from components.rooftop.views import VIEWS


def test_the_demo_roof(browser, write):
    browser.open("/rooftop?site=simulated-roof-demo")
    browser.sees("The best faces", "#rooftop-answer")
    browser.sees("All 36 scenarios")
    browser.visit_tabs(VIEWS, "rooftop")
    browser.fill("Facade faces (°)", "350")
    browser.sees("takes wind from 290° to 50°")
    upload = browser.driver.find_element("css selector", "#rooftop-file input")
    upload.send_keys(str(write("speed,power\n2,0\n10,0.9\n25,0.9\n", "unclear.csv")))
    browser.sees("W or kW")
    upload = browser.driver.find_element("css selector", "#rooftop-file input")
    upload.send_keys(str(write("speed,power (kW)\n2,0\n10,0.9\n25,0.9\n", "curve.csv")))
    browser.sees("A 900 W turbine on the facade facing 350° (N)")
    browser.driver.refresh()
    browser.sees("A 900 W turbine on the facade facing 350° (N)")
