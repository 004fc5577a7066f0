"""No include points up the layers."""
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# From the bottom up. A file is in the layer with the longest matching prefix; the parts of one layer are strangers.
LAYERS = [
    ["core/include/"],
    ["core/support/"],
    ["core/graph/"],
    ["core/kernels/", "core/metrics/", "core/solvers/common/"],
    ["core/solvers/link/"],
    ["core/solvers/auto/"],
    ["core/include/mdmc/detect.hpp"],
    ["core/include/mdmc/io.hpp"],
    ["core/solvers/", "core/io/"],
    ["core/include/mdmc/mdmc.hpp"],
    ["generators/"],
    ["harness/system/"],
    ["harness/config/"],
    ["harness/plan/"],
    ["harness/results/"],
    ["harness/run/"],
    ["harness/commands/"],
    ["harness/"],
    ["python/binding/"],
]
HEIGHT = {prefix: height for height, layer in enumerate(LAYERS) for prefix in layer}


def part_of(path):
    return max((prefix for prefix in HEIGHT if path.startswith(prefix)), key=len)


def upward_includes(path, text):
    for name in re.findall(r'^#\s*include ["<]((?:core|generators|harness|python|mdmc)/.*?)[">]', text, re.MULTILINE):
        own, other = part_of(path), part_of("core/include/" + name if name.startswith("mdmc/") else name)
        if other != own and HEIGHT[other] >= HEIGHT[own]:
            yield f"{path} includes {name}"


def test_no_include_points_up():
    sources = [path for folder in ("core", "generators", "harness", "python/binding")
               for path in (ROOT / folder).rglob("*.[ch]pp")]
    assert len(sources) > 100
    assert [fault for path in sources
            for fault in upward_includes(path.relative_to(ROOT).as_posix(), path.read_text())] == []


def test_the_check_sees_a_solver_that_calls_back_up():
    assert list(upward_includes("core/solvers/auto/cover/rivals.cpp", '#include "mdmc/detect.hpp"'))
    assert list(upward_includes("generators/lfr.cpp", '#include "harness/system/process.hpp"'))
