// The graph as `auto` reads it: each link with a count, isolated nodes left out, and the nodes
// renumbered so that a sweep runs through memory in order and can be shared among threads.
#pragma once

#include <tbb/parallel_for.h>

#include <array>
#include <cstdint>
#include <vector>

#include "core/solvers/auto/budget.hpp"
#include "core/solvers/auto/features.hpp"
#include "core/solvers/auto/labels.hpp"
#include "core/solvers/auto/tuning.hpp"
#include "core/support/lists.hpp"
#include "core/support/random.hpp"
#include "mdmc/graph.hpp"
#include "mdmc/relations.hpp"

namespace mdmc::solvers {

struct Neighbour {
  NodeId node = 0;
  float weight = 0;
};

/// The state of so many nodes fits the cache.
inline constexpr std::size_t kCachedNodes = 30000;
/// The state of so many communities stays in the cache while a larger graph's links pass through.
inline constexpr std::size_t kCachedCommunities = 6000;

/// Each node's community in its previous step in time, and in its next one; kNoLabel where it has none.
using AdjacentSteps = std::array<Labels, 2>;

struct Network {
  /// Takes the nodes that have links. Each link counts 1.
  Network(const Graph& graph, Random& random);
  /// Takes links whose weights are counts already, as another network's are.
  Network(std::size_t nodes, std::vector<Link> links, Random& random);

  std::size_t size() const { return original.size(); }
  double links() const { return volume / 2; }
  /// The share of the pairs that are linked.
  double density() const { return volume / (static_cast<double>(size()) * static_cast<double>(size() - 1)); }
  /// The links whatever their weights.
  std::size_t link_count() const { return neighbours.items().size() / 2; }
  /// Whether no term reads more than the links and their direction.
  bool links_alone() const { return !weight_term && repelled.items().empty() && features == nullptr; }
  /// Whether it tells next to nothing which pairs are linked, and the weights' term does all the work.
  bool full_matrix() const { return weight_term && density() > tuning::kFullDensity; }
  bool directed() const { return !outward.empty() && !two_mode; }
  /// Lets the links lead from one side to the other. The `sides` are by `original`, or empty.
  void take_sides(const Sides& sides);
  /// Call after changing the counts in `neighbours`.
  void sum_degrees();
  /// Numbers the nodes anew, so that each block of some communities lies together in memory. Returns the
  /// `labels` in the new order. Whatever else holds node numbers is void.
  Labels renumber_by_community(const Labels& labels);
  Budget budget() const { return Budget(link_count()); }
  /// The neighbours whose state is worth fetching ahead of `node`'s turn: none while all of it fits the
  /// cache.
  std::span<const Neighbour> upcoming(NodeId node) const {
    return size() > kCachedNodes && node < size() ? neighbours[node] : std::span<const Neighbour>();
  }

  Lists<Neighbour> neighbours;  ///< in the order of `original`
  /// Empty unless the weights tell something. Then it is `neighbours` with the scores of their weights.
  Lists<Neighbour> scored;
  bool weight_term = false;  ///< they have a term of their own, and do not only change the counts
  /// Empty unless negative links have a term of their own. Then it has their other ends, which are not
  /// `neighbours`.
  Lists<NodeId> repelled;
  const Features* features = nullptr;  ///< if the nodes' attributes have a term
  /// The share of each node's degree that leaves it; empty unless the links have a direction.
  std::vector<float> outward;
  bool two_mode = false;   ///< all links lead from one side to the other
  AdjacentSteps adjacent;  ///< empty unless the network is a step in time
  std::vector<float> degree;
  double volume = 0;             ///< the sum of the degrees: 2D
  std::vector<NodeId> original;  ///< each node's index in the graph
  /// Runs of nodes of which no two are linked. Each holds so small a share of the graph that its nodes can
  /// move at once, against the same community totals.
  std::vector<NodeId> batch_start;

 private:
  /// Cuts the independent `sets` into batches, and returns their nodes in a row.
  template <class Degree>
  std::vector<NodeId> batched(const Lists<NodeId>& sets, const Degree& degree_of);
  template <class Count>
  void arrange(const Graph& graph, std::span<const NodeId> nodes, Random& random,
               const Count& count_of_weight);

  std::vector<NodeId> set_start_;  ///< of the independent sets, of which the batches are pieces
};

/// Calls `visit(range)` on ranges of nodes, perhaps on several threads.
template <class Visit>
void for_node_ranges(const Network& network, const Visit& visit) {
  constexpr std::size_t kLinksPerTask = 4096;
  const std::size_t nodes_per_task = 1 + kLinksPerTask * network.size() / (network.link_count() + 1);
  tbb::parallel_for(tbb::blocked_range<NodeId>(0, static_cast<NodeId>(network.size()), nodes_per_task),
                    visit);
}

/// Calls `visit(node, neighbour)` once for each link, on this thread.
template <class Visit>
void for_each_link(const Network& network, const Visit& visit) {
  for (NodeId node = 0; node < network.size(); ++node) {
    for (const Neighbour& neighbour : network.neighbours[node]) {
      if (neighbour.node > node) visit(node, neighbour);
    }
  }
}

}  // namespace mdmc::solvers
