"""Times `harness detect` on LFR graphs of growing size, with μ 0.3 and a fifth of the nodes in two communities.

The sizes take turns, and the fastest turn counts. A graph that takes over a minute is timed once.
"""
import argparse
import subprocess
import tempfile
from pathlib import Path

from bench_peers import Cost, cost_of, link_count, over


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench --scale", description=__doc__)
    parser.add_argument("nodes", type=int, nargs="*", default=[131_000, 1_310_000, 13_100_000],
                        help="by default for 1, 10 and 100 million links, which need 8 GB of memory and 2 GB of disk")
    parser.add_argument("--harness", default="build/harness", help="the program to time")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        runs: dict[Path, list[Cost]] = {Path(folder, f"{nodes}.edges"): [] for nodes in options.nodes}
        for graph in runs:
            subprocess.run([options.harness, "generate", "lfr", "--nodes", graph.stem, "--mu", "0.3",
                            "--overlap-fraction", "0.2", "--out", graph.with_suffix("")], check=True)
        for _ in range(3):
            for graph, costs in runs.items():
                if not costs or costs[0].seconds < 60:
                    costs.append(cost_of([options.harness, "detect", str(graph)], False))
        print("| nodes | links | wall time over the row above | CPU time over it | bytes a link |\n" + "|---" * 5 + "|")
        before: Cost | None = None
        for graph, costs in runs.items():
            links, best = link_count(graph), min(costs)
            print(f"| {int(graph.stem):,} | {links:,} | {' | '.join(over(best, before) if before else ('', ''))} "
                  f"| {best.megabytes * 2 ** 20 / links:.1f} |")
            before = best


if __name__ == "__main__":
    main()
