"""What is done differently for large graphs."""
import csv
import json

import networkx
import pytest


def detection(harness, *flags):
    harness("detect", "g.edges", "--truth", "g.cover", "--out", "out", "--no-figures", *flags)
    return json.loads((harness.folder / "out/result.json").read_text())


def test_many_communities_get_sparse_tables_and_the_output_says_so(harness):
    harness("generate", "lfr", "--nodes", 20000, "--mu", 0.2, "--out", "g")
    count = len((harness.folder / "g.cover").read_text().splitlines())
    result = detection(harness, "--solver", "em", "-k", count, "--steps", 5)
    assert result["metrics"]["onmi_max"] > 0.95
    assert any("the start is the partition that auto finds" in finding["text"] for finding in result["findings"])
    few = harness("detect", "g.edges", "--solver", "em", "-k", 5, "--steps", 1, "--iterations", 1)
    assert "sparse" not in few.stderr


def test_dense_communities_that_overlap_heavily_pass_the_first_sweeps_check(harness):
    harness("generate", "abcd", "--nodes", 5000, "--eta", 2, "--xi", 0.2, "--min-degree", 40, "--max-degree", 150,
            "--min-size", 100, "--max-size", 500, "--seed", 6, "--out", "g")
    assert detection(harness)["metrics"]["onmi_max"] > 0.95


@pytest.mark.parametrize("threads", [1, 4])
def test_files_that_are_written_in_runs_agree_with_the_graph_and_each_other(harness, threads):
    harness("generate", "lfr", "--nodes", 5000, "--overlap-fraction", 0.2, "--mu", 0.4, "--out", "g")
    detection(harness, "--threads", threads)
    out = harness.folder / "out"
    written, links = networkx.read_graphml(out / "network.graphml"), list(csv.DictReader((out / "links.csv").open()))
    given = networkx.read_edgelist(harness.folder / "g.edges")
    assert len(links) == given.size() == written.size()
    for link in links:
        assert given.has_edge(link["source"], link["target"])
        assert link["community"] == str(written.edges[link["source"], link["target"]].get("community", ""))
    rows, exact = list(csv.DictReader((out / "nodes.csv").open())), json.loads((out / "nodes.json").read_text())
    assert [row["label"] for row in rows] == [node["label"] for node in exact] == list(given)
    for row, node in zip(rows, exact):
        assert row["probabilities"] == " ".join(f"{chance:.3f}" for chance in node["probabilities"])
        assert row["communities"] == written.nodes[row["label"]].get("communities", "")
