import pytest


@pytest.mark.parametrize("text, message", [
    ("networks: [{lfr: {}}]\nmethods:\n  - {solver: cgs, burnin: 3}",
     "c.yaml:3: burnin: unknown key; did you mean 'burn_in'?"),
    ("networks:\n  - lfr: {mu: [0.1, 2]}\nmethods: [{}]", "c.yaml:2: mu: expected a number from 0 to 1"),
    ("networks:\n  - lfr: {max_size: 30}\nmethods: [{}]", "c.yaml:2: lfr: impossible LFR settings: max_size (30)"),
    ("networks: [{lfr: {}}]\nmethods: [{solver: em}]", "the solver em needs `communities`"),
    ("networks: [{file: gone.csv}]\nmethods: [{}]", "c.yaml:1: file: gone.csv: cannot open"),
    ("networks: [{lfr: {}}]\nmethods: [{command: [cat, {graph}]}]", "put each placeholder in quotes"),
    ("seed: 1\nseed: 2", "c.yaml:2: seed: the key is given twice"),
    ("seed: 1\n---\nseed: 2", "c.yaml:2: a second YAML document"),
    ("networks: [", "not valid YAML"),
    ("trials: 100000\nnetworks: [{lfr: {}, instances: 1000}]\nmethods: [{}]", "pass the limit of 10000000"),
    ("networks: [{lfr: {nodes: 100000000}}]\nmethods: [{solver: vb, communities: truth}]", "needs about"),
])
def test_a_bad_config_is_refused_before_any_work(harness, text, message):
    harness.write("c.yaml", text)
    assert message in harness.run(status=2).stderr
    assert not (harness.folder / "out").exists()


def test_set_reaches_keys_by_name_and_by_path(harness):
    harness.config()
    assert "12 trials" in harness.run("--dry-run").stdout
    assert "6 trials" in harness.run("--dry-run", "--set", "mu=0.2").stdout
    plan = harness.run("--dry-run", "--set", "networks.0.instances=1", "--set", "methods.auto.restarts=[1,2]").stdout
    assert "8 trials" in plan and "auto restarts=2" in plan
    assert "did you mean 'seed'" in harness.run("--set", "sed=2", status=2).stderr


def test_the_original_lfr_program_is_driven_in_a_private_folder(harness):
    harness.write("lfr", '#!/bin/sh\necho "$(cat time_seed.dat) $*" >> "$(dirname "$0")/calls"\n'
                  'printf "1\\t2\\n2\\t1\\n3\\t4\\n4\\t3\\n" > network.dat\n'
                  'printf "1\\t1 \\n2\\t1 \\n3\\t2 \\n4\\t2 1 \\n" > community.dat\n')
    (harness.folder / "lfr").chmod(0o755)
    harness.write("c.yaml", "networks: [{lfr: {program: lfr, overlap_fraction: 0.3}, instances: 2}]\nmethods: [{}]")
    harness.run()
    calls = [line.split(" ", 1) for line in (harness.folder / "calls").read_text().splitlines()]
    assert calls[0][0] != calls[1][0]
    assert calls[0][1] == "-N 1000 -k 15 -maxk 50 -mu 0.1 -t1 2 -t2 1 -minc 20 -maxc 100 -on 300 -om 2"
    assert harness.records()[0]["realised"]["communities"] == 2
    assert not (harness.folder / "network.dat").exists()
