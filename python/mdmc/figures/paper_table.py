"""The table for a paper: a column for each method, few rows, and the best of each row in bold."""
from statistics import mean

from .axes import choose_axis, setting_text
from .results import Json, Metric, Results, group_label, grouped, moment, network_name
from .table import Best, Table

MOST_ROWS = 30
MOST_METHODS = 16
Line = list[tuple[float | None, bool]]  # for each method, its mean and whether that leaves no network out


def means(rows: list[Json], methods: list[str], metric: str) -> Line:
    by_method = grouped(rows, lambda row: str(row["method_label"]))
    scores = [[moment(row, metric) for row in by_method[method]] for method in methods]
    return [(mean(given) if (given := [score for score in own if score is not None]) else None, None not in own)
            for own in scores]


def lines_of_groups(groups: Json, metric: str) -> dict[str, Line]:
    columns = [method["metrics"][metric] for method in groups["methods"]]
    return {group_label(name, count): [(column["means"][at], column["scored"][at] == count) for column in columns]
            for at, (name, count) in enumerate(zip(groups["names"], groups["networks"]))}


def lines_of_settings(results: Results, methods: list[str], metric: str) -> dict[str, Line]:
    """A line for each setting if they are few; else for each value of the main axis; else for each kind."""
    axis_of = {name: choose_axis(rows, "network", results.choices.get("x"))
               for name, rows in grouped(results.rows, network_name).items()}

    def by_axis(row: Json) -> str:
        axis = axis_of[network_name(row)]
        return network_name(row) + (f", {setting_text(row, 'network', [axis])}" if axis else "")

    options = [grouped(results.rows, key) for key in (lambda row: str(row["network_label"]), by_axis, network_name)]
    chosen = next((lines for lines in options if len(lines) <= MOST_ROWS), options[-1])
    return {name: means(rows, methods, metric) for name, rows in chosen.items()}


def cells(line: Line, metric: Metric) -> list[str]:
    """Scores that print the same are all the best. One that leaves networks out cannot be."""
    digits = 3 if metric.range[1] <= 1 else 0
    rivals = [round(score, digits) for score, whole in line if score is not None and whole]
    best = (min if metric.lower_is_better else max)(rivals) if len(rivals) > 1 else None
    return ["–" if score is None else
            (Best if whole and round(score, digits) == best else str)(f"{score:.{digits}f}{'' if whole else '*'}")
            for score, whole in line]


def by_method(results: Results, metric: Metric) -> Table:
    methods = list(results.looks)
    if results.groups:
        weighing = "In the last row each group counts once, whatever its number of networks"
        lines = lines_of_groups(results.groups, metric.name)
        name, overall = "mean of groups", [(mean(given) if (given := [s for s, _ in own if s is not None]) else None,
                                            all(whole for _, whole in own)) for own in zip(*lines.values())]
    else:
        weighing = "In the last row each network setting counts once, whatever its number of graphs"
        lines = lines_of_settings(results, methods, metric.name)
        name, overall = "mean of settings", means(results.rows, methods, metric.name)
    rows = [*lines.items(), *([(name, overall)] if len(lines) > 1 else [])]
    cut = f" These are the first {MOST_METHODS} methods; `figures: methods` chooses." * (len(methods) > MOST_METHODS)
    return Table(f"Mean {metric.label}, with the best in bold. {f'{weighing}. ' * (len(lines) > 1)}A mean with * "
                 f"leaves out networks on which the method has no score.{cut}", ["networks", *methods[:MOST_METHODS]],
                 [[label, *cells(line[:MOST_METHODS], metric)] for label, line in rows])


def by_network(results: Results, metric: Metric) -> Table:
    methods = list(results.looks)[:MOST_METHODS]
    return Table(f"Mean {metric.label} on each network, with the best in bold.", ["network", *methods],
                 [[name, *cells(means(rows, methods, metric.name), metric)]
                  for name, rows in grouped(results.rows, lambda row: str(row["network_label"])).items()])
