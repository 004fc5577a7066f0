#include "core/solvers/auto/network.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mdmc::solvers {
namespace {

/// Turns a weight into the number of independent links that it is worth.
struct CountScale {
  double cap = 1;
  double per_cap = 1;
  float operator()(double weight) const {
    return static_cast<float>(std::sqrt(std::max(std::min(weight, cap) / cap, 1e-12)) * per_cap);
  }
};

// The model takes counts to be Poisson, with a variance equal to their mean. Dividing by the observed ratio
// of the two makes that so, and uneven weights then cannot pass for structure. Real weights have long tails;
// the square root and the cap keep a few heavy links from drowning the evidence of all the others.
CountScale count_scale(const Graph& graph, std::size_t linked_nodes) {
  constexpr double kCapQuantile = 0.9;
  constexpr double kCapFactor = 5;
  constexpr double kLeastDispersion = 0.25;
  std::vector<double> weights;
  for (const Link& link : graph.links()) weights.push_back(link.weight);
  const auto quantile =
      weights.begin() + static_cast<std::ptrdiff_t>(kCapQuantile * static_cast<double>(weights.size()));
  std::nth_element(weights.begin(), quantile, weights.end());
  CountScale scale{.cap = std::min(*std::max_element(quantile, weights.end()), kCapFactor * *quantile)};

  double sum = 0;
  double squares = 0;
  for (const Link& link : graph.links()) {
    const double count = scale(link.weight);
    sum += count;
    squares += count * count;
  }
  const double pairs = static_cast<double>(linked_nodes) * static_cast<double>(linked_nodes - 1) / 2;
  scale.per_cap = 1 / std::max(squares / sum - sum / pairs, kLeastDispersion * squares / sum);
  return scale;
}

// A greedy colouring in random order.
Lists<NodeId> independent_sets(const Graph& graph, Random& random) {
  constexpr std::uint32_t kNone = ~0U;
  std::vector<NodeId> order;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (graph.degree(node) > 0) order.push_back(node);
  }
  random.shuffle(order);
  std::vector<std::uint32_t> colour(graph.node_count(), kNone);
  std::vector<NodeId> barred_for;
  for (const NodeId node : order) {
    for (const NodeId neighbour : graph.neighbours(node)) {
      if (colour[neighbour] != kNone) barred_for[colour[neighbour]] = node;
    }
    std::uint32_t free = 0;
    while (free < barred_for.size() && barred_for[free] == node) ++free;
    if (free == barred_for.size()) barred_for.push_back(kNone);
    colour[node] = free;
  }
  return {barred_for.size(), [&](const auto& add) {
            for (const NodeId node : order) add(colour[node], node);
          }};
}

std::vector<std::uint8_t> degree_classes(const std::vector<float>& degrees) {
  std::vector<std::uint8_t> classes(degrees.size());
  std::vector<float> ranked = degrees;
  for (std::size_t edge = 1; edge < kDegreeClasses; ++edge) {
    const auto quantile = ranked.begin() + static_cast<std::ptrdiff_t>(edge * ranked.size() / kDegreeClasses);
    std::nth_element(ranked.begin(), quantile, ranked.end());
    for (std::size_t node = 0; node < degrees.size(); ++node)
      classes[node] += degrees[node] > *quantile ? 1 : 0;
  }
  return classes;
}

}  // namespace

Network::Network(const Graph& graph, Random& random) {
  constexpr std::size_t kLeastBatches = 128;
  constexpr std::size_t kMostBatchNodes = 1024;  // whose choices stay in the cache until they are applied
  const Lists<NodeId> sets = independent_sets(graph, random);
  original.assign(sets.items().begin(), sets.items().end());
  largest_batch = std::clamp<std::size_t>(original.size() / kLeastBatches, 1, kMostBatchNodes);
  NodeId next = 0;
  std::vector<NodeId> renumbered(graph.node_count());
  for (std::size_t colour = 0; colour < sets.size(); ++colour) {
    for (std::size_t at = 0; at < sets[colour].size(); ++at) {
      if (at % largest_batch == 0) batch_start.push_back(next);
      renumbered[sets[colour][at]] = next++;
    }
  }
  batch_start.push_back(next);

  const auto links = graph.links();
  simple = std::all_of(links.begin(), links.end(),
                       [&](const Link& link) { return link.weight == links.front().weight; });
  const CountScale scale =
      simple ? CountScale{.cap = links.front().weight} : count_scale(graph, original.size());
  neighbours.reserve(2 * links.size());
  for (const NodeId node : original) neighbours.add_list(graph.degree(node));
  degree.resize(original.size());
  for_node_ranges(*this, [&](const tbb::blocked_range<NodeId>& range) {
    for (NodeId node = range.begin(); node < range.end(); ++node) {
      const auto linked = graph.neighbours(original[node]);
      double sum = 0;
      for (std::size_t at = 0; at < linked.size(); ++at) {
        neighbours[node][at] = {renumbered[linked[at]], scale(graph.weight(original[node], at))};
        sum += neighbours[node][at].weight;
      }
      degree[node] = static_cast<float>(sum);
    }
  });
  volume = std::accumulate(degree.begin(), degree.end(), 0.0);
  degree_class = degree_classes(degree);
}

}  // namespace mdmc::solvers
