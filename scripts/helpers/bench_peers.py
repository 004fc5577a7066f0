"""Times `harness detect` over igraph's Leiden, NetworKit's PLM and Infomap, at equal cores, on a folder's NAME.edges.

The files hold two node numbers on each line. Our time is the whole process, reading and printing too; a peer's is
its detecting call alone. Our partition's time is that with `--levels no --node-stage no`, less that of `harness
inspect`, which only reads. The contenders take turns, and the fastest repetition counts. The gain from copies is that
of as many one-thread processes at once as there are threads. The last two rows give the median and the worst ratio.
"""
import argparse
import os
import re
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Callable


@dataclass(order=True)
class Cost:
    seconds: float
    megabytes: float
    cpu_seconds: float

    def __sub__(self, part: "Cost") -> "Cost":
        return Cost(self.seconds - part.seconds, self.megabytes, self.cpu_seconds - part.cpu_seconds)


def over(cost: Cost, baseline: Cost) -> list[str]:
    """In wall time, and in CPU time."""
    return [f"{cost.seconds / baseline.seconds:.2f}×", f"{cost.cpu_seconds / baseline.cpu_seconds:.2f}×"]


def cell_over(cost: Cost, baseline: Cost) -> str:
    """A difference of two short times can come out below zero."""
    return "{} ({})".format(*over(cost, baseline)) if min(cost.seconds, cost.cpu_seconds) > 0 else "lost in noise"


def prepare(peer: str, path: str, threads: int) -> Callable[[], object]:
    import numpy
    ends = numpy.loadtxt(path, dtype=numpy.int64, usecols=(0, 1), comments=("#", "%"))
    links = numpy.unique(ends, return_inverse=True)[1].reshape(-1, 2)
    if peer == "Leiden":
        import igraph
        graph = igraph.Graph(edges=links)
        return lambda: graph.community_leiden("modularity")
    if peer == "PLM":
        import networkit
        networkit.setNumberOfThreads(threads)
        graph = networkit.Graph(int(links.max()) + 1)
        graph.addEdges(tuple(numpy.ascontiguousarray(column, dtype=numpy.uint64) for column in links.T))
        return lambda: networkit.community.PLM(graph).run()
    import infomap
    search = infomap.Infomap("--silent --two-level")
    search.add_links(links.tolist())
    return lambda: search.run()


def cost_of(command: list[str], times_itself: bool) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE if times_itself else subprocess.DEVNULL,
                               stderr=None if times_itself else subprocess.DEVNULL)
    printed = process.stdout.read() if process.stdout else b""
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status != 0:
        raise SystemExit(f"this failed; run it to see why: {' '.join(command)}")
    seconds, cpu_seconds = map(float, printed.split()) if times_itself else (seconds, usage.ru_utime + usage.ru_stime)
    return Cost(seconds, usage.ru_maxrss / 1024, cpu_seconds)


def link_count(path: Path) -> int:
    with path.open("rb") as lines:
        return sum(not line.startswith((b"#", b"%")) for line in lines)


def seconds_side_by_side(command: list[str], copies: int) -> float:
    start = time.perf_counter()
    with ThreadPoolExecutor(copies) as pool:
        list(pool.map(cost_of, [command] * copies, [False] * copies))
    return time.perf_counter() - start


def row_for(path: Path, options: argparse.Namespace) -> dict[str, str]:
    threads = options.threads
    detect = [options.harness, "detect", str(path), "--seed", "1", "--threads"]
    commands = {"one": [*detect, "1"], "all": [*detect, str(threads)],
                "partition": [*detect, "1", "--levels", "no", "--node-stage", "no"],
                "reading": ["taskset", "--cpu-list", str(min(os.sched_getaffinity(0))), options.harness, "inspect",
                            str(path)]}
    peers = {peer: (peer, 1) for peer in options.peers} | ({"PLM, all": ("PLM", threads)} if "PLM" in options.peers
                                                           else {})
    commands |= {name: [sys.executable, __file__, "--time", peer, str(path), str(count)]
                 for name, (peer, count) in peers.items()}
    runs: dict[str, list[Cost]] = {name: [] for name in commands}
    together = []
    for repetition in range(options.repetitions):
        together.append(seconds_side_by_side(commands["one"], threads))
        for name, command in commands.items():
            if repetition == 0 or runs[name][0].seconds < 10:
                runs[name].append(cost_of(command, name in peers))
    best = {name: min(costs) for name, costs in runs.items()}
    pairs = [(f"over {peer}", best["one"], peer) for peer in options.peers]
    pairs += [("partition over PLM", best["partition"] - best["reading"], "PLM"),
              (f"over PLM, {threads} threads each", best["all"], "PLM, all")]
    return {"graph": path.stem, "links": f"{link_count(path):,}",
            **{title: cell_over(own, best[peer]) for title, own, peer in pairs if peer in best},
            "gain from threads": f"{best['one'].seconds / best['all'].seconds:.2f}×",
            "gain from copies": f"{threads * best['one'].seconds / min(together):.2f}×"}


def summary_of(rows: list[dict[str, str]]) -> tuple[list[str], list[str]]:
    """The median and the worst of each column's ratios. The worst gain is the lowest."""
    def cell(wall: float, *cpu: float) -> str:
        return f"{wall:.2f}× ({cpu[0]:.2f}×)" if cpu else f"{wall:.2f}×"

    middle, worst = ["**median**", ""], ["**worst**", ""]
    for title in list(rows[0])[len(middle):]:
        ratios = list(zip(*(map(float, re.findall(r"([\d.]+)×", row[title])) for row in rows if "×" in row[title])))
        middle.append(cell(*(statistics.median(own) for own in ratios)))
        worst.append(cell(*(min(own) if title.startswith("gain") else max(own) for own in ratios)))
    return middle, worst


def main() -> None:
    if sys.argv[1:2] == ["--time"]:
        detect = prepare(sys.argv[2], sys.argv[3], int(sys.argv[4]))
        start, cpu_start = time.perf_counter(), time.process_time()
        detect()
        print(time.perf_counter() - start, time.process_time() - cpu_start)
        return
    peers = ["Leiden", "PLM", "Infomap"]
    parser = argparse.ArgumentParser(prog="scripts/bench --peers", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--harness", default="build/harness", help="the program to time")
    parser.add_argument("--threads", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--repetitions", type=int, default=3, help="of whatever takes under ten seconds")
    parser.add_argument("--only", dest="peers", nargs="*", choices=peers, default=peers, help="these peers alone")
    options = parser.parse_args()
    graphs = sorted(options.folder.glob("*.edges"))
    if not graphs:
        parser.error(f"{options.folder} holds no file NAME.edges")
    rows = []
    for path in graphs:
        row = row_for(path, options)
        rows.append(row)
        if path == graphs[0]:
            print("| " + " | ".join(row) + " |\n" + "|---" * len(row) + "|")
        print("| " + " | ".join(row.values()) + " |", flush=True)
    for cells in summary_of(rows):
        print("| " + " | ".join(cells) + " |")


if __name__ == "__main__":
    main()
