#include "core/solvers/auto/cover/sets/model_checks.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/support/sparse_sums.hpp"

namespace mdmc::solvers {

// From a sample of the communities, each node counting for its first. A pair's first link is no bunch.
double nesting(const SetChain& chain) {
  const Network& network = chain.network();
  const NodeSets& sets = chain.sets();
  const auto of_outliers = static_cast<std::uint32_t>(chain.model().blocks.size());
  Labels labels(network.size());
  for (NodeId node = 0; node < network.size(); ++node)
    labels[node] = sets[node].empty() ? of_outliers : sets[node].front();
  const Lists<NodeId> members = members_of(labels);
  std::vector<double> volume(members.size());
  for (NodeId node = 0; node < network.size(); ++node) volume[labels[node]] += network.degree[node];
  const double per_volumes = chain.model().chance_rate;

  tbb::enumerable_thread_specific<SparseSums<double>> sums(members.size());
  std::vector<double> bunched(members.size());
  std::vector<double> all(members.size());
  const std::size_t stride = 1 + members.size() / tuning::kSampleSize;
  tbb::parallel_for(std::size_t{0}, members.size(), stride, [&](std::size_t community) {
    SparseSums<double>& links_to = sums.local();
    for (const NodeId node : members[community]) {
      for (const auto [other, weight] : network.neighbours[node]) {
        if (community != of_outliers && labels[other] != of_outliers && !sets.share_community(node, other))
          links_to.add(labels[other], weight);
      }
    }
    for (const std::uint32_t partner : links_to.keys()) {
      all[community] += links_to[partner];
      const double expected = per_volumes * volume[community] * volume[partner];
      bunched[community] +=
          std::max(0.0, links_to[partner] - expected - tuning::kClearDeviations * std::sqrt(expected) - 1);
    }
    links_to.clear();
  });
  return std::accumulate(bunched.begin(), bunched.end(), 0.0) / std::accumulate(all.begin(), all.end(), 1.0);
}

PathSample::PathSample(const Network& network, Random random) {
  constexpr double kTriangles = 1 / (kTriangleError * kTriangleError);
  constexpr double kMostPaths = 10 * kTriangles;
  constexpr int kShares = 50;
  const auto in_graph_order = [&](const Neighbour& a, const Neighbour& b) {
    return network.original[a.node] < network.original[b.node];
  };
  shares_.resize(kShares);
  std::vector<double> closed(kShares);
  tbb::parallel_for(0, kShares, [&, seed = random.bits()](int at) {
    Random own(derive_seed(seed, at));
    std::vector<Path> paths;
    double found = 0;
    for (int path = 0; path * kShares < kMostPaths && found * kShares < kTriangles; ++path) {
      const NodeId centre = own.below(network.size());
      const auto around = network.neighbours[centre];
      const Neighbour one = around[own.below(around.size())];
      const Neighbour other = around[own.below(around.size())];
      if (one.node == other.node) continue;
      const auto linked = network.neighbours[one.node];
      found += std::binary_search(linked.begin(), linked.end(), other, in_graph_order) ? 1 : 0;
      paths.push_back({centre, one, other});
    }
    shares_[at] = std::move(paths);
    closed[at] = found;
  });
  closed_ = std::accumulate(closed.begin(), closed.end(), closed_);
}

double PathSample::triangle_excess(const SetChain& chain) const {
  const Network& network = chain.network();
  const auto volume_of = [&](NodeId node) {
    return network.degree[node] / std::max(static_cast<double>(chain.sets()[node].size()), 1.0);
  };
  std::vector<double> expected(shares_.size());
  for_indices(shares_.size(), 1, [&](std::size_t at) {
    double due = 0;
    for (const auto& [centre, one, other] : shares_[at]) {
      const double free_degrees =
          (network.degree[one.node] - one.weight) * (network.degree[other.node] - other.weight);
      // A free link can go neither to the centre nor to its own node, which counts in a small community.
      const double out_of_reach = volume_of(centre) + (volume_of(one.node) + volume_of(other.node)) / 2;
      due += std::min(1.0, free_degrees * chain.model().link_rate(chain.sets()[one.node],
                                                                  chain.sets()[other.node], out_of_reach));
    }
    expected[at] = due;
  });
  return closed_ / std::accumulate(expected.begin(), expected.end(), 1.0);
}

}  // namespace mdmc::solvers
