"""The program `harness`, which comes with the package."""
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

PROGRAM = str(Path(__file__).with_name("bin") / "harness")
FAULT = 1
BAD_INPUT = 2


def environment() -> dict[str, str]:
    """This interpreter has the libraries that the figures need, whether or not its environment is active."""
    return {"MDMC_PYTHON": sys.executable, **os.environ}


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, which the program would inherit
    os.execve(PROGRAM, ["harness", *sys.argv[1:]], environment())


def call(arguments: list[str], shown: bool, config: str = "", variables: dict[str, str] | None = None,
         may_fail_in_part: bool = False) -> None:
    """Runs the program with `config` as its input, and raises its error.

    It can also end with a fault but no error, when some trials or the figures failed; `may_fail_in_part` allows that.
    """
    said = []
    with tempfile.TemporaryFile("w+", encoding="utf-8") as source, tempfile.NamedTemporaryFile() as error_file:
        source.write(config)
        source.seek(0)
        variables = environment() | (variables or {}) | {"MDMC_ERROR_FILE": error_file.name}
        with subprocess.Popen([PROGRAM, *arguments], stdin=source, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                              encoding="utf-8", errors="replace", env=variables) as child:
            try:
                for line in child.stderr or ():
                    said.append(line)
                    if shown:
                        sys.stderr.write(line)
            except BaseException:
                child.terminate()  # it keeps what has finished
                child.communicate()
                raise
        error = error_file.read().decode(errors="replace")
    if child.returncode == 0 or (may_fail_in_part and child.returncode == FAULT and not error):
        return
    raise (ValueError if child.returncode == BAD_INPUT else RuntimeError)(error or "".join(said[-5:]).strip())
