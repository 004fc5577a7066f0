"""A caller's graph as the library's, with the caller's own node objects beside it."""
import os
from dataclasses import dataclass
from typing import Any, Hashable, Sequence

import numpy

from . import _core
from ._keywords import as_flags
from ._links import DEFAULT_WEIGHT, SIGN, Links, links_of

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


def checked_numbers(links: Links, values: Any, noun: str) -> Any:
    remedy = "correct it, or pass weight=None to ignore the weights"
    if numpy.iscomplexobj(values):
        raise ValueError(f"a {noun} is complex; {remedy}")
    try:
        numbers = numpy.ascontiguousarray(values, numpy.float64).reshape(len(links.sources))
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"a {noun} is no number ({error}); {remedy}") from None
    for at in numpy.flatnonzero(~numpy.isfinite(numbers))[:1]:
        raise ValueError(f"the link from {links.nodes[links.sources[at]]!r} to {links.nodes[links.targets[at]]!r} has "
                         f"the {noun} {numbers[at]}, which is not finite; {remedy}")
    return numbers


def checked_weights(links: Links) -> tuple[Any, list[str]]:
    """The weights with their signs, and what to say about those."""
    weights = None if links.weights is None else checked_numbers(links, links.weights, "weight")
    if links.signs is None:
        return weights, []
    try:
        signs = numpy.sign(checked_numbers(links, links.signs, "sign"))
    except ValueError:
        return weights, [f"{SIGN!r} is not used, since its values are not all numbers"]
    signed = signs if weights is None else numpy.where(signs > 0, weights, signs * abs(weights))
    return signed, [f"signs from {SIGN!r}"]


def from_file(path: str, weight: Hashable, columns: Sequence[Hashable] | None, reading: dict[str, str]) -> Network:
    chosen = {"weight": "none" if weight is None else "" if weight == DEFAULT_WEIGHT else str(weight)}
    graph, changes, attributes = _core.read_graph(path, chosen | reading, [str(column) for column in columns or ()])
    return Network(graph.labels(), graph, path, changes, dict(attributes))


def network_of(graph: Any, weight: Hashable, columns: Sequence[Hashable] | None = None, **given: Any) -> Network:
    reading = as_flags({key: value for key, value in given.items() if value is not None}, given)
    if isinstance(graph, (str, bytes, os.PathLike)):
        return from_file(os.fsdecode(graph), weight, columns, reading)
    for key in reading.keys() - {"top_k", "min_weight"}:
        raise TypeError(f"{key}= goes with a file")
    links = links_of(graph, weight, columns)
    if len(links.nodes) == 0:
        raise ValueError("the graph has no nodes")
    sources, targets = (numpy.ascontiguousarray(ends, numpy.int64) for ends in (links.sources, links.targets))
    weights, notes = checked_weights(links)
    made, changes, _ = _core.graph_from_arrays(len(links.nodes), sources, targets, weights,
                                               links.lists_both_directions, reading)
    return Network(links.nodes, made, "the graph", notes + changes, links.attributes)
