// A graph's links in the orders that the kernels read them.
#pragma once

#include <cstdint>
#include <vector>

#include "core/support/random.hpp"
#include "mdmc/graph.hpp"

namespace mdmc::kernels {

/// Links in consecutive groups; weights have a mean of 1.
struct Links {
  std::vector<NodeId> source;
  std::vector<NodeId> target;
  std::vector<float> weight;
  /// Group g holds the links from `group_start[g]` up to `group_start[g + 1]`.
  std::vector<std::uint32_t> group_start;

  std::size_t size() const { return source.size(); }
  std::size_t group_count() const { return group_start.size() - 1; }
};

/// In the order of `Graph::links()`; group n holds the links whose source is n.
Links links_by_source(const Graph& graph);

inline constexpr std::size_t kLargestBatch = 256;

/// Shuffled, in groups of at most kLargestBatch links of which no two share a node.
Links disjoint_batches(const Links& by_source, Random& random);

}  // namespace mdmc::kernels
