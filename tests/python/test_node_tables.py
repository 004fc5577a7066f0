"""Attributes in every form that Python has them in."""
import pickle

import networkx
import numpy
import pandas
import pytest
import scipy.sparse

import mdmc

GROUPS = numpy.arange(240) % 3
POINTS = 6 * numpy.eye(3)[GROUPS] + numpy.random.default_rng(1).normal(size=(240, 3))


def random_links():
    return networkx.gnm_random_graph(240, 700, seed=1)


@pytest.mark.parametrize("attributes", [
    POINTS, pandas.DataFrame(POINTS, columns=list("xyz")), scipy.sparse.csr_array(numpy.eye(3)[GROUPS].repeat(4, 1)),
    {node: {"tags": [f"{group}{tag}" for tag in "abcd"]} for node, group in enumerate(GROUPS)}])
def test_attributes_may_be_the_only_signal(attributes):
    result = pickle.loads(pickle.dumps(mdmc.detect(random_links(), attributes=attributes, communities=3)))
    assert sorted(set(GROUPS[list(members)]).pop() for members in result.main_communities) == [0, 1, 2]
    assert sum(numpy.bincount(GROUPS[list(members)]).max() for members in result.main_communities) > 232
    assert len(result.telling_attributes) == 3 and all(result.telling_attributes)


def test_a_graphs_own_attributes_are_used_only_when_named():
    graph = networkx.karate_club_graph()
    assert mdmc.detect(graph).telling_attributes == []
    assert "attributes" in [notice.kind for notice in mdmc.detect(graph, attributes=["club"]).notices]


def test_a_table_that_does_not_suit_the_graph_is_refused():
    with pytest.raises(ValueError, match="have 5 rows, and the graph 240"):
        mdmc.detect(random_links(), attributes=POINTS[:5])
    with pytest.raises(ValueError, match="only 0 of the graph's 240"):
        mdmc.detect(random_links(), attributes={"0": "a", "1": "b"})
