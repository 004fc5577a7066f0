"""One run of MDMC step by step: its hyperparameters, its likelihood, and snapshots of the network."""
import math
from dataclasses import asdict

from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .drawing import draw_links, network_layout
from .page import Page
from .results import Json, Results, read_json
from .style import UNASSIGNED, add_legend, look, new_figure

SHAPES = {"triangle": "^", "square": "s", "diamond": "D", "star": "*"}
MOST_TRACES = 6
MOST_DRAWN_NODES = 1500
MOST_NAMED = 60


def component_names(trace: Json) -> list[str]:
    """A component that matches no true community is told apart by its number."""
    return [f"{number} (emptied)" if not name else f"{number} (no match)" if name == "undefined" else name
            for number, name in enumerate(trace["names"][:MOST_NAMED], 1)]


def draw_curves(trace: Json) -> Figure:
    steps = trace["steps"]
    times = range(1, len(steps) + 1)
    figure = new_figure(10, 3.6)
    alpha, eta, likelihood = figure.subplots(1, 3)
    for axes, key, name in ((alpha, "alpha", "α / D"), (eta, "eta", "η")):
        for k in range(len(trace["names"])):
            axes.plot(times, [step[key][k] for step in steps], linewidth=1.1, markersize=3.5,
                      markevery=(k % 5, max(len(steps) // 6, 1)), **asdict(look(k)))
        axes.set(ylabel=name)
    likelihood.errorbar(times, [step["log_likelihood"] for step in steps],
                        [step["log_likelihood_std"] for step in steps], color="#333333", linewidth=1, elinewidth=0.6)
    likelihood.set(ylabel="ln P")
    for axes in (alpha, eta, likelihood):
        axes.set(xlabel="Markov step t")
        axes.locator_params(axis="x", integer=True)
        axes.grid()
    add_legend(figure, eta.lines[:MOST_NAMED], component_names(trace))
    return figure


def draw_snapshots(trace: Json, markers: dict[str, str]) -> Figure:
    snapshots = trace["snapshots"]
    node_count = len(snapshots[0])
    marked = {name: SHAPES[shape] for name, shape in markers.items() if name in trace.get("truth", {})}
    shape_of = {node: shape for name, shape in marked.items() for node in trace["truth"][name]}
    places = network_layout(trace["links"], snapshots[-1])
    columns = min(len(snapshots), 3)
    lines = math.ceil(len(snapshots) / columns)
    figure = new_figure(3.6 * columns, 3.9 * lines)
    for index, (step, main) in enumerate(zip(trace["snapshot_steps"], snapshots)):
        axes = figure.add_subplot(lines, columns, index + 1, title=f"t = {step}")
        draw_links(axes, places, trace["links"])
        for shape in ["o", *marked.values()]:
            nodes = [node for node in range(node_count) if shape_of.get(node, "o") == shape]
            colours = [UNASSIGNED if main[node] is None else look(main[node]).color for node in nodes]
            axes.scatter(*places[nodes].T, c=colours, marker=shape, s=min(5500 / node_count, 90),
                         edgecolors="#222222", linewidths=0.4)
    names = component_names(trace)
    handles = [Patch(color=look(k).color) for k in range(len(names))]
    handles += [Line2D([], [], marker=shape, linestyle="", color="#222222", markerfacecolor="white")
                for shape in marked.values()]
    add_legend(figure, handles, names + [f"truly {name}" for name in marked])
    return figure


def add_traces(page: Page, results: Results) -> None:
    rows = [row for row in results.rows if "trace" in row and (results.folder / row["trace"]).is_file()]
    for row in rows[:MOST_TRACES]:
        trace = read_json(results.folder / row["trace"])
        if not trace["steps"]:
            continue
        name = f"{row['method_label']} on {row['network_label']}"
        page.begin(f"Step by step: {name}")
        if trace["snapshots"] and len(trace["snapshots"][0]) <= MOST_DRAWN_NODES:
            page.add_figure(f"{name} snapshots", "The first trial's main communities after each of these steps.",
                            draw_snapshots(trace, results.choices.get("markers", {})))
        elif trace["snapshots"]:
            page.add_text(f"Networks of over {MOST_DRAWN_NODES} nodes are not drawn; {row['trace']} has the snapshots.")
        page.add_figure(f"{name} trace", "The first trial's α/D, η and ln P, whose bars are standard deviations over "
                        "the samples. Each community is named by its Jaccard match at the last step.",
                        draw_curves(trace))
