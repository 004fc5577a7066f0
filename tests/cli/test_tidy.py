"""Checking several files as one loses no finding, and invents none."""
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
pytestmark = pytest.mark.skipif(not shutil.which("clang-tidy"), reason="needs clang-tidy")


def tidy(folder, **sources):
    files = [folder / f"{name}.cpp" for name in sources]
    for file, text in zip(files, sources.values()):
        file.write_text(text)
    (folder / "compile_commands.json").write_text(json.dumps(
        [{"directory": str(folder), "file": str(file), "command": f"c++ -o {file}.o -c {file}"} for file in files]))
    return subprocess.run([sys.executable, ROOT / "scripts/helpers/tidy.py", "--build", folder, *files],
                          cwd=ROOT, capture_output=True, text=True)


def test_a_finding_is_reported_in_its_own_file(tmp_path):
    done = tidy(tmp_path, first="int one = 1;\n", second="\nint* nothing = 0;\n", third="int three = 3;\n")
    assert done.returncode == 1
    assert "second.cpp:2:16: error: use nullptr" in done.stderr and "first.cpp" not in done.stderr


def test_two_files_may_use_one_name(tmp_path):
    assert tidy(tmp_path, first="static int own = 1;\n", second="static int own = 2;\n").returncode == 0
