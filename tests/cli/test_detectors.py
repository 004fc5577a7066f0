import json
import shutil
import sys
import time

import pytest


def shell(script, **keys):
    return json.dumps([{"command": ["sh", "-c", script, "sh", "{graph}", "{output}"], **keys},
                       {"solver": "bkn", "communities": 2}])


@pytest.mark.parametrize("script, cause", [
    ("echo oops >&2; exit 3", "exited with status 3; its stderr: oops"),
    ("kill -SEGV $$", "ended by signal 11"),
    ('echo rubbish > "$2"', "'rubbish' is no node"),
    ("true", "wrote nothing"),
    (': > "$2"', "wrote nothing"),
])
def test_a_failing_detector_is_recorded_and_the_rest_go_on(harness, script, cause):
    harness.config(shell(script))
    assert cause in harness.run(status=1).stderr
    rows = harness.summary()["rows"]
    assert [(row["failed"], bool(row["metrics"])) for row in rows] == [(2, False), (0, True)] * 2
    assert "4 done before, 4 to run" in harness.run(status=1).stderr
    assert len(harness.records()) == 8
    harness.run("--fail-fast", "--threads", "1", out="fast", status=1)
    assert harness.summary("fast")["failed"] == 1


def test_a_timeout_ends_a_detector_with_its_children_and_a_solver(harness, tmp_path):
    harness.config(shell(f"echo stuck >&2; sleep 600 & echo $! >> {tmp_path}/children; wait", timeout=0.5))
    assert "timed out after 0.5 s; raise `timeout`; its stderr: stuck" in harness.run(status=1).stderr
    time.sleep(0.2)
    for child in (tmp_path / "children").read_text().split():
        assert not harness.is_running(child)
    harness.config("[{solver: cgs, communities: 3, samples: 100000000}]", "timeout: 0.1")
    assert "timed out" in harness.run(status=1).stderr


def test_a_run_survives_the_removal_of_the_program(harness, tmp_path):
    harness.program = shutil.copy(harness.program, tmp_path / "harness")
    harness.config(shell(f"rm -f {tmp_path}/harness; echo 1 2 > $2"))
    harness.run("--threads", "1")
    assert [record["status"] for record in harness.records()] == ["ok"] * 8


def test_parameters_sweep_and_stay_text(harness):
    harness.write("tool $x.sh", 'echo "$2" >> "$(dirname "$0")/seen"; seq -s " " "$1"\n')
    harness.config('[{command: [sh, "tool $x.sh", "{k}", "{word}"], communities: 7, word: ["007", "$(id) {seed}"]}]')
    harness.run()
    assert set((harness.folder / "seen").read_text().splitlines()) == {"007", "$(id) {seed}"}
    assert {record["k_fin"] for record in harness.records()} == {1}
    harness.write("tool $x.sh", "echo 1 2\n")
    assert "0 done before" in harness.run().stderr


@pytest.mark.parametrize("config, methods", [("peers", 8), ("real_suite", 7)])
def test_the_shipped_peers_find_clear_communities(harness, config, methods):
    harness("run", harness.root / f"configs/{config}.yaml", "--out", "out", "--no-figures",
            "--set", "networks=[{lfr: {nodes: 300, max_size: 60, mu: 0.05}}]")
    assert [row["metrics"]["onmi_max"]["mean"] > 0.6 for row in harness.summary()["rows"]] == [True] * methods


@pytest.mark.parametrize("generator, links", [("two_mode", "given"), ("changing", "merged"), ("layered", "merged")])
def test_infomap_finds_clear_communities_in_other_kinds_of_network(harness, generator, links):
    harness.write("c.yaml", f"networks: [{{{generator}: {{mu: 0.1}}}}]\nmethods: "
                  + peer("mapequation", "--relations", "{relations}", f"--links={links}"))
    harness.run()
    assert harness.records()[0]["metrics"]["onmi_max"] > 0.6


def peer(*arguments, **keys):
    files = ["{graph}", "{output}", "{seed}", "{seconds}"]
    return json.dumps([{"command": ["{python}", "{peers}/detect.py", arguments[0], *files, *arguments[1:]], **keys}])


def test_the_parameters_of_a_cdlib_algorithm_sweep(harness):
    harness.config(peer("cdlib", "--algorithm=louvain", "--set=resolution={resolution}", resolution=[1, 8]))
    harness.run("--set", "mu=0.1", "--set", "instances=1")
    coarse, fine = (row["metrics"]["k_fin"]["mean"] for row in harness.summary()["rows"])
    assert fine > 2 * coarse


def test_a_missing_peer_names_the_install_command(harness):
    harness.write("python", f'#!/bin/sh\nexec "{sys.executable}" -S "$@"\n')
    (harness.folder / "python").chmod(0o755)
    harness.config(peer("plm"))
    missing = harness.run(status=1, env={"MDMC_PYTHON": str(harness.folder / "python"), "MDMC_PEERS": "/nowhere"})
    assert "scripts/setup peers" in missing.stderr and "pip install networkit" in missing.stderr


def test_the_original_lfr_program_gets_plain_decimals(harness):
    (harness.folder / harness.write("lfr", '#!/bin/sh\necho "$@" >&2; exit 1\n')).chmod(0o755)
    harness.write("c.yaml", "networks: [{lfr: {program: ./lfr, mu: 0.00001, nodes: 1000}}]\nmethods: [{}]")
    said = harness.run(status=1).stderr
    assert "-mu 0.00001" in said and "-N 1000 " in said
