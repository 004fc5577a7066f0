"""The product as it is installed: from the .deb, under a prefix, and inside other CMake projects."""
import os
import shutil
import subprocess


def run(*command, **options):
    return subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def build(source, folder, *options):
    run("cmake", "-G", "Ninja", "-S", source, "-B", folder, "-DCMAKE_BUILD_TYPE=Release", *options)
    run("cmake", "--build", folder)


def check_example(harness, place, option):
    build(harness.root / "examples", place / "example", option)
    football = harness.root / "configs/datasets/football.gml"
    assert "overlapping NMI 0.8" in run(place / "example/example", football, "value")


def check_installed(harness, prefix, place):
    work = place / "work"
    work.mkdir()
    work.chmod(0o777)
    user = {"cwd": work, "env": {"HOME": str(work), "PATH": "/usr/bin:/bin"},
            "user": "nobody" if os.geteuid() == 0 else None}
    run(prefix / "bin/harness", "init", "quickstart", **user)
    run(prefix / "bin/harness", "run", "quickstart.yaml", **user)
    for name in ("summary.csv", "report.html", "figures/lfr_onmi_max.pdf"):
        assert (work / "results/quickstart" / name).stat().st_size > 0
    assert [path.name for path in (prefix / "include").iterdir()] == ["mdmc"]
    check_example(harness, place, f"-DCMAKE_PREFIX_PATH={prefix}")


def test_the_deb(harness, place):
    run("cpack", "-B", place, cwd=harness.build)
    (package,) = place.glob("*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("libtbb", "libhwy", "libyaml-cpp", "python3-matplotlib"))
    run("dpkg-deb", "--extract", package, place / "root")
    check_installed(harness, place / "root/usr", place)


def test_a_clone_installed_under_a_prefix(harness, place):
    run("git", "clone", "--quiet", harness.root.as_uri(), place / "clone")
    run(place / "clone/scripts/harness", "--version")
    run("cmake", "--install", place / "clone/build", "--prefix", place / "prefix")
    shutil.rmtree(place / "clone")
    check_installed(harness, place / "prefix", place)


def test_fetch_content_builds_the_library_alone(harness, place):
    check_example(harness, place, f"-DMDMC_REPOSITORY={harness.root.as_uri()}")
    cache = (place / "example/CMakeCache.txt").read_text()
    assert not any(name in cache for name in ("yaml-cpp_DIR", "CLI11_DIR", "GTest_DIR"))
