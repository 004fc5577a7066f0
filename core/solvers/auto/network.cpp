#include "core/solvers/auto/network.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/solvers/auto/colouring.hpp"
#include "core/solvers/auto/guards.hpp"

namespace mdmc::solvers {
namespace {

/// Turns a weight into the number of independent links that it is worth.
struct CountScale {
  double cap = 1;
  double per_cap = 1;
  bool uniform = true;
  float operator()(double weight) const {
    return uniform ? 1 : static_cast<float>(std::sqrt(positive(std::min(weight, cap) / cap)) * per_cap);
  }
};

// The weight that kHeavyShare of the links exceed, from a sample that is large enough to hold many of those.
double heavy_weight(std::span<const double> weights) {
  constexpr auto kMostRanked = static_cast<std::size_t>(tuning::kSampleSize / tuning::kHeavyShare);
  std::vector<double> ranked;
  for (std::size_t link = 0; link < weights.size(); link += 1 + weights.size() / kMostRanked)
    ranked.push_back(weights[link]);
  const auto quantile = ranked.begin() + static_cast<std::ptrdiff_t>((1 - tuning::kHeavyShare) *
                                                                     static_cast<double>(ranked.size() - 1));
  std::nth_element(ranked.begin(), quantile, ranked.end());
  return *quantile;
}

// The model takes counts to be Poisson, with a variance equal to their mean. Dividing by the observed ratio
// of the two makes that so, and uneven weights then cannot pass for structure. Real weights have long tails,
// hence the square root and the cap.
CountScale count_scale(const Graph& graph, std::span<const NodeId> nodes) {
  if (!graph.weighted()) return {};
  const auto by_node = Lists<double>::filled(nodes.size(), [&](std::size_t place, Lists<double>& weights) {
    const NodeId node = nodes[place];
    for (std::size_t at = 0; at < graph.degree(node) && graph.neighbours(node)[at] < node; ++at)
      weights.push(graph.weight(node, at));
  });
  const std::span<const double> weights = by_node.items();
  if (!any_index(weights.size(), [&](std::size_t link) { return weights[link] != weights[0]; })) return {};
  CountScale scale{.cap = heavy_weight(weights), .uniform = false};
  const auto linked =
      sum_over<double>(nodes.size(), [&](std::size_t at) { return graph.degree(nodes[at]) > 0 ? 1 : 0; });
  const auto sum = sum_over<double>(weights.size(), [&](std::size_t link) { return scale(weights[link]); });
  const auto squares = sum_over<double>(
      weights.size(), [&](std::size_t link) { return scale(weights[link]) * scale(weights[link]); });
  scale.per_cap = 1 / std::max(squares / sum - 2 * sum / (linked * (linked - 1)),
                               squares / sum / tuning::kMostLinksInWeight);
  return scale;
}

std::vector<std::uint8_t> degree_classes(const std::vector<float>& degrees) {
  std::vector<std::uint8_t> classes(degrees.size());
  constexpr std::size_t kMostRanked = tuning::kSampleSize * tuning::kDegreeClasses;
  std::vector<float> ranked;
  for (std::size_t node = 0; node < degrees.size(); node += 1 + degrees.size() / kMostRanked)
    ranked.push_back(degrees[node]);
  std::array<float, tuning::kDegreeClasses - 1> edges{};
  auto below = ranked.begin();
  for (std::size_t edge = 0; edge < edges.size(); ++edge) {
    const auto quantile =
        ranked.begin() + static_cast<std::ptrdiff_t>((edge + 1) * ranked.size() / tuning::kDegreeClasses);
    std::nth_element(std::exchange(below, quantile), quantile, ranked.end());
    edges[edge] = *quantile;
  }
  for_indices(degrees.size(), [&](std::size_t node) {
    classes[node] = static_cast<std::uint8_t>(
        std::ranges::count_if(edges, [&](float edge) { return degrees[node] > edge; }));
  });
  return classes;
}

}  // namespace

Network::Network(const Graph& graph, std::span<const NodeId> nodes, Random& random) {
  const CountScale scale = count_scale(graph, nodes);
  simple = scale.uniform;
  arrange(graph, nodes, random, scale);
  sum_degrees();
}

Network::Network(std::size_t nodes, std::vector<Link> links, Random& random) {
  const Graph graph(nodes, std::move(links));
  arrange(graph, singletons(nodes), random, [](double count) { return static_cast<float>(count); });
  simple = !graph.weighted();
  sum_degrees();
}

double Network::effort() const {
  const auto links = static_cast<double>(std::max(link_count(), tuning::kSampleSize));
  return std::max(std::sqrt(tuning::kLinksAtLeastEffort / links), 1.0);
}

template <class Count>
void Network::arrange(const Graph& graph, std::span<const NodeId> nodes, Random& random,
                      const Count& count_of_weight) {
  constexpr std::size_t kMostBatchNodes = 8192;  // whose choices stay in the cache until they are applied
  const Lists<NodeId> sets = independent_sets(graph, nodes, random);
  original.assign(sets.items().begin(), sets.items().end());
  const std::size_t batch = std::clamp<std::size_t>(
      static_cast<std::size_t>(tuning::kBatchShare * static_cast<double>(size())), 1, kMostBatchNodes);
  for (std::size_t colour = 0; colour < sets.size(); ++colour) {
    for (std::size_t first = sets.start(colour); first < sets.start(colour + 1); first += batch)
      batch_start.push_back(static_cast<NodeId>(first));
  }
  batch_start.push_back(static_cast<NodeId>(size()));
  std::vector<NodeId> renumbered;
  resize_large(renumbered, graph.node_count());
  for_indices(size(), [&](std::size_t node) { renumbered[original[node]] = static_cast<NodeId>(node); });

  neighbours =
      Lists<Neighbour>::with_lengths(size(), [&](std::size_t node) { return graph.degree(original[node]); });
  for_node_ranges(*this, [&](const tbb::blocked_range<NodeId>& range) {
    for (NodeId node = range.begin(); node < range.end(); ++node) {
      const auto linked = graph.neighbours(original[node]);
      for (std::size_t at = 0; at < linked.size(); ++at)
        neighbours[node][at] = {renumbered[linked[at]], count_of_weight(graph.weight(original[node], at))};
    }
  });
}

void Network::sum_degrees() {
  degree.resize(original.size());
  for_node_ranges(*this, [&](const tbb::blocked_range<NodeId>& range) {
    for (NodeId node = range.begin(); node < range.end(); ++node) {
      double sum = 0;
      for (const Neighbour& neighbour : neighbours[node]) sum += neighbour.weight;
      degree[node] = static_cast<float>(sum);
    }
  });
  volume = sum_over<double>(size(), [&](std::size_t node) { return degree[node]; });
  degree_class = degree_classes(degree);
}

}  // namespace mdmc::solvers
