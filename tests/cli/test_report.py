import json
import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

NAMES = ["<b>x</b>", "$a_b$", "50%&", "=1+1"]


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", *(["no-sandbox"] if os.geteuid() == 0 else [])):
        options.add_argument("--" + flag)
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


def text_of_sound_page(browser, report):
    for width in (1300, 380):
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                {"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": False})
        browser.get(report.as_uri())
        assert browser.execute_script("return document.documentElement.scrollWidth") <= width
    assert browser.execute_script("return [...document.images].every(i => i.naturalWidth && /^data:/.test(i.src))")
    assert browser.execute_script("return document.querySelectorAll('b, script, link').length") == 0
    return browser.execute_script("return document.body.innerText")


def test_names_stay_text_in_a_partly_failed_run(harness, browser):
    methods = [{"name": name, "solver": "bkn", "communities": 2 + index} for index, name in enumerate(NAMES)]
    harness.config(json.dumps(methods + [{"command": ["false"]}]), "figures: {metrics: f1}")
    harness("run", "c.yaml", "--out", "out", status=1)
    text = text_of_sound_page(browser, harness.folder / "out/report.html")
    assert all(name in text for name in NAMES) and "4 of 20 trials failed" in text and "exited with status 1" in text
    out = harness.folder / "out"
    assert all((out / f"figures/lfr_f1.{suffix}").exists() for suffix in ("pdf", "png"))
    assert "$a_b$" in (out / "figures/lfr_f1.svg").read_text()
    assert r"\$a\_b\$" in (out / "tables/summary.tex").read_text()
    assert "\"'=1+1\"" in (out / "summary.csv").read_text() and "\"'=1+1\"" in (out / "tables/ranks.csv").read_text()


@pytest.mark.parametrize("arguments, expected", [
    (["--set", "mu=0.1", "--set", "instances=1"], "too few to tell"),
    (["--set", "nodes=[120,150]", "--set", "overlap_fraction=[0,0.1]", "--set", "steps=[1,2]"], "its parameter steps"),
    (["--shard", "1/4"], "unfinished: 9 of 12"),
    (["--shard", "20/20"], "unfinished: 12 of 12"),
])
def test_odd_runs_give_a_report(harness, browser, arguments, expected):
    harness.config(extra="figures: {metrics: onmi_max}")
    harness.run(*arguments)
    harness("report", "out")
    assert expected in text_of_sound_page(browser, harness.folder / "out/report.html")


def test_football_has_the_papers_table_and_figures(harness, browser):
    harness("init", "football")
    harness("run", "football.yaml", "--out", "out", "--set", "trials=1", "--set", "samples=20", "--set", "burn_in=20")
    text = text_of_sound_page(browser, harness.folder / "out/report.html")
    assert "0.897 (0.021)" in text and "Sun Belt" in text
    assert "truly Independents" in (harness.folder / "out/figures/CGS_on_football_snapshots.svg").read_text()


@pytest.mark.parametrize("nodes, expected", [(200, "is a pie"), (2000, "largest communities, with area")])
def test_detect_has_a_report(harness, browser, nodes, expected):
    harness("generate", "lfr", "--nodes", nodes, "--max-size", "60", "--overlap-fraction", "0.1", "--out", "g")
    edges = harness.folder / "g.edges"
    edges.write_text("from\tto\n" + edges.read_text() + "".join(f"{name}\t1\n" for name in NAMES))
    harness("detect", "g.edges", "--out", "out")
    text = text_of_sound_page(browser, harness.folder / "out/report.html")
    assert expected in text and all(name in text for name in NAMES)


def test_tables_are_written_without_python(harness):
    harness.config()
    done = harness("run", "c.yaml", "--out", "out", env={"MDMC_PYTHON": "/nowhere"})
    assert "no figures: install Python 3" in done.stderr and (harness.folder / "out/summary.csv").exists()
