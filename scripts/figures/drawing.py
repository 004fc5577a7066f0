"""Lays a network out, and draws its links."""
from typing import Any, Sequence

import networkx
import numpy
import scipy.spatial
from matplotlib.collections import LineCollection


def spread_out(places: Any, gap: float) -> None:
    """Pushes apart nodes that are closer than `gap`, so that none hides another."""
    for _ in range(60):
        pairs = scipy.spatial.cKDTree(places).query_pairs(gap, output_type="ndarray")
        offsets = places[pairs[:, 0]] - places[pairs[:, 1]]
        distances = numpy.linalg.norm(offsets, axis=1, keepdims=True) + 1e-9
        push = offsets / distances * (1.05 * gap - distances) / 2
        numpy.add.at(places, pairs[:, 0], push)
        numpy.add.at(places, pairs[:, 1], -push)


def layout(node_count: int, links: Sequence[Sequence[int]], weights: Sequence[float]) -> Any:
    """Places in about the square from -1 to 1, at least `1 / sqrt(node_count)` apart where that is possible."""
    graph = networkx.Graph()
    graph.add_nodes_from(range(node_count + 1))
    graph.add_weighted_edges_from((link[0], link[1], weight) for link, weight in zip(links, weights))
    # A hidden hub keeps separate components from flying apart.
    graph.add_weighted_edges_from((node, node_count, 0.03) for node in range(node_count))
    found = networkx.spring_layout(graph, seed=1, iterations=200 if node_count < 499 else 50)
    places = numpy.array([found[node] for node in range(node_count)], dtype=float)
    places -= numpy.median(places, axis=0)
    distances = numpy.linalg.norm(places, axis=1, keepdims=True) + 1e-9
    places /= numpy.maximum(distances, numpy.quantile(distances, 0.85))
    spread_out(places, 1 / node_count ** 0.5)
    return places


def community_weights(links: Sequence[Sequence[int]], groups: Sequence[Any]) -> list[float]:
    """Links inside a community pull harder, so that it is drawn together."""
    return [1.0 if groups[link[0]] == groups[link[1]] else 0.08 for link in links]


def draw_links(axes: Any, places: Any, links: Sequence[Sequence[int]], widths: Any = 0.4) -> None:
    axes.add_collection(LineCollection([places[list(link[:2])] for link in links], colors="#b5b5b5", linewidths=widths,
                                       alpha=0.7 if len(links) < 2000 else 0.25, zorder=0,
                                       rasterized=len(links) > 2000))
    axes.set(aspect="equal")
    axes.axis("off")
