#include "core/graph/structure.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <numeric>

namespace mdmc {

void sort_links(std::vector<Link>& links, std::size_t node_count) {
  if (std::is_sorted(links.begin(), links.end(), kLinkOrder)) return;
  Lists<Link> by_source(node_count, [&](const auto& add) {
    for (const Link& link : links) add(link.source, link);
  });
  constexpr std::size_t kNodesPerTask = 1024;
  tbb::parallel_for(tbb::blocked_range<std::size_t>(0, node_count, kNodesPerTask), [&](const auto& range) {
    for (std::size_t node = range.begin(); node < range.end(); ++node)
      std::sort(by_source[node].begin(), by_source[node].end(), kLinkOrder);
  });
  links.assign(by_source.items().begin(), by_source.items().end());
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

// Union-find, in which each tree's root is its least node, since that reads the links in order.
Cover connected_components(const Graph& graph) {
  std::vector<NodeId> parent(graph.node_count());
  std::iota(parent.begin(), parent.end(), 0U);
  const auto root_of = [&](NodeId node) {
    while (parent[node] != node) node = parent[node] = parent[parent[node]];
    return node;
  };
  for (const Link& link : graph.links()) {
    const NodeId one = root_of(link.source);
    const NodeId other = root_of(link.target);
    parent[std::max(one, other)] = std::min(one, other);
  }
  Cover components;
  std::vector<std::uint32_t> component(graph.node_count());
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (parent[node] == node) components.emplace_back();
    component[node] =
        parent[node] == node ? static_cast<std::uint32_t>(components.size() - 1) : component[parent[node]];
    components[component[node]].push_back(node);
  }
  return components;
}

Lists<std::uint32_t> communities_by_node(const Cover& cover, std::size_t node_count) {
  return {node_count, [&](const auto& add) {
            for (std::uint32_t community = 0; community < cover.size(); ++community) {
              for (const NodeId node : cover[community]) add(node, community);
            }
          }};
}

}  // namespace mdmc
