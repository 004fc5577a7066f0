#include "core/solvers/common/result.hpp"

#include <tbb/parallel_sort.h>

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "core/graph/structure.hpp"

namespace mdmc {

Cover Result::main_cover() const {
  Cover main(cover.size());
  for (NodeId node = 0; node < memberships.size(); ++node) {
    if (!memberships[node].empty()) main[memberships[node].front().community].push_back(node);
  }
  std::erase_if(main, [](const Community& members) { return members.empty(); });
  return main;
}

std::size_t Result::k_fin() const {
  return count_marked(cover.size(), memberships.size(), [&](std::size_t node, const auto& mark) {
    if (!memberships[node].empty()) mark(memberships[node].front().community);
  });
}

bool Result::assigned(NodeId node) const {
  return !memberships[node].empty() && (outlier_probability.empty() || outlier_probability[node] <= 0.5F);
}

std::vector<NodeId> Result::unassigned() const {
  return indices_where(memberships.size(),
                       [&](std::size_t node) { return !assigned(static_cast<NodeId>(node)); });
}

namespace solvers {

void renumber_memberships(std::vector<Membership>& held, const std::vector<CommunityId>& community_of) {
  if (held.size() == 1) {
    held[0].community = community_of[held[0].community];
    return;
  }
  std::vector<Membership> united;
  for (const Membership& membership : held) {
    const CommunityId community = community_of[membership.community];
    const auto twin = std::find_if(united.begin(), united.end(),
                                   [&](const Membership& m) { return m.community == community; });
    if (twin == united.end()) {
      united.push_back({community, membership.probability});
    } else {
      twin->probability = std::min(1.0, twin->probability + membership.probability);
    }
  }
  std::stable_sort(united.begin(), united.end(),
                   [](const Membership& a, const Membership& b) { return a.probability > b.probability; });
  held = std::move(united);
}

OrderedCover ordered_cover(Cover members) {
  std::vector<CommunityId> order(members.size());
  std::iota(order.begin(), order.end(), 0U);
  tbb::parallel_sort(order.begin(), order.end(), [&](CommunityId a, CommunityId b) {
    return members[a].size() != members[b].size() ? members[a].size() > members[b].size()
                                                  : std::tie(members[a], a) < std::tie(members[b], b);
  });
  OrderedCover ordered{.community_of = std::vector(members.size(), kNoCommunity)};
  for (const CommunityId component : order) {
    if (members[component].empty()) break;
    if (ordered.cover.empty() || ordered.cover.back() != members[component]) {
      ordered.cover.push_back(std::move(members[component]));
      ordered.component.push_back(component);
    }
    ordered.community_of[component] = static_cast<CommunityId>(ordered.cover.size() - 1);
  }
  return ordered;
}

// A link goes to the community that its ends share and that gives it the highest rate: the smallest.
std::vector<CommunityId> link_communities(const Graph& graph, const Cover& cover) {
  const Lists<std::uint32_t> by_node = communities_by_node(cover, graph.node_count());
  std::vector<CommunityId> communities;
  resize_large(communities, graph.link_count());
  const std::span<const Link> links = graph.links();
  for_indices(links.size(), [&](std::size_t link) {
    const auto source = by_node[links[link].source];
    const auto target = by_node[links[link].target];
    CommunityId smallest = kNoCommunity;
    for (const CommunityId community : source) {
      if (std::ranges::binary_search(target, community) &&
          (smallest == kNoCommunity || cover[community].size() <= cover[smallest].size()))
        smallest = community;
    }
    communities[link] = smallest;
  });
  return communities;
}

Result assemble_result(std::vector<std::vector<Membership>> memberships,
                       std::vector<CommunityId> link_components, std::size_t component_count) {
  auto [cover, components, community_of] = ordered_cover(members_by_community(memberships, component_count));
  Result result{.cover = std::move(cover), .component = std::move(components)};
  for_indices(memberships.size(), [&, &numbers = community_of](std::size_t node) {
    renumber_memberships(memberships[node], numbers);
  });
  for (CommunityId& component : link_components) {
    if (component != kNoCommunity) component = community_of[component];
  }
  result.memberships = std::move(memberships);
  result.link_community = std::move(link_components);
  return result;
}

}  // namespace solvers
}  // namespace mdmc
