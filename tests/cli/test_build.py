"""The build works with the tools that users have."""
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.skipif(not os.path.exists("/usr/bin/cmake"), reason="the system has no CMake of its own")
def test_the_systems_cmake_configures_the_project(tmp_path):
    """It is often older than the one on the PATH."""
    done = subprocess.run(["/usr/bin/cmake", "-S", ROOT, "-B", tmp_path, "-DMDMC_TESTS=ON", "-DMDMC_UNITY=ON"],
                          capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
