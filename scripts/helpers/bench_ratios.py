"""Prints Google Benchmark's JSON as Markdown tables, with each speed over a plain version's or another build's."""
import argparse
import json
from pathlib import Path
from typing import Any

Runs = dict[str, dict[str, Any]]


def fastest_runs(paths: list[Path]) -> Runs:
    """The fastest repetition of each benchmark, in the order of their registration."""
    runs = [run for path in paths for run in json.loads(path.read_text())["benchmarks"]
            if run["run_type"] == "iteration"]
    runs.sort(key=lambda run: (run["family_index"], run["per_family_instance_index"], run["items_per_second"]))
    return {run["name"]: run for run in runs}


def print_against_other(runs: Runs, other: Runs) -> None:
    print("| benchmark | ns a link, the other build | this build | speed | |\n|---|---|---|---|---|")
    for name in runs:
        if name in other:
            before, now = (1e9 / side[name]["items_per_second"] for side in (other, runs))
            print(f"| {name} | {before:.1f} | {now:.1f} | {before / now:.2f}× | {'SLOWER' * (now > 1.1 * before)} |")


def print_against_plain(runs: Runs) -> None:
    nanoseconds = {name: 1e9 / run["items_per_second"] for name, run in runs.items()}
    solver_runs = [name.split("/") for name in runs if name.count("/") == 2]
    targets = list(dict.fromkeys(target for _, _, target in solver_runs if target != "plain"))
    rows = [(solver, solver, k) for solver, k, target in solver_runs if target == "plain"]
    rows += [("gs", baseline, k) for baseline, _, k in list(rows) if baseline == "gs-printed"]

    print("Nanoseconds for one link update, and the speed over the plain version's, from the fastest repetitions.\n")
    print("| solver | K | plain | " + " | ".join(targets) + " |\n" + "|---" * (3 + len(targets)) + "|")
    for solver, baseline, k in rows:
        plain = nanoseconds[f"{baseline}/{k}/plain"]
        times = (nanoseconds.get(f"{solver}/{k}/{target}") for target in targets)
        cells = " | ".join(f"{time:.1f} ({plain / time:.1f}×)" if time else "" for time in times)
        print(f"| {solver if solver == baseline else f'{solver} against {baseline}'} | {k} | {plain:.1f} | {cells} |")

    print("\n| task/nodes | seconds | ns a link | onmi_max |\n|---|---|---|---|")
    for name, run in runs.items():
        if name.count("/") == 1:
            score = f"{run['onmi_max']:.3f}" if "onmi_max" in run else ""
            print(f"| {name} | {run['real_time'] / 1000:.2f} | {nanoseconds[name]:.0f} | {score} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--against", type=Path, nargs="+", help="the other build's files")
    options = parser.parse_args()
    if options.against:
        print_against_other(fastest_runs(options.files), fastest_runs(options.against))
    else:
        print_against_plain(fastest_runs(options.files))
