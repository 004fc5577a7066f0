"""What a sweep says about its methods is neither more nor less than its trials show."""
import csv
import os
import re
import signal
import time

import pytest
from scipy.stats import friedmanchisquare

METHODS = "[{solver: auto}, {name: flat, node_stage: false}, {name: coarse, resolution: 0.1}%s]"


def table(harness, name):
    with open(harness.folder / f"out/tables/{name}.csv", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("more", ["", ", {name: same, resolution: 0.1}", ", {name: fine, resolution: [4, 9, 20]}"])
def test_friedmans_test_is_scipys(harness, more):
    harness.config(METHODS % more)
    harness.run()
    scores = {}
    for record in sorted(harness.records(), key=lambda record: record["seeds"]["graph"]):
        scores.setdefault(record["method"]["resolution"] or record["method"]["name"], []).append(
            record["metrics"]["onmi_max"])
    expected = friedmanchisquare(*scores.values(), *[scores[0.1]] * ("same" in more))
    assert harness.summary()["comparison"]["friedman"] == pytest.approx({"statistic": expected[0], "p": expected[1]})


@pytest.mark.parametrize("instances, wins", [(3, False), (12, True)])
def test_a_winner_is_named_only_with_significance_and_the_report_leads_with_it(harness, browser, instances, wins):
    harness.config(METHODS % "", "figures: {format: png}")
    harness("run", "c.yaml", "--out", "out", "--set", "mu=0.2", "--set", f"instances={instances}")
    differences = table(harness, "differences")
    assert [row["verdict"] == "first wins" for row in differences] == [wins] * 3
    assert [float(row["p"].strip("< ")) < 0.05 for row in differences] == [wins] * 3
    browser.get((harness.folder / "out/report.html").as_uri())
    lead = browser.find_element("tag name", "details")
    assert ("and is significantly better" in lead.text) == wins and "Friedman" in lead.text
    assert [len(lead.find_elements("tag name", tag)) for tag in ("table", "img")] == [1, 1]
    assert browser.execute_script("return document.documentElement.scrollHeight") < 3000


def test_files_keep_their_rows_and_colours_one_trial_has_no_spread_and_latex_is_ascii(harness):
    (harness.folder / "data").mkdir()
    for seed, name in enumerate(["Émile", "社区"]):
        harness("generate", "lfr", "--nodes", 200, "--seed", seed, "--out", f"data/{name}")
    harness.write("c.yaml", """networks: [{file: "data/*.edges", truth: "{stem}.cover"}]
methods: [{name: α}, {name: cut, resolution: [1, 2]}]
figures: {metrics: onmi_max, group: folder, format: svg}""")
    assert "0.000  " not in harness("run", "c.yaml", "--out", "out").stdout.splitlines()[1].split("α")[1][:45]
    assert [row["networks"] for row in table(harness, "onmi_max_by_method")] == ["Émile", "社区", "mean of settings"]
    assert not any("(" in row["onmi_max"] for row in table(harness, "summary"))
    latex = (harness.folder / "out/tables/onmi_max_by_method.tex").read_text()
    assert latex.isascii() and r"\'{E}mile" in latex and r"$\alpha$" in latex
    assert "each network setting counts once" in (harness.folder / "out/report.html").read_text()

    def colours(name):
        return set(re.findall("#[0-9a-f]{6}", (harness.folder / f"out/figures/{name}.svg").read_text()))
    harness("run", "c.yaml", "--out", "out", "--set", "figures.methods=[cut]")
    assert colours("cut_onmi_max_by_resolution") <= colours("onmi_max")


def test_a_second_fresh_run_keeps_the_first_ones_records(harness):
    harness.config("[{solver: auto}]")
    for flags in ([], ["--fresh"], ["--fresh"]):
        harness.run(*flags)
    assert len((harness.folder / "out/trials.previous.jsonl").read_text().splitlines()) == 2 * len(harness.records())


def test_the_memory_estimate_is_near_the_peak_and_can_be_overruled(harness):
    harness.write("c.yaml", "networks: [{lfr: {nodes: 50000, mu: 0.3}}]\nmethods: [{solver: auto}]")
    estimate = 1e6 * float(re.search(r"up to ([\d.]+) MB", harness.run("--dry-run").stdout)[1])
    harness.run()
    assert 0.8 < estimate / harness.records()[0]["peak_memory"] < 1.8
    huge = "--dry-run", "--set", "nodes=100000000", "--set", "methods=[{solver: em, communities: 100000}]"
    assert "MDMC_IGNORE_MEMORY" in harness.run(*huge, status=2).stderr
    harness.run(*huge, env=os.environ | {"MDMC_IGNORE_MEMORY": "1"})


def test_ctrl_c_ends_the_figures_process(harness, monkeypatch):
    harness.config("[{solver: auto}]")
    harness.run()
    harness.write("slow", '#!/bin/sh\necho $$ > "$PID_FILE"\nexec sleep 60\n')
    (harness.folder / "slow").chmod(0o755)
    noted = harness.folder / "pid"
    monkeypatch.setenv("MDMC_PYTHON", str(harness.folder / "slow")), monkeypatch.setenv("PID_FILE", str(noted))
    process = harness.start("report", "out")
    while process.poll() is None and not (noted.exists() and noted.read_text()):
        time.sleep(0.01)
    process.send_signal(signal.SIGINT)
    assert process.wait(20) == 130 and not harness.is_running(noted.read_text().strip())


def test_dear_metrics_are_computed_when_asked_for_and_rescore_adds_them(harness):
    harness.config("[{overlap: none}]", "keep: true")
    harness.run()
    assert not {"rmi", "ecs", "mmr"} & set(harness.records()[0]["metrics"]) and harness.records()[0]["cpu_seconds"] > 0
    harness("rescore", "out", "--metrics", "ecs,mmr", "--no-figures")
    harness.run("--set", "metrics=[ecs, mmr]", out="asked")
    added, asked = ({record["key"]: [record["metrics"][name] for name in ("ecs", "mmr")]
                     for record in harness.records(out)} for out in ("out", "asked"))
    assert added == {key: pytest.approx(scores) for key, scores in asked.items()}
    assert "4 to run" in harness.run("--set", "metrics=[rmi]").stderr


def test_an_outside_detector_cannot_read_the_truth_from_the_numbers(harness):
    harness.write("c.yaml", """networks: [{directed: {nodes: 200, communities: 2}}]
methods: [{command: [sh, -c, 'seq -s " " 100; seq -s " " 101 200']},
          {command: [sh, -c, 'seq -s " " 1 2 200; seq -s " " 2 2 200']}]""")
    harness.run()
    assert max(record["metrics"]["onmi_max"] for record in harness.records()) < 0.1
