#include "core/solvers/auto/cover/model_checks.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/sparse_sums.hpp"

namespace mdmc::solvers {

// Each node counts for its first community. Chance may give a pair two deviations and one link more than its
// due.
double nesting(const SetChain& chain) {
  const Network& network = chain.network();
  const NodeSets& sets = chain.sets();
  Labels labels(network.size());
  for (NodeId node = 0; node < network.size(); ++node) labels[node] = sets[node].front();
  const Lists<NodeId> members = members_of(labels);
  std::vector<double> volume(members.size());
  for (NodeId node = 0; node < network.size(); ++node) volume[labels[node]] += network.degree[node];
  const double per_volumes = chain.model().chance_rate;

  SparseSums<float> links_to(members.size());
  double bunched = 0;
  double all = 1;
  for (std::uint32_t community = 0; community < members.size(); ++community) {
    for (const NodeId node : members[community]) {
      for (const auto [other, weight] : network.neighbours[node]) {
        if (!sets.share_community(node, other)) links_to.add(labels[other], weight);
      }
    }
    for (const std::uint32_t partner : links_to.keys()) {
      all += links_to[partner];
      const double expected = per_volumes * volume[community] * volume[partner];
      bunched += std::max(0.0, links_to[partner] - expected - 2 * std::sqrt(expected) - 1);
    }
    links_to.clear();
  }
  return bunched / all;
}

double triangle_excess(const SetChain& chain, Random random) {
  constexpr int kPaths = 60000;  // for an error of about 1%
  const Network& network = chain.network();
  const auto in_graph_order = [&](const Neighbour& a, const Neighbour& b) {
    return network.original[a.node] < network.original[b.node];
  };
  double closed = 1;
  double expected = 1;
  for (int path = 0; path < kPaths && closed < kPaths / 6.0; ++path) {
    const auto around = network.neighbours[random.below(network.size())];
    const Neighbour one = around[random.below(around.size())];
    const Neighbour other = around[random.below(around.size())];
    if (one.node == other.node) continue;
    const auto linked = network.neighbours[one.node];
    closed += std::binary_search(linked.begin(), linked.end(), other, in_graph_order) ? 1 : 0;
    const double free_degrees =
        (network.degree[one.node] - one.weight) * (network.degree[other.node] - other.weight);
    expected += std::min(
        1.0, free_degrees * chain.model().link_rate(chain.sets()[one.node], chain.sets()[other.node]));
  }
  return closed / expected;
}

}  // namespace mdmc::solvers
