"""Graphs with planted communities."""
from typing import Any

from . import _core
from ._keywords import as_flags, whole_number
from ._result import networkx_graph


def graph_of(nodes: list[int], links: list[tuple[int, int, float]], directed: bool) -> Any:
    import networkx
    graph = networkx.empty_graph(nodes, networkx.DiGraph if directed else networkx.Graph)
    graph.add_edges_from((nodes[source], nodes[target]) for source, target, _ in links)
    return graph


def generate(generator: str, *, seed: int = 1, **settings: Any) -> tuple[Any, list[Any]]:
    """A networkx graph and its communities, from any generator of `harness generate`.

    The keywords are the generator's keys in a config. Nodes count from 1, and a seed gives the same graph as in
    `harness generate`. "layered" gives a dict of graphs, and "changing" a dict of graphs with a truth for each.
    "attributed" gives each node a list of its "words", and "two_mode" its side as "bipartite".

    >>> graph, truth = generate("planted", nodes=200, communities=4)
    >>> len(graph), len(truth)
    (200, 4)
    """
    flags = as_flags(settings, _core.generator_options(generator))
    graph, truth, kind, words, by_step = _core.generate(generator, flags, whole_number("seed", seed))
    nodes = [int(label) for label in graph.labels()]
    truths = [[{nodes[node] for node in members} for members in cover] for cover in [truth, *by_step]]
    *_, parts, sides = kind.__getstate__()
    if parts:
        graphs = {name: graph_of(nodes, links, kind.directed) for name, links in parts}
        return graphs.get("", graphs), truths[1:] or truths[0]
    made = networkx_graph(nodes, graph)
    for node, side in zip(nodes, sides):
        made.nodes[node]["bipartite"] = side
    for node, word, count in words:
        made.nodes[nodes[node]].setdefault("words", []).extend([word] * int(count))
    return made, truths[0]


def lfr(*, seed: int = 1, **settings: Any) -> tuple[Any, list[set[int]]]:
    """Lancichinetti and Fortunato's benchmark: `generate("lfr", …)`.

    >>> graph, truth = lfr(nodes=1000, mu=0.3, seed=1)
    >>> len(graph)
    1000
    """
    return generate("lfr", seed=seed, **settings)
