"""Overlapping communities in networks, and experiments that compare detectors.

>>> import mdmc
>>> graph, truth = mdmc.lfr(nodes=500, mu=0.2, overlap_fraction=0.1)
>>> mdmc.score(mdmc.detect(graph), truth)["onmi_max"] > 0.9
True
"""
import os
from typing import Any

from . import _core
from ._covers import Comparison, compare
from ._detection import detect
from ._experiments import load, run
from ._generators import generate, lfr
from ._notices import Notice
from ._result import Result
from ._scores import score

__all__ = ["Comparison", "Notice", "Result", "compare", "detect", "generate", "lfr", "load", "run", "score"]
__version__ = _core.version()

if "MDMC_CPU_TARGET" in os.environ:
    _core.use_cpu_target(os.environ["MDMC_CPU_TARGET"])


def __getattr__(name: str) -> Any:
    """scikit-learn is optional and slow to import, so the clusterer is loaded when it is first named."""
    if name != "Communities":
        raise AttributeError(f"module 'mdmc' has no attribute {name!r}")
    from ._clusterer import Communities
    return Communities
