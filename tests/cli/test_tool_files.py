"""Files in the shapes that other tools write are read exactly, or refused with advice that works."""
import bz2
import csv
import json
import lzma
import zipfile
from pathlib import Path

import networkx
import pytest

FILES = Path(__file__).resolve().parents[1] / "data/tool_files"
EXPECTED = json.loads((FILES / "expected.json").read_text())
ADVICE = {"knn_index.csv": ["--format", "adjlist"]}


def links_read(harness, path, *flags):
    harness("detect", path, *flags, "--out", "out", "--no-figures", "--solver", "bkn", "-k", 1, "--iterations", 1)
    rows = csv.DictReader((harness.folder / "out/links.csv").open())
    return {frozenset((row["source"], row["target"])): float(row["weight"]) for row in rows}


@pytest.mark.parametrize("name", sorted(set(EXPECTED) - {"spaces.edgelist"}))
def test_each_file_gives_its_expected_result(harness, name):
    expected, flags = EXPECTED[name], ADVICE.get(name, [])
    if "same_as" in expected:
        scores = json.loads(harness("score", FILES / name, FILES / expected["same_as"], "--json").stdout)
        assert scores["onmi_max"] == pytest.approx(1)
        return
    if flags:
        assert " ".join(flags) in harness("inspect", FILES / name, status=2).stderr
    assert f"{expected['nodes']} nodes, {expected['links']} links" in harness("inspect", FILES / name, *flags).stdout
    if "weight_sum" in expected:
        assert sum(links_read(harness, FILES / name).values()) == pytest.approx(expected["weight_sum"])


def test_labels_with_spaces_are_refused_with_advice_that_works(harness):
    assert "delimiter='\\t'" in harness("inspect", FILES / "spaces.edgelist", status=2).stderr
    networkx.write_edgelist(networkx.Graph([("Red ant", "Red bee", {"weight": 2, "kind": "x"})]),
                            harness.folder / "g", delimiter="\t")
    assert links_read(harness, "g") == {frozenset(("Red ant", "Red bee")): 2}


def test_a_list_attribute_is_an_overlapping_truth(harness):
    harness.write("truth", "1 2 3 4 5 6\n5 6 7 8 9 10\n")
    scores = harness("score", FILES / "list_attribute.gml", "truth", "--attribute", "groups", "--json").stdout
    assert json.loads(scores)["onmi_max"] == pytest.approx(1)


def test_gexf_gives_its_node_attributes_and_a_chosen_weight(harness):
    graph = networkx.karate_club_graph()
    networkx.set_edge_attributes(graph, 7, "calls")
    networkx.write_gexf(graph, harness.folder / "g")
    assert set(links_read(harness, "g", "--weight", "calls").values()) == {7}
    assert "2 communities; 0 of its nodes" in harness("detect", "g", "--truth-attribute", "club").stderr


def test_a_table_of_nodes_is_no_network(harness):
    assert "table of nodes" in harness("inspect", FILES / "gephi_nodes.csv", status=2).stderr


# Each is the path a - b - c with the weights 2 and 3, or 1 and 1 in a list of neighbours.
DL = {
    "matrix": "DL N = 3\nlabels:\na,b,c\ndata:\n0 2 0\n2 0 3\n0 3 0\n",
    "embedded": "dl n=3 format=fullmatrix\nlabels embedded\ndata:\na b c\na 0 2 0\nB 2 0 3\nc 0 3 0\n",
    "exported": 'DL\nN=3\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n"a"\n"b"\n"c"\nCOLUMN LABELS:\n"a"\n"b"\n'
                '"c"\nLEVEL LABELS:\n"talks"\nDATA:\n0 2 0 2 0 3 0 3 0\n',
    "lower": "dl n=3 format=lowerhalf diagonal=absent\nlabels: a b c\ndata:\n2\n0 3\n",
    "upper": "dl n=3 format=upperhalf\nlabels: a b c\ndata:\n0 2 0\n0 3\n0\n",
    "numbered": "dl\nformat=edgelist1\nn=3\nlabels:\na, b, c\ndata:\n1 2 2\n3 2 3\n",
    "named": "dl n=3 format=edgelist1\nlabels embedded:\ndata:\na b 2\nb c 3\n",
    "neighbours": "dl n=3 format=nodelist1\nlabels embedded\ndata:\nb a c\n",
}


@pytest.mark.parametrize("kind", DL)
def test_ucinet_files(harness, kind):
    weights = (1, 1) if kind == "neighbours" else (2, 3)
    assert links_read(harness, harness.write("g", DL[kind])) == dict(zip(map(frozenset, ("ab", "bc")), weights))


@pytest.mark.parametrize("text, cause", [
    ("dl n=3\ndata:\n0 1 0\n1 0 1\n", "truncated"),
    ("dl n=2 nm=2\ndata:\n0 1 1 0 0 0\n", "truncated"),
    ('{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]}', "no node's id"),
    ('{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 2, "weight": NaN}]}', "--weight none"),
    ('{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 2}', "truncated"),
])
def test_broken_files_are_refused_with_the_cause(harness, text, cause):
    assert cause in harness("inspect", harness.write("g", text), status=2).stderr


def test_d3_links_its_named_nodes_by_position(harness):
    harness.write("g", json.dumps({"nodes": [{"name": "x"}, {"name": "0"}, {"name": "z"}],
                                   "links": [{"source": 0, "target": 2, "value": 4}]}))
    assert links_read(harness, "g") == {frozenset("xz"): 4}


def test_an_archive_of_several_files_asks_which(harness):
    with zipfile.ZipFile(harness.folder / "g.zip", "w") as archive:
        for name, text in {"d/README.txt": "x y", "d/links.txt": "a b\nb c\n", "d/truth.txt": "a b c\n"}.items():
            archive.writestr(name, text)
    assert "--member" in (refusal := harness("inspect", "g.zip", status=2).stderr) and "README" not in refusal
    assert len(links_read(harness, "g.zip", "--member", "links.txt")) == 2
    assert "0 of its nodes" in harness("detect", "g.zip", "--member", "d/links.txt", "--truth", "g.zip",
                                       "--truth-member", "truth.txt", "--layout", "communities").stderr
    assert "leave it out" in harness("inspect", harness.write("g", "a b\n"), "--member", "g", status=2).stderr


@pytest.mark.parametrize("compress", [bz2.compress, lzma.compress])
def test_packed_data_that_is_cut_short_is_refused(harness, compress):
    packed = compress("".join(f"{n} {n * n}\n" for n in range(30000)).encode())
    for length in (12, len(packed) // 2, len(packed) - 6):
        (harness.folder / "g").write_bytes(packed[:length])
        assert "truncated" in harness("inspect", "g", status=2).stderr


def test_written_files_keep_labels_and_attributes(harness):
    graph = networkx.relabel_nodes(networkx.karate_club_graph(), {0: "@alice", 1: "007"})
    graph = networkx.compose(networkx.Graph([("apart", "aside")]), graph)
    for at, own in enumerate(graph.nodes.values()):
        own.update(age=at, code=f"0{at}", community="<mine>")
    networkx.write_graphml(graph, harness.folder / "g")
    assert "nodes.json" in harness("detect", "g", "--out", "out", "--no-figures", "--largest-component").stderr
    written = networkx.read_graphml(harness.folder / "out/network.graphml")
    assert {"club": "Mr. Hi", "age": 2, "code": "02", "input_community": "<mine>"}.items() <= \
        written.nodes["@alice"].items()
    exact = json.loads((harness.folder / "out/nodes.json").read_text())
    assert [(row["label"], row["communities"][0]) for row in exact] == list(written.nodes(data="community"))
