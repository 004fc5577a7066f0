"""What a caller knows about the nodes, handed to a solver."""
import os
from typing import Any, Hashable, Mapping, Sequence

import numpy

from . import _core
from ._columns import ArrowTable, PandasTable, cell_text
from ._inputs import Network, arrow_file, attribute_text
from ._links import as_text, is_a
from ._tables import is_table


def indexed_by_nodes(frame: Any, nodes: Sequence[Hashable]) -> Any:
    """By the rule for files, in which the index is the first column."""
    if frame.index.nlevels > 1:
        return frame
    whole = frame.reset_index(allow_duplicates=True)
    names = ["" if frame.index.name is None else as_text(frame.index.name), *map(as_text, frame.columns)]
    key = _core.column_of_nodes(names, [list(map(cell_text, row)) for row in PandasTable(whole).sample()],
                                list(map(as_text, nodes)))
    return frame if key == 0 else frame.set_index(frame.columns[key - 1])


def frame_of(given: Any) -> Any:
    table = ArrowTable(given, of_nodes=True)
    for at in range(len(table.names)):
        table.make_plain(at)
    frame = table.part(range(len(table.names))).to_pandas()
    return frame.set_index("").rename_axis(None) if table.names[0] == "" else frame


def types_text(types: Any, table: Any) -> str:
    """pandas' categories are categories, whatever they hold."""
    kinds = table.dtypes.items() if is_a(table, "pandas", "DataFrame") else ()
    own = {name: "category" for name, kind in kinds
           if kind.name == "category" and kind.categories.dtype.kind in "iuf" and "," not in str(name)}
    given = [types] if isinstance(types, str) else [f"{name}={kind}" for name, kind in (types or {}).items()]
    return ",".join([*(f"{name}={kind}" for name, kind in own.items()), *given])


def rows_of(table: Any) -> Mapping[Hashable, Mapping[Hashable, Any]]:
    """Each node's values by name, from a DataFrame or a dict."""
    if not is_a(table, "pandas", "DataFrame"):
        return {node: row if isinstance(row, Mapping) else {"attribute": row} for node, row in table.items()}
    for node in table.index[table.index.duplicated()][:1]:
        raise ValueError(f"the node {node!r} has two rows of attributes; keep one")
    rows: dict[Hashable, Mapping[Hashable, Any]] = table.astype(object).where(table.notna(), None).to_dict("index")
    return rows


def texts_of(table: Any, nodes: Sequence[Hashable]) -> dict[str, list[str]]:
    rows = rows_of(table)
    strangers, lacking = rows.keys() - set(nodes), [node for node in nodes if node not in rows]
    if strangers and 4 * len(lacking) > 3 * len(nodes):
        raise ValueError(f"only {len(nodes) - len(lacking)} of the graph's {len(nodes)} nodes have attributes: the "
                         f"graph has {lacking[0]!r}, and the table has {min(strangers, key=repr)!r}; index the table "
                         "by the graph's nodes")
    names = dict.fromkeys(name for row in rows.values() for name in row)
    return {as_text(name): [attribute_text(rows.get(node, {}).get(name)) for node in nodes] for name in names}


def use_matrix(job: _core.Job, matrix: Any, nodes: int) -> None:
    if hasattr(matrix, "tocoo"):
        matrix = matrix.tocoo(copy=True)
        matrix.sum_duplicates()
        rows, columns, values = matrix.row, matrix.col, matrix.data
    else:
        matrix = numpy.asarray(matrix, numpy.float64).reshape(len(matrix), -1)
        rows, columns = numpy.nonzero(~numpy.isnan(matrix))
        values = matrix[rows, columns]
    if matrix.shape[0] != nodes:
        raise ValueError(f"the attributes have {matrix.shape[0]} rows, and the graph {nodes} nodes; give a row for "
                         "each node, in the graph's order")
    job.use_matrix(nodes, matrix.shape[1], numpy.ascontiguousarray(rows, numpy.int64),
                   numpy.ascontiguousarray(columns, numpy.int64), numpy.ascontiguousarray(values, numpy.float64))


def use_attributes(job: _core.Job, network: Network, attributes: Any, columns: Sequence[Hashable] | None,
                   types: Any, encoding: str) -> list[str]:
    """Returns what was left out, and why."""
    if isinstance(attributes, (list, tuple)) and all(isinstance(name, str) for name in attributes):
        attributes, columns = None, attributes
    elif isinstance(attributes, str) and attributes in network.attributes:
        attributes, columns = None, [attributes]
    names = [columns] if isinstance(columns, str) else list(map(as_text, columns or ()))
    if attributes is None:
        return job.use_table(network.attribute_texts(), names, types_text(types, None)) if names else []
    if isinstance(attributes, (str, os.PathLike)):
        attributes = arrow_file(os.path.expanduser(os.fsdecode(attributes))) or attributes
    if is_table(attributes) and not is_a(attributes, "pandas", "DataFrame"):
        attributes = frame_of(attributes)
    if is_a(attributes, "pandas", "DataFrame"):
        attributes = indexed_by_nodes(attributes, network.nodes)
    if isinstance(attributes, (str, os.PathLike)):
        return job.use_file(os.path.expanduser(os.fsdecode(attributes)), network.labelled(), names, encoding,
                            types_text(types, None))
    if isinstance(attributes, Mapping) or is_a(attributes, "pandas", "DataFrame"):
        return job.use_table(texts_of(attributes, network.nodes), names, types_text(types, attributes))
    if names or types:
        raise TypeError("attribute_columns= or attribute_types= goes with a table, whose columns have names")
    use_matrix(job, attributes, len(network.nodes))
    return []
