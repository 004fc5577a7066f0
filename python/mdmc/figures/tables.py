"""The tables of a sweep: its summary, the comparison of methods, and those of a labelled network."""
from .page import Page
from .results import Json, Results, grouped, moment, moments
from .style import new_figure, wrapped
from .table import Table

MOST_DRAWN_PAIRS = 30


def with_deviation(values: Json | None) -> str:
    if not values:
        return "–"
    return f"{values['mean']:.3f}" + (f" ({values['std']:.3f})" if "std" in values else "")


def interval(values: Json, digits: int) -> str:
    return "–" if values["low"] is None else f"[{values['low']:.{digits}f}, {values['high']:.{digits}f}]"


def add_summary(page: Page, results: Results) -> None:
    page.begin("All settings")
    rows = [[row["network_label"], row["method_label"], f"{row['trials']} of {row['planned']}", str(row["failed"]),
             *(with_deviation(moments(row, metric)) for metric in results.metrics),
             f"{moment(row, 'k_fin'):.1f}" if row["k_fin"] else "–",
             f"{row['seconds']['mean']:.3f}" if row["seconds"] else "–"] for row in results.all_rows]
    page.add_table("summary", Table("Means, with standard deviations in brackets. Failed trials enter no mean.",
                                    ["network", "method", "trials", "failed", *results.metrics, "K_fin", "seconds"],
                                    rows, text_columns=2))


def verdict(pair: Json, lower_is_better: bool) -> str:
    if pair["low"] is None:
        return "too few to tell"
    if pair["low"] <= 0 <= pair["high"]:
        return "within noise"
    return "first wins" if (pair["high"] < 0) == lower_is_better else "second wins"


def holm(pairs: list[Json]) -> list[str]:
    """Release 1 stored no p."""
    texts, adjusted = ["–"] * len(pairs), 0.0
    tested = sorted((pair["signed_rank_p"], at) for at, pair in enumerate(pairs) if "signed_rank_p" in pair)
    for place, (p, at) in enumerate(tested):
        adjusted = max(adjusted, min(1.0, p * (len(tested) - place)))
        texts[at] = f"{adjusted:.3f}" if adjusted >= 0.001 else "< 0.001"
    return texts


def add_comparison(page: Page, results: Results) -> None:
    comparison = results.summary["comparison"]
    metric, unit = comparison["metric"], comparison["unit"]
    pairs = [pair | {"p": p} for pair, p in zip(comparison["pairs"], holm(comparison["pairs"]))
             if {pair["first"], pair["second"]} <= set(results.looks)]
    if not pairs:
        return
    page.begin("Comparison of methods")
    ranks = [row for row in comparison["ranks"] if row["method"] in results.looks]
    against_first = {pair["second"]: pair["p"] for pair in pairs if pair["first"] == ranks[0]["method"]}
    page.add_table("ranks", Table(
        f"Over the {unit}s on which every method has a score (n = {comparison['ranks'][0]['score']['n']}); "
        f"rank 1 is the best of all {len(comparison['ranks'])} methods. p is that of Wilcoxon's signed-rank test, with "
        "Holm's correction for the number of pairs.",
        ["method", metric, "mean rank", "its 95% interval", "p against the first"],
        [[row["method"], f"{row['score']['mean']:.3f}", f"{row['rank']['mean']:.2f}", interval(row["rank"], 2),
          against_first.get(row["method"], "–")] for row in ranks]))
    page.add_table("differences", Table(
        f"Paired differences in {metric}, {unit} by {unit}. The intervals are Student's, each on its own: among "
        "many pairs, one in twenty excludes 0 by chance.",
        ["first", "second", "difference", "95% interval", f"{unit}s", "verdict", "p"],
        [[pair["first"], pair["second"], f"{pair['mean']:.3f}", interval(pair, 3), str(pair["n"]),
          verdict(pair, comparison.get("lower_is_better", False)), pair["p"]] for pair in pairs], text_columns=2))

    drawn = pairs[:MOST_DRAWN_PAIRS]
    labels = [wrapped(f"{pair['first']} − {pair['second']}", 56) for pair in drawn]
    figure = new_figure(7.5, 0.9 + len(drawn) * (0.1 + 0.17 * max(label.count("\n") + 1 for label in labels)))
    axes = figure.add_subplot(xlabel=f"difference in {results.metric(metric).label}",
                              ylim=(len(drawn) - 0.5, -0.5))
    axes.errorbar([pair["mean"] for pair in drawn], range(len(drawn)), fmt="o", color="#333333", markersize=4,
                  xerr=[0 if pair["low"] is None else pair["mean"] - pair["low"] for pair in drawn], capsize=3)
    axes.set_yticks(range(len(drawn)), labels)
    axes.axvline(0, color="#999999", linewidth=1)
    axes.grid()
    page.add_figure("differences", f"{len(drawn)} of {len(pairs)} paired differences with 95% intervals; one that "
                    "crosses 0 may be noise.", figure)


def counts_text(counts: Json) -> str:
    return ", ".join(f"{k}: {counts[k]}" for k in sorted(counts, key=int)) or "–"


def add_labelled_networks(page: Page, results: Results) -> None:
    published = results.choices.get("published", {})
    labelled = [row for row in results.rows if "found" in row and not results.groups]
    for network, rows in grouped(labelled if results.metrics else [], lambda row: str(row["network_label"])).items():
        metric = results.metrics[0]
        page.begin(f"The network {network}")
        lines = []
        for row in rows:
            paper = published.get(row["method"]["name"], {})
            lines.append([row["method_label"], with_deviation(moments(row, metric)), counts_text(row["k_fin"])])
            lines[-1] += [with_deviation(paper), counts_text(paper.get("k_fin", {}))] if published else []
        header = ["method", metric, "K_fin: trials"] + ([f"published {metric}", "published K_fin"] if published else [])
        page.add_table(f"{network} scores", Table("Mean (standard deviation), and how often each K_fin occurred.",
                                                  header, lines))
        page.add_table(f"{network} found", Table(
            "In how many trials each true community was found: matched by a main community with a Jaccard index of "
            "0.5 or more.", ["true community", *(row["method_label"] for row in rows)],
            [[name, *(f"{row['found'][name]}/{row['trials'] - row['failed']}" for row in rows)]
             for name in rows[0]["found"]]))
