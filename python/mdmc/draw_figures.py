"""Draws the figures, tables and report of a result folder: draw_figures.py DIR. `harness report` runs it."""
import gc
import os
import sys
from pathlib import Path

LIBRARY_MISSING = 3


def main(folder: Path) -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads would spin on the other cores
    gc.set_threshold(200_000)  # frequent collections take a quarter of the time, and find little
    try:
        from figures.report import write_report
    except ImportError as error:
        print(error, file=sys.stderr)
        return LIBRARY_MISSING
    write_report(folder)
    gc.freeze()  # spares the collection at exit
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
