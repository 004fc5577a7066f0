"""Clusters of points, from the communities of their nearest-neighbour graph.

In few dimensions, any patch of points has more neighbours inside it than chance gives, so a large cluster falls into
many communities. Two are patches of one cluster if about as many links cross their border as any other cut, and the
points do not thin out between them. Along any line through a convex cluster, such as a Gaussian, they never do.
"""
from typing import Any

import numpy

# Borders that were chosen to cut few links still keep this share of an arbitrary cut's.
LEAST_BORDER = 0.2
# A valley has under this share of the points at its lower side, and lacks this many standard deviations.
VALLEY_DEPTH, VALLEY_DEVIATIONS = 0.8, 2


def without_far_neighbours(distances: Any) -> Any:
    """Links to each point's neighbours, up to where their distance doubles: a small cluster ends there."""
    least = 5  # nearer neighbours' distances double by chance
    sorted_rows = distances.data.reshape(distances.shape[0], -1)
    before, after = sorted_rows[:, least - 1:-1], sorted_rows[:, least:]
    kept = numpy.ones(sorted_rows.shape)
    kept[:, least:] = numpy.cumprod((after <= 2 * before) | (before == 0), axis=1)
    graph = type(distances)((kept.ravel(), distances.indices, distances.indptr), distances.shape)
    graph.eliminate_zeros()
    return graph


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


def has_valley(points: Any, first: Any, second: Any) -> bool:
    """Whether the points thin out in a tube from the centre of the `first` of them to that of the `second`."""
    from sklearn.metrics.pairwise import euclidean_distances
    centres = numpy.vstack([numpy.asarray(points[own].mean(0)) for own in (first, second)])
    to_first, to_second = euclidean_distances(points, centres, squared=True).T
    length = max(((centres[1] - centres[0]) ** 2).sum(), 1e-300)
    along = 0.5 + (to_first - to_second) / (2 * length)
    across = to_first - along ** 2 * length
    # Each point pulls its own centre, which in many dimensions would dig a valley.
    along += (first * to_first / max(first.sum() - 1, 1) - second * to_second / max(second.sum() - 1, 1)) / length
    along = along[across <= numpy.quantile(across[first | second], 0.9)]
    counts = [(abs(along - place) < 0.25).sum() for place in (0, 0.35, 0.5, 0.65, 1)]
    side, middle = min(counts[0], counts[-1]), min(counts[1:-1])
    return bool(middle < VALLEY_DEPTH * side and side - middle > VALLEY_DEVIATIONS * (side + middle) ** 0.5)


def joined_where_dense(graph: Any, labels: Any, points: Any) -> Any:
    """`points` are the coordinates, or None if only distances are known."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import connected_components
    links, cuts = graph.tocoo(), arbitrary_cuts(graph, labels)
    borders = csr_matrix((links.data, (labels[links.row], labels[links.col])), (len(cuts), len(cuts)))
    between = borders.tocoo()
    strong = (between.row < between.col) \
        & (between.data >= LEAST_BORDER * numpy.sqrt(cuts[between.row] * cuts[between.col]))
    if points is not None:
        for at in numpy.flatnonzero(strong):
            one, other = between.row[at], between.col[at]
            near = numpy.flatnonzero(numpy.isin(labels, borders[[one, other]].indices))
            strong[at] = not has_valley(points[near], labels[near] == one, labels[near] == other)
    joined = csr_matrix((between.data[strong], (between.row[strong], between.col[strong])), between.shape)
    return connected_components(joined, directed=False)[1][labels].astype(labels.dtype)
