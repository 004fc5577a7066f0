#include "core/solvers/auto/parts.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>

#include "core/graph/structure.hpp"
#include "core/solvers/auto/tuning.hpp"
#include "core/solvers/common/result.hpp"
#include "core/support/sparse_sums.hpp"

namespace mdmc::solvers {
namespace {

/// For each node, its part and its index there. An isolated node has the part after the last.
using Places = std::vector<std::pair<std::uint32_t, NodeId>>;

/// One level of all parts, whose communities are numbered in a row.
class JoinedLevel {
 public:
  JoinedLevel(const std::vector<SolvedPart>& parts, std::size_t index) : parts_(parts) {
    for (const SolvedPart& part : parts) {
      const std::size_t shifted = std::max(index + part.chosen, parts.front().chosen) - parts.front().chosen;
      const PartLevel& level = *levels_.emplace_back(&part.levels[std::min(shifted, part.levels.size() - 1)]);
      const CommunityId first = first_.emplace_back(count);
      for (const Held& held : level.memberships.items()) count = std::max(count, first + held.community + 1);
      evidence += level.evidence;
    }
  }

  /// Calls `visit(node, community, probability)`, for the nodes in ascending order.
  template <class Visit>
  void for_each(const Places& places, const Visit& visit) const {
    for (NodeId node = 0; node < places.size(); ++node) {
      const auto [part, at] = places[node];
      if (part == parts_.size()) continue;
      for (const Held& held : levels_[part]->memberships[at])
        visit(node, first_[part] + held.community, held.probability);
    }
  }

  CommunityId count = 0;
  double evidence = 0;

 private:
  const std::vector<SolvedPart>& parts_;
  std::vector<const PartLevel*> levels_;
  std::vector<CommunityId> first_;
};

std::vector<CommunityId> parents_in(const Cover& coarser, const Cover& cover, std::size_t node_count) {
  const Lists<std::uint32_t> by_node = communities_by_node(coarser, node_count);
  SparseSums<std::uint32_t> shared(coarser.size());
  std::vector<CommunityId> parents;
  for (const Community& members : cover) {
    for (const NodeId node : members) {
      for (const std::uint32_t community : by_node[node]) shared.add(community, 1);
    }
    const auto most =
        std::max_element(shared.keys().begin(), shared.keys().end(),
                         [&](std::uint32_t a, std::uint32_t b) { return shared[a] < shared[b]; });
    parents.push_back(most == shared.keys().end() ? kNoCommunity : *most);
    shared.clear();
  }
  return parents;
}

std::size_t community_count(const PartLevel& level) {
  std::vector<bool> used;
  for (const Held& held : level.memberships.items()) {
    if (held.community >= used.size()) used.resize(held.community + 1);
    used[held.community] = true;
  }
  return static_cast<std::size_t>(std::count(used.begin(), used.end(), true));
}

}  // namespace

void SolvedPart::drop_levels_out_of_order() {
  const auto drop = [&](std::size_t index) {
    levels.erase(levels.begin() + static_cast<std::ptrdiff_t>(index));
  };
  for (std::size_t index = chosen; index-- > 0;) {
    const std::size_t count = community_count(levels[index]);
    if (count > 1 && count < community_count(levels[index + 1])) continue;
    drop(index);
    --chosen;
  }
  for (std::size_t index = chosen + 1; index < levels.size();) {
    if (community_count(levels[index]) > community_count(levels[index - 1])) {
      ++index;
    } else {
      drop(index);
    }
  }
}

std::vector<std::vector<NodeId>> parts_by_component_size(const Graph& graph) {
  Cover components = connected_components(graph);
  std::erase_if(components, [](const Community& members) { return members.size() < 2; });
  std::stable_sort(components.begin(), components.end(),
                   [](const Community& a, const Community& b) { return a.size() > b.size(); });
  std::vector<std::vector<NodeId>> parts;
  std::size_t largest = 0;
  for (const Community& members : components) {
    if (parts.empty() || members.size() * tuning::kComponentRatio <= largest) {
      parts.emplace_back();
      largest = members.size();
    }
    parts.back().insert(parts.back().end(), members.begin(), members.end());
  }
  for (std::vector<NodeId>& nodes : parts) {
    if (!std::is_sorted(nodes.begin(), nodes.end())) std::sort(nodes.begin(), nodes.end());
  }
  return parts;
}

SolvedPart without_structure(const Graph& graph, std::vector<NodeId> nodes, double evidence) {
  const Lists<std::uint32_t> component = communities_by_node(connected_components(graph), graph.node_count());
  Labels labels;
  for (const NodeId node : nodes) labels.push_back(component[node].front());
  return {std::move(nodes), {{certain(labels), evidence}}};
}

Result joined(const Graph& graph, std::vector<SolvedPart> parts, std::size_t level) {
  Places places(graph.node_count(), {parts.size(), 0});
  for (std::uint32_t part = 0; part < parts.size(); ++part) {
    for (NodeId at = 0; at < parts[part].nodes.size(); ++at) places[parts[part].nodes[at]] = {part, at};
  }
  std::vector<Level> levels(parts.front().levels.size());
  level = level == 0 ? parts.front().chosen + 1 : std::min(level, levels.size());
  Result result;
  tbb::parallel_for(std::size_t{0}, levels.size(), [&](std::size_t index) {
    const JoinedLevel own(parts, index);
    levels[index].evidence = own.evidence;
    if (index + 1 != level) {
      Cover members(own.count);
      own.for_each(places,
                   [&](NodeId node, CommunityId community, float) { members[community].push_back(node); });
      levels[index].cover = ordered_cover(std::move(members)).cover;
      return;
    }
    std::vector<std::vector<Membership>> memberships(graph.node_count());
    own.for_each(places, [&](NodeId node, CommunityId community, float probability) {
      memberships[node].push_back({community, probability});
    });
    result = assemble_result(std::move(memberships), {}, own.count);
    levels[index].cover = result.cover;
  });
  result.structure_found = parts.front().structured;
  parts.clear();
  tbb::parallel_for(std::size_t{0}, levels.size(), [&](std::size_t index) {
    if (index == 0) result.link_community = link_communities(graph, result.cover);
    levels[index].parent = index == 0
                               ? std::vector(levels[0].cover.size(), kNoCommunity)
                               : parents_in(levels[index - 1].cover, levels[index].cover, graph.node_count());
  });
  result.component.clear();
  result.evidence = levels[level - 1].evidence;
  result.levels = std::move(levels);
  result.level = level;
  return result;
}

}  // namespace mdmc::solvers
