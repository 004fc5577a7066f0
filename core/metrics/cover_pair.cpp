#include "core/metrics/cover_pair.hpp"

#include <algorithm>
#include <span>

#include "core/graph/structure.hpp"

namespace mdmc::metrics {
namespace {

void sort_unique(std::vector<NodeId>& nodes) {
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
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
  sort_unique(nodes);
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

std::optional<double> CoverPair::trivial_score() const {
  if (first.empty() || second.empty()) return 0;
  const auto left = sorted_communities(first.communities);
  const auto right = sorted_communities(second.communities);
  const bool identical = std::equal(left.begin(), left.end(), right.begin(), right.end(),
                                    [](const Community* a, const Community* b) { return *a == *b; });
  return identical ? std::optional(1.0) : std::nullopt;
}

}  // namespace mdmc::metrics
