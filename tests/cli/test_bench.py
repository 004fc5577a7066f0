"""The summary under the table of `scripts/bench --peers`."""
import runpy
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def test_the_worst_ratio_is_the_highest_and_the_worst_gain_the_lowest():
    summary_of = runpy.run_path(str(ROOT / "scripts/helpers/bench_peers.py"))["summary_of"]
    rows = [{"graph": "a", "links": "1,000", "over Leiden": over, "gain from threads": gain}
            for over, gain in [("12.00× (3.00×)", "1.50×"), ("2.00× (9.00×)", "1.10×"), ("4.00× (1.00×)", "1.90×")]]
    assert summary_of(rows) == (["**median**", "", "4.00× (3.00×)", "1.50×"],
                                ["**worst**", "", "12.00× (9.00×)", "1.10×"])
