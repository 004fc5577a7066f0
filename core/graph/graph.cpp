#include "mdmc/graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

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
  first_neighbour_.assign(node_count + 1, 0);
  for (Link& link : links_) {
    check_link(link, node_count);
    if (link.source > link.target) std::swap(link.source, link.target);
    ++first_neighbour_[link.source + 1];
    ++first_neighbour_[link.target + 1];
  }
  sort_links(links_, node_count);
  const auto repeat = std::adjacent_find(links_.begin(), links_.end(), same_ends);
  if (repeat != links_.end()) {
    throw InputError(fmt::format("the link {}–{} is listed twice; list it once, in either direction",
                                 repeat->source, repeat->target));
  }

  std::partial_sum(first_neighbour_.begin(), first_neighbour_.end(), first_neighbour_.begin());
  reserve_large(neighbours_, 2 * links_.size());
  neighbours_.resize(2 * links_.size());
  if (std::any_of(links_.begin(), links_.end(), [](const Link& link) { return link.weight != 1; })) {
    weights_.resize(neighbours_.size());
  }
  std::vector<std::size_t> next = first_neighbour_;
  for (const Link& link : links_) {
    if (weighted()) weights_[next[link.source]] = weights_[next[link.target]] = link.weight;
    neighbours_[next[link.source]++] = link.target;
    neighbours_[next[link.target]++] = link.source;
  }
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
