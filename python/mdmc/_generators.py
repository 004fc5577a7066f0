"""Graphs with planted communities."""
from typing import Any

from . import _core
from ._keywords import as_flags, whole_number
from ._result import networkx_graph


def generate(generator: str, *, seed: int = 1, **settings: Any) -> tuple[Any, list[set[int]]]:
    """A networkx graph and its communities, from "lfr", "planted", "nested" or "abcd".

    The keywords are the generator's keys in a config. Nodes count from 1, and a seed gives the same graph as in
    `harness generate`.

    >>> graph, truth = generate("planted", nodes=200, communities=4)
    >>> len(graph), len(truth)
    (200, 4)
    """
    flags = as_flags(settings, _core.generator_options(generator))
    graph, truth = _core.generate(generator, flags, whole_number("seed", seed))
    nodes = [int(label) for label in graph.labels()]
    return networkx_graph(nodes, graph), [{nodes[node] for node in members} for members in truth]


def lfr(*, seed: int = 1, **settings: Any) -> tuple[Any, list[set[int]]]:
    """Lancichinetti and Fortunato's benchmark: `generate("lfr", …)`.

    >>> graph, truth = lfr(nodes=1000, mu=0.3, seed=1)
    >>> len(graph)
    1000
    """
    return generate("lfr", seed=seed, **settings)
