"""What a user does in a browser, in the words that they see."""

import os
import shutil
import time
from pathlib import Path
from urllib.parse import parse_qs, urlparse

from dash.testing.browser import Browser as DashBrowser
from selenium.common.exceptions import (
    ElementClickInterceptedException,
    StaleElementReferenceException,
    TimeoutException,
)
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.options import Options
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

#: Long, because the first analysis on a new machine compiles the kernels.
_PATIENCE_SECONDS = int(os.environ.get("ANEMOSCOPE_TEST_PATIENCE", 120))
_BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)


def _browser_path():
    """The browser that the environment names, or else the first that is installed."""
    candidates = [os.environ.get("ANEMOSCOPE_CHROMIUM"), *(shutil.which(name) for name in _BROWSERS)]
    return next((path for path in candidates if path), "")


def _options():
    options = Options()
    options.binary_location = _browser_path()
    for flag in (
        "headless=new",
        "disable-background-networking",
        "disable-component-update",
        "disable-gpu",
        "disable-quic",
        "disable-sync",
        "no-first-run",
        "force-prefers-reduced-motion",
    ):
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    return options


def start_chromium(downloads):
    """Return a headless browser that saves files in the folder ``downloads``."""
    driver = shutil.which("chromedriver")
    assert driver, "chromedriver is not on PATH. Run 'make test', which installs it or says how."
    os.environ.update(SE_OFFLINE="true", SE_CHROMEDRIVER=driver)
    return DashBrowser("Chrome", options=[_options()], download_path=str(downloads), percy_run=False)


class Browser:
    """One user at the dashboard. A selector is XPath if it starts with a slash, and CSS otherwise."""

    def __init__(self, dash_br, server, screenshots):
        self.driver = dash_br.driver
        self.server = server
        self._screenshots = screenshots
        self.downloads = Path(dash_br.download_path)
        self.driver.implicitly_wait(0)
        self.resize(1440)

    def resize(self, width, height=1000):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        self._width = width

    def open(self, path):
        self.driver.get(self.server.url + path)
        self.find("main")

    def until(self, condition, what=""):
        """Wait until a function returns something true, and return that."""
        ignored = (StaleElementReferenceException, ElementClickInterceptedException)
        try:
            return WebDriverWait(self.driver, _PATIENCE_SECONDS, 0.1, ignored).until(lambda _: condition())
        except TimeoutException:
            self.screenshot("failure")
            raise AssertionError(f"Gave up waiting for {what}. The page says:\n{self.text('body')[:3000]}") from None

    def all(self, selector):
        """Return the elements that are visible at this moment."""
        by = By.XPATH if selector.startswith("/") else By.CSS_SELECTOR
        return [element for element in self.driver.find_elements(by, selector) if element.is_displayed()]

    def find(self, selector):
        """Wait for a visible element, and return the first."""
        return self.until(lambda: self.all(selector), selector)[0]

    def text(self, selector="main"):
        return self.driver.execute_script("return document.querySelector(arguments[0])?.innerText ?? ''", selector)

    def sees(self, words, selector="body"):
        """Wait until the words are on the page."""
        self.until(lambda: words in self.text(selector), f"'{words}' in {selector}")

    def click(self, selector):
        def try_to_click():
            elements = self.all(selector)
            if not elements:
                return False
            self.driver.execute_script("arguments[0].scrollIntoView({block: 'center'})", elements[0])
            elements[0].click()
            return True

        self.until(try_to_click, selector)

    def press(self, label, within=""):
        """Click the button, link, label or list entry with these words. ``within`` is an XPath."""
        self.click(
            f"{within}//*[self::button or self::a or self::label or @role='option'][normalize-space()='{label}']"
        )

    def field(self, label):
        return self.find(f"//input[@aria-label='{label}' or @id=//label[normalize-space()='{label}']/@for]")

    def fill(self, label, text):
        """Replace the text in a field."""
        field = self.field(label)
        self.driver.execute_script(
            "arguments[0].scrollIntoView({block: 'center'}); arguments[0].focus(); arguments[0].select()", field
        )
        field.send_keys(Keys.BACKSPACE, text)

    def choose(self, label, option):
        """Pick an entry of a drop-down list."""

        def open_list():
            self.field(label).click()
            return True

        self.until(open_list, label)
        self.click(f"//*[@role='option'][normalize-space()='{option}']")

    def edit_cell(self, row, column, option):
        """In the form for correcting a file, pick an entry for a cell. ``row`` is the name of the file's column."""
        in_row = f"//*[@id='reading-columns']//*[@role='row'][.//*[@col-id='Column'][normalize-space()='{row}']]"
        self.click(f"{in_row}//*[@col-id='{column}']")
        if not self.all(".ag-select-list"):
            self.click(".ag-cell-editor .ag-picker-field-wrapper")
        self.click(f"//*[@role='option'][normalize-space()='{option}']")

    def _in_view(self, selector):
        element = self.find(selector)
        self.driver.execute_script("arguments[0].scrollIntoView({block: 'center', behavior: 'instant'})", element)
        return element

    def point_at(self, selector):
        """Click on a chart, which answers to the pointer's position and not to its elements."""
        time.sleep(1)  # For a smooth scroll to end.
        ActionChains(self.driver).move_to_element(self._in_view(selector)).pause(0.3).click().perform()

    def drag(self, selector, start, end):
        """Drag the pointer across an element. ``start`` and ``end`` are shares of its width."""
        element = self._in_view(selector)
        width = element.rect["width"]
        pointer = ActionChains(self.driver).move_to_element_with_offset(element, (start - 0.5) * width, 0)
        pointer.click_and_hold().move_by_offset((end - start) * width, 3).pause(0.2).release().perform()

    def upload(self, *paths):
        self.find("#upload-zone")
        one_to_a_line = "\n".join(str(Path(path).resolve()) for path in paths)
        self.driver.find_element(By.ID, "upload-input").send_keys(one_to_a_line)

    def download(self, label, name):
        """Press a link, wait for the file of this name, and return its path."""
        self.press(label)
        self.until(lambda: (self.downloads / name).exists(), name)
        return self.downloads / name

    def figure(self, selector):
        """Return the name and x of each trace of a chart, as Plotly drew it."""
        self.find(f"{selector} .main-svg")
        script = """return document.querySelector(arguments[0] + ' .js-plotly-plot')._fullData.map(
            t => ({name: t.name, x: Array.from(t.x ?? [])}))"""
        return self.driver.execute_script(script, selector)

    def complaints(self):
        """Return what has gone to the console since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")]

    def requested(self):
        """Return the address of everything that the page has fetched."""
        return self.driver.execute_script("return performance.getEntriesByType('resource').map(e => e.name)")

    def address(self):
        """Return the parameters in the address bar."""
        return {name: value for name, (value,) in parse_qs(urlparse(self.driver.current_url).query).items()}

    def visit_tabs(self, views, name, without=()):
        """Open each tab of a study's evidence. Each must draw, and no response may reach 2 MB."""
        tabs = {key: tab for key, tab in views.tabs.items() if key not in without}
        assert [element.text for element in self.all("[role=tab]")] == [tab.label for tab in tabs.values()]
        for key, tab in tabs.items():
            self.press(tab.label, within="//*[@role='tablist']")
            self.find(f"#evidence-{key} :is(.main-svg, .ag-row, .nothing-to-draw)")
            self.screenshot(f"{name}-{key}")
        sizes = self.driver.execute_script(
            "return performance.getEntriesByType('resource').filter(e => e.name.includes('_dash-update'))"
            ".map(e => e.decodedBodySize)"
        )
        assert 0 < max(sizes) < 2e6

    def keep(self, name, content):
        """Save a file beside the screenshots, if a folder was named for them."""
        if self._screenshots:
            Path(self._screenshots, name).write_bytes(content)

    def screenshot(self, name):
        """Save a picture of the whole page, for a person to look at, if a folder was named for it."""
        if not self._screenshots:
            return
        Path(self._screenshots).mkdir(exist_ok=True)
        self.driver.execute_script("window.scrollTo(0, 0)")
        self.resize(self._width, self.driver.execute_script("return document.documentElement.scrollHeight"))
        time.sleep(0.4)
        self.driver.save_screenshot(str(Path(self._screenshots, f"{name}.png")))
        self.resize(self._width)
