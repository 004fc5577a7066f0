"""Runs one of igraph's or networkx's detectors as a `command:` method of the harness.

It reads the numbered links at GRAPH, and writes one community per line to OUTPUT and the detector's own time,
without the interpreter's start or the reading, to SECONDS.
"""
import argparse
import random
import time
from pathlib import Path
from typing import Any, Callable, Iterable

Links = list[tuple[int, int, float]]
Detector = Callable[[], Iterable[Iterable[int]]]


def read_links(path: Path) -> Links:
    rows = (line.split() for line in path.read_text().splitlines())
    return [(int(row[0]) - 1, int(row[1]) - 1, float(row[2]) if len(row) > 2 else 1.0) for row in rows]


def igraph_of(links: Links) -> tuple[Any, list[float] | None]:
    import igraph
    weights = [weight for _, _, weight in links]
    return igraph.Graph([link[:2] for link in links]), weights if set(weights) != {1.0} else None


def leiden(links: Links, options: argparse.Namespace) -> Detector:
    graph, weights = igraph_of(links)
    return lambda: graph.community_leiden("modularity", weights, options.resolution, n_iterations=-1)


def infomap(links: Links, options: argparse.Namespace) -> Detector:
    graph, weights = igraph_of(links)
    return lambda: graph.community_infomap(edge_weights=weights, trials=options.trials)


def label_propagation(links: Links, options: argparse.Namespace) -> Detector:
    graph, weights = igraph_of(links)
    return lambda: graph.community_label_propagation(weights=weights)


def clique_percolation(links: Links, options: argparse.Namespace) -> Detector:
    import networkx
    graph = networkx.Graph([link[:2] for link in links])
    return lambda: list(networkx.community.k_clique_communities(graph, options.size))


DETECTORS = {"leiden": leiden, "infomap": infomap, "labels": label_propagation, "cliques": clique_percolation}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("detector", choices=DETECTORS)
    parser.add_argument("graph", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("seed", type=int)
    parser.add_argument("seconds", type=Path)
    parser.add_argument("--resolution", type=float, default=1.0, help="of Leiden's modularity")
    parser.add_argument("--trials", type=int, default=10, help="of Infomap")
    parser.add_argument("--size", type=int, default=4, help="of the cliques that percolate")
    options = parser.parse_args()

    random.seed(options.seed)  # igraph draws from Python's generator
    try:
        detect = DETECTORS[options.detector](read_links(options.graph), options)
    except ImportError as error:
        raise SystemExit(f"{error}; install it with `apt install python3-{error.name}`")
    start = time.perf_counter()
    communities = detect()
    options.seconds.write_text(f"{time.perf_counter() - start}\n")
    lines = ("\t".join(str(node + 1) for node in sorted(members)) + "\n" for members in communities)
    options.output.write_text("".join(lines))


if __name__ == "__main__":
    main()
