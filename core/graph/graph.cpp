#include "mdmc/graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/graph/node_buckets.hpp"
#include "core/graph/structure.hpp"
#include "core/support/large_pages.hpp"
#include "mdmc/error.hpp"

namespace mdmc {
namespace {

void check_link(const Link& link, std::size_t node_count) {
  const auto refuse = [&](const char* cause) {
    throw InputError(fmt::format("the link {}–{} {}", link.source, link.target, cause));
  };
  if (std::max(link.source, link.target) >= node_count) refuse("names a node past the last; count from 0");
  if (link.source == link.target) refuse("is a self-loop; leave it out");
  if (!(link.weight > 0) || !std::isfinite(link.weight)) refuse("needs a positive, finite weight");
}

// A node's lower neighbours are the sources of the links to it, and its higher ones the targets of its own.
void list_neighbours(std::span<const Link> sorted, std::span<std::size_t> first, std::span<NodeId> neighbours,
                     std::span<double> weights) {
  struct End {
    NodeId node;
    NodeId other;
    std::uint32_t link;
  };
  const NodeBuckets<End> targets(first.size() - 1, sorted.size(), [&](std::size_t at) {
    return std::pair(sorted[at].target,
                     End{sorted[at].target, sorted[at].source, static_cast<std::uint32_t>(at)});
  });
  targets.for_each([&](const NodeBuckets<End>::Bucket& bucket) {
    const auto links_before = [&](std::size_t node) {
      return static_cast<std::uint32_t>(std::ranges::lower_bound(sorted, node, {}, &Link::source) -
                                        sorted.begin());
    };
    const std::uint32_t first_link = links_before(bucket.first_node);
    const std::uint32_t last_link = links_before(bucket.first_node + bucket.nodes);
    const auto each_end = [&](const auto& visit) {
      for (const End& end : bucket.items) visit(end);
      for (std::uint32_t at = first_link; at < last_link; ++at)
        visit(End{sorted[at].source, sorted[at].target, at});
    };
    // Each node's entry is a count, then where its next neighbour goes, and at last where the next node's
    // begin.
    const std::span<std::size_t> next = first.subspan(bucket.first_node + 1, bucket.nodes);
    each_end([&](const End& end) { ++next[end.node - bucket.first_node]; });
    std::size_t placed = bucket.items_before + first_link;
    for (std::size_t& entry : next) placed += std::exchange(entry, placed);
    each_end([&](const End& end) {
      const std::size_t place = next[end.node - bucket.first_node]++;
      neighbours[place] = end.other;
      if (!weights.empty()) weights[place] = sorted[end.link].weight;
    });
  });
}

}  // namespace

Graph::Graph(std::size_t node_count, std::vector<Link> links, std::vector<std::string> labels)
    : links_(std::move(links)), labels_(std::move(labels)) {
  constexpr std::size_t kMost = std::numeric_limits<std::int32_t>::max();
  if (node_count > kMost || links_.size() > kMost) {
    throw InputError(fmt::format("a graph holds at most {} nodes and as many links", kMost));
  }
  if (!labels_.empty() && labels_.size() != node_count) {
    throw InputError(
        fmt::format("{} labels for {} nodes; give one each, or none", labels_.size(), node_count));
  }
  for (Link& link : links_) {
    check_link(link, node_count);
    if (link.source > link.target) std::swap(link.source, link.target);
  }
  sort_links(links_, node_count);
  const auto repeat = std::adjacent_find(links_.begin(), links_.end(), same_ends);
  if (repeat != links_.end()) {
    throw InputError(fmt::format("the link {}–{} is listed twice; list it once, in either direction",
                                 repeat->source, repeat->target));
  }

  first_neighbour_.assign(node_count + 1, 0);
  reserve_large(neighbours_, 2 * links_.size());
  neighbours_.resize(2 * links_.size());
  if (std::any_of(links_.begin(), links_.end(), [](const Link& link) { return link.weight != 1; })) {
    weights_.resize(neighbours_.size());
  }
  list_neighbours(links_, first_neighbour_, neighbours_, weights_);
}

Graph largest_component(const Graph& graph) {
  const Cover components = connected_components(graph);
  if (components.empty()) return graph;
  const Community& largest =
      *std::max_element(components.begin(), components.end(),
                        [](const Community& a, const Community& b) { return a.size() < b.size(); });
  constexpr NodeId kOutside = ~0U;
  std::vector<NodeId> renumbered(graph.node_count(), kOutside);
  std::vector<std::string> labels;
  for (const NodeId node : largest) {
    renumbered[node] = static_cast<NodeId>(labels.size());
    labels.push_back(graph.label(node));
  }
  std::vector<Link> links;
  for (const Link& link : graph.links()) {
    if (renumbered[link.source] != kOutside)
      links.push_back({renumbered[link.source], renumbered[link.target], link.weight});
  }
  return {largest.size(), std::move(links), std::move(labels)};
}

}  // namespace mdmc
