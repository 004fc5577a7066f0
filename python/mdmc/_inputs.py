"""A caller's graph as the library's, with the caller's own node objects beside it."""
import json
import os
from dataclasses import dataclass
from typing import Any, Hashable, Sequence

import numpy

from . import _core
from ._links import DEFAULT_WEIGHT, Links, links_of

LIST_SEPARATOR = "\x1f"


@dataclass
class Network:
    nodes: Sequence[Hashable]
    graph: _core.Graph
    name: str
    changes: list[str]
    attributes: dict[str, list[Any]]

    def __getstate__(self) -> tuple[Any, ...]:
        return self.nodes, self.graph.links(), self.name, self.changes, self.attribute_texts()

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.nodes, links, self.name, self.changes, self.attributes = state
        self.graph = _core.graph_from_arrays(len(self.nodes), *links)[0]

    def labelled(self) -> _core.Graph:
        return self.graph.labelled(list(map(as_text, self.nodes)))

    def attribute_texts(self) -> dict[str, list[str]]:
        return {as_text(name): list(map(attribute_text, values)) for name, values in self.attributes.items()}


def as_text(value: Any) -> str:
    return str(value).encode(errors="backslashreplace").decode()


def attribute_text(value: Any) -> str:
    if isinstance(value, (list, tuple, set, frozenset)):
        return LIST_SEPARATOR.join(map(as_text, value))
    return "" if value is None else as_text(value)


def checked_weights(links: Links) -> Any:
    if links.weights is None:
        return None
    remedy = "correct it, or pass weight=None to ignore the weights"
    if numpy.iscomplexobj(links.weights):
        raise ValueError(f"a weight is complex; {remedy}")
    try:
        weights = numpy.ascontiguousarray(links.weights, numpy.float64).reshape(len(links.sources))
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"a weight is no number ({error}); {remedy}") from None
    for at in numpy.flatnonzero(~(numpy.isfinite(weights) & (weights >= 0)))[:1]:
        raise ValueError(f"the link from {links.nodes[links.sources[at]]!r} to {links.nodes[links.targets[at]]!r} has "
                         f"the weight {weights[at]}, which is negative or not finite; {remedy}")
    return weights


def from_file(path: str, weight: Hashable, columns: Sequence[Hashable] | None, reading: dict[str, Any]) -> Network:
    settings = {"weight": "none" if weight is None else "" if weight == DEFAULT_WEIGHT else str(weight),
                "columns": [str(column) for column in columns or ()], **reading}
    graph, changes, attributes = _core.read_graph(path, json.dumps(settings))
    return Network(graph.labels(), graph, path, changes, dict(attributes))


def network_of(graph: Any, weight: Hashable, columns: Sequence[Hashable] | None = None, **reading: Any) -> Network:
    reading = {key: value for key, value in reading.items() if value is not None}
    if isinstance(graph, (str, bytes, os.PathLike)):
        return from_file(os.fsdecode(graph), weight, columns, reading)
    if reading:
        raise TypeError(f"{next(iter(reading))}= goes with a file")
    links = links_of(graph, weight, columns)
    if len(links.nodes) == 0:
        raise ValueError("the graph has no nodes")
    sources, targets = (numpy.ascontiguousarray(ends, numpy.int64) for ends in (links.sources, links.targets))
    made, changes, _ = _core.graph_from_arrays(len(links.nodes), sources, targets, checked_weights(links),
                                               links.lists_both_directions)
    return Network(links.nodes, made, "the graph", changes, links.attributes)
