"""Measures how often the memberships that `auto` reports are true: reliability.py HARNESS FOLDER.

It writes reliability.md and reliability.png into FOLDER. A found community stands for the planted one that it
resembles most, if their Jaccard index is over one half. Runners-up count too.
"""
import csv
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from pathlib import Path
from statistics import mean

from figures.style import look, new_figure, our_style
from figures.table import Table

BINS = [(0.1, 0.3), (0.3, 0.5), (0.5, 0.7), (0.7, 0.9), (0.9, 1.0)]
GRAPHS_BY_SIZE = {2000: 10, 60000: 2}
Outcomes = list[tuple[float, bool]]


def outcomes_on(harness: str, generator: list[str], seed: int) -> Outcomes:
    with tempfile.TemporaryDirectory() as folder:
        for arguments in (["generate", *generator, "--out", "g"], ["detect", "g.edges", "--out", "o", "--no-figures"]):
            subprocess.run([harness, *arguments, "--seed", str(seed)], cwd=folder, check=True, capture_output=True)
        truth, found = ([set(line.split()) for line in Path(folder, name).read_text().splitlines()]
                        for name in ("g.cover", "o/cover.tsv"))
        rows = list(csv.DictReader(Path(folder, "o/nodes.csv").read_text().splitlines()))
    homes = defaultdict(list)
    for index, members in enumerate(truth):
        for node in members:
            homes[node].append(index)
    matches = {}
    for number, members in enumerate(found, 1):
        shared = Counter(index for node in members for index in homes[node])
        jaccard, index = max((count / (len(members) + len(truth[index]) - count), index)
                             for index, count in shared.items())
        if jaccard > 0.5:
            matches[str(number)] = index
    outcomes = []
    for row in rows:
        chances = {row["runner_up"]: row["runner_up_probability"]}
        chances.update(zip(row["communities"].split(), row["probabilities"].split()))
        outcomes += [(float(chance), matches[number] in homes[row["label"]]) for number, chance in chances.items()
                     if number in matches]
    return outcomes


def binned(outcomes: Outcomes) -> list[tuple[float, float, int]]:
    """The mean reported probability, the share that is true, and the count, for each bin."""
    bins = [[outcome for outcome in outcomes if low < outcome[0] <= high] for low, high in BINS]
    return [(mean(chance for chance, _ in own), mean(true for _, true in own), len(own)) for own in bins]


def measure(harness: str) -> dict[str, list[tuple[float, float, int]]]:
    curves = {}
    for nodes, graphs in GRAPHS_BY_SIZE.items():
        overlap = ["--overlap-fraction", "0.2", "--mu"]
        for name, generator, mixings in (
                ("LFR", ["lfr", *overlap], ("0.3", "0.5")),
                ("block model", ["planted", "--communities", str(nodes // 50), *overlap], ("0.2", "0.4")),
                ("ABCD", ["abcd", "--eta", "1.75", "--xi"], ("0.3", "0.5"))):
            curves[f"{name}, {nodes:,} nodes"] = binned([
                outcome for mixing in mixings for seed in range(1, graphs + 1)
                for outcome in outcomes_on(harness, [*generator, mixing, "--nodes", str(nodes)], seed)])
    return curves


def main(harness: Path, folder: Path) -> None:
    curves = measure(str(harness.resolve()))
    figure = new_figure(5.2, 4.4)
    axes = figure.add_subplot(xlabel="reported probability", ylabel="share of memberships that are true")
    axes.fill_between([0, 1], [-0.07, 0.93], [0.07, 1.07], color="#eeeeee", label="within 0.07")
    axes.plot([0, 1], [0, 1], color="#999999", linewidth=1)
    for index, (name, points) in enumerate(curves.items()):
        reported, true, _ = zip(*points)
        axes.plot(reported, true, color=look(index).color, marker=look(index).marker, label=name)
    axes.set(xlim=(0, 1.01), ylim=(0, 1.01))
    axes.legend()
    folder.mkdir(parents=True, exist_ok=True)
    figure.savefig(folder / "reliability.png", dpi=110)
    rows = [[name, *(f"{reported:.2f} → {true:.2f} ({count})" for reported, true, count in points)]
            for name, points in curves.items()]
    table = Table("", ["reported → true (memberships)", *(f"{low}–{high}" for low, high in BINS)], rows)
    (folder / "reliability.md").write_text(table.as_markdown())
    print(table.as_markdown())


if __name__ == "__main__":
    with our_style():
        main(Path(sys.argv[1]), Path(sys.argv[2]))
