"""Dense, weighted and signed networks on the command line."""
import csv
import json
from pathlib import Path

import pytest

DENSE = Path(__file__).resolve().parents[1] / "data/dense"
PAIRS = [(a, b) for a in range(40) for b in range(a) if (a + b // 2) % 3 == 0]
FACTIONS = "".join(f"{a},{b},{1 if a // 20 == b // 20 else -1}\n" for a, b in PAIRS)


def weights_read(harness, text, *flags):
    harness("detect", harness.write("g", text), *flags, "--out", "out", "--no-figures")
    return [float(row["weight"]) for row in csv.DictReader((harness.folder / "out/links.csv").open())]


@pytest.mark.parametrize("graph, truth", [
    ("dense_a.txt", "dense.truth"), ("dense_small.txt", "dense_small.truth"),
    ("dense_false_overlap.csv.gz", "dense_false_overlap.cover"),
    ("dense_no_structure.csv", "dense_no_structure.cover")])
def test_plain_dense_blocks_are_found_without_doubt(harness, graph, truth):
    done = harness("detect", DENSE / graph)
    assert json.loads(harness("score", harness.write("f", done.stdout), DENSE / truth, "--json").stdout)["f1"] == 1
    assert "doubtful" not in done.stderr


def test_a_count_beyond_the_data_is_doubted_also_in_the_report(harness):
    done = harness("detect", DENSE / "knn.txt", "-k", 30, "--out", "out")
    assert len(done.stdout.splitlines()) == 30
    for text in (done.stderr, (harness.folder / "out/report.html").read_text()):
        assert "the data supports 5 of the 30 communities" in text and "assumed: " in text


def test_negative_weights_repel_and_other_solvers_give_advice_that_works(harness):
    done = harness("detect", harness.write("g", "source,target,sign\n" + FACTIONS), "--out", "out")
    assert {frozenset(map(int, line.split())) for line in done.stdout.splitlines()} == {
        frozenset(range(20)), frozenset(range(20, 40))}
    assert "belong apart" in done.stderr
    assert "positive links alone" in harness("score", "out/cover.tsv", "--graph", "g").stderr
    em = ("detect", "g", "--solver", "em", "-k", 2)
    refusal = harness(*em, status=2).stderr
    for flag, value in (("--top-k", 5), ("--min-weight", 0)):
        assert flag in refusal and len(harness(*em, flag, value).stdout.splitlines()) == 2


def test_a_graph_of_negative_links_alone_has_no_communities(harness):
    done = harness("detect", harness.write("g", "a b -1\nb c -2\n"))
    assert done.stdout == "" and "no positive links" in done.stderr


@pytest.mark.parametrize("text, weights", [
    ("a b 2\nb c -3\n", [2, -3]),
    ("source,target,weight,sign\na,b,2,+\nb,c,3,−\nc,d,-4,-1\n", [2, -3, -4]),
    ("source,target,sign\na,b,positive\nb,c,negative\n", [1, -1]),
    ("a b 1\nb a -1\nb c 2\n", [2]),
    (",a,b,c\na,1,-0.5,0\nb,-0.5,1,2\nc,0,2,1\n", [-0.5, 2]),
    (",a,b,c\na,1,-0.5,0\nb,-0.5,1,2\nc,0,3,1\n", [-1, 5]),
    ("%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 -2\n2 3 1\n", [-2, 1]),
    ("graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 sign -1 ]\n"
     "edge [ source 2 target 3 sign 1 ] ]", [-1, 1])])
def test_signs_are_read(harness, text, weights):
    assert weights_read(harness, text) == weights


def test_weak_links_are_dropped_by_flags_and_by_config_keys(harness):
    text = "a b 5\nb c 1\nc d 4\na d -1\na c 2\n"
    assert weights_read(harness, text, "--top-k", 1) == [5, 4]
    assert weights_read(harness, text, "--min-weight", 2) == [5, 2, 4]
    assert "--top-k" in harness("detect", "g", "--top-k", 0, status=2).stderr
    harness.write("c.yaml", "networks: [{file: g, top_k: [1, 2]}, {file: g, min_weight: 2}]\nmethods: [{}]")
    harness.run(out="swept")
    assert sorted(record["realised"]["links"] for record in harness.records("swept")) == [2, 3, 4]
