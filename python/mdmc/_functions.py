"""Python functions as methods. Each trial runs in a process of its own, as any outside detector does."""
import datetime
import enum
import functools
import hashlib
import inspect
import json
import numbers
import os
import pickle
import random
import re
import sys
import time
import types
from pathlib import Path, PurePath
from typing import Any, Callable, Iterator, Mapping

import numpy

from ._covers import communities_of

FOLDER_VARIABLE = "MDMC_FUNCTIONS"
METHOD_KEYS = {"function", "name", "timeout", "depends", "zip", "communities"}
PLACEHOLDERS = {"graph", "output", "seed", "k", "seconds", "python", "peers", "command", "layout"}
PLAIN = (str, bytes, int, float, type(None))
VALUES = (numpy.generic, numbers.Number, PurePath, range, slice, enum.Enum, datetime.date, datetime.timedelta)


def names_in(code: types.CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from names_in(constant)


def describe(value: Any, home: str | None, seen: set[int]) -> str:
    """Text that changes with a function's source and with what it uses, and is the same in every process.

    Functions and classes of the module `home` are followed; those of other modules are taken by their names.
    """
    def each(values: Any) -> list[str]:
        return [describe(item, home, seen) for item in values]

    if isinstance(value, PLAIN + VALUES):
        return repr(value)
    if isinstance(value, types.ModuleType):
        return value.__name__
    if isinstance(value, (list, tuple, set, frozenset, dict)):
        items = each(value.items() if isinstance(value, dict) else value)
        return str(sorted(items) if isinstance(value, (set, frozenset)) else items)
    if isinstance(value, numpy.ndarray):
        return hashlib.sha256(repr(value.tolist()).encode()).hexdigest()
    if isinstance(value, types.CodeType):
        return str([value.co_code, value.co_names, each(value.co_consts)])
    if isinstance(value, functools.partial):
        return str(each([value.func, value.args, value.keywords]))
    if isinstance(value, types.MethodType):
        return str(each([value.__func__, value.__self__]))
    name = getattr(value, "__qualname__", type(value).__qualname__)
    if id(value) in seen or getattr(value, "__module__", None) != home:
        return name
    seen.add(id(value))
    if isinstance(value, types.FunctionType):
        used = {key: value.__globals__[key] for key in sorted(set(names_in(value.__code__)) & set(value.__globals__))}
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        return str(each([source_of(value), value.__code__, value.__defaults__, value.__kwdefaults__, cells, used]))
    return str(each([name, dict(getattr(value, "__dict__", {})), None if isinstance(value, type) else type(value)]))


def source_of(function: Callable[..., Any]) -> str:
    try:
        return inspect.getsource(function)
    except (OSError, TypeError):
        return ""  # typed at a prompt; the compiled code still tells


def fingerprint(function: Any) -> str:
    inner = function
    while isinstance(inner, functools.partial):
        inner = inner.func
    home = getattr(inner, "__module__", None)
    # A library's function is taken by its source and the library's version: its globals hold caches.
    package = sys.modules.get((home or "").split(".")[0])
    version = getattr(package, "__version__", None) if home != "__main__" else None
    text = [describe(function, home if version is None else "", set()), source_of(inner), version]
    return hashlib.sha256(repr(text).encode()).hexdigest()[:16]


def as_method(method: Any, folder: Path) -> Any:
    """The config entry that runs a function, which is stored in the folder. Other entries stay as they are."""
    if callable(method):
        method = {"function": method}
    if not isinstance(method, Mapping) or "function" not in method:
        return method
    import cloudpickle
    function = method["function"]
    if not callable(function):
        raise TypeError(f"function must be callable, but is {function!r}")
    entry: dict[str, Any] = {key: value for key, value in method.items() if key in METHOD_KEYS - {"function"}}
    entry.setdefault("name",
                     getattr(getattr(function, "func", function), "__name__", type(function).__name__).strip("<>"))
    try:
        stored = cloudpickle.dumps(function)
    except (TypeError, pickle.PicklingError) as error:
        raise TypeError(f"{entry['name']} cannot be sent to another process: {error}") from error
    name = fingerprint(function)
    # They differ in something that the fingerprint cannot see into.
    if (folder / name).exists() and (folder / name).read_bytes() != stored:
        name = hashlib.sha256(stored).hexdigest()[:16]
    (folder / name).write_bytes(stored)
    tuned = dict(method["tune"]) if isinstance(method.get("tune"), Mapping) else {}  # or else a parameter's name
    swept = {key: method[key] for key in method.keys() - METHOD_KEYS if key != "tune" or not tuned}
    command = ["{python}", "-B", "-c", "from mdmc._functions import main; main()", name, "{graph}", "{output}",
               "{seed}", "{seconds}", *(["communities={k}"] if "communities" in {*method, *tuned} else [])]
    for key, given in sorted((swept | tuned).items()):
        if not re.fullmatch("[a-z_][a-z0-9_]*", key):
            raise ValueError(f"a swept parameter's name must be in lower case; fix {key!r} with functools.partial")
        own = key + "_" if key in PLACEHOLDERS else key
        values = given if isinstance(given, (list, range, numpy.ndarray)) else [given]
        (entry.setdefault("tune", {}) if key in tuned else entry)[own] = [as_argument(key, value) for value in values]
        if key != "communities":
            command.append(f"{key}={{{own}}}")
    return entry | {"command": command}


def from_argument(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        return text


def as_argument(key: str, value: Any) -> Any:
    """What `from_argument` turns back into the value: words stay bare, and text such as "1" gets quotes."""
    value = value.item() if isinstance(value, numpy.generic) else value
    if not isinstance(value, (str, int, float, type(None))):
        raise TypeError(f"{key} takes numbers, text and bools; fix {value!r} with functools.partial")
    return value if isinstance(value, str) and from_argument(value) == value else json.dumps(value)


def main() -> None:
    import networkx
    name, links, output, seed, seconds, *assignments = sys.argv[1:]
    stored = Path(os.environ.get(FOLDER_VARIABLE, os.devnull), name)
    if not stored.is_file():
        raise SystemExit("this method is a Python function; run it again with mdmc.run")
    function = pickle.loads(stored.read_bytes())
    keywords = {key: from_argument(text) for key, text in (item.split("=", 1) for item in assignments)}
    try:
        if "seed" in inspect.signature(function).parameters:
            keywords.setdefault("seed", int(seed))
    except ValueError:
        pass  # compiled functions may have no signature
    graph = networkx.read_edgelist(links, nodetype=int, data=[("weight", float)])
    random.seed(int(seed))
    numpy.random.seed(int(seed))
    start = time.perf_counter()
    communities = communities_of(function(graph, **keywords))
    Path(seconds).write_text(f"{time.perf_counter() - start}\n")
    lines = "".join("\t".join(map(str, members)) + "\n" for members in communities if members)
    Path(output).write_text(lines or "# one community per line\n")
