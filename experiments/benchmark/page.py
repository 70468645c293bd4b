"""The HTML page: its size, and how long it takes to write, to draw and to follow a drag.

    page.py GPYR [INPUT...]

Chromium is headless and draws without a GPU. A time in the page runs until the frame after.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from inputs import INPUTS

sys.path.append(str(Path(__file__).resolve().parents[2] / "tests" / "page"))
from browser import Browser  # noqa: E402

# Runs before the page, and notes when each frame that it drew was over.
WATCH = """window.drawn = [];
    new PerformanceObserver((list) => list.getEntries().forEach(({startTime}) =>
        requestAnimationFrame(() => setTimeout(() => drawn.push([startTime, performance.now()])))
    )).observe({type: "measure"});"""

FRAMES = """return new Promise((done) => {
    const look = () => drawn.length ? done(drawn.splice(0)) : setTimeout(look, 5);
    setTimeout(look, 50);
});"""


def drag(browser: Browser, pane: int) -> tuple[float, float]:
    """The median milliseconds of a frame while dragging, and those of the frame at rest."""
    view = browser.view(pane)
    x, y = view["left"] + 200, view["top"] + 200
    browser.mouse("mousePressed", {"x": x, "y": y}, button="left", clickCount=1)
    for step in range(1, 31):
        browser.mouse("mouseMoved", {"x": x + 3 * step, "y": y}, button="left")
    browser.mouse("mouseReleased", {"x": x + 90, "y": y}, button="left", clickCount=1)
    browser.wait()
    times = [end - start for start, end in browser.run(FRAMES)]
    return statistics.median(times[:-1]), times[-1]


def measure(browser: Browser, gpyr: str, name: str, folder: Path) -> None:
    image, saved, page = (folder / f"{name}.{kind}" for kind in ("npy", "h5", "html"))
    np.save(image, INPUTS[name]())
    subprocess.run([gpyr, "build", image, "--scheme", "modeler", "-o", saved], check=True,
                   stdout=subprocess.DEVNULL)
    began = time.perf_counter()
    subprocess.run([gpyr, "export", saved, "-o", page], check=True)
    print(f"{name}: {page.stat().st_size / 1e6:.2f} MB in {time.perf_counter() - began:.1f} s")
    firsts = []
    for _ in range(3):
        browser.open(page)
        firsts.append(browser.run(FRAMES)[0][1])
    print(f"  first draw {statistics.median(firsts):.0f} ms")
    print("  panning {:.0f} ms a frame, at rest {:.0f}".format(*drag(browser, 0)))
    if name == "C":
        print("  turning {:.0f} ms a frame, at rest {:.0f}".format(*drag(browser, 1)))
    else:
        browser.zoom((256, 256), 2)
        browser.run(FRAMES)
        print("  as polygons {:.0f} ms a frame, at rest {:.0f}".format(*drag(browser, 0)))


def main() -> None:
    browser = Browser(1280, 760)
    try:
        browser.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": WATCH})
        with tempfile.TemporaryDirectory() as folder:
            for name in sys.argv[2:] or ("A", "C"):
                measure(browser, sys.argv[1], name, Path(folder))
    finally:
        browser.driver.quit()


if __name__ == "__main__":
    main()
