"""What is known about the nodes, on the command line and in configs."""
import csv
import random

import pytest

NODES = 300


@pytest.fixture
def weak(harness):
    """Three groups that the links only hint at and the words show. Ten nodes have no links."""
    rng = random.Random(1)
    links = [(a, b) for a in range(10, NODES) for b in range(10, a)
             if rng.random() < (0.02 if a % 3 == b % 3 else 0.008)]
    harness.write("g.edges", "".join(f"n{a} n{b}\n" for a, b in links))
    harness.write("g.cover", "".join(" ".join(f"n{n}" for n in range(k, NODES, 3)) + "\n" for k in range(3)))
    harness.write("g.csv", "node,attribute,value\n" + "".join(
        f"n{n},@<b>{word}</b>,1\n" for n in range(NODES) for word in range(90)
        if rng.random() < (0.45 if word % 3 == n % 3 else 0.05)))
    return {frozenset(f"n{n}" for n in range(k, NODES, 3)) for k in range(3)}


def test_words_find_what_the_links_cannot_and_say_what_it_is(harness, weak, tmp_path):
    done = harness("detect", "g.edges", "--attributes", "g.csv", "--overlap", "none", "--out", tmp_path / "o")
    found = [set(line.split()) for line in done.stdout.splitlines()]
    assert sum(max(len(group & own) for own in found) for group in weak) > NODES - 6
    assert "attributes used" in done.stderr
    rows = [row for row in csv.DictReader((tmp_path / "o/communities.csv").open()) if row["returned"] == "yes"]
    assert len(rows) == 3 and all(row["attributes"].startswith("'@<b>") for row in rows)
    report = (tmp_path / "o/report.html").read_text()
    assert "@&lt;b&gt;" in report and "@<b>" not in report


def test_a_config_names_the_table_after_the_network(harness, weak, tmp_path):
    harness.write("c.yaml", 'networks: [{file: "*.edges", attributes: "{stem}.csv", truth: "{stem}.cover"}]\n'
                            "methods: [{overlap: none}]")
    harness("run", "c.yaml", "--out", tmp_path / "r", "--no-figures")
    assert float(next(csv.DictReader((tmp_path / "r/summary.csv").open()))["onmi_max_mean"]) > 0.95


def test_attributes_about_something_else_change_nothing(harness):
    harness("generate", "lfr", "--out", "g")
    rng = random.Random(1)
    harness.write("t.csv", "node,name,colour,height\n" + "".join(
        f"{n},x{n},{rng.choice(['red', 'blue', 'NA'])},{rng.random()}\n" for n in range(1, 1001)))
    done = harness("detect", "g.edges", "--attributes", "t.csv")
    assert done.stdout == harness("detect", "g.edges").stdout
    assert "holds identifiers" in done.stderr and "attributes are not used" in done.stderr


@pytest.mark.parametrize("table, flags, message", [
    ("node,kind\nx1,a\nx2,b\n", [], "only 0 of the graph's"),
    ("node,kind\nn11,a\nn11,b\n", [], "has a row on line 2 too"),
    ("node,attribute,value\nn11,a,1\nn11,a,2\n", [], "has two values"),
    ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 1\n", [], "the matrix has 2 rows"),
    (None, ["--attribute-columns", "nosuch"], "there are: kind"),
    (None, ["--truth", "g.cover"], "is the truth itself"),
    (None, ["--solver", "em", "-k", 3], "cannot use attributes")])
def test_bad_attributes_are_refused(harness, weak, table, flags, message):
    harness.write("t.txt", table or "node,kind\n" + "".join(f"n{n},k{n % 3}\n" for n in range(NODES)))
    assert message in harness("detect", "g.edges", "--attributes", "t.txt", *flags, status=2).stderr


def test_the_nodes_may_stand_in_any_column_and_under_a_title(harness):
    harness.write("g.edges", "".join(f"n{a} n{b}\n" for a in range(20) for b in range(a) if a % 2 == b % 2))
    rows = [("node", "team"), *((f"n{node}", "ab"[node % 2]) for node in range(20))]
    said = []
    for title, step in (("", 1), ("Our staff\n\n", -1)):
        harness.write("a.csv", title + "".join(",".join(row[::step]) + "\n" for row in rows))
        said.append(harness("detect", "g.edges", "--attributes", "a.csv").stderr.splitlines()[1])
    assert said[0] + "; the nodes are in the column 'node'" == said[1] and "20 values of 2 features" in said[0]


def test_words_too_weak_for_k_means_are_found_with_or_without_a_count(harness):
    def score(*flags):
        said = harness("detect", "g.edges", "--attributes", "g.attributes.csv", "--truth", "g.cover", *flags).stderr
        return float(said.split("onmi_max")[1].split()[0])
    harness("generate", "attributed", "--mu", "0.7", "--attribute-mu", "0.75", "--out", "g")
    assert score() > 0.4
    harness("generate", "attributed", "--mu", "0.9", "--attribute-mu", "0.75", "--out", "g")
    assert score("-k", "10") > 0.25


def test_a_low_resolution_merges_communities_that_the_links_alone_would_not_show(harness):
    harness("generate", "attributed", "--mu", "0.9", "--attribute-mu", "0.4", "--out", "g")
    counts = [len(harness("detect", "g.edges", "--attributes", "g.attributes.csv", "--resolution", resolution)
                  .stdout.splitlines()) for resolution in (0.02, 1)]
    assert counts[0] < 5 and counts[1] == 10
