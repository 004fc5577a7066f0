"""Writes a Parquet or Arrow file as CSV: read_arrow.py FILE FORMAT. The program `harness` runs it."""
import sys
from concurrent.futures import ThreadPoolExecutor
from typing import Any

LIBRARY_MISSING = 3
BATCH_ROWS = 65536


def read_table(path: str, kind: str) -> Any:
    """`kind` is parquet, file or stream: the last two are Arrow's own formats."""
    import pyarrow
    if kind == "parquet":
        import pyarrow.parquet
        table = pyarrow.parquet.ParquetFile(path).read()
    else:
        table = getattr(pyarrow.ipc, f"open_{kind}")(path).read_all()
    # pandas stores an index without a name as a column.
    return table.drop_columns([name for name in table.column_names if name.startswith("__index_level_")])


def cast(column: Any, kind: Any) -> Any:
    """Arrow cannot look up the categories of polars, which are views of strings, before they are converted."""
    import pyarrow
    if pyarrow.types.is_dictionary(column.type):
        column = column.cast(pyarrow.dictionary(column.type.index_type, kind))
    return column if column.type == kind else column.cast(kind)


def as_plain_column(column: Any) -> Any:
    import pyarrow
    kind = column.type.value_type if pyarrow.types.is_dictionary(column.type) else column.type
    if pyarrow.types.is_list(kind) or pyarrow.types.is_large_list(kind):
        import pyarrow.compute
        return pyarrow.compute.binary_join(column.cast(pyarrow.list_(pyarrow.string())), ";")
    if pyarrow.types.is_nested(kind) or "binary" in str(kind):
        return pyarrow.nulls(len(column), pyarrow.string())
    return cast(column, pyarrow.large_string() if "string" in str(kind) else kind)


def as_csv(batch: Any) -> Any:
    import pyarrow.csv
    table = pyarrow.table(list(map(as_plain_column, batch.columns)), batch.schema.names)
    rows = pyarrow.BufferOutputStream()
    # Quotes keep a label's blanks and marks, and numbers never get any.
    pyarrow.csv.write_csv(table, rows, pyarrow.csv.WriteOptions(include_header=False, batch_size=BATCH_ROWS))
    return rows.getvalue()


def main(path: str, kind: str) -> int:
    try:
        import pyarrow.csv
    except ImportError:
        return LIBRARY_MISSING
    try:
        table = read_table(path, kind)
        names = ",".join('"' + name.replace('"', '""') + '"' for name in table.column_names)
        sys.stdout.buffer.write(f"{names}\n".encode())
        with ThreadPoolExecutor(pyarrow.cpu_count()) as pool:
            for rows in pool.map(as_csv, table.to_batches(BATCH_ROWS)):
                sys.stdout.buffer.write(rows)
    except (pyarrow.ArrowException, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
