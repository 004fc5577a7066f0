"""Tables of links in memory: pandas, and whatever has Arrow's stream interface, such as polars, pyarrow and DuckDB.

Their columns are chosen by the rules for files, and no Python object is made for a row.
"""
import re
from typing import Any, Hashable, Iterator, Sequence

import numpy

from . import _core
from ._links import DEFAULT_WEIGHT, Choices, Links, as_text, from_matrix, is_a, is_missing, with_two_sides
from .read_arrow import cast

SAMPLE_ROWS = 1000
BATCH_ROWS = 16384


def import_pyarrow() -> Any:
    try:
        import pyarrow
    except ImportError as error:
        raise ImportError("Arrow tables and Parquet files need pyarrow; install it with `pip install pyarrow`") \
            from error
    return pyarrow


def first_appearances(values: Any) -> tuple[Any, list[Any]]:
    """Each of an array's values as an index into the distinct ones, which are in the order of a file's nodes."""
    distinct, first, codes = numpy.unique(values, return_index=True, return_inverse=True)
    order = numpy.argsort(first)
    return numpy.argsort(order)[codes], distinct[order].tolist()


def numbers_in(array: Any, count: int) -> Any:
    """The values of an Arrow array of int64, or the offsets of one of large strings. to_numpy would import pandas."""
    return numpy.frombuffer(array.buffers()[1], numpy.int64, count, 8 * array.offset)


def starts_and_bytes(texts: Any) -> tuple[Any, bytes]:
    starts, letters = numbers_in(texts, len(texts) + 1), texts.buffers()[2]
    return starts, letters[starts[0]:starts[-1]].to_pybytes() if letters else b""


class PandasTable:
    def __init__(self, frame: Any) -> None:
        self.frame, self.names = frame, list(frame.columns)

    def __len__(self) -> int:
        return len(self.frame)

    def sample(self) -> list[list[Any]]:
        head = self.frame.head(SAMPLE_ROWS)
        rows: list[list[Any]] = head.astype(object).where(head.notna(), None).to_numpy().tolist()
        return rows

    def values(self, at: int) -> Any:
        return self.frame.iloc[:, at].to_numpy()

    def coded(self, *places: int) -> tuple[Any, list[Any]]:
        """The columns' values, row by row, as indices into the distinct ones; -1 for a missing one."""
        import pandas
        columns = [self.frame.iloc[:, at] for at in places]
        arrays = [own.to_numpy(None if own.dtype.kind in "iuf" else object) for own in columns]
        cells = numpy.empty(len(places) * len(self.frame), arrays[0].dtype if arrays[0].dtype == arrays[-1].dtype
                            else object)
        for place, array in enumerate(arrays):
            cells[place::len(places)] = array
        codes, distinct = pandas.factorize(cells)
        return codes, distinct.tolist()


class ArrowTable:
    def __init__(self, table: Any) -> None:
        self.table = import_pyarrow().RecordBatchReader.from_stream(table).read_all()  # table() would import pandas
        self.names = self.table.column_names

    def __len__(self) -> int:
        return len(self.table)

    def sample(self) -> list[list[Any]]:
        return [list(row) for row in zip(*(own.to_pylist() for own in self.table.slice(0, SAMPLE_ROWS).columns))]

    def values(self, at: int) -> Any:
        return self.table.column(at).to_numpy()

    def kind(self, at: int) -> Any:
        """A type for the column that all of Arrow's functions take."""
        import pyarrow
        kind = self.table.column(at).type
        kind = kind.value_type if pyarrow.types.is_dictionary(kind) else kind
        if pyarrow.types.is_nested(kind):
            raise ValueError(f"the column {self.names[at]!r} holds lists or records; give one value in each row")
        return pyarrow.large_string() if "string" in str(kind) else kind

    def batches(self, places: Sequence[int], kind: Any) -> Iterator[list[Any]]:
        """Only one batch of rows at a time is converted."""
        for batch in self.table.to_batches(BATCH_ROWS):
            if len(batch):
                yield [cast(batch.column(at), kind) for at in places]

    def coded(self, *places: int) -> tuple[Any, list[Any]]:
        import pyarrow
        kinds = list(map(self.kind, places))
        whole = all(self.table.column(at).null_count == 0 for at in places)
        numbering = _core.Numbering(len(places) * len(self.table))
        if whole and all(pyarrow.types.is_integer(kind) and kind != pyarrow.uint64() for kind in kinds):
            for columns in self.batches(places, pyarrow.int64()):
                numbering.add_numbers([numbers_in(own, len(own)) for own in columns])
            return numbering.finish()
        if whole and all(kind == pyarrow.large_string() for kind in kinds):
            for columns in self.batches(places, pyarrow.large_string()):
                numbering.add_texts(list(map(starts_and_bytes, columns)))
            return numbering.finish()
        indices, values = self.encoded(places, kinds)
        numbering.add_numbers(list(indices.reshape(len(places), -1)))
        codes, order = numbering.finish()
        return codes, [values[at] for at in order]

    def encoded(self, places: Sequence[int], kinds: list[Any]) -> tuple[Any, list[Any]]:
        """The cells, column by column, as indices into their values, of which the last is None."""
        import pyarrow
        kind = kinds[0] if kinds[0] == kinds[-1] else pyarrow.int64() if all(map(pyarrow.types.is_integer, kinds)) \
            else pyarrow.float64() if all(pyarrow.types.is_integer(own) or pyarrow.types.is_floating(own)
                                          for own in kinds) else pyarrow.large_string()
        chunks = [chunk for at in places for chunk in cast(self.table.column(at), kind).chunks]
        encoded = pyarrow.chunked_array(chunks, kind).dictionary_encode().combine_chunks()
        return encoded.indices.fill_null(-1).to_numpy().astype(numpy.int64), encoded.dictionary.to_pylist() + [None]


class ArrayTable:
    """Two or three columns without names."""
    def __init__(self, array: Any) -> None:
        self.array, self.names = numpy.asarray(array), ["source", "target", DEFAULT_WEIGHT][:array.shape[1]]

    def sample(self) -> list[list[Any]]:
        rows: list[list[Any]] = self.array[:SAMPLE_ROWS].tolist()
        return rows

    def values(self, at: int) -> Any:
        return self.array[:, at]

    def coded(self, *places: int) -> tuple[Any, list[Any]]:
        cells = self.array[:, list(places)].ravel()
        if cells.dtype != object:
            return first_appearances(cells)
        index: dict[Any, int] = {}
        return numpy.array([index.setdefault(cell, len(index)) for cell in cells], numpy.int64), list(index)


Table = PandasTable | ArrowTable | ArrayTable


def cell_text(value: Any) -> str:
    return "" if value is None else as_text(value)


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
    return re.sub(r"--(two-mode|columns|weight|directed)\b", lambda flag: flag[1].replace("-", "_") + "=", text)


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
    return square_matrix(table, chosen) or from_table(table, chosen)


def from_table(table: Table, chosen: Choices) -> Links:
    weight = "none" if chosen.weight is None else "" if chosen.weight == DEFAULT_WEIGHT \
        else number_of(table, chosen.weight, "weight")
    layout = _core.table_layout(
        list(map(cell_text, table.names)), [list(map(cell_text, row)) for row in table.sample()],
        [number_of(table, name, "columns") for name in chosen.columns or ()], weight,
        "" if chosen.relation is None else number_of(table, chosen.relation, "layer= or time"), chosen.two_mode)
    source, target, weights, signs, relation, notes = layout
    if chosen.two_mode:
        (sources, first), (targets, second) = without_gaps(table, source), without_gaps(table, target)
        links = with_two_sides(Links((), sources, targets), first, second)
    else:
        codes, nodes = without_gaps(table, source, target)
        links = Links(nodes, codes[::2], codes[1::2])
    links.weights, links.signs = (None if at is None else table.values(at) for at in (weights, signs))
    links.relations = None if relation is None else without_gaps(table, relation)
    links.notes += map(in_keywords, notes)
    return links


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
        return from_matrix(frame.to_numpy(), chosen, frame.index.tolist(), frame.index.tolist())
    if is_a(frame.index, "pandas", "RangeIndex") and (square := square_matrix(PandasTable(frame), chosen)):
        return square
    numeric = all(kind.kind in "biuf" for kind in frame.dtypes)
    if chosen.columns is None and chosen.relation is None and numeric and frame.shape[1] > 3 and frame.index.is_unique:
        # No list of links has so many zeros among its first two columns.
        named = {str(name).lower() for name in frame.columns} & {"source", "from", DEFAULT_WEIGHT}
        if not named and (frame.index.dtype == object or "str" in str(frame.index.dtype)
                          or (frame.iloc[:, :2] == 0).to_numpy().mean() >= 0.2):
            rows = frame.index.tolist()
            if set(rows) == set(frame.columns):
                return from_matrix(frame[rows].to_numpy(), chosen, rows, rows)
            return from_matrix(frame.to_numpy(), chosen, rows, frame.columns.tolist())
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
    return is_a(value, "pandas", "DataFrame") or hasattr(value, "__arrow_c_stream__")
