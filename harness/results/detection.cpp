#include "harness/results/detection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "harness/config/metrics.hpp"
#include "harness/results/csv.hpp"
#include "harness/results/levels.hpp"
#include "harness/results/manifest.hpp"
#include "mdmc/mdmc.hpp"

namespace harness {
namespace {

using mdmc::CommunityId;
using mdmc::NodeId;

std::string number_of(CommunityId community) {
  return community == mdmc::kNoCommunity ? "" : std::to_string(community + 1);
}

CommunityId main_of(const mdmc::Result& result, NodeId node) {
  return result.memberships[node].empty() ? mdmc::kNoCommunity : result.memberships[node].front().community;
}

void write_nodes(std::ostream& out, const mdmc::Graph& graph, const mdmc::Result& result) {
  write_csv_row(out, {"label", "main_community", "communities", "probabilities", "status"});
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    std::string communities;
    std::string probabilities;
    for (const mdmc::Membership& membership : result.memberships[node]) {
      const char* const gap = communities.empty() ? "" : " ";
      communities += gap + number_of(membership.community);
      probabilities += fmt::format("{}{:.3f}", gap, membership.probability);
    }
    const char* const assigned = result.memberships[node].size() > 1 ? "overlapping" : "single";
    write_csv_row(out, {graph.label(node), number_of(main_of(result, node)), communities, probabilities,
                        communities.empty() ? "unassigned" : assigned});
  }
}

// The rows of nodes.csv, with the labels as they came.
void write_exact_nodes(std::ostream& out, const mdmc::Graph& graph, const mdmc::Result& result) {
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    std::vector<CommunityId> communities;
    std::vector<double> probabilities;
    for (const mdmc::Membership& membership : result.memberships[node]) {
      communities.push_back(membership.community + 1);
      probabilities.push_back(membership.probability);
    }
    out << fmt::format(R"({}{{"label": {}, "communities": [{}], "probabilities": [{:.3f}]}})",
                       node == 0 ? "[\n" : ",\n", json_text(graph.label(node)), fmt::join(communities, ", "),
                       fmt::join(probabilities, ", "));
  }
  out << "\n]\n";
}

void write_links(std::ostream& out, const mdmc::Graph& graph, const mdmc::Result& result) {
  write_csv_row(out, {"source", "target", "weight", "community"});
  for (std::size_t index = 0; index < graph.link_count(); ++index) {
    const mdmc::Link& link = graph.links()[index];
    write_csv_row(out, {graph.label(link.source), graph.label(link.target), fmt::to_string(link.weight),
                        number_of(result.link_community[index])});
  }
}

Json describe_node(const mdmc::Graph& graph, const mdmc::Result& result, NodeId node) {
  Json memberships = Json::array();
  for (const mdmc::Membership& membership : result.memberships[node])
    memberships.push_back({membership.community + 1, membership.probability});
  return {{"label", graph.label(node)}, {"memberships", memberships}};
}

Json least_certain_nodes(const mdmc::Graph& graph, const mdmc::Result& result, bool posterior) {
  constexpr std::size_t kListed = 25;
  std::vector<std::pair<double, NodeId>> doubts;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const std::vector<mdmc::Membership>& held = result.memberships[node];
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

Json counts_of(const mdmc::Graph& graph, const mdmc::Result& result) {
  return {{"nodes", graph.node_count()},
          {"links", graph.link_count()},
          {"communities", result.cover.size()},
          {"k_fin", result.k_fin()},
          {"overlapping_nodes", std::count_if(result.memberships.begin(), result.memberships.end(),
                                              [](const auto& held) { return held.size() > 1; })},
          {"unassigned_nodes", result.unassigned().size()},
          {"structure_found", result.structure_found},
          {"evidence", result.evidence ? Json(*result.evidence) : Json()}};
}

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
  for (const mdmc::Community& community : result.cover) {
    json["sizes"].push_back(community.size());
    if (json["members"].size() < kListedCommunities) json["members"].push_back(first_labels(community));
  }
  if (graph.node_count() <= kMostDrawnNodes && graph.link_count() <= kMostDrawnLinks) {
    json["links"] = Json::array();
    for (NodeId node = 0; node < graph.node_count(); ++node)
      json["nodes"].push_back(describe_node(graph, result, node));
    for (const mdmc::Link& link : graph.links()) json["links"].push_back({link.source, link.target});
    return json;
  }
  std::map<std::pair<CommunityId, CommunityId>, std::size_t> between;
  for (const mdmc::Link& link : graph.links()) {
    const CommunityId one = main_of(result, link.source);
    const CommunityId other = main_of(result, link.target);
    if (one != other && std::max(one, other) < kListedCommunities) ++between[std::minmax(one, other)];
  }
  json["community_links"] = Json::array();
  for (const auto& [ends, count] : between)
    json["community_links"].push_back({ends.first + 1, ends.second + 1, count});
  return json;
}

void check_detection_folder(const fs::path& folder) {
  if (fs::exists(folder) && !fs::is_directory(folder))
    throw mdmc::InputError(fmt::format("{} is a file; name a folder with --out", folder.string()));
  // An earlier release wrote no levels, so files of those names beside its result are the user's.
  const Json earlier = read_stamped(folder / "result.json");
  if (earlier.contains("levels")) return;
  std::vector<const char*> names{"levels", "communities.csv", "nodes.json"};
  if (earlier.is_null()) {
    names.insert(names.begin(), {"result.json", "cover.tsv", "nodes.csv", "links.csv", "network.graphml",
                                 "report.html", "figures", "tables", "manifest.json"});
  }
  for (const char* name : names) {
    if (fs::exists(folder / name))
      throw mdmc::InputError(
          fmt::format("{} is not from `harness detect`, and is left alone; choose another folder with --out",
                      (folder / name).string()));
  }
}

void write_detection(const fs::path& folder, const mdmc::Graph& graph, const mdmc::Result& result,
                     const mdmc::NodeAttributes& attributes, const Json& facts) {
  Json json = stamp();
  json.update(facts);
  json.update({{"level", result.level}, {"levels", describe_levels(result)}});
  json["quality"] = score_quality(mdmc::quality(graph, result.cover).whole);
  json["overview"] = overview(graph, result, facts["settings"]);
  replace_file(folder / "result.json", json_text(json, 1) + '\n');  // first, since it marks the rest as ours
  replace_file(folder / "cover.tsv",
               [&](std::ostream& out) { mdmc::write_cover(out, mdmc::with_labels(result.cover, graph)); });
  write_levels(folder, graph, result);
  replace_file(folder / "nodes.csv", [&](std::ostream& out) { write_nodes(out, graph, result); });
  replace_file(folder / "nodes.json", [&](std::ostream& out) { write_exact_nodes(out, graph, result); });
  replace_file(folder / "links.csv", [&](std::ostream& out) { write_links(out, graph, result); });
  replace_file(folder / "network.graphml",
               [&](std::ostream& out) { mdmc::write_graphml(out, graph, result, attributes); });
}

}  // namespace harness
