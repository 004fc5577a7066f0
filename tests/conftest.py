"""Fixtures that run the built program as a user would."""
import json
import os
import shutil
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

    @staticmethod
    def need(program):
        """CI installs every program that a test needs. Elsewhere the rest of the test is skipped without it."""
        if not shutil.which(program) and not os.environ.get("MDMC_SKIP_NOTHING"):
            pytest.skip(f"needs {program}")

    @staticmethod
    def is_running(process):
        if Path("/proc/self").exists():  # a bare Linux has no ps
            status = Path(f"/proc/{process}/stat")
            return status.exists() and ") Z" not in status.read_text()
        return subprocess.getoutput(f"ps -o stat= -p {process}").strip()[:1] not in ("", "Z")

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
