"""Arrow's tables, AnnData and scikit-learn."""
import gzip
import os
import re
import subprocess
import sys
import warnings
from pathlib import Path

import anndata
import duckdb
import networkx
import numpy
import pandas
import polars
import pyarrow.feather
import pyarrow.parquet
import pytest
from sklearn.datasets import make_blobs
from sklearn.metrics import adjusted_rand_score
from sklearn.utils.estimator_checks import check_estimator

import mdmc

pytestmark = pytest.mark.filterwarnings("ignore::mdmc.Notice")


@pytest.mark.parametrize("label", [int, "n, {}".format], ids=["numbers", "text"])
def test_every_table_gives_what_the_same_csv_file_gives(harness, label):
    graph = networkx.convert_node_labels_to_integers(networkx.les_miserables_graph())
    frame = pandas.DataFrame([(label(a), label(b), weight) for a, b, weight in graph.edges(data="weight")],
                             columns=["a", "b", "count"])
    frame.to_csv("g.csv", index=False)
    table = pyarrow.table(frame)
    pyarrow.parquet.write_table(table, "g.parquet")
    pyarrow.feather.write_feather(table, "g.arrow")
    printed = harness("detect", "g.csv").stdout
    for name in ("g.parquet", "g.arrow"):
        assert harness("detect", name, env=os.environ | {"MDMC_PYTHON": sys.executable}).stdout == printed
    assert mdmc.detect(frame).to_networkx().size("weight") == graph.size("weight")
    for given in (frame, table, polars.from_arrow(table), polars.from_arrow(table).lazy(), duckdb.from_arrow(table),
                  "g.parquet", "g.arrow"):
        found = [set(map(str, members)) for members in mdmc.detect(given).communities]
        assert found == [set(line.split("\t")) for line in printed.splitlines()]


def long_tables():
    """Past the rows that decide the layout. The odd cells come after those."""
    random, rows = numpy.random.default_rng(1), 130_000
    a, b = (polars.Series(random.integers(0, 5000, rows)) for _ in range(2))
    numbers = polars.DataFrame({"source": a, "target": b, "weight": random.integers(1, 99, rows) / 8})
    names = numbers.with_columns(polars.col("source", "target").cast(str) + ', "é')

    def ending(frame, column, value):
        return frame.with_columns(frame[column].clone().scatter(rows - 1, value))
    return {"numbers": numbers, "names": names,
            "counts": numbers.cast(polars.Int16).with_columns(polars.col("weight") + 1),
            "single precision": numbers.cast({"weight": polars.Float32}), "two types": numbers.cast({"source": str}),
            "large numbers": ending(numbers, "source", 2 ** 62), "negative numbers": ending(numbers, "target", -3),
            "zero weight": ending(numbers, "weight", 0), "missing weight": ending(numbers, "weight", None),
            "missing end": ending(names, "target", None), "line end": ending(names, "target", "a\r\nb"),
            "signs": numbers.with_columns(sign=(a % 9 - 1).sign()), "layers": numbers.with_columns(layer=a % 2)}


@pytest.mark.parametrize("kind", long_tables())
def test_a_long_table_is_read_as_its_csv_is(harness, kind):
    frame = long_tables()[kind]
    frame.write_csv("g.csv", quote_style="non_numeric")
    frame.write_parquet("g.parquet", row_group_size=50_001)
    pyarrow.feather.write_feather(pyarrow.table(frame.to_pandas()), "g.arrow")
    Path("g.gz").write_bytes(gzip.compress(Path("g.parquet").read_bytes(), 1))

    def read(name):
        done = harness("detect", name, "--solver", "em", "-k", 2, "--steps", 1, "--iterations", 2,
                       status=2 if kind in ("missing end", "signs") else 0,
                       env=os.environ | {"MDMC_PYTHON": sys.executable})
        return done.stdout, re.sub(r"g\.\w+|; an? (Parquet|Arrow) table", "", done.stderr.splitlines()[0])
    assert read("g.csv") == read("g.parquet") == read("g.arrow") == read("g.gz")


@pytest.mark.parametrize("path", ["folder/g.parquet", "folder"])
def test_unused_columns_are_not_read(harness, path):
    frame = long_tables()["numbers"].insert_column(1, polars.Series("remark", ["a", "b"] * 65_000))
    frame.write_csv("g.csv")
    Path("folder").mkdir()
    pyarrow.parquet.write_table(frame.to_arrow(), "folder/g.parquet", row_group_size=120_000)
    remarks = pyarrow.parquet.read_metadata("folder/g.parquet").row_group(1).column(1)
    with open("folder/g.parquet", "r+b") as file:
        file.seek(remarks.data_page_offset)
        file.write(b"\xff" * 20)
    with pytest.raises(OSError):
        pyarrow.parquet.read_table(path)
    flags = "--solver", "em", "-k", 2, "--steps", 1, "--iterations", 2, "--columns", "source,target,weight"
    assert harness("detect", path, *flags, env=os.environ | {"MDMC_PYTHON": sys.executable}).stdout == \
        harness("detect", "g.csv", *flags).stdout
    keywords = {"solver": "em", "communities": 2, "steps": 1, "iterations": 2, "columns": ("source", "target")}
    assert mdmc.detect(path, **keywords).communities == mdmc.detect(frame, **keywords).communities


def test_categories_of_polars_are_their_texts(harness):
    graph = networkx.les_miserables_graph()
    frame = polars.from_pandas(networkx.to_pandas_edgelist(graph)).with_columns(layer=polars.lit("book"))
    coded = frame.with_columns(polars.col("source", "layer").cast(polars.Categorical),
                               polars.col("target").cast(polars.Enum(list(graph))))
    coded.write_ipc("g.arrow")
    frame.write_csv("g.csv")
    for given in (coded, "g.arrow"):
        assert mdmc.detect(given, layer="layer").communities == mdmc.detect(frame, layer="layer").communities
    printed = harness("detect", "g.arrow", env=os.environ | {"MDMC_PYTHON": sys.executable}).stdout
    assert printed == harness("detect", "g.csv").stdout
    with pytest.raises(ValueError, match="row 0 lacks"):
        mdmc.detect(coded.with_columns(polars.col("source").shift()))


def test_an_index_may_hold_the_ends():
    graph = networkx.les_miserables_graph()
    frame = networkx.to_pandas_edgelist(graph).assign(year=1862)
    renamed = frame.rename(columns={"source": "a", "target": "b"})
    cases = [(networkx.to_pandas_adjacency(graph).stack(), {}), (frame.set_index(["source", "target"]), {}),
             (renamed.groupby(["a", "b"]).weight.sum(), {}), (renamed.set_index("a"), {"columns": ("a", "b")})]
    for given, keywords in cases:
        read = mdmc.detect(given, **keywords).to_networkx()
        assert (len(read), read.size(), read.size("weight")) == (len(graph), graph.size(), graph.size("weight"))


def test_a_table_of_points_gets_a_warning():
    with pytest.warns(mdmc.Notice, match="hardly any node has two links.*columns="):
        mdmc.detect(pandas.DataFrame(numpy.random.default_rng(1).random((30, 2)), columns=["x", "y"]))


def test_a_missing_end_and_a_truncated_file_are_refused(harness):
    with pytest.raises(ValueError, match="row 1 lacks"):
        mdmc.detect(polars.DataFrame({"source": [1, None], "target": [2, 3]}))
    (harness.folder / "g.parquet").write_bytes(pandas.DataFrame({"a": [1], "b": [2]}).to_parquet()[:-20])
    with pytest.raises(ValueError, match="truncated"):
        mdmc.detect("g.parquet")


def test_a_number_and_its_text_as_two_nodes_are_named():
    with pytest.warns(mdmc.Notice, match="1 and '1' are different nodes"):
        mdmc.detect([(1, 2), ("1", 2)])


def test_cells_go_from_scanpy_through_a_detection_to_h5ad():
    import scanpy
    points, truth = make_blobs(300, n_features=20, centers=3, random_state=1)
    cells = anndata.AnnData(points.astype("float32"))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        scanpy.pp.neighbors(cells, use_rep="X")
    result = mdmc.detect(cells)
    result.annotate(cells)
    cells.write_h5ad("cells.h5ad")
    stored = anndata.read_h5ad("cells.h5ad")
    assert stored.obs["community"].cat.codes.tolist() == result.labels.tolist()
    assert adjusted_rand_score(truth, result.labels) > 0.95
    assert stored.obs["community_probability"].min() > 0.5 and stored.obsm["communities"].shape == (300, 3)
    assert stored.uns["community"]["params"]["solver"] == "auto"


def test_the_only_neighbour_graph_of_cells_is_used_under_any_key():
    cells = anndata.AnnData(numpy.zeros((12, 1)))
    cells.obsp["pca_connectivities"] = networkx.to_numpy_array(networkx.barbell_graph(6, 0))
    assert len(mdmc.detect(cells).communities) == 2
    cells.obsp["spatial_connectivities"] = cells.obsp["pca_connectivities"]
    with pytest.raises(ValueError, match="pca_connectivities.*spatial_connectivities"):
        mdmc.detect(cells)


@pytest.mark.parametrize("count, centres", [(3000, 5.5 * numpy.eye(3, 2)), (3000, 3.2 * numpy.eye(3, 20)),
                                            (96, 15 * numpy.eye(8))], ids=["touching", "many dimensions", "small"])
def test_the_clusterer_keeps_close_and_small_blobs_apart(count, centres):
    points, truth = make_blobs(count, centers=centres, random_state=1)
    assert adjusted_rand_score(truth, mdmc.Communities(random_state=0).fit_predict(points)) > 0.85


def test_the_clusterer_passes_scikit_learns_checks():
    check_estimator(mdmc.Communities())


@pytest.mark.parametrize("count, dimensions", [(200, 2), (5000, 2), (2000, 10)])
def test_the_clusterer_finds_blobs_with_no_parameters(count, dimensions):
    points, truth = make_blobs(count, centers=12 * numpy.eye(dimensions + 1, dimensions), random_state=1)
    assert adjusted_rand_score(truth, mdmc.Communities(random_state=0).fit_predict(points)) > 0.95


def test_the_package_works_without_the_optional_libraries():
    program = """
import sys
sys.modules.update(dict.fromkeys(["pyarrow", "polars", "sklearn", "anndata"]))
from mdmc import *
import mdmc
assert len(mdmc.detect([(1, 2), (2, 3), (1, 3)]).labels) == 3 and "pandas" not in sys.modules
for attempt in (lambda: mdmc.Communities, lambda: mdmc.detect("g.parquet")):
    try:
        attempt()
    except ImportError as error:
        print(error)
"""
    pandas.DataFrame({"a": [1], "b": [2]}).to_parquet("g.parquet")
    said = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert "pip install scikit-learn" in said and "pip install pyarrow" in said


@pytest.mark.parametrize("label", [int, lambda node: -10 ** 12 * node, "node é {}".format],
                         ids=["small", "large", "text"])
def test_a_table_in_sliced_chunks_has_the_links_of_its_rows(label):
    links = [(label(a), label(b)) for a, b in networkx.karate_club_graph().edges]
    whole = pyarrow.table(list(zip(*links)), ["source", "target"])
    table = pyarrow.concat_tables([whole.slice(0, 7), whole.slice(7, 0), whole.slice(7, 50), whole.slice(57)])
    result = mdmc.detect(table)
    assert set(map(frozenset, result.to_networkx().edges)) == set(map(frozenset, links))
    assert result.communities == mdmc.detect(links).communities
