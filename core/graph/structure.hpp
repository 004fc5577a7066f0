// Small algorithms on links and covers that several parts of the library share.
#pragma once

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <vector>

#include "core/support/lists.hpp"
#include "mdmc/cover.hpp"

namespace mdmc {

/// For loops in which a community takes some nanoseconds for each member.
inline constexpr std::size_t kCommunitiesPerPiece = 64;

inline bool same_ends(const Link& a, const Link& b) { return a.source == b.source && a.target == b.target; }

inline bool ends_before(const Link& a, const Link& b) {
  return std::tie(a.source, a.target) < std::tie(b.source, b.target);
}

/// Sorts a bucket of links, whose keys are their lower ends, into `sorted`: by that end, and then by
/// `before`.
template <class Before>
void sort_bucket(const Buckets<Link>::Bucket& bucket, Link* sorted, const Before& before) {
  std::vector<std::uint32_t> ends(bucket.keys);
  counting_sort(
      bucket.first_key, std::span(ends), 0,
      [&](const auto& add) {
        for (const Link& link : bucket.items) add(std::min(link.source, link.target), link);
      },
      [&](std::size_t place, const Link& link) { sorted[place] = link; });
  std::uint32_t start = 0;
  for (const std::uint32_t end : ends) {
    if (!std::is_sorted(sorted + start, sorted + end, before))
      std::sort(sorted + start, sorted + end, before);
    start = end;
  }
}

Buckets<Link> by_lower_end(std::span<const Link> links, std::size_t node_count);

/// Of links whose sources are their lower ends, by `ends_before`, in O(N + D log degree).
void sort_links(std::vector<Link>& links, std::size_t node_count);

std::vector<std::string> labels_of(const Graph& graph);

std::size_t linked_node_count(const Graph& graph);

bool has_positive_link(const Graph& graph);

/// The weights of `graph.links()`, scaled to a mean of 1.
std::vector<float> relative_weights(const Graph& graph);

/// For each node, the least node of its connected component.
std::vector<NodeId> component_roots(const Graph& graph);

/// Members ascending; an isolated node is a component.
Cover connected_components(const Graph& graph);

/// For each node, the indices of its communities, ascending.
Lists<std::uint32_t> communities_by_node(const Cover& cover, std::size_t node_count);

inline bool share_community(const Lists<std::uint32_t>& by_node, NodeId a, NodeId b) {
  return std::find_first_of(by_node[a].begin(), by_node[a].end(), by_node[b].begin(), by_node[b].end()) !=
         by_node[a].end();
}

}  // namespace mdmc
