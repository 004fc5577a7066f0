"""Writes a Parquet or Arrow file as plain columns, for `harness`.

read_arrow.py FILE FORMAT links|nodes ROWS [COLUMN]…

Of a wide table it writes only the first ROWS, from which the caller chooses the columns. Given the numbers of those,
it writes their cells in the other rows.

All numbers have 8 bytes, in the machine's order. First come the number of rows that are left for a second call, and the
number of columns and their names, as texts. Then each batch has its number of rows, and for each column its kind and
its cells. Texts are their starts and the last one's end, and then their bytes, padded to a multiple of 8.
"""
import datetime
import json
import os
import sys
import threading
import uuid
from array import array
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from typing import Any, Callable, Iterable, Iterator, Sequence

LIBRARY_MISSING = 3
BATCH_ROWS = 16384
MOST_LINK_COLUMNS = 3  # two ends and a weight
INTEGERS, REALS, TEXTS = range(3)


def pandas_index(schema: Any) -> list[Any]:
    """Each level is a column's name, or the description of a range."""
    levels = json.loads((schema.metadata or {}).get(b"pandas", "{}")).get("index_columns", [])
    return [level for level in levels if isinstance(level, dict) or level in schema.names]


@dataclass(frozen=True)
class Stored:
    """A table whose rows come in groups."""
    schema: Any
    sizes: list[int]
    read: Callable[[list[int], list[str] | None], Any]  # some groups, with at least the named columns, or with all
    batches: Callable[[], Iterable[Any]]  # all rows and columns, read as they are taken


def in_memory(table: Any) -> Stored:
    return Stored(table.schema, [len(table)], lambda groups, names: table, table.to_batches)


def in_folder(path: str) -> Stored:
    import pyarrow.dataset
    folder = pyarrow.dataset.dataset(path, format="parquet", partitioning="hive")
    parts = [part for file in folder.get_fragments() for part in file.split_by_row_group()]

    def read(groups: list[int], names: list[str] | None) -> Any:
        return pyarrow.dataset.FileSystemDataset([parts[at] for at in groups], folder.schema, folder.format,
                                                 folder.filesystem).to_table(names)
    return Stored(folder.schema, [part.row_groups[0].num_rows for part in parts], read,
                  lambda: (batch for at in range(len(parts)) for batch in read([at], None).to_batches()))


def in_file(path: str, kind: str) -> Stored:
    """`kind` is parquet, folder, file or stream: the last two are Arrow's own formats."""
    import pyarrow.parquet
    if kind == "folder":
        return in_folder(path)
    if kind != "parquet":
        return in_memory(getattr(pyarrow.ipc, f"open_{kind}")(pyarrow.memory_map(path)).read_all())
    whole = pyarrow.parquet.ParquetFile(path)
    opened = cache(lambda thread: pyarrow.parquet.ParquetFile(path, metadata=whole.metadata, memory_map=True))

    def read(groups: list[int], names: list[str] | None) -> Any:
        threads = whole.num_row_groups < len(groups) * pyarrow.cpu_count()
        return opened(threading.get_ident()).read_row_groups(groups, names, use_threads=threads)
    return Stored(whole.schema_arrow, [whole.metadata.row_group(at).num_rows for at in range(whole.num_row_groups)],
                  read, lambda: whole.iter_batches(BATCH_ROWS))


class Columns:
    """As pandas writes them to CSV, but row numbers without a name are left out where they cannot be labels."""

    def __init__(self, stored: Stored, of_nodes: bool) -> None:
        import pyarrow
        self.stored, self.stored_names, types = stored, stored.schema.names, stored.schema.types
        self.named_once = len(set(self.stored_names)) == len(self.stored_names)
        self.first_rows = list(accumulate(stored.sizes, initial=0))
        levels = pandas_index(stored.schema)
        data = [at for at, name in enumerate(self.stored_names) if name not in levels]
        matrix = len(data) > MOST_LINK_COLUMNS and all(pyarrow.types.is_primitive(types[at]) for at in data)
        self.names: list[str] = []
        self.origins: list[Any] = []  # each a stored column's number, or the description of a range
        for level in levels:
            if isinstance(level, str):
                name, origin = "" if level.startswith("__index_level_") else level, self.stored_names.index(level)
                labels = matrix or len(levels) > 1 or not pyarrow.types.is_integer(types[origin])
            else:
                name, origin, labels = "" if level["name"] is None else str(level["name"]), level, False
            if name or of_nodes or labels:
                self.names.append(name)
                self.origins.append(origin)
        self.names += [self.stored_names[at] for at in data]
        self.origins += data

    def __len__(self) -> int:
        return self.first_rows[-1]

    def head(self, rows: int) -> Any:
        import pyarrow
        batches = []
        for batch in self.stored.batches():
            batches.append(batch)
            if sum(map(len, batches)) >= rows:
                break
        table = pyarrow.Table.from_batches(batches, self.stored.schema).slice(0, rows)
        return self.chosen(table, range(len(self.names)), 0)

    def read(self, places: Sequence[int], group: int | None = None) -> Any:
        """Those columns of one group of rows, or of all."""
        groups = list(range(len(self.stored.sizes))) if group is None else [group]
        names = [self.stored_names[self.origins[at]] for at in places if isinstance(self.origins[at], int)]
        return self.chosen(self.stored.read(groups, names if self.named_once else None), places,
                           self.first_rows[group or 0])

    def chosen(self, table: Any, places: Sequence[int], first_row: int) -> Any:
        import pyarrow
        fields, columns = [], []
        for at in places:
            if isinstance(origin := self.origins[at], int):
                key = self.stored_names[origin] if self.named_once else origin
                fields.append(table.field(key).with_name(self.names[at]))
                columns.append(table.column(key))
                continue
            first = origin["start"] + first_row * origin["step"]
            numbers = array("q", range(first, first + len(table) * origin["step"], origin["step"]))
            fields.append(pyarrow.field(self.names[at], pyarrow.int64()))
            columns.append(pyarrow.Array.from_buffers(pyarrow.int64(), len(table), [None, pyarrow.py_buffer(numbers)]))
        return pyarrow.Table.from_arrays(columns, schema=pyarrow.schema(fields))


def period_start(ordinal: int, frequency: str) -> str:
    """pandas counts its periods from 1970."""
    unit, _, last_day = frequency.upper().partition("-")
    if months := {"Y": 12, "A": 12, "Q": 3, "M": 1}.get(unit):
        return f"{1970 + ordinal * months // 12}-{ordinal * months % 12 + 1:02}"
    if unit == "W":
        ordinal = 7 * ordinal - 10 + "SUNMONTUEWEDTHUFRISAT".find(last_day) // 3
    if unit == "B":
        ordinal += (ordinal + 3) // 5 * 2
    seconds = {"H": 3600, "MIN": 60, "T": 60, "S": 1, "MS": 1e-3, "US": 1e-6, "NS": 1e-9}.get(unit, 86400)
    return str(datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=ordinal * seconds))


def binary_text(value: bytes, is_uuid: bool) -> str:
    if is_uuid:
        return str(uuid.UUID(bytes=value))
    text = value.decode(errors="surrogateescape")
    return text if text.isprintable() else value.hex()


def texts_as_column(texts: list[str]) -> Any:
    """pyarrow.array would need numpy."""
    import pyarrow
    encoded = [text.encode() for text in texts]
    starts = array("q", accumulate(map(len, encoded), initial=0))
    return pyarrow.Array.from_buffers(pyarrow.large_string(), len(texts),
                                      [None, pyarrow.py_buffer(starts), pyarrow.py_buffer(b"".join(encoded))])


def as_labels(column: Any, field: Any) -> Any:
    """Periods, UUIDs, bytes and lists as texts, which are empty for a null. Other columns stay."""
    import pyarrow
    kind, facts = column.type, field.metadata or {}
    extension = getattr(kind, "extension_name", facts.get(b"ARROW:extension:name", b"").decode())
    if hasattr(kind, "storage_type"):
        column = column.cast(kind.storage_type)
    stored = column.type.value_type if pyarrow.types.is_dictionary(column.type) else column.type
    if extension == "pandas.period":
        frequency = getattr(kind, "freq", None) or json.loads(facts[b"ARROW:extension:metadata"])["freq"]
        return texts_as_column(["" if own is None else period_start(own, frequency) for own in column.to_pylist()])
    if pyarrow.types.is_list(stored) or pyarrow.types.is_large_list(stored):
        import pyarrow.compute
        return pyarrow.compute.binary_join(column.cast(pyarrow.list_(pyarrow.string())), ";")
    if not pyarrow.types.is_nested(stored) and "binary" in str(stored):
        return texts_as_column([binary_text(own or b"", own is not None and extension == "arrow.uuid")
                                for own in column.to_pylist()])
    return column


def cast(column: Any, kind: Any) -> Any:
    """Arrow cannot look up the categories of polars, which are views of strings, before they are converted."""
    import pyarrow
    if pyarrow.types.is_dictionary(column.type):
        column = column.cast(pyarrow.dictionary(column.type.index_type, kind))
    return column if column.type == kind else column.cast(kind)


def as_plain_column(column: Any, field: Any) -> Any:
    """Of int64, float64 or large strings, with no nulls. One that has no such form, such as of records, is empty."""
    import pyarrow
    try:
        column = as_labels(column, field)
        kind = column.type.value_type if pyarrow.types.is_dictionary(column.type) else column.type
        if "string" not in str(kind):
            column = cast(column, kind)
            if column.null_count == 0 and kind == pyarrow.float64():
                return column
            if column.null_count == 0 and pyarrow.types.is_integer(kind) and kind != pyarrow.uint64():
                return cast(column, pyarrow.int64())
        column = cast(column, pyarrow.large_string())
    except (pyarrow.ArrowNotImplementedError, pyarrow.ArrowInvalid, pyarrow.ArrowTypeError):
        return texts_as_column([""] * len(column))
    column.validate(full=True)
    return column.fill_null(texts_as_column([""])[0]) if column.null_count else column


def texts_as_parts(starts: Any, letters: Any) -> list[Any]:
    return [starts, letters[starts[0]:starts[-1]], bytes((starts[0] - starts[-1]) % 8)]


def as_parts(table: Any) -> list[Any]:
    parts: list[Any] = []
    for batch in filter(len, table.to_batches(BATCH_ROWS)):
        parts.append(array("q", [len(batch)]))
        for column in map(as_plain_column, batch.columns, table.schema):
            kind = {"int64": INTEGERS, "double": REALS}.get(str(column.type), TEXTS)
            _, cells, *letters = column.buffers()
            cells = cells[8 * column.offset:8 * (column.offset + len(column) + (kind == TEXTS))]
            parts.append(array("q", [kind]))
            parts += texts_as_parts(memoryview(cells).cast("q"), letters[0] or b"") if kind == TEXTS else [cells]
    return parts


def header(names: list[str], rows_left: int) -> list[Any]:
    encoded = [name.encode() for name in names]
    starts = array("q", accumulate(map(len, encoded), initial=0))
    return [array("q", [rows_left, len(names)]), *texts_as_parts(starts, b"".join(encoded))]


def parts_of_rows(columns: Columns, places: Sequence[int], first_row: int) -> Iterator[list[Any]]:
    import pyarrow
    yield header([columns.names[at] for at in places], 0)

    def of_group(group: int) -> list[Any]:
        return as_parts(columns.read(places, group).slice(max(first_row - columns.first_rows[group], 0)))
    with ThreadPoolExecutor(pyarrow.cpu_count()) as pool:
        yield from pool.map(of_group, [group for group, end in enumerate(columns.first_rows[1:]) if end > first_row])


def parts_of_file(columns: Columns, rows: int, places: list[int]) -> Iterator[list[Any]]:
    if places:
        yield from parts_of_rows(columns, places, rows)
    elif len(columns) > rows and len(columns.names) > MOST_LINK_COLUMNS:
        yield from (header(columns.names, len(columns) - rows), as_parts(columns.head(rows)))
    else:
        yield from parts_of_rows(columns, range(len(columns.names)), 0)


def import_pyarrow_alone() -> None:
    """pyarrow would spend half of its start on numpy, which it needs only before version 18."""
    sys.modules["numpy"] = None  # type: ignore[assignment]
    try:
        import pyarrow.parquet  # noqa: F401
    except ImportError:
        del sys.modules["numpy"]
        import pyarrow.parquet  # noqa: F401


def main(path: str, kind: str, subject: str, rows: str, *places: str) -> int:
    try:
        import_pyarrow_alone()
    except ImportError:
        return LIBRARY_MISSING
    import pyarrow
    try:
        columns = Columns(in_file(path, kind), subject == "nodes")
        for parts in parts_of_file(columns, int(rows), list(map(int, places))):
            sys.stdout.buffer.writelines(parts)
        sys.stdout.flush()
    except (pyarrow.ArrowException, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    os._exit(main(*sys.argv[1:]))  # unloading pyarrow takes time
