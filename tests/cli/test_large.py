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
    assert "sparse" not in few.stderr and "the start is" not in few.stderr
    started = harness("detect", "g.edges", "--solver", "vb", "-k", 5, "--steps", 1, "--auto-start", "yes")
    assert "sparse" not in started.stderr and "the start is the partition that auto finds" in started.stderr


def test_trials_that_start_from_auto_are_computed_again_when_it_changes(harness):
    harness.write("c.yaml", """networks: [{lfr: {nodes: 200, max_degree: 30, max_size: 50}}]
methods: [{solver: em, communities: 6, steps: 2, tables: [dense, sparse]}, {solver: auto},
          {solver: vb, communities: 6, steps: 2, auto_start: true}]""")
    harness.run(out="out")
    keys = {record["method"].get("tables"): record["key"] for record in harness.records(harness.folder / "out")}
    earlier = {"dense": "7c5938f954dc55f9a94ff3da", "sparse": "f0f9c97f67937fe77d8d19eb"}  # with another auto
    assert keys["dense"] == earlier["dense"] and keys["sparse"] != earlier["sparse"]
    *_, auto, started = json.loads((harness.folder / "out/manifest.json").read_text())["config"]["methods"]
    assert started["version"].endswith("+" + auto["version"])


def test_dense_communities_that_overlap_heavily_pass_the_first_sweeps_check(harness):
    harness("generate", "abcd", "--nodes", 5000, "--eta", 2, "--xi", 0.2, "--min-degree", 40, "--max-degree", 150,
            "--min-size", 100, "--max-size", 500, "--seed", 6, "--out", "g")
    assert detection(harness)["metrics"]["onmi_max"] > 0.95


@pytest.mark.parametrize("kind, flags", [("directed", []), ("directed", ["--directed"]), ("two_mode", [])])
def test_a_few_large_communities_are_found_where_no_fragments_grow(harness, kind, flags):
    harness("generate", kind, "--nodes", 30000, "--communities", 5, "--mu", 0.35, "--out", "g")
    found = detection(harness, "--node-stage", "no", "--levels", "no", *flags)["metrics"]
    assert found["nmi"] > 0.75 and found["k_fin"] < 8


def test_large_communities_take_in_all_fragments(harness):
    harness("generate", "planted", "--nodes", 100000, "--communities", 10, "--avg-degree", 10, "--mu", 0.3,
            "--overlap-fraction", 0, "--size-spread", 1, "--density-spread", 1, "--out", "g")
    assert len(harness("detect", "g.edges", "--node-stage", "no", "--levels", "no").stdout.splitlines()) < 14


def test_large_sparse_communities_are_parted_and_keep_their_overlaps(harness):
    harness("generate", "planted", "--nodes", 20000, "--communities", 8, "--mu", 0.35, "--seed", 130, "--out", "g")
    for seed in 1, 2, 3:
        assert detection(harness, "--seed", seed)["metrics"]["onmi_max"] > 0.8


@pytest.mark.parametrize("flags", [[], ["--overlap", "none"]])
def test_levels_that_are_left_out_change_nothing_in_the_cover(harness, flags):
    harness("generate", "nested", "--nodes", 12000, "--groups", 12, "--out", "g")
    plain = harness("detect", "g.edges", "--threads", 1, *flags)
    whole = harness("detect", "g.edges", "--out", "out", "--no-figures", *flags)
    assert plain.stdout == whole.stdout and "this is level" in whole.stderr
    assert "--out writes the others" in plain.stderr


def test_a_long_folder_gives_the_communities_of_its_cover(harness):
    harness("generate", "lfr", "--nodes", 50000, "--overlap-fraction", 0.1, "--out", "g")
    harness("detect", "g.edges", "--out", "out", "--no-figures", "--levels", "no")
    found = json.loads(harness("compare", "out", "out/cover.tsv", "--json").stdout)
    assert not any(found[key] for key in ("events", "moved", "only_first", "only_second"))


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


def test_a_part_whose_communities_are_fused_does_not_cost_the_overlaps(harness):
    harness("generate", "abcd", "--nodes", 20000, "--eta", 1.75, "--xi", 0.3, "--seed", 4, "--out", "g")
    assert detection(harness)["metrics"]["onmi_max"] > 0.9
