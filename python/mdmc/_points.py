"""Clusters of points, from the communities of their nearest-neighbour graph.

In few dimensions, any patch of points has more neighbours inside it than chance gives, so a large cluster falls into
many communities. What tells their borders from a gap is that about as many links cross them as any other cut.
"""
from typing import Any

import numpy

# Borders that were chosen to cut few links still keep this share of an arbitrary cut's.
LEAST_BORDER = 0.2


def arbitrary_cuts(graph: Any, labels: Any) -> Any:
    """For each community, the weight of its inside links that cross the median of a smooth function on it."""
    from scipy.sparse import csr_matrix
    links = graph.tocoo()
    inside = labels[links.row] == labels[links.col]
    rows, columns, weights = links.row[inside], links.col[inside], links.data[inside]
    walk = csr_matrix((weights, (rows, columns)), graph.shape)
    degrees, sizes = numpy.maximum(walk.sum(1).A1, 1e-12), numpy.bincount(labels)
    mode = numpy.random.default_rng(1).standard_normal(len(labels))
    for _ in range(100):
        mode -= (numpy.bincount(labels, mode * degrees) / numpy.bincount(labels, degrees).clip(1e-12))[labels]
        mode /= numpy.sqrt(numpy.bincount(labels, mode * mode)).clip(1e-300)[labels]
        mode = (mode + walk @ mode / degrees) / 2
    order, first = numpy.lexsort((mode, labels)), numpy.cumsum(sizes) - sizes
    upper = mode >= mode[order[numpy.minimum(first + sizes // 2, len(labels) - 1)]][labels]
    return numpy.bincount(labels[rows], weights * (upper[rows] != upper[columns]), len(sizes)) / 2


def joined_where_dense(graph: Any, labels: Any) -> Any:
    """Joins communities whose border is nearly as strong as a cut through the smaller of them."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import connected_components
    links, cuts = graph.tocoo(), arbitrary_cuts(graph, labels)
    between = csr_matrix((links.data, (labels[links.row], labels[links.col])), (len(cuts), len(cuts))).tocoo()
    strong = between.data >= LEAST_BORDER * numpy.sqrt(cuts[between.row] * cuts[between.col])
    joined = csr_matrix((between.data[strong], (between.row[strong], between.col[strong])), between.shape)
    return connected_components(joined, directed=False)[1][labels].astype(labels.dtype)
