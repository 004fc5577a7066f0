"""Writes a Parquet or Arrow file as plain columns: read_arrow.py FILE FORMAT. The program `harness` runs it.

All numbers have 8 bytes, in the machine's order. First come the number of columns and their names, as texts. Then each
batch has its number of rows, and for each column its kind and its cells. Texts are their starts and the last one's end,
and then their bytes, padded to a multiple of 8.
"""
import os
import sys
from array import array
from concurrent.futures import ThreadPoolExecutor
from itertools import accumulate
from typing import Any, Iterator

LIBRARY_MISSING = 3
BATCH_ROWS = 16384
INTEGERS, REALS, TEXTS = range(3)


def is_data(name: str) -> bool:
    """pandas stores an index without a name as a column."""
    return not name.startswith("__index_level_")


def read_table(path: str, kind: str) -> Any:
    """`kind` is parquet, file or stream: the last two are Arrow's own formats."""
    import pyarrow
    if kind == "parquet":
        import pyarrow.parquet
        table = pyarrow.parquet.ParquetFile(path).read()
    else:
        table = getattr(pyarrow.ipc, f"open_{kind}")(path).read_all()
    return table.drop_columns([name for name in table.column_names if not is_data(name)])


def cast(column: Any, kind: Any) -> Any:
    """Arrow cannot look up the categories of polars, which are views of strings, before they are converted."""
    import pyarrow
    if pyarrow.types.is_dictionary(column.type):
        column = column.cast(pyarrow.dictionary(column.type.index_type, kind))
    return column if column.type == kind else column.cast(kind)


def as_plain_column(column: Any) -> Any:
    """Of int64, float64 or large strings, with no nulls."""
    import pyarrow
    kind = column.type.value_type if pyarrow.types.is_dictionary(column.type) else column.type
    if pyarrow.types.is_list(kind) or pyarrow.types.is_large_list(kind):
        import pyarrow.compute
        column = pyarrow.compute.binary_join(column.cast(pyarrow.list_(pyarrow.string())), ";")
    elif pyarrow.types.is_nested(kind) or "binary" in str(kind):
        column = pyarrow.nulls(len(column), pyarrow.string())
    elif "string" not in str(kind):
        column = cast(column, kind)
        if column.null_count == 0 and kind == pyarrow.float64():
            return column
        if column.null_count == 0 and pyarrow.types.is_integer(kind) and kind != pyarrow.uint64():
            return cast(column, pyarrow.int64())
    column = cast(column, pyarrow.large_string())
    column.validate(full=True)
    return column.fill_null("") if column.null_count else column


def texts_as_parts(starts: Any, letters: Any) -> list[Any]:
    return [starts, letters[starts[0]:starts[-1]], bytes((starts[0] - starts[-1]) % 8)]


def as_parts(table: Any) -> list[Any]:
    parts: list[Any] = []
    for batch in filter(len, table.to_batches(BATCH_ROWS)):
        parts.append(array("q", [len(batch)]))
        for column in (as_plain_column(own) for name, own in zip(table.column_names, batch.columns) if is_data(name)):
            kind = {"int64": INTEGERS, "double": REALS}.get(str(column.type), TEXTS)
            _, cells, *letters = column.buffers()
            cells = cells[8 * column.offset:8 * (column.offset + len(column) + (kind == TEXTS))]
            parts.append(array("q", [kind]))
            parts += texts_as_parts(memoryview(cells).cast("q"), letters[0] or b"") if kind == TEXTS else [cells]
    return parts


def names_as_parts(schema: Any) -> list[Any]:
    names = [name.encode() for name in schema.names if is_data(name)]
    starts = array("q", accumulate(map(len, names), initial=0))
    return [array("q", [len(names)]), *texts_as_parts(starts, b"".join(names))]


def parts_of_file(path: str, kind: str) -> Iterator[list[Any]]:
    import pyarrow.parquet
    if kind != "parquet":
        table = read_table(path, kind)
        yield from (names_as_parts(table.schema), as_parts(table))
        return
    whole = pyarrow.parquet.ParquetFile(path)
    yield names_as_parts(whole.schema_arrow)

    def row_group(at: int) -> list[Any]:
        own = pyarrow.parquet.ParquetFile(path, metadata=whole.metadata, memory_map=True)
        return as_parts(own.read_row_group(at, use_threads=whole.num_row_groups < pyarrow.cpu_count()))
    with ThreadPoolExecutor(pyarrow.cpu_count()) as pool:
        yield from pool.map(row_group, range(whole.num_row_groups))


def import_pyarrow_alone() -> None:
    """pyarrow would spend half of its start on numpy, which it needs only before version 18."""
    sys.modules["numpy"] = None  # type: ignore[assignment]
    try:
        import pyarrow.parquet  # noqa: F401
    except ImportError:
        del sys.modules["numpy"]
        import pyarrow.parquet  # noqa: F401


def main(path: str, kind: str) -> int:
    try:
        import_pyarrow_alone()
    except ImportError:
        return LIBRARY_MISSING
    import pyarrow
    try:
        for parts in parts_of_file(path, kind):
            sys.stdout.buffer.writelines(parts)
        sys.stdout.flush()
    except (pyarrow.ArrowException, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    os._exit(main(*sys.argv[1:]))  # unloading pyarrow takes time
