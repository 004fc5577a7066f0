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

/// The rows of so many links' ends stay in the first cache while their communities are drawn.
inline constexpr std::size_t kBatchLinks = 64;

/// In groups of at most kBatchLinks links of which no two share a node. The sources come in random order, and
/// each gives a link to one group after another, so that its row stays in the cache.
Links disjoint_batches(const Links& by_source, Random& random);

}  // namespace mdmc::kernels
