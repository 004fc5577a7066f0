#include "core/solvers/auto/network.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/graph/label_order.hpp"
#include "core/solvers/auto/colouring.hpp"

namespace mdmc::solvers {
namespace {

// The CPU then predicts how long the loops over a node's links are, which matters only where they are short.
template <class Degree>
void sort_by_degree(std::span<NodeId> nodes, const Degree& degree_of) {
  constexpr std::size_t kLongLoop = 32;
  const Lists<NodeId> by_degree(kLongLoop + 1, [&](const auto& add) {
    for (const NodeId node : nodes) add(std::min<std::size_t>(degree_of(node), kLongLoop), node);
  });
  std::ranges::copy(by_degree.items(), nodes.begin());
}

NodeId& node_of(NodeId& node) { return node; }
NodeId& node_of(Neighbour& neighbour) { return neighbour.node; }

template <class T>
Lists<T> renumbered(const Lists<T>& lists, std::span<const NodeId> order, const Labels& place) {
  auto moved =
      Lists<T>::with_lengths(lists.size(), [&](std::size_t node) { return lists[order[node]].size(); });
  for_indices(lists.size(), tuning::kSampleSize, [&](std::size_t node) {
    std::ranges::copy(lists[node], moved[place[node]].begin());
    for (T& other : moved[place[node]]) node_of(other) = place[node_of(other)];
  });
  return moved;
}

}  // namespace

Network::Network(const Graph& graph, Random& random) {
  arrange(graph, singletons(graph.node_count()), random, [](double /*weight*/) { return 1.0F; });
  sum_degrees();
}

Network::Network(std::size_t nodes, std::vector<Link> links, Random& random) {
  const Graph graph(nodes, std::move(links));
  arrange(graph, singletons(nodes), random, [](double count) { return static_cast<float>(count); });
  sum_degrees();
}

template <class Degree>
std::vector<NodeId> Network::batched(const Lists<NodeId>& sets, const Degree& degree_of) {
  constexpr std::size_t kMostBatchNodes = 8192;  // whose choices stay in the cache until they are applied
  std::vector<NodeId> order;
  reserve_to_fill(order, sets.items().size());
  order.assign(sets.items().begin(), sets.items().end());
  const std::size_t batch = std::clamp<std::size_t>(
      static_cast<std::size_t>(tuning::kBatchShare * static_cast<double>(order.size())), 1, kMostBatchNodes);
  set_start_.clear();
  batch_start.clear();
  for (std::size_t set = 0; set < sets.size(); ++set) {
    set_start_.push_back(static_cast<NodeId>(sets.start(set)));
    for (std::size_t first = sets.start(set); first < sets.start(set + 1); first += batch)
      batch_start.push_back(static_cast<NodeId>(first));
  }
  batch_start.push_back(static_cast<NodeId>(order.size()));
  for_indices(batch_start.size() - 1, 1 + kCheapItemsPerPiece / batch, [&](std::size_t at) {
    sort_by_degree(std::span(order).first(batch_start[at + 1]).subspan(batch_start[at]), degree_of);
  });
  return order;
}

template <class Count>
void Network::arrange(const Graph& graph, std::span<const NodeId> nodes, Random& random,
                      const Count& count_of_weight) {
  original = batched(independent_sets(graph, nodes, random), [&](NodeId node) { return graph.degree(node); });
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

// In each block the nodes keep to their independent sets, and so a sweep finishes one block before the next.
Labels Network::renumber_by_community(const Labels& labels) {
  Labels block_of(count_of(labels));  // by community
  for (const std::uint32_t label : labels) ++block_of[label];
  counts_to_starts(block_of);
  for (std::uint32_t& block : block_of) block /= tuning::kBlockNodes;
  const std::size_t sets = set_start_.size();
  const auto grouped = Lists<NodeId>::grouped(count_of(block_of) * sets, size(), [&](std::size_t node) {
    const auto set =
        static_cast<std::size_t>(std::ranges::upper_bound(set_start_, node) - set_start_.begin()) - 1;
    return std::pair(static_cast<std::uint32_t>(block_of[labels[node]] * sets + set),
                     static_cast<NodeId>(node));
  });
  const std::vector<NodeId> order = batched(grouped, [&](NodeId node) { return neighbours[node].size(); });
  const Labels place = places_in(order);
  neighbours = renumbered(neighbours, order, place);
  scored = renumbered(scored, order, place);
  repelled = renumbered(repelled, order, place);
  outward = in_order(std::move(outward), order);
  degree = in_order(std::move(degree), order);
  original = in_order(std::move(original), order);
  return in_order(labels, order);
}

void Network::take_sides(const Sides& sides) {
  if (sides.empty()) return;
  two_mode = true;
  for (const NodeId node : original) outward.push_back(sides[node] == 0 ? 1 : 0);
}

void Network::sum_degrees() {
  resize_large(degree, original.size());
  for_node_ranges(*this, [&](const tbb::blocked_range<NodeId>& range) {
    for (NodeId node = range.begin(); node < range.end(); ++node) {
      double sum = 0;
      for (const Neighbour& neighbour : neighbours[node]) sum += neighbour.weight;
      degree[node] = static_cast<float>(sum);
    }
  });
  volume = sum_over<double>(size(), [&](std::size_t node) { return degree[node]; });
}

}  // namespace mdmc::solvers
