"""Writes a Parquet or Arrow file as CSV: read_arrow.py FILE FORMAT. The program `harness` runs it."""
import sys
from typing import Any

LIBRARY_MISSING = 3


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


def as_plain_column(column: Any) -> Any:
    import pyarrow.compute
    kind = column.type.value_type if pyarrow.types.is_dictionary(column.type) else column.type
    if pyarrow.types.is_list(kind) or pyarrow.types.is_large_list(kind):
        return pyarrow.compute.binary_join(column.cast(pyarrow.list_(pyarrow.string())), ";")
    if pyarrow.types.is_nested(kind) or "binary" in str(kind):
        return pyarrow.nulls(len(column), pyarrow.string())
    return column.cast(pyarrow.large_string() if "string" in str(kind) else kind)


def needs_quotes(column: Any) -> bool:
    import pyarrow.compute
    return "string" in str(column.type) and bool(
        pyarrow.compute.any(pyarrow.compute.match_substring_regex(column, r'[,"\r\n]|^[\s#%]|\s$')).as_py())


def main(path: str, kind: str) -> int:
    try:
        import pyarrow.csv
    except ImportError:
        return LIBRARY_MISSING
    try:
        table = read_table(path, kind)
        columns = list(map(as_plain_column, table.columns))
        names = ",".join('"' + name.replace('"', '""') + '"' for name in table.column_names)
        sys.stdout.buffer.write(f"{names}\n".encode())
        # Rows without quotes are read on all threads.
        style = "needed" if any(map(needs_quotes, columns)) else "none"
        pyarrow.csv.write_csv(pyarrow.table(columns, table.column_names), sys.stdout.buffer,
                              pyarrow.csv.WriteOptions(include_header=False, batch_size=65536, quoting_style=style))
    except (pyarrow.ArrowException, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
