"""The links of other libraries' graphs, as arrays of node indices.

A library is looked up among the loaded modules and never imported: a caller who has its graph has loaded it.
"""
import itertools
import sys
from dataclasses import dataclass, field
from typing import Any, Hashable, Iterable, Mapping, Sequence

import numpy
from numpy.typing import NDArray

DEFAULT_WEIGHT = "weight"
# With the default weight, an attribute or column of this name says which links are negative.
SIGN = "sign"


@dataclass
class Links:
    nodes: Sequence[Hashable]
    sources: NDArray[Any]
    targets: NDArray[Any]
    weights: Any = None
    lists_both_directions: bool = False
    attributes: dict[str, list[Any]] = field(default_factory=dict)
    signs: Any = None


def is_a(value: Any, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def filled(weights: list[Any], name: Hashable) -> list[Any] | None:
    """As in networkx, a link without the attribute weighs 1. If all lack one that was asked for, it is a slip."""
    missing = sum(weight is None for weight in weights)
    if missing == len(weights):
        require_default(name, bool(weights))
        return None
    return [1 if weight is None else weight for weight in weights] if missing else weights


def require_default(weight: Hashable, has_links: bool = True) -> None:
    if has_links and weight not in (None, DEFAULT_WEIGHT):
        raise ValueError(f"the links have no {weight!r} to take weights from; correct it, or pass weight=None")


def from_networkx(graph: Any, weight: Hashable) -> Links:
    index = {node: at for at, node in enumerate(graph)}
    rows = list(graph.edges(data=True))
    sources, targets = (numpy.fromiter((index[row[end]] for row in rows), numpy.int64, len(rows)) for end in (0, 1))
    links = Links(list(graph), sources, targets)
    names = dict.fromkeys(name for own in graph.nodes.values() for name in own)
    links.attributes = {name: [own.get(name) for own in graph.nodes.values()] for name in names}
    if weight is not None:
        links.weights = filled([row[2].get(weight) for row in rows], weight)
    if weight == DEFAULT_WEIGHT:
        links.signs = filled([row[2].get(SIGN) for row in rows], weight)
    return links


def from_igraph(graph: Any, weight: Hashable) -> Links:
    ends = numpy.fromiter(itertools.chain.from_iterable(graph.get_edgelist()), numpy.int64, 2 * graph.ecount())
    nodes = graph.vs["name"] if "name" in graph.vertex_attributes() else range(graph.vcount())
    if not isinstance(nodes, range) and len(set(nodes)) < len(nodes):
        raise ValueError("some vertices have the same name; make the names distinct, or delete the attribute")
    links = Links(nodes, ends[::2], ends[1::2],
                  attributes={name: graph.vs[name] for name in graph.vertex_attributes() if name != "name"})
    if weight in graph.edge_attributes():
        links.weights = filled(graph.es[weight], weight)
    else:
        require_default(weight)
    if weight == DEFAULT_WEIGHT and SIGN in graph.edge_attributes():
        links.signs = filled(graph.es[SIGN], weight)
    return links


def from_matrix(matrix: Any, weight: Hashable) -> Links:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix must be square, but this one has the shape {matrix.shape}")
    if isinstance(matrix, numpy.ndarray):
        rows, columns = numpy.nonzero(matrix)
        values = numpy.asarray(matrix)[rows, columns]
    else:
        cells = matrix.tocsr().tocoo()  # which adds repeated entries, as scipy means them
        stored = cells.data != 0
        rows, columns, values = cells.row[stored], cells.col[stored], cells.data[stored]
    return Links(range(matrix.shape[0]), rows, columns, None if weight is None else values, True)


def from_columns(sources: Any, targets: Any, weights: Any) -> Links:
    """Nodes are numbered as they first appear, as in a file."""
    import pandas
    ends = numpy.empty(2 * len(sources), sources.dtype if sources.dtype == targets.dtype else object)
    ends[::2], ends[1::2] = sources, targets
    codes, nodes = pandas.factorize(ends)
    if (codes < 0).any():
        raise ValueError(f"row {numpy.argmax(codes < 0) // 2} lacks a source or a target; drop it, or fill it in")
    return Links(nodes.tolist(), codes[::2], codes[1::2], weights)


def from_frame(frame: Any, weight: Hashable, columns: Sequence[Hashable] | None) -> Links:
    if columns is None and len(frame) > 3 and frame.index.equals(frame.columns):
        links = from_matrix(frame.to_numpy(), weight)
        links.nodes = frame.index.tolist()
        return links
    by_name = {str(name).lower(): name for name in frame.columns}
    usual = [[by_name[one], by_name[other]] for one, other in (("source", "target"), ("from", "to"))
             if one in by_name and other in by_name]
    sign = by_name.get(SIGN) if weight == DEFAULT_WEIGHT and len(frame.columns) > 2 else None
    others = [name for name in frame.columns if name not in (weight, sign)]
    chosen = list(columns or (usual[0] if usual else others))
    if len(chosen) != 2 or any(list(frame.columns).count(name) != 1 for name in chosen):
        raise ValueError(f"say which two of the columns {list(frame.columns)} hold the links' ends, with "
                         "columns=(source, target), or which holds the weights, with weight=")
    if weight == DEFAULT_WEIGHT and weight not in frame.columns:
        weight = by_name.get(DEFAULT_WEIGHT, weight)
    weighted = weight is not None and weight in frame.columns
    if not weighted:
        require_default(weight)
    sources, targets = (frame[name].to_numpy(None if frame[name].dtype.kind in "iuf" else object) for name in chosen)
    links = from_columns(sources, targets, frame[weight].to_numpy() if weighted else None)
    if sign is not None and sign not in chosen:
        links.signs = frame[sign].to_numpy()
    return links


def from_array(array: NDArray[Any], weight: Hashable) -> Links:
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        return from_matrix(array, weight)
    if array.shape[0] == array.shape[1]:
        raise ValueError("so small a square array may be a matrix or a list of links; pass a scipy sparse matrix or "
                         "a list of pairs")
    array = numpy.asarray(array)
    return from_columns(array[:, 0], array[:, 1], array[:, 2] if array.shape[1] == 3 and weight is not None else None)


def from_pairs(rows: Iterable[Any], weight: Hashable) -> Links:
    index: dict[Hashable, int] = {}
    ends: list[int] = []
    weights = []
    for row in rows:
        if not isinstance(row, (tuple, list, numpy.ndarray)) or len(row) not in (2, 3):
            raise TypeError(f"expected (source, target) or (source, target, weight), but found {row!r}")
        ends += (index.setdefault(row[0], len(index)), index.setdefault(row[1], len(index)))
        weights.append(None if len(row) == 2 else row[2].get(weight) if isinstance(row[2], Mapping) else row[2])
    array = numpy.array(ends, numpy.int64)
    return Links(list(index), array[::2], array[1::2], None if weight is None else filled(weights, weight))


def links_of(graph: Any, weight: Hashable, columns: Sequence[Hashable] | None) -> Links:
    if is_a(graph, "pandas", "DataFrame"):
        return from_frame(graph, weight, columns)
    if columns is not None:
        raise TypeError("columns= goes with a DataFrame or a file")
    if is_a(graph, "networkx", "Graph"):
        return from_networkx(graph, weight)
    if is_a(graph, "igraph", "Graph"):
        return from_igraph(graph, weight)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        return from_matrix(graph, weight)
    if isinstance(graph, numpy.ndarray):
        return from_array(graph, weight)
    # networkx's views of links are mappings that iterate over pairs.
    if isinstance(graph, Iterable) and not isinstance(graph, dict):
        return from_pairs(graph, weight)
    raise TypeError("expected a networkx or igraph graph, a matrix, a DataFrame of links, pairs or a path, but got "
                    f"{type(graph).__name__}")
