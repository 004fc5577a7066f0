"""Steering a detection, repeating it, and comparing it with another."""
import csv
import json
import random

import networkx
import pytest


def write(harness, graph, name="g.edges"):
    return harness.write(name, "".join(f"n{a} n{b}\n" for a, b in graph.edges))


def cover(harness, *flags):
    return [set(line.split()) for line in harness("detect", "g.edges", *flags).stdout.splitlines()]


def table(harness, path):
    with open(harness.folder / path, newline="") as file:
        return list(csv.DictReader(file))


def planted(sizes, seed=1):
    rates = [[0.3 if one == other else 0.01 for one in range(len(sizes))] for other in range(len(sizes))]
    return networkx.stochastic_block_model(sizes, rates, seed=seed)


def test_the_order_of_the_rows_and_the_format_change_nothing(harness):
    graph = networkx.relabel_nodes(networkx.powerlaw_cluster_graph(300, 3, 0.6, seed=1), "n{}".format)
    rows = [link[::random.Random(at).choice([1, -1])] for at, link in enumerate(graph.edges)]
    random.Random(1).shuffle(rows)
    networkx.write_edgelist(graph, harness.folder / "a.edges", data=False)
    networkx.write_graphml(networkx.Graph(rows), harness.folder / "b.graphml")
    printed = harness("detect", "a.edges").stdout
    assert printed == harness("detect", "b.graphml", "--out", "out", "--no-figures").stdout and printed.count("\n") > 2


def test_a_larger_resolution_gives_more_communities(harness):
    write(harness, networkx.les_miserables_graph())
    counts = [len(cover(harness, "--resolution", resolution)) for resolution in (0.05, 0.5, 1, 4, 16, 64)]
    assert counts == sorted(set(counts)) and counts[0] == 1 and 4 <= counts[2] <= 9  # Leiden finds 6 at 1


@pytest.mark.parametrize("seed", range(12))
def test_size_limits_and_fixed_groups_hold(harness, seed):
    draw = random.Random(seed)
    graph = planted([draw.randint(5, 60) for _ in range(6)], seed)
    networkx.add_path(graph, list(graph))
    write(harness, graph)
    least = draw.randint(2, 15)
    most = draw.randint(2 * least + 2, 50)
    picked = [f"n{node}" for node in draw.sample(list(graph), 3 * (seed % 4))]
    groups = [set(picked[at:at + 3]) for at in range(0, len(picked), 3)]
    harness.write("fixed", "".join(" ".join(group) + "\n" for group in groups))
    found = cover(harness, "--min-size", least, "--max-size", most,
                  *["--fixed", "fixed", "--layout", "communities"] * bool(groups))
    assert all(least <= len(members) <= most for members in found) and len(set().union(*found)) == len(graph)
    assert sorted(sorted(members & set(picked)) for members in found if members & set(picked)) == sorted(
        map(sorted, groups))


def test_small_communities_join_each_other_and_not_all_the_largest(harness):
    write(harness, planted([40] * 10))
    found = cover(harness, "--min-size", 60, "--overlap", "none")
    assert len(found) >= 4 and min(map(len, found)) >= 60


def test_a_component_that_is_too_small_stays_with_a_notice(harness):
    write(harness, networkx.disjoint_union(networkx.barbell_graph(8, 0), networkx.complete_graph(3)))
    done = harness("detect", "g.edges", "--min-size", 5)
    assert "n16\tn17\tn18\n" in done.stdout and "size" in done.stderr


def test_a_fixed_group_unites_components(harness):
    write(harness, networkx.disjoint_union(planted([40, 40]), networkx.complete_graph(4)))
    harness.write("fixed.csv", "node,community\nn0,red\nn80,red\n")
    assert any({"n0", "n80", "n81"} <= members for members in cover(harness, "--fixed", "fixed.csv"))


def test_communities_take_the_names_of_fixed_groups(harness):
    write(harness, planted([40, 40, 40]))
    harness.write("fixed.csv", "node,community\nn0,red\nn1,red\nn40,blue\n")
    harness("detect", "g.edges", "--fixed", "fixed.csv", "--out", "out", "--no-figures")
    names = {row["label"]: row["community_name"] for row in table(harness, "out/nodes.csv")}
    assert [{names[f"n{node}"] for node in range(first, first + 40)} for first in (0, 40, 80)] == [
        {"red"}, {"blue"}, {""}]


def test_a_warm_start_keeps_the_numbers_and_finds_a_split(harness):
    write(harness, planted([90, 60, 50, 40]))
    harness("detect", "g.edges", "--out", "old", "--no-figures")
    changed = planted([55, 35, 60, 50, 45], seed=2)  # the first has split, and the last has five new nodes
    changed.remove_node(100)
    write(harness, changed)
    harness("detect", "g.edges", "--start-from", "old", "--out", "new", "--no-figures")
    old, new = ({row["label"]: row["main_community"] for row in table(harness, f"{folder}/nodes.csv")}
                for folder in ("old", "new"))
    moved = {node for node in old.keys() & new.keys() if old[node] != new[node]}
    assert moved == {f"n{node}" for node in range(55, 90)} and new["n244"] == old["n239"]
    split = [{"event": "split", "before": [1], "after": [1, 5]}]
    assert json.loads((harness.folder / "new/result.json").read_text())["changes"]["events"] == split
    assert "split" in harness("compare", "old", "new").stdout


def test_a_folder_gives_its_communities_however_its_nodes_are_laid_out(harness):
    odd = {0: 'say "a", "communities": [7], b', 1: "back\\", 2: "{é}"}
    graph = networkx.Graph(planted([40, 30, 20]).edges)
    networkx.write_graphml(networkx.relabel_nodes(graph, odd), harness.folder / "g.graphml")
    harness("detect", "g.graphml", "--out", "out", "--no-figures")
    path = harness.folder / "out/nodes.json"
    written = path.read_text()
    rows = json.loads(written)
    assert set(odd.values()) < {row["label"] for row in rows}
    for text in written, json.dumps(rows, indent=1), written.replace("},\n{", "}, {"):
        path.write_text(text)
        found = json.loads(harness("compare", "out", "out/cover.tsv", "--json").stdout)
        assert not any(found[key] for key in ("events", "moved", "only_first", "only_second"))
    path.write_text(written[:len(written) // 2])
    assert "is damaged" in harness("compare", "out", "out/cover.tsv", status=2).stderr


def test_a_warm_start_keeps_the_tree_and_the_numbers_at_each_level(harness):
    def tree(folder):
        rows = table(harness, f"{folder}/communities.csv")
        members = [set(line.split()) for level in sorted((harness.folder / folder / "levels").iterdir())
                   for line in level.read_text().splitlines()]
        return {(row["level"], row["community"]): (row["parent"], own) for row, own in zip(rows, members, strict=True)}

    harness("generate", "nested", "--nodes", 800, "--groups", 4, "--children", 4, "--out", "g")
    harness("detect", "g.edges", "--out", "first", "--no-figures", "--overlap", "none")
    first = tree("first")
    gone = first["1", "1"][1]
    links = (harness.folder / "g.edges").read_text().splitlines()
    harness.write("g.edges", "".join(line + "\n" for line in links if gone.isdisjoint(line.split())))
    for start, folder in ("first", "second"), ("second", "third"):
        harness("detect", "g.edges", "--start-from", start, "--out", folder, "--no-figures", "--overlap", "none")
        later = tree(folder)
        assert later.keys() >= {key for key, (_, own) in first.items() if len(own - gone) > 20}
        assert {key[0] for key in later} == {key[0] for key in first} > {"1"} and ("1", "1") not in later
        kept = [first[key][1] & own for key, (parent, own) in later.items() if first.get(key, [0])[0] == parent]
        assert sum(map(len, kept)) > 0.97 * sum(len(own) for _, own in later.values())


@pytest.mark.parametrize("flags", [["--resolution", 0.2], ["--resolution", 40], ["--level", "coarsest"]])
def test_a_warm_start_does_not_undo_the_scale_that_is_asked_for(harness, flags):
    harness("generate", "nested", "--nodes", 800, "--groups", 4, "--children", 4, "--out", "g")
    harness("detect", "g.edges", "--out", "old", "--no-figures")
    counts = [len(cover(harness, *more)) for more in ([], flags, [*flags, "--start-from", "old"])]
    assert counts[0] != counts[1] == counts[2]


def test_planted_communities_return_and_forced_ones_do_not(harness):
    def returns(graph, *flags):
        harness("detect", write(harness, graph), "--stability", 10, "--out", "out", "--no-figures", *flags)
        return [float(row["stability"]) for row in table(harness, "out/communities.csv") if row["returned"] == "yes"]
    assert min(returns(planted([50] * 4))) >= 0.9
    assert max(returns(networkx.gnm_random_graph(200, 1000, seed=1), "-k", 4)) < 0.3


def test_compare_names_matches_merges_and_moved_nodes(harness):
    harness.write("a", "a b c d\ne f g\nh i j k l\n")
    harness.write("b", "h i j k\na b c d e f g l\n")
    printed = harness("compare", "a", "b", "--layout", "communities", "--json").stdout
    found = json.loads(printed)
    assert found["events"] == [{"event": "merge", "before": ["1", "2"], "after": ["2"]}]
    assert sorted(found["moved"]) == list("efgl")


@pytest.mark.parametrize("flags", [["--min-size", 9, "--max-size", 5], ["--resolution", 2, "-k", 2],
                                   ["--resolution", 2, "--level", 1], ["-k", 2, "--max-size", 3]])
def test_options_that_contradict_each_other_are_refused_with_both_names(harness, flags):
    said = harness("detect", write(harness, networkx.barbell_graph(6, 0)), *flags, status=2).stderr
    assert flags[0] in said and flags[2] in said


def test_a_start_with_every_node_alone_gets_an_answer(harness):
    harness("generate", "planted", "--nodes", 480, "--communities", 6, "--mu", 0.1, "--out", "g")
    harness.write("alone.csv", "node,community\n" + "".join(f"{node},g{node}\n" for node in range(1, 481)))
    assert len(set(harness("detect", "g.edges", "--start-from", "alone.csv").stdout.split())) > 400


@pytest.mark.parametrize("seed, flags", [(7, ["-k", 6]), (9, ["-k", 6]), (23, ["--resolution", 8]),
                                         (1, ["--overlap", "none"])])
def test_outliers_change_neither_a_given_count_nor_a_start_from_the_own_answer(harness, seed, flags):
    # Some members have so few links that an outlier is all that ties them to their community.
    harness("generate", "abcd", "--nodes", 600, "--outliers", 120, "--min-degree", 2, "--max-degree", 60, "--xi", 0.1,
            "--degree-exponent", 1.5, "--min-size", 60, "--max-size", 120, "--seed", seed, "--out", "g")
    first = harness("detect", "g.edges", *flags, "--out", "old", "--no-figures").stdout
    again = harness("detect", "g.edges", *flags, "--start-from", "old").stdout
    assert sorted(again.splitlines()) == sorted(first.splitlines())
    assert "-k" not in flags or len(first.splitlines()) == 6
