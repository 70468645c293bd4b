"""Takes the picture of the HTML page: docs/pictures/draw-page.py GPYR"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parents[1] / "tests" / "page"))
from browser import Browser  # noqa: E402

y, x = np.indices((15, 12)) + 0.5
labels = np.where(3 * x + 7 * y > 72, 5, 1).astype(np.uint8)
labels[np.hypot(x - 8.4, y - 3.3) < 2.6] = 4
labels[(5 * y - 9 * x > 32) & (labels == 5)] = 2

with tempfile.TemporaryDirectory() as folder:
    image, page = Path(folder, "shapes.npy"), Path(folder, "shapes.html")
    np.save(image, labels)
    subprocess.run([sys.argv[1], "build", image, "--level", "analytical", "-o", page], check=True)
    browser = Browser(1280, 690)
    browser.open(page)
    browser.press("b", "e")
    browser.click((7.4, 7.1))
    browser.run("document.activeElement.blur()")
    browser.mouse("mouseMoved", {"x": 1, "y": 1})
    browser.driver.save_screenshot(str(HERE / "page.png"))
    browser.driver.quit()
