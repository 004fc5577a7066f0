"""No include points up the layers."""
import re
from collections import Counter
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
    ["core/solvers/auto/passes/"],
    ["core/solvers/auto/model/"],
    ["core/solvers/auto/partition/"],
    ["core/solvers/auto/starts/embedding."],
    ["core/solvers/auto/choice/"],
    ["core/solvers/auto/starts/", "core/solvers/auto/cover/joint_cover.hpp", "core/solvers/auto/cover/joint/",
     "core/solvers/auto/cover/pairs/"],
    ["core/solvers/auto/levels/", "core/solvers/auto/time/"],
    ["core/solvers/auto/cover/"],
    ["core/solvers/auto/findings."],
    ["core/solvers/auto/auto."],
    ["core/solvers/sparse/"],
    ["core/include/mdmc/fit.hpp"],
    ["core/solvers/steer/"],
    ["core/include/mdmc/detect.hpp"],
    ["core/include/mdmc/io.hpp"],
    ["core/solvers/", "core/io/text/"],
    ["core/io/tables/", "core/io/links/"],
    ["core/io/formats/"],
    ["core/io/covers/", "core/io/attributes/"],
    ["core/io/write/"],
    ["core/include/mdmc/mdmc.hpp"],
    ["generators/"],
    ["harness/system/"],
    ["harness/api/"],
    ["harness/api/folder/"],
    ["harness/config/"],
    ["harness/plan/"],
    ["harness/store/"],
    ["harness/tables/"],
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


def sources(*folders):
    return [path for folder in folders for path in (ROOT / folder).rglob("*.[ch]pp")]


def test_no_include_points_up():
    files = sources("core", "generators", "harness", "python/binding")
    assert len(files) > 100
    assert [fault for path in files
            for fault in upward_includes(path.relative_to(ROOT).as_posix(), path.read_text())] == []


def test_every_folder_has_a_layer_and_few_files():
    files = sources("core", "generators", "harness", "python/binding")
    folders = {path.parent.relative_to(ROOT).as_posix() + "/" for path in files}
    assert folders - set(HEIGHT) == {"core/include/mdmc/"}
    files += sources("tests") + [path for folder in ("python/mdmc", "scripts", "tests")
                                 for path in (ROOT / folder).rglob("*.py")]
    assert {folder for folder, count in Counter(path.parent for path in files).items() if count > 24} == set()


def test_the_partitions_search_knows_no_term():
    included = {name for path in sources("core/solvers/auto/partition", "core/solvers/auto/levels")
                for name in re.findall(r'#include "core/solvers/auto/model/(.*)"', path.read_text())}
    assert included == {"objective.hpp"}


def test_the_check_sees_a_solver_that_calls_back_up():
    assert list(upward_includes("core/solvers/auto/cover/regroup.cpp", '#include "mdmc/detect.hpp"'))
    assert list(upward_includes("generators/lfr.cpp", '#include "harness/system/process.hpp"'))
