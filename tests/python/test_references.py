"""Metrics and generators against their authors' packages."""
import json
import os
import random
from pathlib import Path

import clustering_mi
import numpy
import pytest
from abcd_graph import ABCDGraph, ABCDParams
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_matrix
from scipy.stats import ks_2samp
from sklearn.metrics import adjusted_mutual_info_score, adjusted_rand_score

import mdmc

pytestmark = pytest.mark.filterwarnings("ignore::mdmc.Notice")
STORED = Path(__file__).resolve().parents[1] / "data/metric_cases.jsonl"


def covers(seed, memberships):
    """Each node's labels in a noisy copy of a truth, and in that truth."""
    draw = random.Random(seed)
    count, noise = draw.randint(2, 12), draw.random()
    truth = [{draw.randrange(count) for _ in range(draw.randint(1, memberships))} for _ in range(draw.randint(30, 150))]
    return [{draw.randrange(count + 3) if draw.random() < noise else label for label in own} for own in truth], truth


def scores_of(found, truth):
    return mdmc.score(dict(enumerate(found)), dict(enumerate(truth)), metrics=["rmi", "ecs", "mmr"])


def reference_scores(found, truth):
    from clusim.clustering import Clustering
    from clusim.sim import element_sim
    one, other = (numpy.array([[label in own for own in cover] for label in set().union(*cover)], int)
                  for cover in (found, truth))
    weights = (one @ other.T) ** 2 / numpy.outer(one.sum(1), other.sum(1))
    scores = {"ecs": element_sim(*(Clustering(elm2clu_dict=dict(enumerate(cover))) for cover in (found, truth))),
              "mmr": weights[linear_sum_assignment(-weights)].sum() / len(other)}
    claimed, actual = one.sum(0) > 1, other.sum(0) > 1
    if actual.any():
        return scores | {"overlap_precision": actual[claimed].mean(), "overlap_recall": claimed[actual].mean()}
    found, truth = numpy.ravel(found), numpy.ravel(truth)
    return scores | {"ari": adjusted_rand_score(truth, found), "ami": adjusted_mutual_info_score(truth, found),
                     "rmi": clustering_mi.normalized_mutual_information(found, truth),
                     "overlap_precision": None, "overlap_recall": None}


def stored_cases():
    return list(map(json.loads, STORED.read_text().splitlines()))


def test_the_stored_cases_are_those_of_the_references(monkeypatch):
    monkeypatch.setattr(csr_matrix, "tolist", lambda own: own.toarray().tolist(), False)  # for CluSim 0.4
    if os.environ.get("MDMC_RECORD_REFERENCES"):
        drawn = [[list(map(sorted, cover)) for cover in covers(seed, 1 if seed < 12 else 3)] for seed in range(18)]
        STORED.write_text("".join(json.dumps({"scores": reference_scores(*pair), "found": pair[0], "truth": pair[1]},
                                             separators=(",", ":")) + "\n" for pair in drawn))
    assert len(stored_cases()) == 18
    for case in stored_cases():
        assert reference_scores(case["found"], case["truth"]) == pytest.approx(case["scores"], abs=1e-6)


def test_the_scores_of_the_stored_cases():
    for case in stored_cases():
        scores = scores_of(*(map(set, case[cover]) for cover in ("found", "truth")))
        for name, expected in case["scores"].items():
            assert scores[name] == pytest.approx(expected, abs=1e-6 if name in ("rmi", "ecs") else 1e-9), name


@pytest.mark.parametrize("found, truth", [([0] * 4, [0] * 4), ([0, 1, 2, 3], [0, 1, 2, 3]), ([0] * 4, [0, 1, 2, 3]),
                                          ([0, 1, 0, 1], [0, 0, 1, 1]), ([0, 1, 2, 3], [0, 0, 1, 1])])
def test_degenerate_partitions_score_as_in_scikit_learn(found, truth):
    scores = scores_of(found, truth)
    assert [scores["ari"], scores["ami"]] == pytest.approx([adjusted_rand_score(truth, found),
                                                            adjusted_mutual_info_score(truth, found)], abs=1e-9)


def test_abcd_has_the_degrees_and_sizes_of_abcd_graph():
    numpy.random.seed(1), random.seed(1)
    theirs = ABCDGraph(ABCDParams(20000, gamma=2.5, beta=1.5, xi=0.3, min_degree=5, max_degree=30,
                                  min_community_size=40, max_community_size=250)).build()
    graph, truth = mdmc.generate("abcd", nodes=20000, degree_exponent=2.5, size_exponent=1.5, xi=0.3, min_degree=5,
                                 max_degree=30, min_size=40, max_size=250)
    assert ks_2samp([degree for _, degree in graph.degree], numpy.bincount(numpy.ravel(theirs.edges)))[0] < 0.04
    assert ks_2samp(list(map(len, truth)), [len(own.vertices) for own in theirs.communities])[1] > 0.001


@pytest.mark.parametrize("eta, xi", [(1, 0.3), (1.5, 0.5), (2.5, 0.3)])
def test_abcd_meets_eta_and_xi(eta, xi):
    graph, truth = mdmc.generate("abcd", nodes=20000, eta=eta, xi=xi, outliers=200)
    held = {}
    for number, members in enumerate(truth):
        for node in members:
            held.setdefault(node, set()).add(number)
    assert len(held) == 19800 and sum(map(len, truth)) / len(held) == pytest.approx(eta, rel=0.03)
    outside = [held[node].isdisjoint(held.get(other, ())) for node in held for other in graph[node]]
    assert numpy.mean(outside) == pytest.approx(xi, rel=0.03)
