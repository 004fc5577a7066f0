#include "core/graph/structure.hpp"

#include <algorithm>

#include "core/support/disjoint_sets.hpp"

namespace mdmc {

Buckets<Link> by_lower_end(std::span<const Link> links, std::size_t node_count) {
  return {node_count, links.size(),
          [&](std::size_t at) { return std::pair(std::min(links[at].source, links[at].target), links[at]); }};
}

void sort_links(std::vector<Link>& links, std::size_t node_count) {
  by_lower_end(links, node_count).for_each([&](const Buckets<Link>::Bucket& bucket) {
    sort_bucket(bucket, links.data() + bucket.items_before,
                [](const Link& a, const Link& b) { return a.target < b.target; });
  });
}

std::vector<std::string> labels_of(const Graph& graph) {
  std::vector<std::string> labels(graph.node_count());
  for_indices(labels.size(), [&](NodeId node) { labels[node] = graph.label(node); });
  return labels;
}

std::size_t linked_node_count(const Graph& graph) {
  return sum_over<std::size_t>(graph.node_count(),
                               [&](NodeId node) { return graph.degree(node) > 0 ? 1 : 0; });
}

std::vector<float> relative_weights(const Graph& graph) {
  // Dividing by the largest weight first keeps the sum finite.
  double largest = 0;
  for (const Link& link : graph.links()) largest = std::max(largest, link.weight);
  double sum = 0;
  for (const Link& link : graph.links()) sum += link.weight / largest;
  const double mean = sum / static_cast<double>(graph.link_count());
  constexpr double kLightest = 1e-9;  // keeps products of weights within single precision
  std::vector<float> weights;
  weights.reserve(graph.link_count());
  for (const Link& link : graph.links()) {
    weights.push_back(static_cast<float>(std::max(link.weight / largest / mean, kLightest)));
  }
  return weights;
}

bool has_positive_link(const Graph& graph) {
  return graph.has_negative_weights()
             ? std::ranges::any_of(graph.links(), [](const Link& link) { return link.weight > 0; })
             : graph.link_count() > 0;
}

std::vector<NodeId> component_roots(const Graph& graph) {
  DisjointSets sets(graph.node_count());
  for_indices(graph.node_count(), [&](NodeId node) {
    NodeId root = node;
    for (const NodeId other : graph.neighbours(node)) {
      if (other > node) break;
      root = sets.unite(root, other);
    }
  });
  return std::move(sets).roots();
}

Cover connected_components(const Graph& graph) {
  const std::vector<NodeId> roots = component_roots(graph);
  Cover components;
  std::vector<std::size_t> component(graph.node_count());  // by root
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (roots[node] == node) {
      component[node] = components.size();
      components.emplace_back();
    }
    components[component[roots[node]]].push_back(node);
  }
  return components;
}

Lists<std::uint32_t> communities_by_node(const Cover& cover, std::size_t node_count) {
  auto seats = Lists<std::pair<NodeId, std::uint32_t>>::with_lengths(
      cover.size(), [&](std::size_t k) { return cover[k].size(); });
  for_indices(cover.size(), kCommunitiesPerPiece, [&](std::size_t k) {
    std::ranges::transform(cover[k], seats[k].begin(),
                           [&](NodeId node) { return std::pair(node, static_cast<std::uint32_t>(k)); });
  });
  return Lists<std::uint32_t>::grouped(node_count, seats.items().size(),
                                       [&](std::size_t at) { return seats.items()[at]; });
}

}  // namespace mdmc
