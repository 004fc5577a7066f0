import bz2
import csv
import gzip
import io
import json
import lzma
import os
import resource
import subprocess
import time
import zipfile

import igraph
import networkx
import pytest
import scipy.io


def links_read(harness, *arguments, **options):
    harness("detect", *arguments, "--out", "out", "--no-figures", **options)
    with open(harness.folder / "out/links.csv", newline="") as file:
        return {(frozenset((row["source"], row["target"])), float(row["weight"])) for row in csv.DictReader(file)}


def test_files_from_networkx_and_igraph_read_back(harness, monkeypatch):
    monkeypatch.chdir(harness.folder)
    graph = networkx.les_miserables_graph()
    other = igraph.Graph.TupleList(graph.edges(data="weight"), weights=True)
    expected = {(frozenset(link[:2]), link[2]) for link in graph.edges(data="weight")}
    for write in (networkx.write_edgelist, networkx.write_weighted_edgelist, networkx.write_gml,
                  networkx.write_graphml, networkx.write_pajek):
        write(graph, "g.gz")
        assert links_read(harness, "g.gz") == expected, write
    other.vs["id"] = other.vs["name"]
    for write in (other.write_ncol, other.write_graphml, other.write_graphmlz, other.write_pajek):
        write("g")
        assert links_read(harness, "g") == expected, write
    del other.vs["id"]
    other.write_gml("g")
    assert links_read(harness, "-", input=(harness.folder / "g").read_text()) == expected
    scipy.io.mmwrite("g.mtx", networkx.to_scipy_sparse_array(graph))
    assert sorted(weight for _, weight in links_read(harness, "g.mtx")) == sorted(weight for _, weight in expected)


def test_the_output_keeps_labels_and_reads_back(harness):
    harness.write("g.csv", 'from,to\n=1+1,"Li, Wei"\n"Li, Wei",<b>x</b>\n<b>x</b>,=1+1\nalone,\n')
    done = harness("detect", "g.csv", "--out", "out", "--no-figures")
    assert done.stdout == "<b>x</b>\t=1+1\tLi, Wei\n"
    assert "unassigned: alone" in done.stderr and "no structure was found" in done.stderr
    table = (harness.folder / "out/nodes.csv").read_text()
    assert "\"'=1+1\",1,1,1.000,single" in table and "alone,,,,unassigned" in table
    opened = networkx.read_graphml(harness.folder / "out/network.graphml")
    assert set(opened) == {"=1+1", "Li, Wei", "<b>x</b>", "alone"}
    scores = harness("score", "out/cover.tsv", "out/network.graphml", "--attribute", "community", "--json").stdout
    assert json.loads(scores)["onmi_max"] == 1
    harness.write("other.txt", "p q r\n")
    assert "no label in common" in harness("score", "out/cover.tsv", "other.txt", status=2).stderr
    assert "no label in common" in harness("detect", "g.csv", "--truth", "other.txt", status=2).stderr


def test_generate_detect_and_score_fit_together(harness):
    harness("generate", "lfr", "--nodes", 400, "--mu", 0.2, "--overlap-fraction", 0.2, "--seed", 3, "--out", "g")
    harness("detect", "g.edges", "--out", "out", "--no-figures")
    for found in ("out/cover.tsv", "out/nodes.csv"):
        assert json.loads(harness("score", found, "g.cover", "--json").stdout)["onmi_max"] > 0.9
    assert len(harness("detect", "g.edges", "--solver", "cgs", "-k", "4", "--steps", "5").stdout.splitlines()) == 4
    assert "pass -k" in harness("detect", "g.edges", "--solver", "em", status=2).stderr
    assert "it is a folder" in harness("detect", "out", status=2).stderr
    assert "whole number" in harness("detect", "g.edges", "-k", "-1", status=2).stderr


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def workbook(rows, text="a"):
    return zipped({
        "xl/workbook.xml": '<workbook><sheets><sheet name="s" r:id="1"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": '<r><Relationship Id="1" Type="/worksheet" Target="s.xml"/>'
                                      '<Relationship Id="2" Type="/sharedStrings" Target="t.xml"/></r>',
        "xl/s.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
        "xl/t.xml": f"<sst><si><t>{text}</t></si></sst>"})


ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))
PAST_A_LIMIT = {
    "line": ("detect", lambda: b"a" * (70 << 20)),
    "gzip": ("detect", lambda: gzip.compress(b"1 2\n" * (1 << 20)) * 500),
    "bzip2": ("detect", lambda: bz2.compress(b"1 2\n" * (1 << 18)) * 2000),
    "xz": ("detect", lambda: lzma.compress(b"1 2\n" * (1 << 20), preset=0) * 500),
    "zip": ("detect", lambda: zipped({"g": b"\n" * (100 << 20)})),
    "layers": ("detect", lambda: zipped({"g": zipped({"g": zipped({"g": zipped({"g": zipped({"g": "1 2"})})})})})),
    "cells": ("detect", lambda: workbook("<row><c/></row>" * 4_000_000)),
    "wide sheet": ("detect", lambda: workbook('<row><c r="XFD1"><v>1</v></c></row>')),
    "repeated text": ("detect", lambda: workbook('<row><c t="s"><v>0</v></c></row>' * 10000, "a" * (1 << 20))),
    "json": ("detect", lambda: b'{"source": 1, "nodes": ' + b"[" * 100000),
    "dl": ("detect", lambda: b"dl n=2000000000 format=edgelist1\ndata:\n1 2\n"),
    "gml": ("detect", lambda: b"graph [ " + b"a [ " * 100000),
    "xml": ("detect", lambda: b"<graphml>" + b"<a>" * 100000 + b"</a>" * 100000 + b"</graphml>"),
    "nodes": ("detect", lambda: b"*Vertices 2000000000\n*Edges\n"),
    "aliases": ("run", ALIASES.encode),
    "cycle": ("run", lambda: b"a: &a [*a]\n"),
}


@pytest.mark.parametrize("kind", PAST_A_LIMIT)
def test_limits_hold_under_a_memory_cap(harness, kind):
    command, content = PAST_A_LIMIT[kind]
    (harness.folder / "input").write_bytes(content())
    cap = resource.RLIM_INFINITY if "sanitizers" in harness.build.name else 500 << 20  # ASan reserves terabytes
    done = harness(command, "input", status=2, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (cap, cap)))
    assert "limit" in done.stderr


def test_a_second_run_replaces_our_files_and_keeps_the_users(harness):
    harness("generate", "nested", "--out", "g")
    harness("detect", "g.edges", "--out", "out")
    harness.write("out/notes.txt", "mine"), harness.write("out/levels/mine.txt", "mine")
    harness("detect", "g.edges", "--levels", "no", "--out", "out", "--no-figures")
    out = harness.folder / "out"
    assert sorted(path.name for path in (out / "levels").iterdir()) == ["1.cover", "mine.txt"]
    assert (out / "notes.txt").read_text() == "mine" and not (out / "report.html").exists()
    assert not list(out.glob("figures/*"))


def test_a_kill_leaves_the_old_folder_or_the_new_one(harness):
    def content():
        return {path.name: path.read_bytes() for path in (harness.folder / "out").rglob("*")
                if path.is_file() and path.name != "result.json"}
    whole = []
    for name, nodes in (("new", 3000), ("old", 300)):
        harness("generate", "lfr", "--nodes", nodes, "--out", name)
        harness("detect", f"{name}.edges", "--out", "out", "--no-figures")
        whole.append(content())
    for delay in (0, 0.001, 0.003, 0.01, 0.03):
        harness("detect", "old.edges", "--out", "out", "--no-figures")
        process = harness.start("detect", "new.edges", "--out", "out", "--no-figures")
        while process.poll() is None and not any(files for _, _, files in list(os.walk(harness.folder))[1:]
                                                 if "result.json" not in files and "cover.tsv" in files):
            pass
        time.sleep(delay)
        process.kill(), process.wait()
        assert content() in whole


def test_the_folder_is_written_though_nobody_reads_the_output_and_is_checked_first(harness):
    harness("generate", "lfr", "--out", "g")
    reader, writer = os.pipe()
    os.close(reader)
    subprocess.run([harness.program, "detect", "g.edges", "--out", "out", "--no-figures"], cwd=harness.folder,
                   stdout=writer, stderr=writer)
    os.close(writer)
    assert (harness.folder / "out/result.json").is_file()
    done = harness("detect", "g.edges", "--out", "g.edges/below", status=1)
    assert "communities" not in done.stderr and done.stdout == ""
