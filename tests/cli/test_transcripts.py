"""The output that the docs show under a command is what the command prints."""
import os
import platform
import re
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CONSOLE = re.compile(r"^```console\n(.*?)^```", re.MULTILINE | re.DOTALL)
SAVED_FILE = re.compile(r"`(\w+\.(?:py|yaml))`(?:(?!```).)*?```(?:python|yaml)\n(.*?)```", re.DOTALL)
DECIMAL = r"\d+\.\d+"


def outline(output):
    """The text without times and decimals, and the decimals, which a peer's version may move a little."""
    output = re.sub(r"[\d.]+ s\b|\d+ threads? \(.*?\)", "", output)
    return re.sub(DECIMAL, "", output).split(), [float(number) for number in re.findall(DECIMAL, output)]


@pytest.mark.parametrize("name", ["tutorial.md", "commands.md", "networks.md", "steering.md"])
def test_the_output_shown_is_real(harness, name):
    page = ROOT / "docs" / name
    text = page.read_text()
    shutil.copytree(ROOT / "configs/datasets", harness.folder / "datasets")
    for file, content in SAVED_FILE.findall(text):
        harness.write(file, content)
    environment = os.environ | {"PATH": f"{harness.build}:{os.environ['PATH']}"}
    if platform.machine() == "x86_64":
        environment["MDMC_CPU_TARGET"] = "portable"  # so that every CPU draws the same samples

    def replay(block):
        transcript = ""
        for command in re.findall(r"^\$ (.*)\n", block[1], re.MULTILINE):
            transcript += f"$ {command}\n" + subprocess.check_output(
                ["bash", "-c", command], cwd=harness.folder, env=environment, stderr=subprocess.STDOUT, text=True)
        return f"```console\n{transcript}```"
    replayed = CONSOLE.sub(replay, text)
    if os.environ.get("MDMC_RECORD_DOCS"):
        page.write_text(replayed)
        pytest.skip("recorded")
    assert CONSOLE.search(text)
    for shown, printed in zip(CONSOLE.findall(text), CONSOLE.findall(replayed)):
        assert outline(printed)[0] == outline(shown)[0], "to update the page, run this once with MDMC_RECORD_DOCS=1"
        assert outline(printed)[1] == pytest.approx(outline(shown)[1], rel=0.05, abs=0.002)
