// Small algorithms on links and covers that several parts of the library share.
#pragma once

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <vector>

#include "core/support/lists.hpp"
#include "mdmc/cover.hpp"

namespace mdmc {

inline bool same_ends(const Link& a, const Link& b) { return a.source == b.source && a.target == b.target; }

inline constexpr auto kLinkOrder = [](const Link& a, const Link& b) {
  return std::tie(a.source, a.target, a.weight) < std::tie(b.source, b.target, b.weight);
};

/// By kLinkOrder, in O(N + D log degree).
void sort_links(std::vector<Link>& links, std::size_t node_count);

/// The weights of `graph.links()`, scaled to a mean of 1.
std::vector<float> relative_weights(const Graph& graph);

/// Members ascending; an isolated node is a component.
Cover connected_components(const Graph& graph);

/// For each node, the indices of its communities, ascending.
Lists<std::uint32_t> communities_by_node(const Cover& cover, std::size_t node_count);

inline bool share_community(const Lists<std::uint32_t>& by_node, NodeId a, NodeId b) {
  return std::find_first_of(by_node[a].begin(), by_node[a].end(), by_node[b].begin(), by_node[b].end()) !=
         by_node[a].end();
}

}  // namespace mdmc
