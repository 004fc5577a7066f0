"""The report's sections on time, layers, and what changed since a warm start."""
from typing import Any

import numpy
from matplotlib.figure import Figure

from .page import Page
from .results import Json
from .style import colour_of, new_figure
from .table import Table

MOST_DRAWN_STEPS = 60
MOST_TICKS = 12
BAR = 0.12  # half the width, in steps
SMALL = "#b5b5b5"


def stacked(sizes: list[list[int]], gap: float) -> dict[int, float]:
    """The top of each community's bar."""
    tops = numpy.cumsum([0] + [size + gap for _, size in sizes])
    return {number: float(top) for (number, _), top in zip(sizes, tops)}


def draw_flows(axes: Any, step: int, flows: list[Any], left: dict[int, float], right: dict[int, float]) -> None:
    along = numpy.linspace(0, 1, 20)
    eased = along * along * (3 - 2 * along)
    for (source, target), count in flows:
        top = left[source] + (right[target] - left[source]) * eased
        axes.fill_between(step - 1 + BAR + (1 - 2 * BAR) * along, top, top + count, linewidth=0, alpha=0.45,
                          color=colour_of(source) if source else SMALL)
        left[source] += count
        right[target] += count


def draw_alluvial(steps: list[Json]) -> Figure:
    """Community 0 stands for all the small ones."""
    most = max(sum(size for _, size in step["sizes"]) for step in steps)
    tops = [stacked(step["sizes"], 0.02 * most) for step in steps]
    figure = new_figure(min(4 + 0.6 * len(steps), 12), 5)
    axes = figure.add_subplot(xlabel="time", ylabel="nodes", yticks=[])
    for at, step in enumerate(steps):
        if at > 0:
            draw_flows(axes, at, step["flows"], dict(tops[at - 1]), dict(tops[at]))
        for number, size in step["sizes"]:
            axes.bar(at, size, 2 * BAR, tops[at][number], color=colour_of(number) if number else SMALL)
            if size > 0.03 * most and (at == 0 or number not in tops[at - 1]):
                axes.text(at - 1.3 * BAR, tops[at][number] + size / 2, str(number or "others"), ha="right", va="center",
                          weight="bold")
    ticks = range(0, len(steps), 1 + (len(steps) - 1) // MOST_TICKS)
    axes.set_xticks(ticks, [steps[at]["time"] for at in ticks], rotation=30, ha="right")
    axes.set_xlim(-0.6, len(steps) - 0.6)
    axes.spines["left"].set_visible(False)
    axes.invert_yaxis()
    return figure


def event_cells(event: Json) -> list[str]:
    return [event["event"], *(", ".join(map(str, event[side])) for side in ("before", "after"))]


def add_timeline(page: Page, steps: list[Json]) -> None:
    page.begin("Over time")
    cut = f" These are the first {MOST_DRAWN_STEPS} steps; timeline.csv has all." * (len(steps) > MOST_DRAWN_STEPS)
    page.add_figure("timeline", "Each bar is a community at one step, and each band holds the nodes that go on to a "
                    f"community of the next.{cut}", draw_alluvial(steps[:MOST_DRAWN_STEPS]))
    if events := [[step["time"], *event_cells(event)] for step in steps for event in step["events"]]:
        page.add_table("events", Table("What happened to the communities.", ["time", "event", "before", "after"],
                                       events, text_columns=4))
    else:
        page.add_text("No community is born, ends, merges or splits.")


def add_relations(page: Page, result: Json) -> None:
    if "timeline" in result:
        add_timeline(page, result["timeline"])
    if "layers" in result:
        page.begin("Layers")
        page.add_table("layers", Table(
            "The nats of evidence that each layer gives for the communities.", ["layer", "links", "evidence"],
            [[layer["layer"], str(layer["links"]), f"{layer['evidence']:.0f}"] for layer in result["layers"]]))
    if changes := result.get("changes"):
        page.begin("Changes since the start")
        page.add_text(f"Nodes that moved: {len(changes['moved']):,}. New nodes: {changes['new_nodes']:,}.")
        if changes["events"]:
            page.add_table("changes", Table("What happened to the communities.", ["event", "before", "after"],
                                            list(map(event_cells, changes["events"])), text_columns=3))
