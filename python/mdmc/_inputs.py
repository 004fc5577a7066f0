"""A caller's graph as the library's, with the caller's own node objects beside it."""
import os
from dataclasses import dataclass, field
from typing import Any, Hashable, Sequence

import numpy

from . import _core
from ._columns import cell_text, import_pyarrow
from ._keywords import as_flags
from ._links import DEFAULT_WEIGHT, SIGN, Choices, Links, as_text, is_missing
from ._sources import links_of, read_cells, several_graphs
from ._tables import in_keywords, is_table
from .read_arrow import Stored, in_file

LIST_SEPARATOR = "\x1f"
FILE_KEYS = {"format", "header", "member"}


@dataclass
class Network:
    nodes: Sequence[Hashable]
    graph: _core.Graph
    name: str
    changes: list[str]
    attributes: dict[str, list[Any]]
    kind: _core.Kind = field(default_factory=_core.Kind)
    has_labels: bool = False  # whether the graph itself has them

    def __getstate__(self) -> tuple[Any, ...]:
        return self.nodes, self.graph.links(), self.name, self.changes, self.attribute_texts(), self.kind

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self.nodes, links, self.name, self.changes, self.attributes, *kind = state
        self.kind, self.has_labels = kind[0] if kind else _core.Kind(), False
        self.graph = _core.graph_from_arrays(len(self.nodes), *links)[0]

    def labelled(self) -> _core.Graph:
        return self.graph if self.has_labels else self.graph.labelled(list(map(as_text, self.nodes)))

    def ordered(self) -> _core.Graph:
        """With the labels that decide the order in which auto works, unless those change from run to run."""
        if isinstance(self.nodes, range) or self.has_labels:
            return self.graph
        others = (str(node) for node in self.nodes if not isinstance(node, (int, str)))
        return self.graph if any(" at 0x" in text or "frozenset(" in text for text in others) else self.labelled()

    def attribute_texts(self) -> dict[str, list[str]]:
        return {as_text(name): list(map(attribute_text, values)) for name, values in self.attributes.items()}


def attribute_text(value: Any) -> str:
    if isinstance(value, (list, tuple, set, frozenset)):
        return LIST_SEPARATOR.join(map(as_text, value))
    return "" if is_missing(value) else as_text(value)


def checked_numbers(links: Links, values: Any, noun: str) -> Any:
    remedy = "correct it, or pass weight=None to ignore the weights"
    if numpy.iscomplexobj(values):
        raise ValueError(f"a {noun} is complex; {remedy}")
    if isinstance(values[0] if len(values) else None, str):  # spelt as in a file
        texts = [cell_text(None if is_missing(value) else value) for value in values]
        values = [text if number is None else number
                  for text, number in zip(texts, _core.numbers_in(texts, noun == "sign"))]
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
    graph, changes, attributes, kind = _core.read_graph(path, chosen | reading, list(map(str, columns or ())))
    return Network(graph.labels(), graph, path, changes, dict(attributes), kind, True)


def arrow_file(path: str) -> Any:
    """The table of a Parquet or Arrow file, or None for any other."""
    try:
        with open(path, "rb") if os.path.isfile(path) else open(os.devnull, "rb") as file:
            kind = "folder" if _core.is_parquet_folder(path) else _core.arrow_format(file.read(8))
    except OSError:
        return None  # the reader says why
    if not kind:
        return None
    pyarrow = import_pyarrow()
    try:
        return in_file(path, kind)
    except (pyarrow.ArrowException, OSError) as error:
        raise ValueError(f"{path}: {error}; the file may be truncated") from None


def are_labels(nodes: Sequence[Any], kinds: set[type]) -> bool:
    """Whether their texts are distinct, and could be those of a file."""
    return kinds == {int} or (kinds == {str} and all(nodes) and "".join(nodes).isprintable())


def remarks_on(nodes: Sequence[Hashable], kinds: set[type]) -> list[str]:
    if kinds <= {int} or kinds <= {str}:
        return []
    for node in nodes:
        if is_missing(node):
            raise ValueError(f"{node!r} is no node; drop the links that lack an end, or fill it in")
    words = {node for node in nodes if isinstance(node, str)}
    return [f"{node!r} and {str(node)!r} are different nodes; give all nodes one type if they are the same"
            for node in nodes if not isinstance(node, str) and str(node) in words][:1]


def network_of(graph: Any, weight: Hashable, columns: Sequence[Hashable] | None = None, layer: Any = None,
               time: Any = None, neighbors_key: str | None = None, **given: Any) -> Network:
    reading = as_flags({key: value for key, value in given.items() if value is not None and
                        (value is not False or key in ("header", "distances", "day_first"))}, given)
    relations = {key: value for key, value in (("layer", layer), ("time", time)) if value is not None}
    name = "the graph"
    if isinstance(graph, (str, bytes, os.PathLike)):
        name = os.path.expanduser(os.fsdecode(graph))
        if (graph := read_cells(name) if name.endswith(".h5ad") else arrow_file(name)) is None:
            return from_file(name, weight, columns, reading | {key: str(value) for key, value in relations.items()})
    for key in reading.keys() & FILE_KEYS:
        raise TypeError(f"{key}= goes with a file")
    if several_graphs(graph) and not relations:
        relations = {"layer": True}
    links = links_of(graph, Choices(weight, columns, next(iter(relations.values()), None), "two_mode" in reading,
                                    given.get("distances"), neighbors_key))
    if _core.names_distance(str(links.weight_name)):
        reading.setdefault("distances", "true")
    tabular = is_table(graph)
    guessed_ends = columns is None and (tabular or isinstance(graph, numpy.ndarray)) and not links.lists_both_directions
    if isinstance(graph, Stored):  # its columns are needed no longer
        graph = None
        import_pyarrow().default_memory_pool().release_unused()
    if len(links.nodes) == 0:
        raise ValueError("the graph has no nodes")
    if relations and links.relations is None:
        raise ValueError(f"{next(iter(relations))}= needs a table, a graph with link attributes or a list of graphs")
    kinds: set[type] = {int} if isinstance(links.nodes, range) else set(map(type, links.nodes))
    remarks = remarks_on(links.nodes, kinds)
    # Labels spare a table's graph a copy, and let a link inside one side be named.
    needs_labels = tabular or links.sides or "two_mode" in reading
    labels = links.nodes if needs_labels and are_labels(links.nodes, kinds) else ()
    sources, targets = (numpy.asarray(ends, numpy.int32) for ends in (links.sources, links.targets))
    weights, notes = checked_weights(links)
    codes, values = links.relations or (None, [])
    further = (links.directed, links.sides, codes, list(map(attribute_text, values)))
    try:
        made, changes, _, kind = _core.graph_from_arrays(
            len(links.nodes), sources, targets, weights, links.lists_both_directions,
            reading | dict.fromkeys(relations, "given"), further, labels)
    except ValueError as error:
        raise type(error)(in_keywords(str(error))) from None
    if guessed_ends and (warning := _core.lone_links_warning(made)):
        changes.append(in_keywords(warning))
    return Network(links.nodes, made, name, links.notes + remarks + notes + changes, links.attributes, kind,
                   bool(labels))
