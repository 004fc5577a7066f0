// Two covers over the union of their nodes, and the sizes of their communities' intersections.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/support/lists.hpp"
#include "core/support/sparse_sums.hpp"
#include "mdmc/cover.hpp"

namespace mdmc::metrics {

struct IndexedCover {
  Cover communities;  ///< in the caller's order, empty ones too; members ascending, without repeats
  Lists<std::uint32_t> by_node;

  double size_of(std::size_t community) const { return static_cast<double>(communities[community].size()); }
  bool empty() const { return by_node.items().empty(); }
  bool overlaps() const;
};

class CoverPair {
 public:
  /// Renumbers the nodes of the union from 0.
  CoverPair(const Cover& first_cover, const Cover& second_cover);

  /// The score that needs no computing: 0 if a cover is empty, 1 if they are identical.
  std::optional<double> trivial_score() const;

  /// Makes each node that a cover lacks a community of its own there.
  void add_singletons();

  /// Calls `visit(first community, second community, common nodes)` for each pair with a common node.
  template <class Visit>
  void for_each_intersection(const Visit& visit) const {
    SparseSums<std::uint32_t> common(second.communities.size());
    for (std::size_t community = 0; community < first.communities.size(); ++community) {
      for (const NodeId node : first.communities[community]) {
        for (const std::uint32_t other : second.by_node[node]) common.add(other, 1);
      }
      for (const std::uint32_t other : common.keys())
        visit(community, other, static_cast<double>(common[other]));
      common.clear();
    }
  }

  IndexedCover first;
  IndexedCover second;
  std::size_t node_count = 0;
};

}  // namespace mdmc::metrics
