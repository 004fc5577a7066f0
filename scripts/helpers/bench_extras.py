"""Times additions to `harness detect FILE`, over the plain command: the folder, a warm start, and em at large K.

The commands take turns, and the fastest turn counts. A step of em is the difference between 22 steps and 2. The warm
start is from the folder of the graph with every hundredth link left out.
"""
import argparse
import os
import shutil
import tempfile

from bench_peers import Cost, cost_of, over


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench --extras", description=__doc__)
    parser.add_argument("file")
    parser.add_argument("--harness", default="build/harness", help="the program to time")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        def cost(flags: str, threads: int) -> Cost:
            shutil.rmtree(f"{folder}/DIR", ignore_errors=True)
            words = [f"{folder}/{word}" if word in ("DIR", "OLD") else word for word in flags.split()]
            return cost_of([options.harness, "detect", options.file, "--threads", str(threads), *words], False)

        with open(options.file) as whole, open(f"{folder}/old.edges", "w") as old:
            old.writelines(line for at, line in enumerate(whole, 1) if at % 100)
        cost_of([options.harness, "detect", old.name, "--out", f"{folder}/OLD", "--no-figures"], False)
        print("| flags | threads | over | wall time | CPU time | peak memory |\n" + "|---" * 6 + "|")
        cores = len(os.sched_getaffinity(0))
        for threads in sorted({1, cores}):
            rows = ["", "--out DIR --no-figures", "--out DIR", "--start-from OLD"]
            turns = [{flags: cost(flags, threads) for flags in rows} for _ in range(3)]
            costs = {flags: min(turn[flags] for turn in turns) for flags in rows}
            costs["--solver em -k 5000"] = cost("--solver em -k 5000", threads)
            plain = costs.pop("")
            for flags, own in costs.items():
                print(f"| `{flags}` | {threads} | no flags | {' | '.join(over(own, plain))} | {own.megabytes:.0f} MB |")
        few, many = (cost(f"--solver em -k {k} --steps 22", cores) - cost(f"--solver em -k {k} --steps 2", cores)
                     for k in (100, 5000))
        print(f"| a step of `em -k 5000` | {cores} | one of `-k 100` | {' | '.join(over(many, few))} | |")


if __name__ == "__main__":
    main()
