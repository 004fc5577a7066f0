// Covers: lists of communities that may overlap and need not hold every node.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "mdmc/graph.hpp"

namespace mdmc {

using Community = std::vector<NodeId>;
using Cover = std::vector<Community>;

/// A cover as files hold it: by node label, with a name for each community.
struct LabelledCover {
  std::vector<std::vector<std::string>> communities;
  std::vector<std::string> names;
};

/// Replaces node indices by the graph's labels; communities are named 1, 2, ….
LabelledCover with_labels(const Cover& cover, const Graph& graph);

/// A labelled cover in the node indices of a graph, and how well the two fit.
struct AlignedCover {
  /// Without nodes that the graph lacks, and without communities that this leaves empty.
  Cover cover;
  std::vector<std::string> names;
  std::size_t missing_from_graph = 0;
  std::size_t missing_from_cover = 0;
};

/// Looks the labels up in `graph`. Throws InputError if the two have no label in common.
AlignedCover align(const LabelledCover& labelled, const Graph& graph);

}  // namespace mdmc
