#include "core/graph/structure.hpp"

#include <algorithm>
#include <numeric>

#include "core/graph/node_buckets.hpp"

namespace mdmc {

namespace {

// A counting sort by source, and then a short sort of each source's links.
void sort_bucket(std::span<const Link> links, NodeId first_source, std::size_t sources, Link* sorted) {
  std::vector<std::uint32_t> next(sources + 1);
  for (const Link& link : links) ++next[link.source - first_source + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  for (const Link& link : links) sorted[next[link.source - first_source]++] = link;
  for (std::size_t source = 0; source < sources; ++source)
    std::sort(sorted + (source == 0 ? 0 : next[source - 1]), sorted + next[source], kLinkOrder);
}

}  // namespace

void sort_links(std::vector<Link>& links, std::size_t node_count) {
  if (std::is_sorted(links.begin(), links.end(), kLinkOrder)) return;
  const NodeBuckets<Link> buckets(
      node_count, links.size(), [&](std::size_t link) { return std::pair(links[link].source, links[link]); });
  buckets.for_each([&](const NodeBuckets<Link>::Bucket& bucket) {
    sort_bucket(bucket.items, bucket.first_node, bucket.nodes, links.data() + bucket.items_before);
  });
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
