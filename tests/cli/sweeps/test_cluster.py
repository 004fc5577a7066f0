"""Faults of clusters, with stand-ins for Slurm's commands and for locks that do not reach other nodes."""
import json
import os
import subprocess
import sys
import time

import pytest

SBATCH = """import json, os, sys
with open(os.path.dirname(sys.argv[0]) + "/calls", "a+") as calls:
    print(json.dumps({"flags": sys.argv[1:-1], "script": sys.argv[-1], "environment": dict(os.environ)}), file=calls)
    calls.seek(0)
    print(100 + len(calls.readlines()))
"""
SUBMIT = ("submit", "c.yaml", "--out", "out", "--no-figures")


class StandIns:
    def __init__(self, folder):
        self.folder = folder
        folder.mkdir()
        self.command("sbatch", SBATCH)
        self.command("squeue", "")
        self.command("scontrol", "raise SystemExit(1)")

    def command(self, name, source):
        (self.folder / name).write_text(f"#!{sys.executable}\n" + source)
        (self.folder / name).chmod(0o755)

    def calls(self):
        path = self.folder / "calls"
        return [json.loads(line) for line in path.read_text().splitlines()] if path.exists() else []


@pytest.fixture
def slurm(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}:{os.environ['PATH']}")
    return StandIns(tmp_path / "bin")


def test_the_environment_cannot_override_what_must_hold(harness, slurm, monkeypatch):
    for name, value in (("SBATCH_ARRAY_INX", "7"), ("SBATCH_PARTITION", "other"), ("SBATCH_WAIT", "1")):
        monkeypatch.setenv(name, value)
    harness.config(extra="slurm: {shards: 3, cpus: 2, partition: mine}")
    harness(*SUBMIT)
    array, collect = slurm.calls()
    assert {"--array=1-3", "--cpus-per-task=2", "--partition=mine"} <= set(array["flags"])
    assert "--dependency=afterany:101" in collect["flags"]
    assert not {"SBATCH_ARRAY_INX", "SBATCH_WAIT"} & set(collect["environment"])


@pytest.mark.parametrize("squeue, status, calls", [
    ("raise SystemExit('slurm_load_jobs error: Socket timed out on send/recv operation')", 1, 2),
    ("print('101_[1-3] work')", 2, 2),
    ("raise SystemExit('slurm_load_jobs error: Invalid job id specified')", 0, 4),
    ("", 0, 4),
])
def test_a_second_array_is_queued_only_if_the_first_has_surely_ended(harness, slurm, squeue, status, calls):
    harness.config()
    harness(*SUBMIT)
    slurm.command("squeue", squeue)
    harness(*SUBMIT, status=status)
    assert len(slurm.calls()) == calls


def test_memory_is_checked_at_submit_and_in_the_job(harness, slurm):
    harness.config("[{solver: em, communities: 100000}]")
    assert "raise --memory" in harness(*SUBMIT, "--memory", "100M", status=2).stderr
    assert slurm.calls() == []
    for cpus, status in (("1", 2), ("20", 0)):
        harness.run("--dry-run", status=status, env={"SLURM_MEM_PER_CPU": "100", "SLURM_CPUS_PER_TASK": cpus})


def test_shards_beyond_the_largest_array_go_in_further_arrays(harness, slurm):
    harness.config()
    harness.run(out="local")
    slurm.command("scontrol", "print('MaxArraySize            = 5')")
    harness(*SUBMIT, "--shards", 10)
    *arrays, collect = slurm.calls()
    assert "--dependency=afterany:101:102:103" in collect["flags"]
    for array, count in zip(arrays, (4, 4, 2), strict=True):
        assert f"--array=1-{count}" in array["flags"]
        for index in range(1, count + 1):
            subprocess.run(["sh", array["script"]], env={"SLURM_ARRAY_TASK_ID": str(index)}, check=True)
    subprocess.run(["sh", collect["script"]], check=True)
    assert harness.numbers() == harness.numbers("local")


def test_the_largest_array_is_slurms_default_if_the_cluster_does_not_say(harness, slurm):
    harness.config(extra="trials: 100")
    scripts = harness(*SUBMIT, "--shards", 1200, "--dry-run").stdout
    assert "--array=1-1000\n" in scripts and "--array=1-200\n" in scripts


@pytest.mark.parametrize("command", [("collect", "out", "--no-figures"), ("run", "out", "--no-figures")])
def test_without_locks_a_running_shard_loses_no_record(harness, tmp_path, command):
    # The shard's third trial waits for a sign; the other command's trials fail.
    script = (f'[ -n "$SHARD" ] || exit 1; echo >> {tmp_path}/calls; '
              f'while [ $(wc -l < {tmp_path}/calls) = 3 ] && [ ! -e {tmp_path}/go ]; do sleep 0.02; done; echo 1 2')
    harness.config(json.dumps([{"command": ["sh", "-c", script]}]), "trials: 2")
    shard = subprocess.Popen([harness.program, "run", "c.yaml", "--out", "out", "--shard", "1/1", "--threads", "1"],
                             cwd=harness.folder, env=os.environ | {"SHARD": "yes"})
    try:
        deadline = time.monotonic() + 120
        while sum(path.read_text().count("\n") for path in harness.folder.glob("out/shards/*")) < 2:
            assert time.monotonic() < deadline
            time.sleep(0.02)
        # A lock on a file that has been removed bars nobody, like one on another node.
        (harness.folder / "out/.lock").unlink()
        harness(*command, status=1)
    finally:
        (tmp_path / "go").touch()
        assert shard.wait(120) == 0
    harness("collect", "out", "--no-figures")
    assert [record["status"] for record in harness.records()] == ["ok"] * 8


def test_an_account_may_name_its_bank_and_the_collector_follows_the_array_to_its_cluster(harness, slurm):
    slurm.command("sbatch", SBATCH.replace("len(calls.readlines()))", "len(calls.readlines()), 'north', sep=';')"))
    harness.config()
    harness(*SUBMIT, "--account", "physics@cpu")
    array, collect = slurm.calls()
    assert "--account=physics@cpu" in array["flags"]
    assert {"--clusters=north", "--dependency=afterany:101"} <= set(collect["flags"])
