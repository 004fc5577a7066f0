"""Files that are easy to misread are read rightly, or the user is told."""
import csv
import json
import re
import subprocess
from pathlib import Path

import pytest

FILES = Path(__file__).resolve().parents[1] / "data/exported_files"
EXPECTED = json.loads((FILES / "expected.json").read_text())


def detected(harness, *arguments):
    done = subprocess.run([harness.program, "detect", *arguments, "--out", "out", "--no-figures"], cwd=harness.folder,
                          capture_output=True, text=True)
    if done.returncode != 0:
        return None, done.stderr
    with open(harness.folder / "out/links.csv", newline="") as file:
        weight = sum(float(row["weight"]) for row in csv.DictReader(file))
    return json.loads((harness.folder / "out/result.json").read_text()) | {"weight_sum": weight}, done.stderr


@pytest.mark.parametrize("name", sorted(EXPECTED))
def test_each_file_is_read_rightly_or_the_advice_leads_there(harness, name):
    expected = EXPECTED[name]
    if "same_as" in expected:
        flags = ["--attribute", expected["attribute"]] if "attribute" in expected else []
        scores = json.loads(harness("score", FILES / name, FILES / expected["same_as"], "--json", *flags).stdout)
        assert scores["onmi_max"] == pytest.approx(1)
        return
    if "detects" in expected:
        assert detected(harness, FILES / name, "--truth", FILES / expected["detects"])[0]["metrics"]["onmi_max"] > 0.95
        return
    sizes = pytest.approx({key: expected[key] for key in ("nodes", "links", "weight_sum") if key in expected})
    result, said = detected(harness, FILES / name)
    if result is None or {key: result[key] for key in sizes.expected} != sizes:
        assert expected.get("may_refuse" if result is None else "may_warn"), said
        if name == "xlsx_error_cell.xlsx":
            assert "warning: '#N/A'" in said
            return
        advice = re.search(r"--(?:columns \S+,\w+|format \w+|weight \w+|two-mode|header \w+)", said)
        result, _ = detected(harness, FILES / name, *advice[0].split())
    assert {key: result[key] for key in sizes.expected} == sizes


def test_a_table_of_nodes_as_the_truth_needs_its_column(harness):
    for graph, truth, column in (("edges.csv", "truth3.csv", "team"), ("dense_small.txt", "metadata.txt", "2")):
        arguments = FILES / graph, "--truth", FILES / truth
        assert "--truth-column" in harness("detect", *arguments, status=2).stderr
        assert detected(harness, *arguments, "--truth-column", column)[0]["metrics"]["onmi_max"] == pytest.approx(1)


def test_repeated_rows_can_count(harness):
    counted = harness("detect", FILES / "repeats.csv", "--count-repeats").stdout
    assert counted == harness("detect", FILES / "counts.csv").stdout and len(counted.splitlines()) == 3


def test_a_missing_weight_is_named_by_its_link(harness):
    assert re.search("Anna.*Ben", harness("detect", FILES / "null_weight.json", status=2).stderr)


@pytest.mark.parametrize("text, sides", [(",a,b,c,d\nx,1,0,0,1\ny,0,1,1,0\nz,1,1,0,0\n", "3 and 4"),
                                         ("dl nr=2 nc=3\ndata:\n0 1 0\n1 0 1\n", "2 and 3"),
                                         ("*Vertices 5 2\n*Edges\n1 3\n1 4\n2 4\n2 5\n", "2 and 3")])
def test_files_that_declare_two_modes_are_read_so(harness, text, sides):
    assert f"two modes, of {sides} nodes" in harness("inspect", harness.write("g", text)).stdout
