"""Metrics and generators against their authors' packages."""
import random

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


def covers(seed, memberships):
    """Each node's labels in a noisy copy of a truth, and in that truth."""
    draw = random.Random(seed)
    count, noise = draw.randint(2, 12), draw.random()
    truth = [{draw.randrange(count) for _ in range(draw.randint(1, memberships))} for _ in range(draw.randint(30, 150))]
    return [{draw.randrange(count + 3) if draw.random() < noise else label for label in own} for own in truth], truth


def scores_of(found, truth):
    return mdmc.score(dict(enumerate(found)), dict(enumerate(truth)), metrics=["rmi", "ecs", "mmr"])


@pytest.mark.parametrize("seed", range(12))
def test_the_scores_of_partitions(seed):
    scores = scores_of(*covers(seed, 1))
    found, truth = ([min(own) for own in cover] for cover in covers(seed, 1))
    assert scores["ari"] == pytest.approx(adjusted_rand_score(truth, found), abs=1e-9)
    assert scores["ami"] == pytest.approx(adjusted_mutual_info_score(truth, found), abs=1e-9)
    assert scores["rmi"] == pytest.approx(clustering_mi.normalized_mutual_information(found, truth), abs=1e-6)


@pytest.mark.parametrize("found, truth", [([0] * 4, [0] * 4), ([0, 1, 2, 3], [0, 1, 2, 3]), ([0] * 4, [0, 1, 2, 3]),
                                          ([0, 1, 0, 1], [0, 0, 1, 1]), ([0, 1, 2, 3], [0, 0, 1, 1])])
def test_degenerate_partitions_score_as_in_scikit_learn(found, truth):
    scores = scores_of(found, truth)
    assert [scores["ari"], scores["ami"]] == pytest.approx([adjusted_rand_score(truth, found),
                                                            adjusted_mutual_info_score(truth, found)], abs=1e-9)


@pytest.mark.parametrize("memberships", [1, 3])
@pytest.mark.parametrize("seed", range(6))
def test_the_scores_of_covers(seed, memberships, monkeypatch):
    monkeypatch.setattr(csr_matrix, "tolist", lambda own: own.toarray().tolist(), False)  # for CluSim 0.4
    from clusim.clustering import Clustering
    from clusim.sim import element_sim
    found, truth = covers(seed, memberships)
    scores = scores_of(found, truth)
    assert scores["ecs"] == pytest.approx(element_sim(*(Clustering(elm2clu_dict=dict(enumerate(map(list, cover))))
                                                        for cover in (found, truth))), abs=1e-6)
    one, other = (numpy.array([[label in own for own in cover] for label in set().union(*cover)], int)
                  for cover in (found, truth))
    weights = (one @ other.T) ** 2 / numpy.outer(one.sum(1), other.sum(1))
    assert scores["mmr"] == pytest.approx(weights[linear_sum_assignment(-weights)].sum() / len(other), abs=1e-9)
    claimed, actual = one.sum(0) > 1, other.sum(0) > 1
    assert [scores["overlap_precision"], scores["overlap_recall"]] == (
        pytest.approx([actual[claimed].mean(), claimed[actual].mean()]) if memberships > 1 else [None, None])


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
