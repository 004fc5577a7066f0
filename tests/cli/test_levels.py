import collections
import csv
import json

import networkx
import numpy
import pytest
from scipy.spatial import KDTree


def read_cover(path):
    return [set(line.split("\t")) for line in path.read_text().splitlines()]


@pytest.fixture
def nested(harness):
    harness("generate", "nested", "--nodes", 800, "--groups", 4, "--children", 4, "--out", "g")
    return harness.folder / "out"


def test_detect_writes_every_level_and_describes_each_community(harness, nested):
    done = harness("detect", "g.edges", "--out", "out")
    result = json.loads((nested / "result.json").read_text())
    assert f"this is level {result['level']} of {len(result['levels'])}" in done.stderr
    assert (nested / f"levels/{result['level']}.cover").read_text() == done.stdout
    assert f"{result['level']} (returned)" in (nested / "report.html").read_text()
    levels = [read_cover(nested / f"levels/{level['level']}.cover") for level in result["levels"]]
    assert {len(read_cover(harness.folder / name)) for name in ("g.cover", "g.groups.cover")} <= set(map(len, levels))

    graph = networkx.read_edgelist(harness.folder / "g.edges")
    rows = list(csv.DictReader((nested / "communities.csv").open()))
    assert len(rows) == sum(map(len, levels))
    for row in rows:
        level = int(row["level"])
        members = levels[level - 1][int(row["community"]) - 1]
        assert int(row["size"]) == len(members) and (row["returned"] == "yes") == (level == result["level"])
        assert float(row["conductance"]) == pytest.approx(networkx.conductance(graph, members), abs=1e-4)
        inside = dict(graph.subgraph(members).degree)
        assert [inside[node] for node in row["central_members"].split(" | ")] == sorted(inside.values())[:-6:-1]
        assert not row["parent"] if level == 1 else members & levels[level - 2][int(row["parent"]) - 1]
    assert harness("detect", "g.edges", "--level", 1).stdout == (nested / "levels/1.cover").read_text()


def test_a_second_run_leaves_no_stale_level_and_none_of_the_users_files_is_replaced(harness, nested):
    harness("detect", "g.edges", "--out", "out", "--no-figures")
    harness("detect", "g.edges", "--out", "out", "--no-figures", "--levels", "no")
    assert [path.name for path in (nested / "levels").iterdir()] == ["1.cover"]
    harness.write("out/result.json", json.dumps({"program": "another"}))
    assert "left alone" in harness("detect", "g.edges", "--out", "out", status=2).stderr
    assert "there is no level 3" in harness("detect", harness.write("pair", "a b\n"), "--level", 3).stderr
    assert "--level" in harness("detect", "g.edges", "--level", 6, status=2).stderr


def test_a_sweep_scores_the_default_level_and_labels_the_best(harness):
    harness.write("c.yaml", "networks: [{nested: {nodes: 800, groups: 4, children: 4}}]\nmethods: [{level: 1}]")
    harness.run()
    scores = harness.records()[0]["metrics"]
    assert scores["onmi_max"] < 0.5 and scores["best_level_by_truth"] > 0.9


@pytest.mark.parametrize("flags", [[], ["--overlap", "many"], ["--level", 1]])
def test_the_other_levels_details_change_nothing_that_is_printed(harness, flags):
    graph = harness.root / "configs/datasets/polblogs.gml"
    plain, in_full = (harness("detect", graph, *flags, *more) for more in ([], ["--out", "out", "--no-figures"]))
    assert plain.stdout == in_full.stdout
    assert next(line for line in plain.stderr.splitlines() if "this is level" in line) in in_full.stderr


def test_a_cloud_beside_others_is_one_community_and_a_clear_division_stays(harness):
    points = numpy.random.default_rng(1).normal(size=(300, 20)) + 100 * (numpy.arange(300) // 100)[:, None]
    graph = networkx.Graph((node, other) for node, near in enumerate(KDTree(points).query(points, 11)[1])
                           for other in near[1:])
    graph.add_edges_from((300 + one, 300 + other) for one, other in networkx.karate_club_graph().edges)
    networkx.write_edgelist(graph, harness.folder / "g.edges", data=False)
    found = [set(map(int, line.split())) for line in harness("detect", "g.edges").stdout.splitlines()]
    assert sorted(found[:3], key=min) == [set(range(first, first + 100)) for first in (0, 100, 200)] and len(found) > 4
    assert len(harness("detect", "g.edges", "--level", "finest").stdout.splitlines()) > 2 * len(found)


def test_a_finer_level_inherits_its_overlaps_and_has_chances_of_its_own(harness):
    graph = harness.root / "configs/datasets/polblogs.gml"

    def memberships(*flags):
        lines = harness("detect", graph, *flags, "--out", "out", "--no-figures").stdout.splitlines()
        rows = csv.DictReader((harness.folder / "out/nodes.csv").open())
        chances = {row["label"]: float(row["probabilities"]) for row in rows if row["status"] == "single"}
        return collections.Counter(node for line in lines for node in line.split("\t")), chances

    (default, of_parent), (finest, of_child) = memberships(), memberships("--level", "finest")
    assert max(finest.values()) > 1 and not finest - default
    assert any(chance < of_parent.get(node, 0) - 0.2 for node, chance in of_child.items())
