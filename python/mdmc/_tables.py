"""Tables of links and labelled matrices in memory. Their columns are chosen by the rules for files."""
import dataclasses
import re
from typing import Any, Hashable

import numpy

from . import _core
from ._columns import ArrayTable, ArrowTable, PandasTable, Table, cell_text
from ._links import DEFAULT_WEIGHT, Choices, Links, as_text, from_matrix, is_a, is_missing, with_two_sides
from .read_arrow import Stored


def number_of(table: Table, name: Hashable, keyword: str) -> str:
    names: list[Hashable] = list(table.names)
    if names.count(name) != 1:
        raise ValueError(f"the links have no {name!r} for {keyword}=, or have it twice; the columns are {names}")
    return str(names.index(name) + 1)


def without_gaps(table: Table, *places: int) -> tuple[Any, list[Any]]:
    codes, values = table.coded(*places)
    plain = set(map(type, values)) <= {int, str}
    gaps = [] if plain else [at for at, value in enumerate(values) if is_missing(value)]
    if gaps or codes.min(initial=0) < 0:
        row = numpy.argmax((codes < 0) | numpy.isin(codes, gaps)) // len(places)
        raise ValueError(f"row {row} lacks a value in {' or '.join(repr(table.names[at]) for at in places)}; drop it, "
                         "or fill it in")
    return codes, values


def in_keywords(text: str) -> str:
    """The advice of the command line, for Python."""
    values = {" yes": "True", " no": "False"}
    return re.sub(r"--(two-mode|columns|weight|directed|distances|day-first|window)\b( yes\b| no\b)?",
                  lambda flag: flag[1].replace("-", "_") + "=" + values.get(flag[2], ""), text)


def with_members(links: Links, table: Table, source: int, target: int, separator: str, other_kind: bool) -> Links:
    """Each row has a link to each item of its list. `links` has what the rows' other columns hold."""
    (owners, nodes), (cells, lists) = without_gaps(table, source), table.coded(target)
    index = {} if other_kind else {as_text(node): at for at, node in enumerate(nodes)}
    items = [[index.setdefault(item, len(index)) for item in _core.items_in(cell_text(own), separator)]
             for own in (*lists, None)]
    rows = numpy.repeat(numpy.arange(len(owners)), [len(items[cell]) for cell in cells])
    links = dataclasses.replace(
        links, sources=owners[rows], targets=numpy.array([item for cell in cells for item in items[cell]], numpy.int64),
        weights=None if links.weights is None else links.weights[rows],
        signs=None if links.signs is None else links.signs[rows],
        relations=links.relations and (links.relations[0][rows], links.relations[1]))
    if other_kind:
        return with_two_sides(links, nodes, list(index))
    return dataclasses.replace(links, nodes=nodes + list(index)[len(nodes):])


def from_labelled_matrix(matrix: Any, chosen: Choices, rows: list[Any], columns: list[Any]) -> Links:
    notes = []
    for _ in range(2):  # the last column, and then the last row
        if _core.names_total(str(columns[-1])) and numpy.allclose(
                numpy.nansum(matrix[:, :-1].astype(float), 1), matrix[:, -1].astype(float), rtol=0.02):
            matrix, columns, notes = matrix[:, :-1], columns[:-1], ["its totals are left out"]
        matrix, rows, columns = matrix.T, columns, rows
    place = {cell_text(label): at for at, label in enumerate(columns)}
    if len(rows) == len(columns) and set(map(cell_text, rows)) == set(place):
        matrix, columns = matrix[:, [place[cell_text(label)] for label in rows]], rows
    links = from_matrix(matrix, chosen, rows, columns)
    links.notes += notes
    return links


def labelled_matrix(table: PandasTable | ArrowTable, chosen: Choices) -> Links | None:
    """A matrix whose rows' labels are in the first column. No list of links has so many zeros next to its ends."""
    named = {str(name).lower() for name in table.names} & {"source", "from", DEFAULT_WEIGHT}
    if chosen.columns is not None or chosen.relation is not None or len(table.names) < 5 or named:
        return None
    sample = table.sample()
    cells = [cell for row in sample for cell in row[1:]]
    if not all(isinstance(cell, (int, float, type(None))) for cell in cells):
        return None
    sparse = 5 * sum(not cell for row in sample for cell in row[1:3]) >= 2 * len(sample)
    words = all(isinstance(row[0], str) for row in sample)
    rows = table.values(0).tolist() if sparse or words else []
    if not rows or len(set(rows)) < len(rows):
        return None
    return from_labelled_matrix(numpy.column_stack([table.values(at) for at in range(1, len(table.names))]), chosen,
                                rows, table.names[1:])


def square_matrix(table: PandasTable | ArrowTable, chosen: Choices) -> Links | None:
    """A matrix with no index. Its first column repeats the header, or it is symmetric or has an empty diagonal."""
    if chosen.columns is not None or chosen.relation is not None or len(table) < 4:
        return None
    first = len(table.names) - len(table)
    if first not in (0, 1):
        return None
    labels = table.values(0).tolist() if first else table.names
    if list(map(cell_text, labels)) != list(map(cell_text, table.names[first:])):
        return None
    columns = [table.values(at) for at in range(first, len(table.names))]
    if any(column.dtype.kind not in "biuf" for column in columns):
        return None
    matrix = numpy.column_stack(columns)
    return from_matrix(matrix, chosen, labels, labels) \
        if first or not matrix.diagonal().any() or (matrix == matrix.T).all() else None


def from_arrow(given: Any, chosen: Choices) -> Links:
    table = ArrowTable(given)
    return square_matrix(table, chosen) or labelled_matrix(table, chosen) or from_table(table, chosen)


def from_table(table: Table, chosen: Choices) -> Links:
    weight = "none" if chosen.weight is None else "" if chosen.weight == DEFAULT_WEIGHT \
        else number_of(table, chosen.weight, "weight")
    layout = _core.table_layout(
        list(map(cell_text, table.names)), [list(map(cell_text, row)) for row in table.sample()],
        [number_of(table, name, "columns") for name in chosen.columns or ()], weight,
        "" if chosen.relation is None else number_of(table, chosen.relation, "layer= or time"), chosen.two_mode,
        bool(chosen.distances))
    source, target, weights, signs, relation, separator, other_kind, notes = layout
    if separator:
        links = Links((), numpy.empty(0), numpy.empty(0))
    elif chosen.two_mode:
        (sources, first), (targets, second) = without_gaps(table, source), without_gaps(table, target)
        links = with_two_sides(Links((), sources, targets), first, second)
    else:
        codes, nodes = without_gaps(table, source, target)
        links = Links(nodes, codes[::2], codes[1::2])
    links.weights, links.signs = (None if at is None else table.values(at) for at in (weights, signs))
    links.relations = None if relation is None else without_gaps(table, relation)
    links.weight_name = None if weights is None else table.names[weights]
    links.notes += map(in_keywords, notes)
    return with_members(links, table, source, target, separator, other_kind or chosen.two_mode) if separator else links


def index_holds_ends(frame: Any, chosen: Choices) -> bool:
    """So it is after pandas' stack, groupby and set_index."""
    if chosen.columns is not None:
        return any(name in frame.index.names and name not in frame.columns for name in chosen.columns)
    named = {str(name).lower() for name in frame.index.names} in ({"source", "target"}, {"from", "to"})
    return bool(frame.index.nlevels == 2 and (frame.shape[1] < 2 or named))


def from_frame(frame: Any, chosen: Choices) -> Links:
    if index_holds_ends(frame, chosen):
        return from_table(PandasTable(frame.reset_index(allow_duplicates=True)), chosen)
    if chosen.columns is None and len(frame) > 3 and frame.index.equals(frame.columns):
        return from_labelled_matrix(frame.to_numpy(), chosen, frame.index.tolist(), frame.index.tolist())
    if is_a(frame.index, "pandas", "RangeIndex") and (
            matrix := square_matrix(PandasTable(frame), chosen) or labelled_matrix(PandasTable(frame), chosen)):
        return matrix
    numeric = all(kind.kind in "biuf" for kind in frame.dtypes)
    if chosen.columns is None and chosen.relation is None and numeric and frame.shape[1] > 3 and frame.index.is_unique:
        # No list of links has so many zeros among its first two columns.
        named = {str(name).lower() for name in frame.columns} & {"source", "from", DEFAULT_WEIGHT}
        if not named and (frame.index.dtype == object or "str" in str(frame.index.dtype)
                          or (frame.iloc[:, :2] == 0).to_numpy().mean() >= 0.2):
            return from_labelled_matrix(frame.to_numpy(), chosen, frame.index.tolist(), frame.columns.tolist())
    return from_table(PandasTable(frame), chosen)


def from_array(array: Any, chosen: Choices) -> Links:
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        oblong = array.ndim == 2 and array.shape[0] != array.shape[1]
        if oblong and not chosen.two_mode and len(array) in (2, 3) and (array == 0).mean() < 0.2:
            raise ValueError(f"this array has {len(array)} long rows with few zeros; pass its transpose if each "
                             "column is a link, or two_mode=True")
        if oblong and not chosen.two_mode and not ((array == 0).sum(1) > 1).any():
            raise ValueError("this array is not square and has hardly any zeros, like points or their neighbours' "
                             "indices; use mdmc.Communities for points, or pass two_mode=True")
        return from_matrix(array, chosen)
    if array.shape[0] == array.shape[1]:
        raise ValueError("so small a square array may be a matrix or a list of links; pass a scipy sparse matrix or "
                         "a list of pairs")
    return from_table(ArrayTable(array), chosen)


def is_table(value: Any) -> bool:
    return is_a(value, "pandas", "DataFrame") or isinstance(value, Stored) or hasattr(value, "__arrow_c_stream__")
