"""Times the loading of an LFR graph's links from an edge list, from Parquet and from a polars table in memory.

Each load has a process of its own, and the fastest turn counts. In Python, the clock and the memory start after the
imports and after polars has its table, and stop when the graph is ready for `detect`. On the command line they cover
the whole of `harness inspect`, and the memory is that of its largest process.
"""
import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from bench_peers import cost_of


def resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() / 2 ** 20


def load(source: str, path: str) -> None:
    import polars
    import pyarrow.compute
    import pyarrow.parquet  # noqa: F401
    from mdmc._inputs import network_of
    table = polars.read_parquet(path) if source == "polars" else path
    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak so far
    before, start = resident_megabytes(), time.perf_counter()
    network_of(table, "weight").ordered()
    seconds = time.perf_counter() - start
    peak = next(line for line in Path("/proc/self/status").read_text().splitlines() if line.startswith("VmHWM"))
    print(seconds, int(peak.split()[1]) / 1024 - before)


def write_tables(edges: str, folder: str) -> None:
    import polars
    numbers = polars.read_csv(edges, separator="\t", has_header=False, new_columns=["source", "target"])
    names = numbers.select(("n" + polars.col(column).cast(str)).alias(column) for column in numbers.columns)
    for name, table in (("numbers", numbers), ("names", names)):
        table.write_parquet(f"{folder}/{name}.parquet")
        table.write_csv(f"{folder}/{name}.edges", separator="\t")


def cost(harness: str, where: str, source: str, path: str) -> tuple[float, float]:
    if where == "command line":
        whole = cost_of([harness, "inspect", path], False)
        return whole.seconds, whole.megabytes
    seconds, megabytes = subprocess.check_output([sys.executable, __file__, "--load", source, path]).split()
    return float(seconds), float(megabytes)


def main() -> None:
    if sys.argv[1:2] in (["--load"], ["--write"]):
        return (load if sys.argv[1] == "--load" else write_tables)(*sys.argv[2:])
    parser = argparse.ArgumentParser(prog="scripts/bench --tables", description=__doc__)
    parser.add_argument("nodes", type=int, nargs="?", default=1_310_000, help="by default for ten million links")
    parser.add_argument("--harness", default="build/harness", help="the program to time")
    options = parser.parse_args()
    os.environ["MDMC_PYTHON"] = sys.executable
    print("| labels | read by | from | time over the edge list's | memory over the edge list's |\n" + "|---" * 5 + "|")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([options.harness, "generate", "lfr", "--nodes", str(options.nodes), "--out", f"{folder}/lfr"],
                       check=True)
        subprocess.run([sys.executable, __file__, "--write", f"{folder}/lfr.edges", folder], check=True)
        for labels in ("numbers", "names"):
            for where, sources in (("Python", ["Parquet", "polars"]), ("command line", ["Parquet"])):
                paths = {"edge list": f"{folder}/{labels}.edges"} | dict.fromkeys(sources, f"{folder}/{labels}.parquet")
                turns = [[cost(options.harness, where, *given) for given in paths.items()] for _ in range(7)]
                plain, *others = (min(turn[at] for turn in turns) for at in range(len(paths)))
                for source, (seconds, megabytes) in zip(sources, others):
                    ratios = f"{seconds / plain[0]:.2f}× | {megabytes / plain[1]:.2f}×"
                    print(f"| {labels} | {where} | {source} | {ratios} |", flush=True)


if __name__ == "__main__":
    main()
