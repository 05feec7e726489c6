#!/usr/bin/env python3
"""Measures how long the viewer takes to open a chip and to show each step, in headless Chromium without a GPU.

Each time runs until the frame has been drawn. The target is to open in a second, and to step without a visible wait.
"""

import argparse
import importlib
import pathlib
import shutil
import statistics
import subprocess
import sys
import tempfile
from typing import Any

# In milliseconds. What answers within a tenth of a second seems to do so at once.
LIMITS = {"open": 1000, "step": 100}
# Chromium draws a frame while it prepares the next, and holds back the one after that.
DRAWN = """const drawn = async () => { for (let i = 0; i < 3; ++i) await new Promise(requestAnimationFrame); };"""
OPEN = DRAWN + "return drawn().then(() => performance.now());"
PRESS = DRAWN + """
return (async () => {
  const times = [];
  for (const key of arguments[0]) {
    const start = performance.now();
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    await drawn();
    times.push(performance.now() - start);
  }
  return times;
})();"""


def start_browser() -> Any:
    # Debian's Selenium comes without types.
    webdriver = importlib.import_module("selenium.webdriver")
    service = importlib.import_module("selenium.webdriver.chrome.service").Service(shutil.which("chromedriver"))
    options = webdriver.ChromeOptions()
    for flag in ("--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage", "--window-size=1280,900",
                 "--disable-background-networking"):
        options.add_argument(flag)
    return webdriver.Chrome(service=service, options=options)


def measure(page: pathlib.Path, runs: int, most_steps: int) -> dict[str, list[float]]:
    times: dict[str, list[float]] = {"open": [], "step": [], "zoom": []}
    with start_browser() as browser:
        browser.set_script_timeout(600)
        for _ in range(runs):
            browser.get("about:blank")
            browser.get(page.resolve().as_uri())
            times["open"].append(browser.execute_script(OPEN))
            steps = int(browser.execute_script("return document.getElementById('slider').max"))
            times["step"] += browser.execute_script(PRESS, "." * min(steps, most_steps))
            times["zoom"] += browser.execute_script(PRESS, "+++---")
    return times


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input", type=pathlib.Path, help="a file to compile, or a page that mfdc has written")
    parser.add_argument("--mfdc", default=str(pathlib.Path(__file__).resolve().parents[1] / "build/bin/mfdc"))
    parser.add_argument("--runs", type=int, default=5, help="how often to open the page")
    parser.add_argument("--steps", type=int, default=40, help="the most steps to show in a run")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        page = args.input
        if page.suffix != ".html":
            if subprocess.run([args.mfdc, page, "--emit=html", "-o", folder], stdout=subprocess.PIPE,
                              check=False).returncode:
                return 1
            page, = pathlib.Path(folder).glob("*.html")
        print(f"{page.name}: {page.stat().st_size / 1e6:.2f} MB")
        times = measure(page, args.runs, args.steps)
    missed = False
    for name, each in times.items():
        if each:
            is_slow = name in LIMITS and statistics.median(each) > LIMITS[name]
            missed |= is_slow
            print(f"{name}  median {statistics.median(each):4.0f} ms, longest {max(each):4.0f} ms"
                  + (f"; the target is {LIMITS[name]} ms" if is_slow else ""))
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
