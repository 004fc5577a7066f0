#include "harness/api/folder/overview.hpp"

#include "harness/api/notices.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace harness {
namespace {

using mdmc::CommunityId;
using mdmc::NodeId;

Json describe_node(const mdmc::Graph& graph, const mdmc::Result& result, NodeId node) {
  Json memberships = Json::array();
  for (const mdmc::Membership& membership : result.in_cover(node))
    memberships.push_back({membership.community + 1, membership.probability});
  return {{"label", graph.label(node)}, {"memberships", memberships}};
}

Json least_certain_nodes(const mdmc::Graph& graph, const mdmc::Result& result, bool posterior) {
  constexpr std::size_t kListed = 25;
  std::vector<std::pair<double, NodeId>> doubts;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const std::span<const mdmc::Membership> held = result.in_cover(node);
    if (held.empty()) continue;
    // Shares p(k|n) are low for every overlapping node, so there the doubt is what they leave unexplained.
    const double sum =
        std::accumulate(held.begin(), held.end(), 0.0,
                        [](double total, const mdmc::Membership& m) { return total + m.probability; });
    if (const double certainty = posterior ? held.back().probability : sum; certainty < 0.995)
      doubts.emplace_back(certainty, node);
  }
  std::sort(doubts.begin(), doubts.end());
  Json nodes = Json::array();
  for (std::size_t at = 0; at < std::min(kListed, doubts.size()); ++at)
    nodes.push_back(describe_node(graph, result, doubts[at].second));
  return nodes;
}

}  // namespace

Json overview(const mdmc::Graph& graph, const mdmc::Result& result, const Json& settings) {
  const bool posterior = settings["solver"] == "auto" || settings.value("refine", false);
  constexpr std::size_t kListedCommunities = 150;
  constexpr std::size_t kListedMembers = 100;
  constexpr std::size_t kMostDrawnNodes = 1500;
  constexpr std::size_t kMostDrawnLinks = 30'000;
  const auto first_labels = [&](mdmc::Community nodes) {
    std::stable_sort(nodes.begin(), nodes.end(),
                     [&](NodeId a, NodeId b) { return graph.degree(a) > graph.degree(b); });
    Json labels = Json::array();
    for (std::size_t at = 0; at < std::min(kListedMembers, nodes.size()); ++at)
      labels.push_back(graph.label(nodes[at]));
    return labels;
  };
  Json json{{"sizes", Json::array()},
            {"members", Json::array()},
            {"unassigned", first_labels(result.unassigned())},
            {"least_certain", least_certain_nodes(graph, result, posterior)}};
  for (CommunityId community = 0; community < result.cover.size(); ++community)
    json["numbers"].push_back(result.number(community) + 1);
  if (!result.names.empty()) json["names"] = result.names;
  if (!result.community_stability.empty())
    json.update({{"stability", result.community_stability}, {"fragile_below", kFragileShare}});
  for (const mdmc::Community& community : result.cover) {
    json["sizes"].push_back(community.size());
    if (json["members"].size() < kListedCommunities) json["members"].push_back(first_labels(community));
  }
  if (graph.node_count() <= kMostDrawnNodes && graph.link_count() <= kMostDrawnLinks) {
    json["links"] = Json::array();
    for (NodeId node = 0; node < graph.node_count(); ++node)
      json["nodes"].push_back(describe_node(graph, result, node));
    for (const mdmc::Link& link : graph.links()) {
      if (link.weight > 0) json["links"].push_back({link.source, link.target});
    }
    return json;
  }
  std::map<std::pair<CommunityId, CommunityId>, std::size_t> between;
  for (const mdmc::Link& link : graph.links()) {
    const CommunityId one = main_of(result, link.source);
    const CommunityId other = main_of(result, link.target);
    if (link.weight > 0 && one != other && std::max(one, other) < kListedCommunities)
      ++between[std::minmax(one, other)];
  }
  json["community_links"] = Json::array();
  for (const auto& [ends, count] : between)
    json["community_links"].push_back({ends.first + 1, ends.second + 1, count});
  return json;
}

}  // namespace harness
