"""The version has one source, and the soname changes whenever the binary interface may have."""
import hashlib
import json
import os
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
RECORDED = ROOT / "tests/data/interface.json"
VERSION = re.search(r"project\(mdmc VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[1]
SOVERSION = VERSION.rsplit(".", 1)[0]


def test_the_program_the_library_and_the_changelog_have_the_version(harness):
    assert harness("--version").stdout.split()[1] == VERSION
    assert (harness.build / f"core/libmdmc.so.{SOVERSION}").exists()
    assert re.search(r"^## (.*)", (ROOT / "CHANGELOG.md").read_text(), re.MULTILINE)[1] == VERSION


def test_changed_public_headers_come_with_a_new_soname():
    code = "".join(path.read_text() for path in sorted((ROOT / "core/include/mdmc").iterdir()))
    now = {"soversion": SOVERSION, "headers": hashlib.sha256(re.sub(r"//.*|\s", "", code).encode()).hexdigest()[:16]}
    recorded = json.loads(RECORDED.read_text())
    assert now == recorded or now["soversion"] != recorded["soversion"], "raise the minor version in CMakeLists.txt"
    if os.environ.get("MDMC_RECORD_BEHAVIOURS"):
        RECORDED.write_text(json.dumps(now) + "\n")
    else:
        assert now == recorded, "run the tests once with MDMC_RECORD_BEHAVIOURS=1, and commit interface.json"
