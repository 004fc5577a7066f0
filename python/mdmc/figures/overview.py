"""The still figures of a detection."""
from typing import Any

import numpy
from matplotlib.collections import PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Wedge
from matplotlib.patheffects import withStroke

from .drawing import draw_links, layout, network_layout
from .results import Json
from .style import COLOURS, COMMUNITY_COLOURS, UNASSIGNED, new_figure, use_log_scale

MOST_NUMBERED = 50
STRONGEST_TIES = 3


def colour_of(community: int) -> str:
    return COMMUNITY_COLOURS[(community - 1) % len(COMMUNITY_COLOURS)]


def number_community(axes: Any, place: Any, community: int) -> None:
    axes.text(*place, str(community), ha="center", va="center", fontsize=10, weight="bold", color="black",
              path_effects=[withStroke(linewidth=3, foreground="white")])


def draw_network(overview: Json, first_number: int) -> Figure:
    held = [[community for community, _ in node["memberships"]] for node in overview["nodes"]]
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
    places = layout(len(sizes), links, weights)
    figure = new_figure(8, 8)
    axes = figure.add_subplot()
    draw_links(axes, places, links, [0.3 + 2 * weight for weight in weights])
    axes.scatter(*places.T, s=[min(60000 / sum(sizes), 4000 / sizes[0]) * size for size in sizes], alpha=0.8,
                 c=[colour_of(index + 1) for index in range(len(sizes))])
    for index, place in enumerate(places):
        number_community(axes, place, index + first_number)
    axes.margins(0.1)
    return figure


def draw_overview(overview: Json, first_number: int = 1) -> Figure:
    return (draw_network if "nodes" in overview else draw_community_graph)(overview, first_number)


def draw_sizes(sizes: list[int]) -> Figure:
    figure = new_figure(7, 2.8)
    axes = figure.add_subplot(xlabel="community, by size", ylabel="members", xlim=(0.4, len(sizes) + 0.6))
    numbers = range(1, len(sizes) + 1)
    if len(sizes) <= MOST_NUMBERED:
        axes.bar(numbers, sizes, color=[colour_of(number) for number in numbers])
    else:
        corners = [at for at, size in enumerate(sizes) if at in (0, len(sizes) - 1) or size != sizes[at - 1]]
        axes.fill_between([at + 0.5 for at in corners], [sizes[at] for at in corners], step="post", color=COLOURS[0])
    axes.locator_params(integer=True, min_n_ticks=1)
    if sizes[0] > 30 * sizes[len(sizes) // 2]:
        axes.set_ylim(bottom=0.9)
        use_log_scale(axes, "y")
    return figure
