"""What pandas, networkx, igraph and scipy write comes back exact, or is refused with advice that makes it so."""
import csv
import json
import random
import re
import subprocess

import igraph
import networkx
import numpy
import pandas
import pytest
import scipy.io
import scipy.sparse

NAMES = [lambda n: n + 1, lambda n: 99995 + n, "n{}".format, "gène_{}".format, "Red ant {}".format]


def links(graph):
    return networkx.to_pandas_edgelist(graph)


def table(graph):
    return networkx.to_pandas_adjacency(graph)


def sparse(graph, layout="csr", kind=float):
    return networkx.to_scipy_sparse_array(graph, format=layout).astype(kind)


def as_igraph(graph):
    made = igraph.Graph.from_networkx(networkx.relabel_nodes(graph, str), "name")
    made.vs["id"] = made.vs["name"]
    return made


def dump(value, path):
    with open(path, "w") as file:
        json.dump(value, file)


def two_sheets(graph, path, name):
    with pandas.ExcelWriter(path) as book:
        pandas.DataFrame({"id": list(graph), "age": 1}).to_excel(book, sheet_name="People", index=False)
        links(graph).to_excel(book, sheet_name=name, index=False)


# By the file's name: the writer, and what it cannot keep.
GRAPH_WRITERS = {
    "default.csv": (lambda g, p: links(g).to_csv(p), ""),
    "no index.csv": (lambda g, p: links(g).to_csv(p, index=False), ""),
    "bare.csv": (lambda g, p: links(g).to_csv(p, index=False, header=False), ""),
    "tabs.csv": (lambda g, p: links(g).to_csv(p, sep="\t"), ""),
    "european.csv": (lambda g, p: links(g).to_csv(p, sep=";", decimal=",", encoding="utf-8-sig"), ""),
    "quoted.csv": (lambda g, p: links(g).to_csv(p, quoting=csv.QUOTE_ALL, index_label="id"), ""),
    "unnamed.csv": (lambda g, p: pandas.DataFrame(list(g.edges)).to_csv(p), "weights"),
    "adjacency.csv": (lambda g, p: table(g).to_csv(p), ""),
    **{f"packed.csv.{suffix}": (lambda g, p: links(g).to_csv(p), "")
       for suffix in ("gz", "bz2", "xz", "zst", "zip", "tar.gz")},
    "openpyxl.xlsx": (lambda g, p: links(g).to_excel(p, engine="openpyxl"), ""),
    "xlsxwriter.xlsx": (lambda g, p: links(g).to_excel(p, engine="xlsxwriter", index=False), ""),
    "offset.xlsx": (lambda g, p: links(g).to_excel(p, index=False, startrow=2, startcol=3), ""),
    "adjacency.xlsx": (lambda g, p: table(g).to_excel(p), ""),
    "edges sheet.xlsx": (lambda g, p: two_sheets(g, p, "Edges"), ""),
    "other sheet.xlsx": (lambda g, p: two_sheets(g, p, "Calls"), ""),
    "nx.edgelist": (networkx.write_edgelist, "spaces"),
    "nx.weighted": (networkx.write_weighted_edgelist, "spaces"),
    "nx.adjlist": (networkx.write_adjlist, "weights spaces"),
    "nx.csv": (lambda g, p: networkx.write_edgelist(g, p, delimiter=",", data=False), "weights"),
    "nx.gml": (networkx.write_gml, ""),
    "nx.graphml": (networkx.write_graphml, ""),
    "nx.net": (networkx.write_pajek, ""),
    "nx.gexf": (networkx.write_gexf, ""),
    "nx.json": (lambda g, p: dump(networkx.node_link_data(g), p), ""),
    "links.json": (lambda g, p: dump(networkx.node_link_data(g, edges="links"), p), ""),
    "cytoscape.json": (lambda g, p: dump(networkx.cytoscape_data(g), p), ""),
    "igraph.lgl": (lambda g, p: as_igraph(g).write_lgl(p, isolates=True), "spaces accents"),
    "igraph.ncol": (lambda g, p: as_igraph(g).write_ncol(p), "spaces accents"),
    "igraph.net": (lambda g, p: as_igraph(g).write_pajek(p), ""),
    "igraph.graphml": (lambda g, p: as_igraph(g).write_graphml(p), ""),
    "igraph.graphmlz": (lambda g, p: as_igraph(g).write_graphmlz(p), ""),
    "numpy.txt": (lambda g, p: numpy.savetxt(p, networkx.to_numpy_array(g)), "labels"),
    "scipy.mtx": (lambda g, p: scipy.io.mmwrite(p, sparse(g)), "labels"),
    **{f"{layout}.npz": (lambda g, p, layout=layout: scipy.sparse.save_npz(p, sparse(g, layout)), "labels")
       for layout in ("csr", "csc", "coo")},
    "float32.npz": (lambda g, p: scipy.sparse.save_npz(p, sparse(g, kind="f4"), compressed=False), "labels"),
    "bool.npz": (lambda g, p: scipy.sparse.save_npz(p, sparse(g, kind=bool)), "labels weights"),
}


def memberships(cover):
    return pandas.DataFrame([(node, at) for at, members in enumerate(cover) for node in members],
                            columns=["node", "community"])


COVER_WRITERS = {
    "default.csv": lambda c, p: memberships(c).to_csv(p),
    "no index.tsv": lambda c, p: memberships(c).to_csv(p, sep="\t", index=False),
    "bare.csv": lambda c, p: memberships(c).to_csv(p, index=False, header=False),
    "series.csv": lambda c, p: memberships(c).set_index("node")["community"].to_csv(p),
    "lists.csv": lambda c, p: memberships(c).groupby("node").agg(list).to_csv(p),
    "one hot.csv": lambda c, p: pandas.crosstab(*(memberships(c)[name] for name in ("node", "community"))).to_csv(p),
    "table.xlsx": lambda c, p: memberships(c).to_excel(p, index=False),
    "table.csv.xz": lambda c, p: memberships(c).to_csv(p, index=False),
    "lists.json": dump,
    "cdlib.json": lambda c, p: dump({"communities": c, "algorithm": "any"}, p),
}
# What the advice leaves for the user to fill in.
ADVICE = {"--member NAME": ["--member", "Calls"], "--layout nodes": ["--layout", "nodes,communities"]}


def output(harness, record_property, *arguments):
    first = subprocess.run([harness.program, *arguments], capture_output=True, text=True)
    record_property("refused", first.returncode != 0)
    if first.returncode == 0:
        return first.stdout
    advice = re.search("|".join(ADVICE), first.stderr)
    assert advice, first.stderr
    return harness(*arguments, *ADVICE[advice.group()]).stdout


@pytest.mark.parametrize("name", GRAPH_WRITERS)
def test_graphs(harness, record_property, name):
    write, lost = GRAPH_WRITERS[name]
    draws = random.Random(name)
    for label in NAMES[:1] * 2 if "labels" in lost else NAMES[:len(NAMES) - ("spaces" in lost) - ("accents" in lost)]:
        graph = networkx.connected_watts_strogatz_graph(draws.randint(7, 30), 4, 0.5, seed=draws)
        graph = networkx.relabel_nodes(graph, label)
        networkx.set_edge_attributes(graph, {link: draws.randint(1, 40) / 4 for link in graph.edges}, "weight")
        write(graph, name)
        output(harness, record_property, "detect", name, "--out", "out", "--no-figures", "--solver", "bkn", "-k", "1")
        with open("out/links.csv", encoding="utf-8") as file:
            read = {frozenset((row["source"], row["target"])): float(row["weight"]) for row in csv.DictReader(file)}
        assert read == {frozenset(map(str, ends)): 1 if "weights" in lost else weight
                        for *ends, weight in graph.edges(data="weight")}


@pytest.mark.parametrize("name", COVER_WRITERS)
def test_covers(harness, record_property, name):
    draws = random.Random(name)
    for label in NAMES:
        cover = [list(map(label, draws.sample(range(40), draws.randint(5, 15)))) for _ in range(draws.randint(2, 6))]
        COVER_WRITERS[name](cover, name)
        lines = ("\t".join(map(str, members)) for members in cover)
        harness.write("truth", "# one community per line\n" + "\n".join(lines) + "\n")
        scores = json.loads(output(harness, record_property, "score", name, "truth", "--json"))
        assert (scores["f1"], scores["omega"]) == pytest.approx((1, 1))
