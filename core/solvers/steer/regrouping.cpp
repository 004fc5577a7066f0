#include "core/solvers/steer/regrouping.hpp"

#include <algorithm>

#include "core/solvers/common/result.hpp"
#include "core/support/sparse_sums.hpp"

namespace mdmc::solvers {
namespace {

// For each old community, the label that most of its main members have now.
Labels heirs_of(const Cover& cover, const Labels& before, const Labels& labels, SparseSums<double>& counts) {
  Labels heirs;
  for (const Community& members : cover) {
    for (const NodeId node : members) {
      if (before[node] == heirs.size()) counts.add(labels[node], 1);
    }
    heirs.push_back(counts.keys().empty() ? kNoLabel
                                          : std::ranges::max(counts.keys(), {}, [&](std::uint32_t label) {
                                              return counts[label];
                                            }));
    counts.clear();
  }
  return heirs;
}

void drop_least_likely(std::vector<std::vector<Membership>>& memberships, std::size_t count,
                       std::size_t max_size) {
  std::vector<std::size_t> sizes(count);
  std::vector<std::tuple<double, NodeId, CommunityId>> further;
  for (NodeId node = 0; node < memberships.size(); ++node) {
    for (const Membership& own : memberships[node]) {
      ++sizes[own.community];
      if (&own != memberships[node].data()) further.emplace_back(own.probability, node, own.community);
    }
  }
  std::ranges::sort(further);
  for (const auto& [probability, node, community] : further) {
    if (sizes[community] <= max_size) continue;
    sizes[community] -= std::erase_if(
        memberships[node], [dropped = community](const Membership& own) { return own.community == dropped; });
  }
}

}  // namespace

Labels main_labels(const Result& result) {
  Labels labels;
  for (const std::vector<Membership>& own : result.memberships)
    labels.push_back(own.empty() ? kNoLabel : own.front().community);
  return labels;
}

Lists<std::uint32_t> groups_by_node(const Data& data) {
  return communities_by_node(data.fixed().groups, data.graph().node_count());
}

Result with_main_labels(Result result, const Data& data, const Labels& labels, std::size_t max_size) {
  const Graph& graph = data.graph();
  const Lists<std::uint32_t> groups = groups_by_node(data);
  const Labels before = main_labels(result);
  std::size_t count = data.fixed().groups.size();
  for (const std::uint32_t label : labels)
    count = std::max<std::size_t>(count, label + 1);  // kNoLabel wraps to 0
  SparseSums<double> links_to(count);
  const Labels heirs = heirs_of(result.cover, before, labels, links_to);
  // The label that the node has most links to, among its neighbours for which `counts`; and their share.
  const auto likeliest = [&](NodeId node, const auto& counts) {
    links_to.clear();
    for (std::size_t at = 0; at < graph.degree(node); ++at) {
      const NodeId other = graph.neighbours(node)[at];
      if (graph.weight(node, at) > 0 && labels[other] != kNoLabel && counts(other))
        links_to.add(labels[other], 1);
    }
    if (links_to.keys().empty()) return Membership();
    const std::uint32_t label =
        std::ranges::max(links_to.keys(), {}, [&](std::uint32_t own) { return links_to[own]; });
    return Membership{label, links_to[label] / static_cast<double>(graph.degree(node))};
  };

  std::vector<std::vector<Membership>> memberships(labels.size());
  std::vector<Membership> seconds(labels.size());
  for (NodeId node = 0; node < labels.size(); ++node) {
    std::vector<Membership>& own = memberships[node];
    for (const std::uint32_t group : groups[node]) own.push_back({group, 1});
    if (!own.empty() || labels[node] == kNoLabel) continue;
    // A node has had no community if its links are all negative, or in layers that tell nothing.
    const bool placed = before[node] != kNoLabel;
    const bool stays = placed && heirs[before[node]] == labels[node];
    own.push_back({labels[node], stays ? result.memberships[node].front().probability
                                       : likeliest(node, [&](NodeId other) {
                                           return labels[other] == labels[node];
                                         }).probability});
    if (!placed) continue;
    const auto followed = [&](const Membership& old) {
      return Membership{
          likeliest(node, [&](NodeId other) { return before[other] == old.community; }).community,
          std::min(old.probability, own.front().probability)};
    };
    for (const Membership& old : std::span(result.memberships[node]).subspan(1)) {
      const Membership now = followed(old);
      if (now.community != kNoCommunity &&
          std::ranges::count(own, now.community, &Membership::community) == 0)
        own.push_back(now);
    }
    if (!result.runner_up.empty()) seconds[node] = followed(result.runner_up[node]);
    if (seconds[node].community == labels[node] || seconds[node].community == kNoCommunity)
      seconds[node] = {};
  }
  if (max_size > 0) drop_least_likely(memberships, count, max_size);

  auto [cover, label_of, community_of] = ordered_cover(members_by_community(memberships, count));
  for (NodeId node = 0; node < labels.size(); ++node) {
    renumber_memberships(memberships[node], community_of);
    if (seconds[node].community != kNoCommunity)
      seconds[node].community = community_of[seconds[node].community];
  }
  result.names.assign(data.fixed().names.empty() ? 0 : cover.size(), "");
  for (std::size_t at = 0; at < result.names.size(); ++at)
    result.names[at] = label_of[at] < data.fixed().names.size() ? data.fixed().names[label_of[at]] : "";
  result.cover = std::move(cover);
  result.memberships = std::move(memberships);
  result.runner_up = std::move(seconds);
  result.outlier_probability.clear();
  result.evidence.reset();
  result.levels = {{result.cover, std::vector(result.cover.size(), kNoCommunity)}};
  result.level = 1;
  return result;
}

}  // namespace mdmc::solvers
