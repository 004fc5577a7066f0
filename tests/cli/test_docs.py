"""The docs' commands and configs, and the shipped configs, work at small size."""
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SMALL = ["--no-figures", "--set", "trials=1", "--set", "networks=[{lfr: {nodes: 150, max_degree: 25, max_size: 40}}]",
         "--set", "figures={}"]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def add_real_network(harness, folder):
    (harness.folder / folder / "real/proteins").mkdir(parents=True, exist_ok=True)
    for seed in (1, 2):
        harness("generate", "lfr", "--seed", seed, "--out", f"{folder}/real/proteins/graph{seed}")
        (harness.folder / folder / "unlabelled/social").mkdir(parents=True, exist_ok=True)
        shutil.copy(harness.folder / folder / f"real/proteins/graph{seed}.edges",
                    harness.folder / folder / "unlabelled/social")


@pytest.mark.parametrize("config", sorted((ROOT / "configs").glob("*.yaml")), ids=lambda path: path.stem)
def test_shipped_configs_run(harness, config):
    harness("init", config.stem)
    add_real_network(harness, ".")
    harness("run", config.name, "--dry-run")
    # test_detectors.py runs the peers, which are slow to start.
    peers = ["--set", "methods=[{}]"] if "{peers}" in config.read_text() else []
    harness("run", config.name, "--out", "out", *SMALL, *peers)
    metrics = harness.summary()["rows"][0]["metrics"]
    assert metrics["link_auc"]["mean"] > 0.6 if "link_auc" in metrics else metrics["onmi_max"]["mean"] > 0.3


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.stem)
def test_commands_and_configs_in_the_docs_run(harness, page):
    shutil.copytree(ROOT / "configs", harness.folder / "configs", ignore=shutil.ignore_patterns("real"))
    add_real_network(harness, ".")
    shutil.copytree(ROOT / "configs/datasets", harness.folder / "datasets")
    shutil.copy(ROOT / "tests/data/samples/edgelist.csv", harness.folder / "my_network.csv")
    harness.write("mine.py", "print(1, 2)")
    for config in blocks(page, "yaml"):
        harness("run", harness.write("c.yaml", config), "--dry-run")
        harness.run(*SMALL)
    for line in "".join(blocks(page, "sh")).splitlines():
        program, *arguments = shlex.split(line, comments=True)
        if program in ("harness", "scripts/harness"):
            extra = {"run": SMALL, "submit": ["--dry-run"], "collect": ["--no-figures"]}.get(arguments[0], [])
            harness(*arguments, *extra)


def test_every_command_and_option_is_documented(harness):
    manual = "".join(page.read_text() for page in PAGES)
    for command in ("run", "detect", "score", "generate lfr", "generate planted", "generate nested", "generate abcd",
                    "generate attributed", "generate directed", "generate two_mode", "generate layered",
                    "generate changing", "compare", "submit", "collect", "rerun", "rescore"):
        usage = harness(*command.split(), "--help").stdout
        assert "Example:" in usage
        for flag in set(re.findall(r"--([a-z][a-z-]+)", usage)):
            assert f"--{flag}" in manual or f"`{flag.replace('-', '_')}`" in manual, flag


def first_cells(page, header):
    """The names in the first column of every table with this header."""
    tables = re.findall(rf"^\| {header} \|.*\n((?:\|.*\n)+)", (ROOT / "docs" / page).read_text(), re.MULTILINE)
    return {name for row in "".join(tables).splitlines() for name in re.findall(r"`(\w+)`", row.split("|")[1])}


def test_the_docs_tables_list_what_the_programs_tables_hold(harness):
    def offered(*arguments):
        return set(re.findall(r"\w+", harness(*arguments, status=2).stderr.split("one of")[-1].split("from")[-1]))
    harness.config("[{solver: [auto, em, vb, gs, cgs, bkn], communities: 2}]")
    harness.run("--set", "instances=1")
    metrics = {row["name"] for row in harness.summary()["metric_table"]}
    assert first_cells("commands.md", "metric") == metrics | {"k_fin"}
    options = {key for record in harness.records() for key in record["method"]} | {"trace", "snapshots"}
    assert first_cells("config.md", r"key \| default") == options - {"solver", "communities", "name"}
    assert first_cells("formats.md", "`--format`") == offered("inspect", "c.yaml", "--format", "?")
    assert first_cells("model.md", "solver") == offered("detect", "c.yaml", "--solver", "?")


def test_the_docs_tables_hold_the_published_results():
    subprocess.run([sys.executable, ROOT / "scripts/helpers/doc_tables.py", "--check"], check=True)


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.stem)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", re.sub(r"(?s)```.*?```", "", page.read_text())):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_example_is_the_one_in_the_docs_and_runs(harness):
    assert blocks(ROOT / "docs/library.md", "cpp")[0] in (ROOT / "examples/example.cpp").read_text()
    output = subprocess.check_output([harness.build / "tests/example", ROOT / "configs/datasets/football.gml", "value"])
    assert float(output.split()[-1]) > 0.75


def test_completion_offers_commands_and_flags(harness):
    script = ('source scripts/completion.bash; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _harness harness;'
              'echo "${COMPREPLY[*]}"')
    for words, expected in ((["de"], "detect"), (["run", "--fr"], "--fresh"), (["generate", "lfr", "--mu"], "--mu")):
        offered = subprocess.check_output(["bash", "-c", script, "bash", "harness", *words], cwd=ROOT, text=True,
                                          env={"PATH": f"{harness.build}:{os.environ['PATH']}"})
        assert offered.split() == [expected]


def test_the_speed_tables_worst_ratio_is_the_highest_and_its_worst_gain_the_lowest():
    bench = runpy.run_path(str(ROOT / "scripts/helpers/bench_peers.py"))
    summary_of = bench["summary_of"]
    below_zero = bench["cell_over"](bench["Cost"](-1, 0, -1), bench["Cost"](1, 0, 1))
    rows = [{"graph": "a", "links": "1,000", "over Leiden": over, "gain from threads": gain}
            for over, gain in [("12.00× (3.00×)", "1.50×"), ("2.00× (9.00×)", "1.10×"), ("4.00× (1.00×)", "1.90×"),
                               (below_zero, "1.50×")]]
    assert summary_of(rows) == (["**median**", "", "4.00× (3.00×)", "1.50×"],
                                ["**worst**", "", "12.00× (9.00×)", "1.10×"])
