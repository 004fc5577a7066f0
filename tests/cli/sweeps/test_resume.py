import json
import random
import resource
import signal
import time

import pytest

SLOW = "[{solver: cgs, communities: truth, samples: 100000000}, {solver: bkn, communities: truth}]"


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def lines(harness):
    path = harness.folder / "out/trials.jsonl"
    return path.read_bytes().count(b"\n") if path.exists() else 0


def test_threads_shards_and_order_change_no_number(harness):
    harness.config()
    harness.run("--threads", "1", out="one")
    harness.run("--threads", "2", "--set", "mu=[0.3,0.1]", out="two")
    assert harness.numbers("one") == harness.numbers("two")

    shards = [harness.start("run", "c.yaml", "--out", "out", "--shard", f"{index}/3") for index in (1, 3)]
    assert [shard.wait() for shard in shards] == [0, 0]
    assert "missing: " in harness("collect", "out", "--no-figures", status=1).stderr
    harness("run", "out", "--shard", "2/3")
    harness("collect", "out", "--no-figures")
    assert harness.numbers() == harness.numbers("one")
    assert len(harness.records()) == 12


def test_a_sweep_killed_twenty_times_gives_the_same_numbers(harness):
    harness.config("[{solver: cgs, communities: truth, steps: 10}]", "trials: 60")
    harness.run(out="whole")
    moments = random.Random(1)
    for _ in range(20):
        before = lines(harness)
        run = harness.start("run", "c.yaml", "--out", "out", "--no-figures", "--threads", "2")
        if moments.random() < 0.7:
            wait_for(lambda: lines(harness) > before or run.poll() is not None)
        time.sleep(moments.uniform(0, 0.02))
        run.kill()
        run.wait()
    assert lines(harness) > 0
    harness.run()
    assert harness.numbers() == harness.numbers("whole")
    assert len(harness.records()) == 240


def test_only_what_is_new_or_changed_runs(harness):
    harness.config()
    harness.run()
    assert "12 done before, 6 to run" in harness.run("--set", "mu=[0.2,0.3,0.1]").stderr
    assert "4 done before, 8 to run" in harness.run("--set", "steps=6").stderr
    assert "12 to run" in harness.run("--fresh").stderr
    assert "match the stored record" in harness("rerun", "out", harness.records()[0]["key"][:10], "--out", "t").stderr
    assert (harness.folder / "t.found.cover").exists()
    harness.run("--set", "keep=true")
    assert len(list((harness.folder / "out/kept").iterdir())) == 12 + 2 * 4

    harness.write("c.yaml", "networks: [{file: g.txt}]\nmethods: [{}]")
    for links, to_run in (("a b\n", 1), ("a b\n", 0), ("a c\n", 1)):
        harness.write("g.txt", links)
        assert f"{to_run} to run" in harness.run().stderr


def test_damaged_and_torn_records_are_computed_again(harness):
    harness.config()
    harness.run()
    numbers = harness.numbers()
    path = harness.folder / "out/trials.jsonl"
    path.write_text(path.read_text().replace('"k_fin":', '"k_fin":1', 1)[:-40])
    assert "10 done before" in harness.run().stderr
    assert harness.numbers() == numbers and len(harness.records()) == 12
    assert len((harness.folder / "out/damaged.txt").read_text().splitlines()) == 2


def test_a_full_disk_is_an_error_that_loses_nothing(harness):
    harness.config()
    full = harness.run(status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)))
    assert "the disk is full" in full.stderr
    kept = len(harness.records())
    assert kept > 0 and f"{kept} done before" in harness.run().stderr


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM])
def test_a_second_run_is_refused_and_a_signal_leaves_tables(harness, sent):
    harness.config(SLOW)
    run = harness.start("run", "c.yaml", "--out", "out", "--threads", "5")
    try:
        wait_for(lambda: lines(harness) == 4)
        assert "in use by another run" in harness.run(status=2).stderr
        run.send_signal(sent)
        assert run.wait(60) == 128 + sent
    finally:
        run.kill()
    assert (harness.summary()["missing"], harness.summary()["failed"]) == (4, 0)


def test_foreign_and_newer_folders_are_left_alone(harness):
    harness.config()
    (harness.folder / "out").mkdir()
    for content, message in (({"mine": 1}, "left alone"), ({"program": "mdmc", "format": 2}, "upgrade mdmc")):
        harness.write("out/manifest.json", json.dumps(content))
        assert message in harness.run("--fresh", status=2).stderr
        assert [path.read_text() for path in (harness.folder / "out").iterdir()] == [json.dumps(content)]


def test_submit_prints_a_script_for_the_missing_shards(harness):
    harness.config(extra="slurm: {shards: 3, time: '0:10:00'}")
    harness.run("--shard", "2/3")
    script = harness("submit", "c.yaml", "--out", "out", "--cpus", "2", "--dry-run").stdout
    assert {"#SBATCH --array=1,3", "#SBATCH --cpus-per-task=2", "#SBATCH --time=0:10:00"} <= set(script.splitlines())
    assert "only letters" in harness("submit", "c.yaml", "--partition", "a\nrm", "--dry-run", status=2).stderr
    assert "on 1 threads" in harness.run("--dry-run", env={"SLURM_CPUS_PER_TASK": "1"}).stdout
