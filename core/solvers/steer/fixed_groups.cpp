#include "core/solvers/steer/fixed_groups.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <algorithm>
#include <array>

#include "core/graph/structure.hpp"
#include "core/support/sparse_sums.hpp"

namespace mdmc::solvers {
namespace {

/// How often walks from a group's nodes visit a node, for its degree. A node keeps the few highest.
struct Reach {
  std::uint32_t group = kNoLabel;
  double visits = 0;
};
using Reaches = std::array<Reach, 4>;

// Personalised PageRank inside the communities, by Jacobi's method.
std::vector<Reaches> walk_from_groups(const Data& data, const Labels& communities) {
  constexpr int kSteps = 20;
  constexpr double kGoOn = 0.9;
  const Graph& graph = data.graph();
  const Lists<std::uint32_t> groups = groups_by_node(data);
  std::vector<Reaches> now(graph.node_count());
  std::vector<Reaches> next(graph.node_count());
  tbb::enumerable_thread_specific<SparseSums<double>> spaces(data.fixed().groups.size());
  for (int step = 0; step < kSteps; ++step) {
    for_indices(now.size(), [&](NodeId node) {
      SparseSums<double>& sums = spaces.local();
      for (const std::uint32_t group : groups[node]) sums.add(group, 1);
      for (std::size_t at = 0; at < graph.degree(node); ++at) {
        const NodeId other = graph.neighbours(node)[at];
        if (communities[other] != communities[node] || graph.weight(node, at) < 0) continue;
        for (const auto& [group, visits] : now[other]) {
          if (visits > 0) sums.add(group, kGoOn * visits);
        }
      }
      next[node] = {};
      for (const std::uint32_t group : sums.keys()) {
        Reach& least = *std::ranges::min_element(next[node], {}, &Reach::visits);
        const double visits = sums[group] / static_cast<double>(graph.degree(node) + 1);
        if (visits > least.visits) least = {group, visits};
      }
      sums.clear();
    });
    now.swap(next);
  }
  return now;
}

}  // namespace

Labels labels_around_groups(const Data& data, const Result& result) {
  const Labels communities = main_labels(result);
  const Cover& fixed = data.fixed().groups;
  const Lists<std::uint32_t> groups = groups_by_node(data);
  // For the nodes that no walk reaches.
  Labels fallback = singletons(result.cover.size());
  for (std::uint32_t& label : fallback) label += static_cast<std::uint32_t>(fixed.size());
  for (NodeId node = 0; node < groups.size(); ++node) {
    if (!groups[node].empty() && communities[node] != kNoLabel)
      fallback[communities[node]] = groups[node].front();
  }
  const std::vector<Reaches> reaches = walk_from_groups(data, communities);
  Labels labels(communities.size(), kNoLabel);
  for (NodeId node = 0; node < labels.size(); ++node) {
    labels[node] = groups[node].empty() ? std::ranges::max(reaches[node], {}, &Reach::visits).group
                                        : groups[node].front();
    if (labels[node] == kNoLabel && communities[node] != kNoLabel) labels[node] = fallback[communities[node]];
  }
  return labels;
}

}  // namespace mdmc::solvers
