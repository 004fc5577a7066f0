"""Which settings a sweep varies."""
from .results import Json, as_typed
from .style import axis_name


def swept_axes(rows: list[Json], part: str) -> list[str]:
    """The keys of each row's `part` that vary, those with the most values first."""
    counts = {key: len({as_typed(row[part].get(key)) for row in rows}) for key in rows[0][part]}
    shared = (key for key in counts if counts[key] > 1 and all(key in row[part] for row in rows))
    return sorted(shared, key=lambda key: (-counts[key], key != "mu"))


def is_numeric(rows: list[Json], part: str, key: str) -> bool:
    return all(type(row[part].get(key)) in (int, float) for row in rows)


def choose_axis(rows: list[Json], part: str, chosen: str | None) -> str | None:
    axes = [key for key in swept_axes(rows, part) if is_numeric(rows, part, key)]
    return chosen if chosen in axes else axes[0] if axes else None


def setting_text(row: Json, part: str, keys: list[str]) -> str:
    return ", ".join(f"{axis_name(key)} = {as_typed(row[part][key])}" for key in keys)
