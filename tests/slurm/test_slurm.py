"""`harness submit` on a real one-node Slurm, which this test starts and stops on loopback."""
import os
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

CONFIG = """ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
SlurmUser=root
AuthInfo=socket={folder}/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
ReturnToService=2
StateSaveLocation={folder}
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
NodeName={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=2000
PartitionName=work Nodes=ALL Default=YES State=UP
"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(command, expected):
    deadline = time.monotonic() + 120
    while (done := subprocess.run(command, capture_output=True)).stdout.strip() != expected.encode() or done.returncode:
        assert time.monotonic() < deadline, done
        time.sleep(0.5)


@pytest.fixture
def slurm(monkeypatch):
    assert os.geteuid() == 0, "the daemons need root"
    host = socket.gethostname().split(".")[0]
    assert socket.gethostbyname(host).startswith("127."), "the daemons bind to the host's name, which must be loopback"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "slurm.conf").write_text(CONFIG.format(host=host, ports=[free_port(), free_port()], folder=folder))
        (folder / "key").write_bytes(os.urandom(128))
        (folder / "key").chmod(0o600)
        monkeypatch.setenv("SLURM_CONF", str(folder / "slurm.conf"))
        daemons = [subprocess.Popen(["munged", "--foreground", "--force", f"--socket={folder}/munge.socket",
                                     f"--key-file={folder}/key", f"--pid-file={folder}/munged.pid",
                                     f"--seed-file={folder}/seed"])]
        try:
            wait_for(["test", "-S", folder / "munge.socket"], "")
            daemons += [subprocess.Popen([daemon, "-D"]) for daemon in ("slurmctld", "slurmd")]
            wait_for(["sinfo", "--noheader", "--format=%T"], "idle")
            yield
        finally:
            for daemon in reversed(daemons):
                daemon.terminate()
                daemon.wait(30)


def test_submit_gives_the_same_numbers(harness, slurm):
    harness.config(extra="slurm: {shards: 3, partition: work, time: '5', memory: 500M}")
    harness.run(out="local")
    submit = ("submit", "c.yaml", "--out", "out", "--no-figures")
    assert "runs 6 trials" in harness(*submit, "--set", "instances=1").stdout
    wait_for(["squeue", "--noheader"], "")
    assert "runs 6 trials" in harness(*submit).stdout
    wait_for(["squeue", "--noheader"], "")
    assert harness.numbers() == harness.numbers("local")
    assert "nothing is submitted" in harness(*submit).stderr
