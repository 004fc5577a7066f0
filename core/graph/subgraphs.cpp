#include "core/graph/subgraphs.hpp"

#include <algorithm>
#include <functional>
#include <tuple>

#include "core/graph/structure.hpp"
#include "core/support/random.hpp"

namespace mdmc {
namespace {

struct RankedNeighbour {
  double weight;
  std::uint64_t tie_break;  ///< the first nodes of a file must not win every tie
  NodeId node;

  bool operator>(const RankedNeighbour& other) const {
    return std::tie(weight, tie_break, node) > std::tie(other.weight, other.tie_break, other.node);
  }
};

// In no particular order. `heap` is working space, with the weakest of those kept so far on top.
void choose_strongest(const Graph& graph, std::span<const std::uint64_t> hashes, NodeId node,
                      std::size_t count, std::vector<RankedNeighbour>& heap) {
  heap.clear();
  for (std::size_t at = 0; at < graph.degree(node) && count > 0; ++at) {
    const double weight = graph.weight(node, at);
    if (weight < 0 || (heap.size() == count && weight < heap.front().weight)) continue;
    const NodeId other = graph.neighbours(node)[at];
    heap.push_back({weight, derive_seed(hashes[node], hashes[other]), other});
    std::ranges::push_heap(heap, std::greater<>());
    if (heap.size() <= count) continue;
    std::ranges::pop_heap(heap, std::greater<>());
    heap.pop_back();
  }
}

template <class Keeps>
std::vector<Link> links_where(const Graph& graph, const Keeps& keeps) {
  std::vector<Link> links;
  const std::span<const Link> all = graph.links();
  for (const std::size_t at :
       indices_where(graph.link_count(), [&](std::size_t link) { return keeps(all[link]); }))
    links.push_back(all[at]);
  return links;
}

Graph with_labels_of(const Graph& graph, std::vector<Link> links) {
  return {graph.node_count(), std::move(links), labels_of(graph)};
}

}  // namespace

Graph choices_of_strongest(const Graph& graph, std::size_t count) {
  constexpr std::size_t kNodesPerPiece = 64;
  std::vector<std::uint64_t> hashes(graph.node_count());
  for_indices(hashes.size(), [&](NodeId node) { hashes[node] = hash_text(graph.label(node)); });
  const auto choices_of = [&](std::size_t first, std::size_t last) {
    std::vector<Link> made;
    std::vector<RankedNeighbour> chosen;
    for (auto node = static_cast<NodeId>(first); node < last; ++node) {
      choose_strongest(graph, hashes, node, count, chosen);
      for (const RankedNeighbour& other : chosen)
        made.push_back({std::min(node, other.node), std::max(node, other.node)});
    }
    return made;
  };
  std::vector<Link> choices;
  for (const std::vector<Link>& made : Pieces(graph.node_count(), kNodesPerPiece).map(choices_of))
    choices.insert(choices.end(), made.begin(), made.end());
  sort_links(choices, graph.node_count());
  std::vector<Link> links;
  for (const Link& choice : choices) {
    if (!links.empty() && same_ends(links.back(), choice)) {
      ++links.back().weight;
    } else {
      links.push_back(choice);
    }
  }
  return {graph.node_count(), std::move(links)};
}

Graph positive_links(const Graph& graph) {
  return {graph.node_count(), links_where(graph, [](const Link& link) { return link.weight > 0; })};
}

Graph negative_links(const Graph& graph) {
  std::vector<Link> links = links_where(graph, [](const Link& link) { return link.weight < 0; });
  for (Link& link : links) link.weight = -link.weight;
  return {graph.node_count(), std::move(links)};
}

Graph strongest_links(const Graph& graph, std::size_t count) {
  const Graph chosen = choices_of_strongest(graph, count);
  return with_labels_of(graph, links_where(graph, [&](const Link& link) {
                          return std::ranges::binary_search(chosen.neighbours(link.source), link.target);
                        }));
}

Graph without_weak_links(const Graph& graph, double least_weight) {
  return with_labels_of(graph,
                        links_where(graph, [&](const Link& link) { return link.weight >= least_weight; }));
}

}  // namespace mdmc
