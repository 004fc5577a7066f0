"""Networks with direction, two modes, layers and time, from the command line."""
import csv
import json

import networkx
import pytest


def generated(harness, kind, **settings):
    flags = [word for key, value in settings.items() for word in ("--" + key.replace("_", "-"), value)]
    harness("generate", kind, *flags, "--out", "g")


def score(harness, *flags):
    harness("detect", "g.edges", "--truth", "g.cover", "--out", "out", "--no-figures", *flags)
    return json.loads((harness.folder / "out/result.json").read_text())["metrics"]["onmi_max"]


def table(harness, name):
    with open(harness.folder / "out" / name, newline="") as file:
        return list(csv.DictReader(file))


def test_direction_adds_to_the_merged_links(harness):
    generated(harness, "directed", communities=4, avg_degree=16, mu=0.55)
    assert score(harness, "--directed") > score(harness) + 0.1


@pytest.mark.parametrize("solver", [[], ["--solver", "em", "-k", 4]])
def test_a_symmetric_graph_comes_out_as_an_undirected_one(harness, solver):
    graph = networkx.planted_partition_graph(4, 50, 0.25, 0.02, seed=1)
    networkx.write_edgelist(graph.to_directed(), harness.folder / "g.edges", data=False)
    merged = harness("detect", "g.edges", *solver)
    assert "--directed" in merged.stderr or "opposite directions merged" in merged.stderr
    harness.write("g.cover", merged.stdout)
    assert score(harness, "--directed", *solver) > (0.9 if solver else 0.98)


def test_southern_women_are_recognised_and_each_group_has_both_sides(harness):
    networkx.write_edgelist(networkx.davis_southern_women_graph(), harness.folder / "g.csv", data=False, delimiter=",")
    assert "two modes, of 18 and 14 nodes" in harness("detect", "g.csv", "--out", "out", "--no-figures").stderr
    sides = {}
    for row in table(harness, "nodes.csv"):
        sides.setdefault(row["main_community"], set()).add(row["side"])
    assert 2 <= len(sides) <= 4 and all(len(own) == 2 for own in sides.values())


def test_a_layer_of_noise_does_no_harm_and_tells_nothing(harness):
    generated(harness, "layered", nodes=400, communities=5, avg_degree=6, mu=0.35, layers=2, noise_layers=4)
    merged = score(harness, "--layer", "none")
    assert score(harness, "--layer", "layer") > max(0.85, merged + 0.1)
    assert [float(row["evidence"]) > 0 for row in table(harness, "layers.csv")] == [True] * 2 + [False] * 4
    assert all(sorted(row["tight_in_layers"].split(" | ")) == ["layer1", "layer2"]
               for row in table(harness, "communities.csv") if row["returned"] == "yes")


def over_time(harness, *flags, **settings):
    generated(harness, "changing", nodes=480, communities=8, avg_degree=5.5, mu=0.3636, **settings)
    harness("detect", "g.edges", "--time", "time", "--out", "out", *flags)
    return [(row["time"], row["event"]) for row in table(harness, "events.csv")]


def test_communities_keep_their_numbers_and_nothing_happens_to_them(harness):
    assert over_time(harness, "--no-figures") == []
    numbers = {(row["label"], int(row["time"])): row["community"] for row in table(harness, "timeline.csv")}
    kept = [number == numbers[node, time + 1] for (node, time), number in numbers.items()
            if (node, time + 1) in numbers]
    assert 0.93 < sum(kept) / len(kept) < 0.99  # 3% move


def test_moves_among_large_communities_are_not_taken_for_groups_that_move_together(harness):
    generated(harness, "changing", nodes=3000, communities=4, avg_degree=8, mu=0.2, moving=0.05)
    said = harness("detect", "g.edges", "--time", "time").stderr
    assert float(said.split("probability")[1].split()[0].rstrip(";,.")) == pytest.approx(0.05, abs=0.015)


def test_a_planted_split_and_merge_are_events_and_are_drawn(harness):
    events = over_time(harness, split_step=4, merge_step=8, moving=0.01)
    assert [event for _, event in events] == ["split", "merge"]
    assert [int(time) for time, _ in events] == pytest.approx([4, 8], abs=1)
    assert (harness.folder / "out/figures/timeline.svg").is_file()


def test_a_count_that_the_steps_do_not_bear_out_is_named(harness):
    generated(harness, "changing", nodes=240, communities=4, mu=0.3)
    done = harness("detect", "g.edges", "--time", "time", "-k", 12)
    assert f"supports {len(done.stdout.splitlines())} of the 12 communities" in done.stderr


def test_a_window_with_a_unit_takes_numbers_for_seconds_and_says_so(harness):
    harness.write("g.csv", "a,b,day\n1,2,31220\n2,3,131220\n")
    assert "for seconds" in harness("detect", "g.csv", "--time", "day", "--window", "1d").stderr
    assert "for seconds" not in harness("detect", "g.csv", "--time", "day", "--window", "1").stderr


def test_steps_may_lose_all_their_links(harness):
    harness.write("g.csv", "a,b,weight,day\nz,y,1,1\nx,y,1,2\n")
    done = harness("detect", "g.csv", "--time", "day", "--min-weight", 2, "--out", "out", "--no-figures")
    assert "has no links" in done.stderr and table(harness, "nodes.csv")[0]["status"] == "unassigned"


def test_dates_are_grouped_by_the_window(harness):
    rows = [f"{a},{b},2024-03-{day:02}T10:00:00Z\n" for day in (4, 5, 11, 18)
            for a, b in networkx.barbell_graph(6, 0).edges]
    harness.write("g.csv", "a,b,when\n" + "".join(rows))
    harness("detect", "g.csv", "--time", "when", "--window", "1w", "--out", "out", "--no-figures")
    assert sorted({row["time"][:10] for row in table(harness, "timeline.csv")}) == [
        "2024-03-04", "2024-03-11", "2024-03-18"]


@pytest.mark.parametrize("text, flags, cause", [
    ("a,b,t\n1,2,5\n2,3,soon\n", ["--time", "t"], "g.csv:3"),
    ("a,b,t\n1,2,5\n", ["--layer", "kind"], "kind"),
    ("a,b,t\n" + "".join(f"1,2,{step}\n" for step in range(1001)), ["--time", "t"], "--window"),
    ("a,b,t\n" + "".join(f"1,2,k{layer}\n" for layer in range(501)), ["--layer", "t"], "500"),
    ("a,b,t\n1,2,5\n2,3,6\n", ["--time", "t", "--solver", "em", "-k", 2], "cannot use time"),
    ("a,b,t\n1,2,5\n2,3,6\n", ["--time", "t", "--min-size", 2], "cannot be combined with a least size"),
    ("a,b\n1,2\n", ["--directed", "--two-mode"], "cannot be combined"),
    ("*Vertices 3 1\n*Edges\n1 2\n2 3\n", ["--two-mode"], "side"),
], ids=range(8))
def test_bad_input_is_refused_with_the_cause(harness, text, flags, cause):
    assert cause in harness("detect", harness.write("g.csv", text), *flags, status=2).stderr


def test_groups_that_point_to_each_other_in_a_cycle_get_an_answer(harness):
    for seed in range(1, 7):
        assert harness("detect", harness.root / "tests/data/cycles.edges", "--directed", "--seed", seed).stdout
