"""Lays a network out, and draws its links."""
from collections import Counter
from typing import Any, Sequence

import networkx
import numpy
from matplotlib.collections import LineCollection

MOST_NODES_BY_FORCE = 300
GOLDEN_ANGLE = 2.39996


def spread_out(places: Any, gap: float) -> None:
    """Pushes apart nodes that are closer than `gap`, so that none hides another."""
    for _ in range(60):
        points = places[:, 0] + 1j * places[:, 1]
        offsets = points[:, None] - points
        distances = abs(offsets) + 1e-9
        push = (offsets / distances * numpy.where(distances < gap, 1.05 * gap - distances, 0)).sum(1) / 2
        if not push.any():
            return
        places += numpy.column_stack([push.real, push.imag])


def layout(node_count: int, links: Sequence[Sequence[int]], weights: Sequence[float]) -> Any:
    """Places in about the square from -1 to 1, at least `1 / sqrt(node_count)` apart where that is possible."""
    graph = networkx.Graph()
    graph.add_nodes_from(range(node_count + 1))
    graph.add_weighted_edges_from((link[0], link[1], weight) for link, weight in zip(links, weights))
    # A hidden hub keeps separate components from flying apart.
    graph.add_weighted_edges_from((node, node_count, 0.03) for node in range(node_count))
    found = networkx.spring_layout(graph, seed=1, iterations=200)
    places = numpy.array([found[node] for node in range(node_count)], dtype=float)
    places -= numpy.median(places, axis=0)
    distances = numpy.linalg.norm(places, axis=1, keepdims=True) + 1e-9
    places /= numpy.maximum(distances, numpy.quantile(distances, 0.85))
    spread_out(places, 1 / node_count ** 0.5)
    return places


def separate_discs(centres: Any, radii: Any) -> Any:
    for _ in range(300):
        offsets = centres[:, None] - centres[None]
        distances = numpy.linalg.norm(offsets, axis=2) + 1e-9
        overlaps = numpy.maximum(radii[:, None] + radii - distances, 0)
        centres = centres + (offsets * (overlaps / distances)[..., None]).sum(1) / 3
    return centres


def disc_layout(links: Sequence[Sequence[int]], groups: Sequence[int]) -> Any:
    """Each group's nodes fill a disc of their own, since a force layout of many nodes is a hairball."""
    _, group_of, sizes = numpy.unique(groups, return_inverse=True, return_counts=True)
    ties = Counter((group_of[link[0]], group_of[link[1]]) for link in links if groups[link[0]] != groups[link[1]])
    centres = layout(len(sizes), list(ties), [count / max(ties.values()) for count in ties.values()]) / 2
    step = 0.6 / len(groups) ** 0.5
    radii = step * (sizes ** 0.5 + 1.5)
    places = separate_discs(centres, radii)[group_of]
    for group, size in enumerate(sizes):
        turn = numpy.arange(size)
        spiral = step * (turn + 0.5) ** 0.5 * numpy.exp(1j * turn * GOLDEN_ANGLE)
        places[group_of == group] += numpy.column_stack([spiral.real, spiral.imag])
    return places


def network_layout(links: Sequence[Sequence[int]], communities: Sequence[int | None]) -> Any:
    """`communities` has each node's main one."""
    groups = [-1 if community is None else community for community in communities]
    if len(groups) > MOST_NODES_BY_FORCE:
        return disc_layout(links, groups)
    # Links inside a community pull harder, so that it is drawn together.
    return layout(len(groups), links, [1.0 if groups[link[0]] == groups[link[1]] else 0.08 for link in links])


def draw_links(axes: Any, places: Any, links: Sequence[Sequence[int]], widths: Any = 0.4) -> None:
    axes.add_collection(LineCollection([places[list(link[:2])] for link in links], colors="#b5b5b5", linewidths=widths,
                                       alpha=0.7 if len(links) < 2000 else 0.25, zorder=0,
                                       rasterized=len(links) > 2000))
    axes.set(aspect="equal")
    axes.axis("off")
