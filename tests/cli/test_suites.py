"""Folders of networks, zipped axes, partial truths, and doing trials or scores again."""
import csv
import itertools
import json
import os
from statistics import mean

import pytest

FOLDER = 'networks: [{file: nets/*/*.edges, truth: {file: "{stem}.cover", layout: communities%s}}]\n'


def cliques(harness, stem, size, labelled=None):
    """Two cliques with one link between them; the truth labels the first `labelled` nodes of each."""
    (harness.folder / stem).parent.mkdir(parents=True, exist_ok=True)
    groups = [[f"{side}{index}" for index in range(size)] for side in "ab"]
    links = [pair for group in groups for pair in itertools.combinations(group, 2)] + [("a0", "b0")]
    harness.write(stem + ".edges", "".join(f"{a} {b}\n" for a, b in links))
    harness.write(stem + ".cover", "".join(" ".join(group[:labelled]) + "\n" for group in groups))


def scores(harness, metric="onmi_max"):
    return [row["metrics"][metric]["mean"] for row in harness.summary()["rows"]]


def test_a_pattern_gives_a_setting_for_each_match_and_groups_by_folder(harness):
    for stem, size, labelled in (("x/two", 9, 3), ("x/one", 8, 8), ("y/three", 10, 6)):
        cliques(harness, "nets/" + stem, size, labelled)
    harness.write("c.yaml", FOLDER % "" + "methods: [{}]\nfigures: {metrics: [onmi_max, peak_memory]}")
    done = harness("run", "c.yaml", "--out", "out")
    assert "partial" in done.stderr and "mean of groups" in done.stdout
    assert [row["network_label"] for row in harness.summary()["rows"]] == ["one", "two", "three"]
    one, two, three = scores(harness)
    assert one == pytest.approx(1) and two < three < 0.9
    table = {row["group"]: float(row["mean"]) for row in csv.DictReader((harness.folder / "out/groups.csv").open())
             if row["metric"] == "onmi_max"}
    assert table == pytest.approx({"x": mean([one, two]), "y": three, "mean of groups": (one + two) / 4 + three / 2})
    assert f"{table['mean of groups']:.3f}" in (harness.folder / "out/tables/onmi_max_by_method.md").read_text()
    assert (harness.folder / "out/figures/peak_memory_by_group.png").exists()

    harness.write("c.yaml", FOLDER % ", partial: true" + "methods: [{}]")
    harness.run()
    assert scores(harness) == pytest.approx([1, 1, 1])


def test_a_pattern_without_a_match_or_a_truth_stops_before_any_work(harness):
    harness.write("c.yaml", FOLDER % "" + "methods: [{}]")
    assert "nets/*/*.edges" in harness.run(status=2).stderr
    cliques(harness, "nets/x/one", 8)
    cliques(harness, "nets/x/two", 8)
    (harness.folder / "nets/x/two.cover").unlink()
    assert "two.cover" in harness.run(status=2).stderr
    assert not (harness.folder / "out").exists()


def test_zipped_axes_advance_together(harness):
    config = """networks: [{lfr: {nodes: [300, 600], max_size: [50, 100], mu: [0.1, 0.2]}, zip: [nodes, max_size]}]
methods: [{solver: em, communities: [3, 4], steps: [1, 2%s], zip: [communities, steps]}]"""
    harness.write("c.yaml", config % "")
    harness.run()
    seen = [(row["network"]["nodes"], row["network"]["max_size"], row["network"]["mu"], row["method"]["communities"],
             row["method"]["steps"]) for row in harness.summary()["rows"]]
    assert sorted(seen) == [(*size, mu, *method) for size in ((300, 50), (600, 100)) for mu in (0.1, 0.2)
                            for method in ((3, 1), (4, 2))]
    harness.write("c.yaml", config % ", 3")
    assert "zip" in harness.run(status=2).stderr


def test_files_crossed_with_truths_warn_and_name_zip(harness):
    cliques(harness, "a", 8)
    cliques(harness, "b", 9)
    config = "networks: [{file: [a.edges, b.edges], truth: [a.cover, b.cover]%s}]\nmethods: [{}]"
    harness.write("c.yaml", config % "")
    assert "zip" in harness.run().stderr and len(scores(harness)) == 4
    harness.write("c.yaml", config % ", zip: [file, truth]")
    assert "zip" not in harness.run().stderr and scores(harness) == pytest.approx([1, 1])


def test_score_and_detect_take_partial_truths(harness):
    cliques(harness, "g", 10, 4)
    harness.write("found", harness("detect", "g.edges").stdout)
    whole = harness("score", "found", "g.cover", "--json", "--layout", "communities")
    assert "--partial" in whole.stderr and json.loads(whole.stdout)["onmi_max"] < 0.5
    partial = harness("score", "found", "g.cover", "--json", "--layout", "communities", "--partial")
    assert "--partial" not in partial.stderr and json.loads(partial.stdout)["onmi_max"] == pytest.approx(1)
    truth = ("--truth", "g.cover", "--layout", "communities")
    assert "partial" in harness("detect", "g.edges", *truth).stderr
    assert "onmi_max  1.000000" in harness("detect", "g.edges", *truth, "--partial").stderr


def test_networks_without_a_truth_are_compared_by_modularity(harness):
    cliques(harness, "g", 8)
    harness.write("c.yaml", "networks: [{file: g.edges}]\nmethods: [{}, {command: [seq, -s, ' ', '16']}]")
    harness("run", "c.yaml", "--out", "out")
    assert scores(harness, "modularity") == pytest.approx([56 / 57 - 0.5, 0])
    assert harness.summary()["comparison"]["ranks"][0]["method"] == "auto"
    assert (harness.folder / "out/figures/modularity.png").exists()


def counting_detector(harness, extra=""):
    """It finds the cliques as the neighbourhoods of the nodes that have seven links."""
    harness.write("tool.sh", """echo >> "$(dirname "$0")/calls"
awk '{ print $1, $2; print $2, $1; print $1, $1; print $2, $2 }' "$1" | sort -u |
  awk '{ around[$1] = around[$1] " " $2 } END { for (node in around) print around[node] }' | awk 'NF == 8' | sort -u
""")
    harness.write("c.yaml", f"""keep: true
networks: [{{file: g.edges, truth: {{file: g.cover, layout: communities}}}}]
methods: [{{name: mine, command: [sh, tool.sh, "{{graph}}"]{extra}}}, {{solver: auto}}]""")
    return lambda: len((harness.folder / "calls").read_text())


def test_rescore_takes_a_corrected_truth_and_runs_no_detector(harness):
    cliques(harness, "g", 8, 3)
    calls = counting_detector(harness)
    harness.run()
    assert max(scores(harness)) < 0.5
    harness("rescore", "out", "--partial", "--no-figures")
    assert scores(harness) == pytest.approx([1, 1])
    harness.write("g.cover", "a0 a1 b0 b1\na2 a3 b2 b3\n")
    harness("rescore", "out", "--no-figures")
    assert scores(harness) == pytest.approx([0, 0]) and calls() == 1
    harness.run("--set", "keep=false", out="bare")
    assert "keep: true" in harness("rescore", "bare", status=2).stderr


def test_redo_runs_one_method_and_sets_its_records_aside(harness):
    cliques(harness, "g", 8)
    calls = counting_detector(harness)
    harness.run()
    before = {record["method"]["name"]: record for record in harness.records()}
    assert "1 to run" in harness.run("--redo", "mine").stderr and calls() == 2
    assert before["auto"] in harness.records() and len(harness.records()) == 2
    assert json.loads((harness.folder / "out/trials.previous.jsonl").read_text()) == before["mine"]
    assert "mine" in harness.run("--redo", "mien", status=2).stderr


def test_what_a_detector_depends_on_enters_its_key(harness):
    cliques(harness, "g", 8)
    calls = counting_detector(harness, ", depends: [package/]")
    assert "package/" in harness.run("--dry-run", status=2).stderr
    (harness.folder / "package/__pycache__").mkdir(parents=True)
    for name, text, total in (("a.py", "1", 1), ("__pycache__/a.pyc", "x", 1), ("a.py", "2", 2), ("b.py", "", 3)):
        harness.write("package/" + name, text)
        harness.run()
        assert calls() == total


@pytest.mark.parametrize("command, missing", [("no-such-program", "no-such-program"), ("'{python}', my.py", "my.py")])
def test_a_dry_run_names_a_missing_program_or_script(harness, command, missing):
    harness.config(f"[{{command: [{command}]}}]")
    assert missing in harness.run("--dry-run", status=2).stderr


@pytest.mark.parametrize("variable", ["VIRTUAL_ENV", "CONDA_PREFIX"])
def test_python_is_that_of_the_active_environment(harness, variable):
    (harness.folder / "env/bin").mkdir(parents=True)
    (harness.folder / harness.write("env/bin/python", "#!/bin/sh\necho 1 2; echo 3 4; echo 5 6 7\n")).chmod(0o755)
    harness.config("[{command: ['{python}']}]")
    harness.run(env={"PATH": os.environ["PATH"], variable: str(harness.folder / "env")})
    assert {record["communities"] for record in harness.records()} == {3}


def test_a_mistyped_subcommand_suggests_the_nearest(harness):
    assert "did you mean 'detect'" in harness("detcet", "g", status=2).stderr.replace("`", "'")
