"""Headless Chromium on a page of `gpyr export`. Any console error or request fails the test."""

import json
import os
import shutil

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By

FLAGS = """--headless --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --use-angle=swiftshader --enable-unsafe-swiftshader
    --disable-gpu-compositing --disable-accelerated-2d-canvas""".split()

IDLE = """const idle = async () => {
    do await new Promise((done) => setTimeout(done, 4));
    while (document.body.ariaBusy !== "false");
};"""

FACTS = """[...document.querySelectorAll("#pick dt")].map((key) =>
    [key.textContent, key.nextSibling.innerText.trim()])"""

CHOOSE = """const choose = (id, value) => {
    const control = Object.assign(document.getElementById(id), {value});
    ["input", "change"].forEach((type) => control.dispatchEvent(new Event(type)));
};"""

SURVEY = IDLE + CHOOSE + """const [searches, done] = arguments, answers = [];
(async () => {
    for (const [level, text] of searches) {
        choose("level", level);
        await Object.assign(document.getElementById("search"), {value: text})
            .onkeydown({key: "Enter"});
        await idle();
        const links = () => [...document.querySelectorAll("#pick button")];
        for (let more; more = links().find((link) => /^and .* more$/.test(link.textContent));) {
            more.click();
        }
        answers.push([document.querySelector("#pick h2")?.textContent, """ + FACTS + """]);
    }
    done(answers);
})();"""


class Browser:
    def __init__(self, width=1000, height=700):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium") or shutil.which("google-chrome")
        for flag in FLAGS + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        options.add_experimental_option("perfLoggingPrefs", {"enablePage": False})
        self.driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")),
                                       options=options)
        self.run = self.driver.execute_script
        self.driver.set_script_timeout(300)
        self.resize(width, height)

    def resize(self, width, height, dark=False):
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": [
            {"name": "prefers-color-scheme", "value": "dark" if dark else "light"}]})

    def open(self, path):
        self.driver.get(path.resolve().as_uri())
        self.wait()

    def wait(self):
        self.driver.execute_async_script(IDLE + "idle().then(arguments[0]);")

    def faults(self):
        """The console's errors and the requests for anything but a page, since the last call."""
        errors = [entry["message"] for entry in self.driver.get_log("browser")
                  if entry["level"] == "SEVERE"]
        events = [json.loads(entry["message"])["message"]
                  for entry in self.driver.get_log("performance")]
        urls = [event["params"]["request"]["url"] for event in events
                if event["method"] == "Network.requestWillBeSent"]
        return errors + [url for url in urls if not url.startswith(("data:", "chrome:"))
                         and not (url.startswith("file:") and url.endswith(".html"))]

    def find(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def press(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()
        self.wait()

    def choose(self, id, value):
        self.run(CHOOSE + "choose(...arguments);", id, value)
        self.wait()

    def survey(self, searches):
        """The panel's title and facts, unabridged, after each search in its level."""
        answers = self.driver.execute_async_script(SURVEY, searches)
        return [(title, dict(facts)) for title, facts in answers]

    def view(self, pane=0):
        """What a pane says it drew, and where it is."""
        return self.run("const canvas = document.querySelectorAll('[data-view]')[arguments[0]];"
                        "return {...JSON.parse(canvas.dataset.view),"
                        "        ...canvas.getBoundingClientRect().toJSON()};", pane)

    def place(self, point, pane=0, axes=(0, 1)):
        """Where a point of the image, x first, is in the window."""
        view = self.view(pane)
        if "rows" in view:
            x, y = (sum(a * b for a, b in zip(row, (*point, 1))) for row in view["rows"][:2])
        else:
            low, high = view["corners"]
            x, y = ((at - low[axis]) / (high[axis] - low[axis]) * view[size]
                    for at, axis, size in zip(point, axes, ("width", "height")))
        return {"x": view["left"] + x, "y": view["top"] + y}

    def mouse(self, kind, place, **more):
        self.driver.execute_cdp_cmd("Input.dispatchMouseEvent", {"type": kind, **place, **more})

    def click(self, point, pane=0, axes=(0, 1)):
        place = self.place(point, pane, axes)
        for kind in ("mousePressed", "mouseReleased"):
            self.mouse(kind, place, button="left", clickCount=1)
        self.wait()

    def drag(self, place, x, y):
        there = {"x": place["x"] + x, "y": place["y"] + y}
        self.mouse("mousePressed", place, button="left", clickCount=1)
        self.mouse("mouseMoved", there, button="left")
        self.mouse("mouseReleased", there, button="left", clickCount=1)
        self.wait()

    def zoom(self, point, doublings, pane=0):
        self.mouse("mouseWheel", self.place(point, pane), deltaX=0, deltaY=-300 * doublings)
        self.run("return new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
        self.wait()

    def title(self):
        return self.run("return document.querySelector('#pick h2')?.textContent")

    def facts(self):
        return dict(self.run(f"return {FACTS}"))
