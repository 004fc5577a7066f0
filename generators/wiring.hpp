// Joins link ends at random into a simple graph.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "core/support/random.hpp"
#include "mdmc/graph.hpp"

namespace mdmc::generators {

class Wiring {
 public:
  using Allowed = std::function<bool(NodeId, NodeId)>;

  /// `capacity[n]` bounds the link ends that node n will be given, over all calls.
  explicit Wiring(const std::vector<std::uint32_t>& capacity);

  /// Pairs `ends` (a node once for each of its link ends) at random. A pair that is a self-loop, a repeat or
  /// not `allowed` trades ends with this call's other links; after a bounded number of trades it is dropped.
  /// Returns the number of links dropped.
  std::size_t connect(std::vector<NodeId> ends, const Allowed& allowed, Random& random);

  /// Lets the links of the last `connect` swap ends at random. Repairs leave hubs linked to each other more
  /// often than in a uniformly random graph with these degrees; where hubs are near their limit, that shows.
  void mix(Random& random);

  std::vector<Link> take_links() && { return std::move(links_); }

 private:
  bool linked(NodeId a, NodeId b) const;
  void attach(NodeId a, NodeId b);
  void detach(NodeId a, NodeId b);
  bool repair(Link pending, std::size_t& trades_left, const Allowed& allowed, Random& random);
  bool possible(NodeId a, NodeId b, const Allowed& allowed) const {
    return a != b && allowed(a, b) && !linked(a, b);
  }

  struct Row {
    std::size_t first = 0;
    std::uint32_t degree = 0;
  };
  std::vector<Row> rows_;
  std::vector<NodeId> neighbours_;
  std::vector<Link> links_;
  std::size_t first_link_ = 0;  ///< of the last `connect`
};

}  // namespace mdmc::generators
