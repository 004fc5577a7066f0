"""The interpreter survives threads, forks and Ctrl-C."""
import multiprocessing
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import mdmc

ENDLESS = """
import mdmc
graph, _ = mdmc.lfr()
try:
    mdmc.detect(graph, solver="cgs", communities=20, samples=10 ** 9, progress=True)
except KeyboardInterrupt:
    print(len(mdmc.detect(graph).communities))
"""


def communities(seed):
    graph, truth = mdmc.lfr(nodes=3000, mu=0.4, min_size=10, max_size=30, max_degree=25, avg_degree=12)
    found = mdmc.detect(graph, seed=seed).communities
    return found, mdmc.score(found, truth)


def test_threads_and_forked_children_give_the_same_covers():
    expected = [communities(seed) for seed in range(4)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(communities, range(4))) == expected
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(communities, range(4)).get(120) == expected


def test_long_work_shows_progress_and_ctrl_c_stops_it():
    child = subprocess.Popen([sys.executable, "-c", ENDLESS], stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                             preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    try:
        assert child.stderr.read(6) == b"\rmdmc:"
        child.send_signal(signal.SIGINT)
        assert int(child.communicate(timeout=60)[0]) > 10 and child.returncode == 0
    finally:
        child.kill()
