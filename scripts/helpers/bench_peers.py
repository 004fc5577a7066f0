"""Times `harness detect` beside igraph's Leiden, NetworKit's PLM and Infomap on each NAME.edges of a folder.

The files hold two node numbers on each line. Our time is the whole process, reading and printing too; a peer's is
its detecting call alone. Memory is the peak of each whole process. The contenders take turns, and the fastest
repetition counts. The gain from copies is that of as many one-thread processes at once as there are threads.
"""
import argparse
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Callable, NamedTuple


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    cpu_seconds: float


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
    return Cost(float(printed) if times_itself else seconds, usage.ru_maxrss / 1024, usage.ru_utime + usage.ru_stime)


def link_count(path: Path) -> int:
    with path.open("rb") as lines:
        return sum(not line.startswith((b"#", b"%")) for line in lines)


def seconds_side_by_side(command: list[str], copies: int) -> float:
    start = time.perf_counter()
    with ThreadPoolExecutor(copies) as pool:
        list(pool.map(cost_of, [command] * copies, [False] * copies))
    return time.perf_counter() - start


def serial_share(one: Cost, shared: Cost, threads: int) -> str:
    """From the time in which threads slept, which misses their short waits, to Karp and Flatt's measure, which also
    counts the cost of sharing the work, the cache and the memory."""
    if threads == 1:
        return ""
    least, most = sorted(max(threads * shared.seconds / work - 1, 0) / (threads - 1)
                         for work in (shared.cpu_seconds, one.seconds))
    return f"{100 * least:.0f}–{most:.0%}"


def row_for(path: Path, options: argparse.Namespace) -> list[str]:
    threads = options.threads
    commands = {name: [options.harness, "detect", str(path), "--seed", "1", "--threads", str(count)]
                for name, count in (("one", 1), ("all", threads))}
    commands |= {peer: [sys.executable, __file__, "--time", peer, str(path), str(threads)] for peer in options.peers}
    runs: dict[str, list[Cost]] = {name: [] for name in commands}
    together = []
    for repetition in range(options.repetitions):
        together.append(seconds_side_by_side(commands["one"], threads))
        for name, command in commands.items():
            if repetition == 0 or runs[name][0].seconds < 10:
                runs[name].append(cost_of(command, name in options.peers))
    best = {name: min(costs) for name, costs in runs.items()}
    gain = best["one"].seconds / best["all"].seconds
    serial = serial_share(best["one"], best["all"], threads)
    against_leiden = f"{best['all'].seconds / best['Leiden'].seconds:.2f}×" if "Leiden" in best else ""
    links = link_count(path)
    return [path.stem, f"{links:,}", *(f"{cost.seconds:.2f} s, {cost.megabytes:.0f} MB" for cost in best.values()),
            against_leiden, f"{gain:.2f}×", f"{threads * best['one'].seconds / min(together):.2f}×", serial]


def main() -> None:
    if sys.argv[1:2] == ["--time"]:
        detect = prepare(sys.argv[2], sys.argv[3], int(sys.argv[4]))
        start = time.perf_counter()
        detect()
        print(time.perf_counter() - start)
        return
    peers = ["Leiden", "PLM", "Infomap"]
    parser = argparse.ArgumentParser(prog="scripts/bench --peers", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--harness", default="build/harness", help="the program to time")
    parser.add_argument("--threads", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--repetitions", type=int, default=5, help="of whatever takes under ten seconds")
    parser.add_argument("--only", dest="peers", nargs="*", choices=peers, default=peers, help="these peers alone")
    options = parser.parse_args()
    graphs = sorted(options.folder.glob("*.edges"))
    if not graphs:
        parser.error(f"{options.folder} holds no file NAME.edges")
    header = ["graph", "links", "auto, 1 thread", f"auto, {options.threads} threads", *options.peers,
              "auto over Leiden", "gain from threads", "gain from copies", "serial share"]
    print("| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|")
    for path in graphs:
        print("| " + " | ".join(row_for(path, options)) + " |", flush=True)


if __name__ == "__main__":
    main()
