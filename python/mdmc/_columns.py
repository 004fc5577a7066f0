"""The columns of tables in memory: pandas, arrays, and whatever has Arrow's stream interface, such as polars, pyarrow
and DuckDB. No Python object is made for a row.
"""
from typing import Any, Iterator, Sequence

import numpy

from . import _core
from ._links import DEFAULT_WEIGHT, as_text
from .read_arrow import Columns, Stored, as_labels, cast, in_memory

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
        columns = [own.map(joined) if own.dtype == object and is_list(own.iloc[0] if len(own) else None) else own
                   for own in columns]
        arrays = [own.to_numpy(None if own.dtype.kind in "iuf" else object) for own in columns]
        cells = numpy.empty(len(places) * len(self.frame), arrays[0].dtype if arrays[0].dtype == arrays[-1].dtype
                            else object)
        for place, array in enumerate(arrays):
            cells[place::len(places)] = array
        codes, distinct = pandas.factorize(cells)
        return codes, distinct.tolist()


class ArrowTable:
    """Of a file, only the first rows and the columns that are asked for are read."""
    def __init__(self, table: Any, of_nodes: bool = False) -> None:
        if not isinstance(table, Stored):  # pyarrow.table would import pandas
            table = in_memory(import_pyarrow().RecordBatchReader.from_stream(table).read_all())
        self.columns = Columns(table, of_nodes)
        self.names = self.columns.names
        self.known: dict[int, Any] = {}  # tables of one column

    def __len__(self) -> int:
        return len(self.columns)

    def column(self, at: int) -> Any:
        if at not in self.known:
            self.known[at] = self.columns.read([at])
        return self.known[at].column(0)

    def part(self, places: Sequence[int]) -> Any:
        return import_pyarrow().Table.from_arrays(list(map(self.column, places)), [self.names[at] for at in places])

    def sample(self) -> list[list[Any]]:
        def cells(column: Any) -> list[Any]:
            try:
                return list(column.to_pylist())
            except (ValueError, OverflowError, NotImplementedError):  # it may well be unused
                return [None] * len(column)
        return [list(row) for row in zip(*map(cells, self.columns.head(SAMPLE_ROWS).columns))]

    def values(self, at: int) -> Any:
        column = self.column(at)
        return cast(column, getattr(column.type, "value_type", column.type)).to_numpy()

    def make_plain(self, at: int) -> None:
        """Bytes stay, since they can be nodes. A dictionary's null is only seen once it has been looked up."""
        import pyarrow
        column = self.column(at)
        if pyarrow.types.is_dictionary(column.type) and any(own.dictionary.null_count for own in column.chunks):
            column = cast(column, self.kind(at))
        elif "binary" not in str(column.type):
            try:
                column = as_labels(column, self.known[at].field(0))
            except pyarrow.ArrowException:
                return  # `kind` says why
        self.known[at] = self.known[at].set_column(0, self.names[at], column)

    def kind(self, at: int) -> Any:
        """A type for the column that all of Arrow's functions take."""
        import pyarrow
        kind = self.column(at).type
        kind = kind.value_type if pyarrow.types.is_dictionary(kind) else kind
        if pyarrow.types.is_nested(kind):
            raise ValueError(f"the column {self.names[at]!r} holds records; give one value in each row")
        return pyarrow.large_string() if "string" in str(kind) else kind

    def batches(self, places: Sequence[int], kind: Any) -> Iterator[list[Any]]:
        """Only one batch of rows at a time is converted."""
        for batch in self.part(places).to_batches(BATCH_ROWS):
            if len(batch):
                yield [cast(column, kind) for column in batch.columns]

    def coded(self, *places: int) -> tuple[Any, list[Any]]:
        import pyarrow
        for at in places:
            self.make_plain(at)
        kinds = list(map(self.kind, places))
        whole = all(self.column(at).null_count == 0 for at in places)
        numbering = _core.Numbering(len(places) * len(self))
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
        chunks = [chunk for at in places for chunk in cast(self.column(at), kind).chunks]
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


def is_list(value: Any) -> bool:
    return isinstance(value, (list, set, numpy.ndarray))


def joined(value: Any) -> Any:
    return ";".join(map(as_text, value)) if is_list(value) else value


def cell_text(value: Any) -> str:
    return "" if value is None else as_text(joined(value))
