"""The still figures of a detection. In an overview, a community goes by its place in the cover, from 1."""
from typing import Any

import numpy
from matplotlib.collections import PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Patch, Wedge
from matplotlib.patheffects import withStroke

from .drawing import draw_links, layout, network_layout, separate_discs
from .results import Json
from .style import COLOURS, UNASSIGNED, add_legend, colour_of, new_figure, use_log_scale, wrapped

MOST_NUMBERED = 50
MOST_IN_LEGEND = 20
MOST_LABELLED = 60
STRONGEST_TIES = 3
HALO = [withStroke(linewidth=3, foreground="white")]


def numbers_of(overview: Json) -> list[int]:
    return list(overview.get("numbers") or range(1, len(overview["sizes"]) + 1))


def fragile(overview: Json, index: int) -> bool:
    return "stability" in overview and overview["stability"][index] < overview["fragile_below"]


def number_community(axes: Any, place: Any, number: int) -> None:
    axes.text(*place, str(number), ha="center", va="center", fontsize=10, weight="bold", color="black",
              path_effects=HALO, zorder=5)


def add_communities_legend(figure: Figure, overview: Json, first_number: int) -> None:
    """A community goes by its name, or else by its best-linked member."""
    numbers = numbers_of(overview)[:MOST_IN_LEGEND]
    names = overview.get("names") or [""] * len(numbers)
    labels = [f"{number - 1 + first_number}: {name or members[0]} ({size:,}{', fragile' * fragile(overview, index)})"
              for index, (number, name, members, size)
              in enumerate(zip(numbers, names, overview["members"], overview["sizes"]))]
    handles = [Patch(color=colour_of(number)) for number in numbers]
    if more := len(overview["sizes"]) - len(numbers):
        handles, labels = [*handles, Patch(color="none")], [*labels, f"and {more:,} more"]
    add_legend(figure, handles, labels)


def label_nodes(axes: Any, overview: Json, places: Any, radius: float) -> None:
    """The best-linked first, where there is room."""
    degrees = numpy.bincount(numpy.array(overview["links"], dtype=int).ravel(), minlength=len(places))
    letter = numpy.ptp(places, axis=0).max() / 130
    taken: list[tuple[Any, float]] = []
    for node in numpy.argsort(-degrees, kind="stable")[:MOST_LABELLED]:
        label = wrapped(overview["nodes"][node]["label"][:24], 24)
        half = (len(label) + 1) * letter / 2
        if all(abs(place[0] - places[node][0]) > half + other or abs(place[1] - places[node][1]) > 2.5 * letter
               for place, other in taken):
            taken.append((places[node], half))
            axes.text(*places[node] + (0, radius), label, ha="center", va="bottom", fontsize=7, path_effects=HALO)


def draw_network(overview: Json, first_number: int) -> Figure:
    numbers = numbers_of(overview)
    held = [[numbers[community - 1] for community, _ in node["memberships"]] for node in overview["nodes"]]
    main = [communities[0] if communities else 0 for communities in held]
    places = network_layout(overview["links"], main)
    radius = min(0.42 / len(held) ** 0.5, 0.06)
    figure = new_figure(8, 8)
    axes = figure.add_subplot()
    draw_links(axes, places, overview["links"])
    slices = []
    for place, communities in zip(places, held):
        if len(communities) < 2:
            slices.append(Circle(place, radius, facecolor=colour_of(communities[0]) if communities else UNASSIGNED))
            continue
        angle = 360 / len(communities)
        slices += [Wedge(place, radius, 90 + index * angle, 90 + (index + 1) * angle, facecolor=colour_of(community))
                   for index, community in enumerate(communities)]
    axes.add_collection(PatchCollection(slices, facecolors=[part.get_facecolor() for part in slices],
                                        edgecolors="#333333", linewidths=0.3))
    # Colours repeat, so each community's number stands on its most central member.
    for community in sorted({number for number in main if number > 0})[:MOST_NUMBERED]:
        members = places[numpy.array(main) == community]
        central = numpy.linalg.norm(members - numpy.median(members, axis=0), axis=1).argmin()
        number_community(axes, members[central], community - 1 + first_number)
    label_nodes(axes, overview, places, radius)
    axes.autoscale_view()
    return figure


def draw_community_graph(overview: Json, first_number: int) -> Figure:
    sizes = overview["sizes"][:MOST_NUMBERED]
    ties_left = [STRONGEST_TIES] * len(sizes)
    links = []
    for one, other, count in sorted(overview["community_links"], key=lambda tie: -tie[2]):
        if other <= len(sizes) and (ties_left[one - 1] > 0 or ties_left[other - 1] > 0):
            links.append((one - 1, other - 1, count))
            ties_left[one - 1] -= 1
            ties_left[other - 1] -= 1
    weights = [count / links[0][2] for _, _, count in links]
    radii = 0.5 * numpy.sqrt(numpy.array(sizes) / sum(sizes))
    # Discs that touch would look like communities that overlap.
    places = separate_discs(layout(len(sizes), links, weights), radii + 0.02)
    figure = new_figure(8, 8)
    axes = figure.add_subplot()
    draw_links(axes, places, links, [0.3 + 2 * weight for weight in weights])
    for index, (number, place, radius) in enumerate(zip(numbers_of(overview), places, radii)):
        axes.add_artist(Circle(place, radius, facecolor=colour_of(number), linestyle="--",
                               edgecolor="black" if fragile(overview, index) else "none"))
        axes.update_datalim([place - radius, place + radius])  # add_patch is slow to find these
        number_community(axes, place, number - 1 + first_number)
    axes.autoscale_view()
    return figure


def draw_overview(overview: Json, first_number: int = 1) -> Figure:
    figure = (draw_network if "nodes" in overview else draw_community_graph)(overview, first_number)
    add_communities_legend(figure, overview, first_number)
    return figure


def draw_sizes(overview: Json) -> Figure:
    sizes, numbers = zip(*sorted(zip(overview["sizes"], numbers_of(overview)), key=lambda pair: -pair[0]))
    figure = new_figure(7, 2.8)
    axes = figure.add_subplot(xlabel="community, by size", ylabel="members", xlim=(0.4, len(sizes) + 0.6))
    if len(sizes) <= MOST_NUMBERED:
        axes.bar(range(1, len(sizes) + 1), sizes, color=[colour_of(number) for number in numbers])
    else:
        corners = [at for at, size in enumerate(sizes) if at in (0, len(sizes) - 1) or size != sizes[at - 1]]
        axes.fill_between([at + 0.5 for at in corners], [sizes[at] for at in corners], step="post", color=COLOURS[0])
    axes.locator_params(integer=True, min_n_ticks=1)
    if sizes[0] > 30 * sizes[len(sizes) // 2]:
        axes.set_ylim(bottom=0.9)
        use_log_scale(axes, "y")
    return figure
