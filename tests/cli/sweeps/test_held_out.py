"""Ranking detectors by the links that they did not see, and tables for a paper."""
import csv
import itertools
import subprocess
import sys

import networkx
import pytest

# Keeps the graph that it was given, and reports two overlapping communities and an unassigned node.
SPY = """import shutil, sys
shutil.copy(sys.argv[1], sys.argv[2])
print(*range(1, 20), sep="\\t")
print(*range(16, 34), sep="\\t")
"""


def plain_auc(graph, seen, cover):
    sets = {node: [at for at, own in enumerate(cover) if node in own] for node in graph}
    degree = {node: seen.degree(node) if node in seen else 0 for node in graph}

    def shares(a, b):
        return [(frozenset((k, m)), 1 / len(sets[a]) / len(sets[b])) for k in sets[a] for m in sets[b]]
    keys = [frozenset(pair) for pair in itertools.combinations_with_replacement(range(len(cover)), 2)]
    links, expected = dict.fromkeys(keys, 0), dict.fromkeys(keys, 0)
    for a, b in itertools.product(graph, repeat=2):
        for key, share in shares(a, b):
            links[key] += share * seen.has_edge(a, b) / 2
            expected[key] += share * degree[a] * degree[b] / (4 * seen.size())
    pooled = {size: sum(links[key] for key in keys if len(key) == size)
              / sum(expected[key] for key in keys if len(key) == size) for size in (1, 2)}

    def score(a, b):
        ratio = sum(share * (links[key] + 1) / (expected[key] + 1 / pooled[len(key)]) for key, share in shares(a, b))
        return round((degree[a] + 1) * (degree[b] + 1) * (ratio or 1), 9)
    hidden = [score(*link) for link in graph.edges if not seen.has_edge(*link)]
    others = [score(*pair) for pair in networkx.non_edges(graph)]
    return sum((one > other) + (one == other) / 2 for one in hidden for other in others) / len(hidden) / len(others)


def test_no_method_sees_a_hidden_link_and_the_auc_is_the_plain_one(harness):
    graph = networkx.relabel_nodes(networkx.karate_club_graph(), str)
    networkx.write_edgelist(graph, harness.folder / "g.edges", data=False)
    harness.write("spy.py", SPY)
    spied = str(harness.folder.parent / "seen")
    harness.write("c.yaml", "keep: true\nnetworks: [{file: g.edges, holdout: 0.25}]\nmethods:\n  - {solver: em, "
                  "communities: 2, steps: 1, iterations: 1}\n"
                  f"  - {{name: spy, command: ['{sys.executable}', spy.py, '{{graph}}', '{spied}']}}\n")
    harness.run()
    kept = harness.folder / "out/kept"
    seen = networkx.read_edgelist(next(kept.glob("graph-*.edges")))
    assert seen.size() == 58 and all(graph.has_edge(*link) for link in seen.edges)
    assert networkx.is_isomorphic(networkx.read_edgelist(spied), seen)
    records = {record["method"]["name"]: record for record in harness.records()}
    assert records["em"]["link_updates"] == 58
    cover = [line.split("\t") for line in (kept / f"{records['spy']['key']}.cover").read_text().splitlines()]
    assert records["spy"]["metrics"]["link_auc"] == pytest.approx(plain_auc(graph, seen, cover), abs=1e-9)


def test_it_ranks_tunes_shards_and_rescores(harness):
    harness.write("c.yaml", "networks: [{planted: {nodes: 120, communities: 4}, holdout: 0.2, instances: 2}]\n"
                  "keep: true\nmethods: [{solver: auto}, {solver: cvb, steps: 5, tune: {communities: [1, 4]}}]\n")
    harness.run()
    assert harness.summary()["comparison"]["metric"] == "link_auc"
    assert [row["method"].get("communities") for row in harness.summary()["rows"]] == [None, 4]

    def scores(out):
        return [row["metrics"]["link_auc"] for row in harness.summary(out)["rows"]]
    before = scores("out")
    for shard in ("1/2", "2/2"):
        harness.run("--shard", shard, out="shards")
    harness("collect", "shards", "--no-figures")
    harness("rescore", "out", "--no-figures")
    assert before == scores("shards") == scores("out") and before[0]["mean"] > 0.7


def test_the_report_opens_with_the_figure_and_its_tables_compile(harness):
    harness.config("[{solver: auto, name: 'a_b & 50%'}, {solver: bkn, communities: 2, iterations: 3}]",
                   "figures: {metrics: [onmi_max, seconds], size: 3.3, format: png}\n")
    harness("run", "c.yaml", "--out", "out")
    page = (harness.folder / "out/report.html").read_text()
    assert page.index("<img") < page.index("<table")
    tables = harness.folder / "out/tables"
    latex = (tables / "onmi_max_by_method.tex").read_text()
    assert "mixing $\\mu$ & " in latex and "\n0.3 & " in latex and "standard deviation" in latex
    with open(tables / "ranks.csv") as file:
        assert all(float(row[3].strip("[]").split(",")[0]) >= 1 for row in list(csv.reader(file))[1:])
    inputs = "".join(f"\\input{{{path.name}}}\n\n" for path in tables.glob("*.tex"))
    (tables / "all.ltx").write_text(f"\\documentclass{{article}}\\begin{{document}}\n{inputs}\\end{{document}}\n")
    harness.need("pdflatex")
    subprocess.run(["pdflatex", "-halt-on-error", "-interaction=batchmode", "all.ltx"], cwd=tables, check=True)
