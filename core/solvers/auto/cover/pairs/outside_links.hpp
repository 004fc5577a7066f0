// What the pair model knows of a node's links to other communities.
#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/solvers/auto/partition/partition.hpp"

namespace mdmc::solvers {

/// A node of community k has links to another, l. The counts are whole numbers.
struct OutsideLinks {
  std::uint32_t community;
  float inside;      ///< a
  float outside;     ///< b
  float share;       ///< the mean of b / (a + b) for a sole member of k
  float back_share;  ///< the mean of a / (a + b) for a sole member of l
  float size_ratio;  ///< of l to k
};

/// One more than the most links that a node has.
inline int longest_run(const Network& network) {
  return 1 + static_cast<int>(std::ranges::max(network.degree));
}

/// One thread's working space.
class OutsideLinkCounter {
 public:
  explicit OutsideLinkCounter(const Partition& partition);

  /// Sums the links of all members of one community, in time linear in them.
  void read(const Lists<NodeId>& members, std::size_t home);
  /// Those of the member at this place. They last until the next call.
  const std::vector<OutsideLinks>& of(std::size_t place);

 private:
  const Partition& partition_;
  SparseSums<double> from_community_;
  SparseSums<float> from_node_;
  /// Each member's links by community, its own first.
  std::vector<Neighbour> sums_;
  std::vector<std::size_t> first_sum_;
  std::vector<OutsideLinks> cases_;
};

/// Calls `visit(node, cases)` for each of the `members`, on one thread for each community.
template <class Visit>
void for_outside_links(const Partition& partition, const Lists<NodeId>& members, const Visit& visit) {
  tbb::enumerable_thread_specific<OutsideLinkCounter> spaces([&] { return OutsideLinkCounter(partition); });
  partition.for_communities([&](std::size_t community) {
    const std::span<const NodeId> own = members[community];
    OutsideLinkCounter& counter = spaces.local();
    counter.read(members, community);
    for (std::size_t place = 0; place < own.size(); ++place) visit(own[place], counter.of(place));
  });
}

}  // namespace mdmc::solvers
