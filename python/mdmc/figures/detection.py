"""The report of `harness detect --out`."""
import json
from pathlib import Path

from .level_tables import bridges, least_certain, profiles, ties
from .overview import draw_overview, draw_sizes, numbers_of
from .page import Explorer, Page
from .relations import add_relations
from .results import Json, read_json
from .table import Table


def some_of(labels: list[str], count: int) -> str:
    return " · ".join(labels) + (f" … and {count - len(labels)} more" if count > len(labels) else "")


def left_out(data: Json, result: Json) -> str:
    nodes, links = len(data["labels"]), data["links"]["kept"]
    if (nodes, links) != (result["nodes"], result["links"]):
        return (f"To stay small, this page holds the {nodes:,} best-linked of {result['nodes']:,} nodes and {links:,} "
                f"of {result['links']:,} links, so lists of members and neighbours are partial. Sizes, conductances, "
                "ties and bridges are those of the whole network.")
    missing = [part for part, lacking in (("the links' weights", data["weighted"] and not data["links"]["weights"]),
                                          ("single nodes' attributes", data["traits"] and not data["attributes"]))
               if lacking]
    return f"To stay small, this page leaves out {' and '.join(missing)}." if missing else ""


def add_map(page: Page, result: Json, data: Json | None) -> None:
    overview = result["overview"]
    page.begin("The network")
    if data:
        page.sections[-1].parts.append(Explorer([
            f"Level {index + 1}: {level['communities']['count']:,} communities{' (returned)' * (index == page.level)}"
            for index, level in enumerate(data["levels"])]))
        if note := left_out(data, result):
            page.add_text(note)
    caption = ("Nodes by community; a node in several is a pie, and an unassigned one is white." if "nodes" in overview
               else "The largest communities, with area by size, and the strongest ties of each.")
    caption += " The legend has each community's best-linked member and its size."
    page.add_figure("network", caption, draw_overview(overview), still=bool(data))


def add_levels(page: Page, data: Json) -> None:
    for title, make in (("Communities", profiles), ("Bridges", bridges), ("Links between communities", ties)):
        page.begin(title)
        for index in range(len(data["levels"])):
            page.add_table(make.__name__, make(data, index))


def add_members(page: Page, result: Json) -> None:
    overview = result["overview"]
    page.begin("Members")
    page.add_figure("sizes", "The size of each community at the returned level.", draw_sizes(overview))
    page.add_table("communities", Table(
        "The largest of them, with their best-linked members first; cover.tsv has all.",
        ["community", "size", "members"],
        [[str(number), str(size), some_of(members, size)]
         for number, size, members in zip(numbers_of(overview), overview["sizes"], overview["members"])],
        text_columns=3))


def add_doubts(page: Page, result: Json, data: Json) -> None:
    overview = result["overview"]
    page.begin("The least certain nodes")
    if overview["least_certain"]:
        page.add_table("least certain", least_certain(data, overview["least_certain"], page.level))
    else:
        page.add_text("No assigned node is in doubt.")
    if overview["unassigned"]:
        page.add_text("Unassigned: " + some_of(overview["unassigned"], result["unassigned_nodes"]))


def add_summary(page: Page, result: Json) -> None:
    page.begin("This run")
    remarks = [finding["text"] for finding in result.get("findings", []) if not finding["warning"]]
    for notice in result["notices"] + remarks:
        page.add_text(notice)
    if "metrics" in result:
        scores = {name: score for name, score in result["metrics"].items() if isinstance(score, float)}
        page.add_table("scores", Table("Against the given truth.", list(scores),
                                       [[f"{score:.3f}" for score in scores.values()]], text_columns=0))
    if len(result.get("levels", [])) > 1:
        page.add_table("levels", Table(
            "The evidence is how many nats a level's partition saves in describing the network. levels/ has each "
            "level, and --level returns another, with its probabilities.", ["level", "communities", "evidence"],
            [[f"{level['level']}{' (returned)' * (level['level'] == result['level'])}", str(level["communities"]),
              f"{level['evidence']:.0f}"] for level in result["levels"]]))


def detection_page(folder: Path) -> Page:
    result = read_json(folder / "result.json")
    page = Page(folder, f"Communities of {Path(result['input']['file']).name}",
                f"The solver {result['settings']['solver']} found {result['communities']:,} communities among "
                f"{result['nodes']:,} nodes, of which {result['overlapping_nodes']:,} overlap and "
                f"{result['unassigned_nodes']:,} are unassigned. mdmc {result['version']}, CPU target "
                f"{result['cpu_target']}.",
                json.dumps({key: result[key] for key in ("settings", "input")}, indent=1, ensure_ascii=False))
    page.warnings += [finding["text"] for finding in result.get("findings", []) if finding["warning"]]
    if "findings" not in result and not result["structure_found"]:  # as version 1.0 wrote it
        page.warnings.append("No structure was found beyond what a random graph with these degrees has.")
    found, data = bool(result["overview"]["sizes"]), None
    if found and (folder / "report_data.json").is_file():
        page.data = (folder / "report_data.json").read_text("utf-8")
        data = json.loads(page.data)
        page.level = data["level"] - 1
    if found:
        add_map(page, result, data)
    add_relations(page, result)
    if data:
        add_levels(page, data)
    add_doubts(page, result, data or {})
    if found:
        add_members(page, result)
    add_summary(page, result)
    return page
