"""Runs clang-tidy on the given C++ files, with the commands of a build folder.

Most of its time goes to the headers, so the files of a folder that are compiled alike are checked as one. If that
fails, by a finding or because two of them use one name, each half is checked. Only single files are reported.
"""
import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

MOST_FILES = 16
Entry = dict[str, str]


def batches(files: list[Path], entries: dict[Path, Entry]) -> list[list[Path]]:
    alike: dict[object, list[Path]] = {}
    for file in files:
        # Highway's kernels include themselves.
        alone = file not in entries or "HWY_TARGET_INCLUDE" in file.read_text("utf-8")
        key = file if alone else (file.parent, entries[file]["command"].split(" -o ")[0])
        alike.setdefault(key, []).append(file)
    return sorted((group[first:first + MOST_FILES] for group in alike.values()
                   for first in range(0, len(group), MOST_FILES)), key=len, reverse=True)


def tidy(file: Path, build: Path) -> str:
    """Returns the findings, or nothing."""
    done = subprocess.run(["clang-tidy", "-p", build, "--config-file=.clang-tidy", "--quiet", file],
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    said = re.sub(r"^\d+ warnings? generated\.\n", "", done.stdout, flags=re.MULTILINE)
    return f"{said}{file}: clang-tidy failed\n" if done.returncode else ""


def clean_together(files: list[Path], entry: Entry) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        joined = Path(folder, "joined.cpp")
        joined.write_bytes(b"\n".join(file.read_bytes() for file in files))
        own = entry | {"file": str(joined), "command": entry["command"].replace(entry["file"], str(joined))}
        Path(folder, "compile_commands.json").write_text(json.dumps([own]), "utf-8")
        return not tidy(joined, Path(folder))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--build", type=Path, default=Path("build"), help="the folder with compile_commands.json")
    options = parser.parse_args()
    entries = {Path(entry["directory"], entry["file"]).resolve(): entry
               for entry in json.loads((options.build / "compile_commands.json").read_text("utf-8"))}

    def findings(files: list[Path]) -> str:
        if len(files) == 1:
            return tidy(files[0], options.build)
        if clean_together(files, entries[files[0]]):
            return ""
        print(f"tidy: checking {len(files)} files of {files[0].parent} in halves", file=sys.stderr)
        return findings(files[:len(files) // 2]) + findings(files[len(files) // 2:])

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        found = "".join(pool.map(findings, batches([file.resolve() for file in options.files], entries)))
    sys.exit(found or 0)


if __name__ == "__main__":
    main()
