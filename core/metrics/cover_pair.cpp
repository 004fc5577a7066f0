#include "core/metrics/cover_pair.hpp"

#include <algorithm>
#include <span>

#include "core/graph/structure.hpp"

namespace mdmc::metrics {
namespace {

void sort_unique(std::vector<NodeId>& nodes) {
  if (!std::ranges::is_sorted(nodes)) std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
}

// Ascending. Most covers number their nodes densely, and need no sort.
std::vector<NodeId> distinct_nodes(std::vector<NodeId> nodes) {
  if (const std::size_t highest = nodes.empty() ? 0 : std::ranges::max(nodes); highest < 8 * nodes.size()) {
    std::vector<bool> present(highest + 1);
    for (const NodeId node : nodes) present[node] = true;
    nodes.clear();
    for (NodeId node = 0; node <= highest; ++node) {
      if (present[node]) nodes.push_back(node);
    }
  }
  sort_unique(nodes);
  return nodes;
}

std::vector<const Community*> sorted_communities(const Cover& cover) {
  std::vector<const Community*> sorted;
  for (const Community& members : cover) {
    if (!members.empty()) sorted.push_back(&members);
  }
  std::sort(sorted.begin(), sorted.end(), [](const Community* a, const Community* b) { return *a < *b; });
  return sorted;
}

}  // namespace

bool IndexedCover::overlaps() const {
  for (std::size_t node = 0; node < by_node.size(); ++node) {
    if (by_node[node].size() > 1) return true;
  }
  return false;
}

CoverPair::CoverPair(const Cover& first_cover, const Cover& second_cover) {
  first.communities = first_cover;
  second.communities = second_cover;
  std::vector<NodeId> nodes;
  for (IndexedCover* cover : {&first, &second}) {
    for (Community& members : cover->communities) {
      sort_unique(members);
      nodes.insert(nodes.end(), members.begin(), members.end());
    }
  }
  nodes = distinct_nodes(std::move(nodes));
  node_count = nodes.size();
  const bool has_gaps = !nodes.empty() && nodes.back() != node_count - 1;
  for (IndexedCover* cover : {&first, &second}) {
    for (Community& members : cover->communities) {
      for (NodeId& node : has_gaps ? std::span(members) : std::span<NodeId>()) {
        node = static_cast<NodeId>(std::lower_bound(nodes.begin(), nodes.end(), node) - nodes.begin());
      }
    }
    cover->by_node = communities_by_node(cover->communities, node_count);
  }
}

void CoverPair::add_singletons() {
  for (IndexedCover* cover : {&first, &second}) {
    const std::size_t before = cover->communities.size();
    for (NodeId node = 0; node < node_count; ++node) {
      if (cover->by_node[node].empty()) cover->communities.push_back({node});
    }
    if (cover->communities.size() > before)
      cover->by_node = communities_by_node(cover->communities, node_count);
  }
}

std::optional<double> CoverPair::trivial_score() const {
  if (first.empty() || second.empty()) return 0;
  const auto left = sorted_communities(first.communities);
  const auto right = sorted_communities(second.communities);
  const bool identical = std::equal(left.begin(), left.end(), right.begin(), right.end(),
                                    [](const Community* a, const Community* b) { return *a == *b; });
  return identical ? std::optional(1.0) : std::nullopt;
}

}  // namespace mdmc::metrics
