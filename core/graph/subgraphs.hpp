// Graphs with the same nodes and fewer links.
#pragma once

#include <vector>

#include "mdmc/graph.hpp"

namespace mdmc {

/// The links of `strongest_links`, without labels. Each weighs 1 for each end that has chosen it.
Graph choices_of_strongest(const Graph& graph, std::size_t count);

/// These two have no labels either, and the second has the magnitudes of the weights.
Graph positive_links(const Graph& graph);
Graph negative_links(const Graph& graph);

}  // namespace mdmc
