"""Fixtures that run the built program as a user would."""
import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("MDMC_BUILD", ROOT / "build"))
TINY = "{nodes: 120, avg_degree: 8, max_degree: 20, min_size: 15, max_size: 40, overlap_fraction: 0.1, mu: [0.1, 0.3]}"


class Harness:
    root = ROOT
    build = BUILD
    program = str(BUILD / "harness")

    def __init__(self, folder):
        self.folder = folder

    def __call__(self, *arguments, status=0, **options):
        done = subprocess.run([self.program, *map(str, arguments)], cwd=self.folder, capture_output=True, text=True,
                              timeout=300, **options)
        assert done.returncode == status, done.stderr
        return done

    def start(self, *arguments):
        return subprocess.Popen([self.program, *map(str, arguments)], cwd=self.folder, stdout=subprocess.DEVNULL,
                                stderr=subprocess.DEVNULL)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return name

    def config(self, methods="[{solver: [cgs, em], communities: truth, steps: 5}, {solver: auto}]", extra=""):
        return self.write("c.yaml", f"networks:\n  - lfr: {TINY}\n    instances: 2\nmethods: {methods}\n{extra}")

    def run(self, *arguments, out="out", **options):
        return self("run", "c.yaml", "--out", out, "--no-figures", *arguments, **options)

    def records(self, out="out"):
        return [json.loads(line) for line in (self.folder / out / "trials.jsonl").read_text().splitlines()]

    def summary(self, out="out"):
        return json.loads((self.folder / out / "summary.json").read_text())

    def numbers(self, out="out"):
        """Everything in the summary but the timings."""
        return sorted((row["network_label"], row["method_label"], row["trials"], row["failed"], str(row["metrics"]),
                       str(row["k_fin"])) for row in self.summary(out)["rows"])


@pytest.fixture
def harness(tmp_path):
    folder = tmp_path / "it's a \"folder\" $HOME"
    folder.mkdir()
    return Harness(folder)
