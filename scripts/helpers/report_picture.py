"""Takes the README's picture of the report: report_picture.py HARNESS. It needs chromium and selenium."""
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

ROOT = Path(__file__).resolve().parents[2]


def main(harness: str) -> None:
    options = webdriver.ChromeOptions()
    for flag in ("headless", "hide-scrollbars", "window-size=1300,1000", *["no-sandbox"] * (os.geteuid() == 0)):
        options.arguments.append("--" + flag)
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([harness, "detect", "lesmis.csv", "--out", f"{folder}/lesmis"], check=True,
                       cwd=ROOT / "configs/datasets", capture_output=True)
        service = Service(shutil.which("chromedriver") or "chromedriver")
        with webdriver.Chrome(service=service, options=options) as browser:
            browser.get(Path(folder, "lesmis/report.html").as_uri())
            browser.find_element("css selector", "input[type=search]").send_keys("Valjean\n")
            browser.execute_async_script("requestAnimationFrame(arguments[0])")
            browser.save_screenshot(str(ROOT / "docs/report.png"))


if __name__ == "__main__":
    main(os.path.abspath(sys.argv[1]))
