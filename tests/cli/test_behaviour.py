"""Output may change only together with its `behaviour`, or stored trials would pass for current ones."""
import hashlib
import json
import os
import platform
from pathlib import Path

import pytest

DATA = Path(__file__).resolve().parents[1] / "data"
RECORDED = DATA / "behaviours.json"
GENERATED = """[{lfr: {nodes: 200, max_degree: 30, max_size: 50, overlap_fraction: 0.2, mu: 0.4}},
                {planted: {nodes: 200}}, {nested: {nodes: 200, children: 2}}]"""
SOLVERS = """[{solver: auto}, {solver: [em, vb, gs, cgs, bkn], communities: 6, steps: 3, samples: 4, burn_in: 4}]"""
SAMPLES = ["edgelist.csv", "edgelist.txt", "gml.gml", "graphml.graphml", "mtx.mtx", "pajek.net",
           "lgl.lgl", "matrix.csv", "metis.graph", "sif.sif"]
# Cheap, and the same on every machine.
ONE_COMMUNITY = "[{command: [echo, 1 2]}]"


def run_and_keep(harness, networks, methods):
    """Each record, with the manifest's entries for its network and method, and the folder of kept files."""
    out = harness.folder / f"out{len(list(harness.folder.iterdir()))}"
    harness.write("c.yaml", f"keep: true\nnetworks: {networks}\nmethods: {methods}")
    harness.run(out=out, env=os.environ | {"MDMC_CPU_TARGET": "portable"})
    config = json.loads((out / "manifest.json").read_text())["config"]
    for record in harness.records(out):
        network, method = (next(entry for entry in config[part + "s"] if entry["parameters"] == record[part])
                           for part in ("network", "method"))
        yield record, network, method, out / "kept"


def fingerprints(harness):
    parts = {}

    def add(name, version, *files):
        behaviour = int(version[:len(version) - len(version.lstrip("0123456789"))])
        parts.setdefault((name, behaviour), []).extend(file.read_bytes() for file in files if file.exists())

    def graph_files(record, kept):
        return [kept / (record["kept_graph"] + suffix) for suffix in (".edges", ".cover")]

    for record, network, _, kept in run_and_keep(harness, GENERATED, ONE_COMMUNITY):
        add("generator " + record["network"]["generator"], network["version"], *graph_files(record, kept))
    football = {"file": str(harness.root / "configs/datasets/football.gml"), "truth": {"attribute": "value"}}
    files = [football] + [{"file": str(DATA / "samples" / name)} for name in SAMPLES]
    for record, network, _, kept in run_and_keep(harness, json.dumps(files), ONE_COMMUNITY):
        add("readers", network["version"], *graph_files(record, kept))
    graphs = [football] + [{"file": str(path)} for path in sorted((DATA / "release1/results/kept").glob("*.edges"))]
    for record, _, method, kept in run_and_keep(harness, json.dumps(graphs), SOLVERS):
        add("solver " + record["method"]["solver"], method["version"], kept / (record["key"] + ".cover"))
    assert all(parts.values())
    return {name: {"behaviour": behaviour, "output": hashlib.sha256(b"".join(sorted(contents))).hexdigest()[:16]}
            for (name, behaviour), contents in sorted(parts.items())}


@pytest.mark.skipif(platform.machine() != "x86_64", reason="other CPUs round differently")
def test_changed_output_comes_with_a_raised_behaviour(harness):
    recorded, now = json.loads(RECORDED.read_text()), fingerprints(harness)
    unannounced = [name for name, old in recorded.items()
                   if now[name] != old and now[name]["behaviour"] <= old["behaviour"]]
    assert not unannounced, "these give other output; raise their `behaviour`"
    if os.environ.get("MDMC_RECORD_BEHAVIOURS"):
        RECORDED.write_text(json.dumps(now, indent=1) + "\n")
    else:
        assert now == recorded, "run the tests once with MDMC_RECORD_BEHAVIOURS=1, and commit behaviours.json"
