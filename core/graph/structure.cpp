#include "core/graph/structure.hpp"

#include <algorithm>

namespace mdmc {

void sort_links(std::vector<Link>& links, std::size_t node_count) {
  if (std::is_sorted(links.begin(), links.end(), kLinkOrder)) return;
  Lists<Link> by_source(node_count, [&](const auto& add) {
    for (const Link& link : links) add(link.source, link);
  });
  for (std::size_t node = 0; node < node_count; ++node)
    std::sort(by_source[node].begin(), by_source[node].end(), kLinkOrder);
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

Cover connected_components(const Graph& graph) {
  Cover components;
  std::vector<bool> reached(graph.node_count());
  for (NodeId start = 0; start < graph.node_count(); ++start) {
    if (reached[start]) continue;
    reached[start] = true;
    Community& members = components.emplace_back(1, start);
    for (std::size_t next = 0; next < members.size(); ++next) {
      for (const NodeId neighbour : graph.neighbours(members[next])) {
        if (!reached[neighbour]) members.push_back(neighbour);
        reached[neighbour] = true;
      }
    }
    std::sort(members.begin(), members.end());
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
