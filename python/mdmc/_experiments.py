"""Running configs, and reading their results."""
import json
import os
import sys
import tempfile
import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any, Mapping

from . import _core
from ._functions import FOLDER_VARIABLE, as_method
from ._keywords import whole_number
from ._notices import Notice
from ._program import call
from ._stored_networks import as_network

if TYPE_CHECKING:
    from pandas import DataFrame

FIRST_COLUMNS = ["instance", "trial", "status"]
LAST_COLUMNS = ["k_fin", "communities", "seconds", "cpu_seconds", "peak_memory", "link_updates", "error", "key"]


def plain(value: Any) -> Any:
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, range):
        return list(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"a config cannot hold {value!r}; it takes numbers, text, lists and dicts")


def run(config: Mapping[str, Any] | str | os.PathLike[str], out: str | os.PathLike[str] | None = None, *,
        threads: int = 0, figures: bool = True, progress: bool = True) -> "DataFrame":
    """Does what `harness run` does, and returns what `load` returns.

    config is a path, or a dict of the same form whose paths start from the current folder. With out, the results
    stay in that folder, and running again computes only what is new. Without it, nothing is kept.

    In a dict, a method may be a function from a networkx graph to communities, or {"function": f, …} with a name,
    a timeout and parameters to sweep. It gets seed= if it has that parameter. A network may be a graph, a pair of a
    graph and its truth, or {"graph": graph, "truth": cover, …} with a name.

    >>> import networkx
    >>> trials = run({"networks": [{"lfr": {"nodes": 300, "mu": [0.1, 0.3]}}],
    ...               "methods": [{"solver": "auto"}, networkx.community.louvain_communities]}, progress=False)
    >>> sorted(set(trials.method)), len(trials)
    (['auto', 'louvain_communities'], 4)
    """
    with tempfile.TemporaryDirectory() as scratch:
        folder = os.path.abspath(os.path.expanduser(out if out is not None else Path(scratch, "results")))
        text, path = "", "-"
        if isinstance(config, Mapping):
            resolved = dict(config)
            if isinstance(resolved.get("methods"), (list, tuple)):
                resolved["methods"] = [as_method(method, Path(scratch)) for method in resolved["methods"]]
            for key in (key for key in ("networks", "tuning") if isinstance(resolved.get(key), list)):
                resolved[key] = [as_network(entry, Path(scratch, key, f"graph_{at + 1}"))
                                 for at, entry in enumerate(resolved[key])]
            text = json.dumps(resolved, default=plain, ensure_ascii=False, indent=1)
        else:
            path = os.path.abspath(os.path.expanduser(config))
        arguments = ["run", path, "--out", folder]
        arguments += ["--threads", str(threads)] if whole_number("threads", threads) else []
        arguments += [] if figures and out is not None else ["--no-figures"]
        # A function's own modules are found where the caller found them.
        variables = {FOLDER_VARIABLE: scratch, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
        call(arguments, progress, text, variables if any(Path(scratch).iterdir()) else {}, may_fail_in_part=True)
        trials = load(folder)
    if (failed := trials[trials["status"] != "ok"]).size:
        warnings.warn(Notice(f"{len(failed)} of {len(trials)} trials failed; the first: {failed['error'].iloc[0]}",
                             kind="trials_failed"), stacklevel=2)
    return trials


def row_of(record: dict[str, Any]) -> dict[str, Any]:
    row = {"network": record["network_label"], "method": record["method_label"]}
    row |= {key: record.get(key) for key in FIRST_COLUMNS} | record.get("metrics", {})
    row |= {key: record.get(key) for key in LAST_COLUMNS}
    for part in ("network", "method", "realised"):
        row |= {f"{part}.{key}": value for key, value in record.get(part, {}).items()}
    return row


def load(folder: str | os.PathLike[str]) -> "DataFrame":
    """A row for each trial of a result folder that has run.

    The columns are the labels network and method, each metric, the costs, and the parameters, as in network.mu.
    """
    import pandas
    rows = [row_of(json.loads(line)) for line in _core.records(os.path.expanduser(folder))]
    if not rows:
        raise ValueError(f"{folder} has no records of trials; run its config first")
    return pandas.DataFrame(rows)
