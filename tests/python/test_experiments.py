import importlib
import shutil
from collections import UserString
from functools import partial
from pathlib import Path

import networkx
import numpy
import pytest

import mdmc

NETWORKS = [{"lfr": {"nodes": 120, "avg_degree": 8, "max_degree": 20, "min_size": 15, "max_size": 40}}]


def run(*methods):
    return mdmc.run({"networks": NETWORKS, "methods": list(methods)}, "out", figures=False, progress=False)


def test_a_dict_and_a_file_give_the_trials_of_the_command_line(harness):
    networkx.write_edgelist(networkx.karate_club_graph(), "g.txt", data=False)
    harness.write("c.yaml", "trials: 2\nnetworks: [{file: g.txt}]\nmethods: [{solver: em, communities: [2, 3]}]")
    harness.run(out="theirs")
    theirs = mdmc.load("theirs")
    assert list(theirs["method.communities"]) == [2, 2, 3, 3] and theirs["modularity"].notna().all()
    config = {"trials": 2, "networks": [{"file": Path("g.txt")}],
              "methods": [{"solver": "em", "communities": range(2, 4)}]}
    for ours in (mdmc.run(config), mdmc.run("c.yaml", "out", figures=False)):
        assert ours[["key", "modularity"]].equals(theirs[["key", "modularity"]])


def test_a_folder_of_release_1_loads_whole(harness):
    shutil.copytree(harness.root / "tests/data/release1/results", "out")
    assert sorted(mdmc.load("out")["onmi_max"]) == sorted(record["metrics"]["onmi_max"] for record in harness.records())


def test_a_function_gets_its_parameters_as_they_were_given():
    def slices(graph, seed, k, word, communities):
        assert isinstance(seed, int) and word in ("1", "{seed} x", True, None) and communities > 1
        return [list(graph)[start::k] for start in range(k)]
    trials = run({"function": slices, "k": [2, 3], "word": ["1", "{seed} x", True, None], "communities": "truth",
                  "name": "mine"})
    assert set(trials["status"]) == {"ok"} and sorted(trials["k_fin"]) == [2] * 4 + [3] * 4


def test_a_function_runs_again_only_when_it_or_its_helper_has_changed(harness, monkeypatch):
    monkeypatch.syspath_prepend(harness.folder)
    seen = []
    for count in (2, 2, 10):
        harness.write("my_detector.py", f"def count():\n    return {count}\n\n\ndef detect(graph):\n"
                                        "    return {node: node % count() for node in graph}\n")
        (trial,) = run(importlib.reload(importlib.import_module("my_detector")).detect).itertuples()
        seen.append((trial.k_fin, trial.seconds))
    assert seen[0] == seen[1] and (seen[0][0], seen[2][0]) == (2, 10)


def test_a_failing_function_is_a_failed_trial_and_a_bad_config_an_error():
    with pytest.warns(mdmc.Notice, match="ZeroDivisionError"):
        assert list(run(lambda graph: 1 / 0, {"solver": "auto"})["status"] == "ok") == [False, True]
    with pytest.raises(ValueError, match="solver"):
        run({"solver": "none"})
    with pytest.raises(ValueError):
        mdmc.load("nowhere")


def test_graphs_and_truths_in_memory_are_networks_and_resume(harness):
    graph = networkx.relabel_nodes(networkx.barbell_graph(6, 0), lambda node: (node, "x"))
    graph.add_node("alone")
    truth = {node: node[0] // 6 for node in graph if node != "alone"}
    config = {"networks": [(graph, truth), {"graph": networkx.karate_club_graph(), "name": "karate"},
                           mdmc.generate("layered", nodes=200, communities=2)], "methods": [{"solver": "auto"}]}
    trials = mdmc.run(config, "out", figures=False, progress=False)
    assert trials["network"].tolist() == ["graph_1", "karate", "graph_3"]
    assert trials["realised.nodes"].tolist() == [13, 34, 200] and trials["onmi_max"][0] == 1
    assert trials["network.layer"][2] == "layer"
    assert mdmc.run(config, "out", figures=False, progress=False)["seconds"].tolist() == trials["seconds"].tolist()


def test_graphs_in_memory_keep_their_direction_and_time_and_take_labels_as_truths():
    graph = networkx.barbell_graph(6, 0)
    labels = numpy.arange(12) // 6
    networkx.set_node_attributes(graph, dict(enumerate(labels.tolist())), "side")
    networks = [{"graph": graph.to_directed(), "directed": True, "truth": {"attribute": "side"}},
                {"graph": [graph, graph], "time": True, "truth": labels}]
    trials = mdmc.run({"networks": networks, "methods": [{"solver": "auto"}]}, progress=False)
    assert trials["onmi_max"].tolist() == [1, 1] and "network.layer" not in trials
    assert trials["network.directed"][0] and trials["network.time"][1] == "time"


@pytest.mark.parametrize("values", [numpy.array([2, 5]), [Path("2"), Path("5")], [UserString(2), UserString(5)]],
                         ids=["numpy", "paths", "other objects"])
def test_functions_that_differ_in_a_bound_value_are_different_methods(values):
    def cut(graph, k):
        return [list(graph)[first::int(str(k))] for first in range(int(str(k)))]
    trials = mdmc.run({"networks": [{"lfr": {"nodes": 200}}], "methods": [partial(cut, k=k) for k in values]},
                      progress=False)
    assert trials["communities"].tolist() == [2, 5]


def test_a_function_is_tuned():
    method = {"function": networkx.community.louvain_communities, "tune": {"resolution": [0.01, 1]}}
    trials = mdmc.run({"networks": [{"lfr": {"nodes": 200}}], "methods": [method]}, progress=False)
    assert trials["method"].tolist() == ["louvain_communities tuned resolution=1"]
