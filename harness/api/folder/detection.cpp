#include "harness/api/folder/detection.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <tbb/parallel_invoke.h>

#include <algorithm>

#include "core/graph/label_order.hpp"
#include "harness/api/folder/levels.hpp"
#include "harness/api/folder/overview.hpp"
#include "harness/api/folder/relations.hpp"
#include "harness/api/folder/report_data.hpp"
#include "harness/api/metrics.hpp"
#include "harness/api/stamp.hpp"
#include "harness/system/csv.hpp"
#include "mdmc/mdmc.hpp"

namespace harness {
namespace {

using mdmc::CommunityId;
using mdmc::NodeId;

std::string number_of(const mdmc::Result& result, CommunityId community) {
  return community == mdmc::kNoCommunity ? "" : std::to_string(result.number(community) + 1);
}

void write_nodes(std::ostream& out, const mdmc::Graph& graph, const mdmc::Result& result) {
  std::vector<std::string> header{"label",  "main_community", "communities",           "probabilities",
                                  "status", "runner_up",      "runner_up_probability", "outlier_probability"};
  if (!result.sides.empty()) header.emplace_back("side");
  if (!result.names.empty()) header.emplace_back("community_name");
  if (!result.node_stability.empty()) header.emplace_back("stability");
  write_csv_row(out, header);
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    std::string communities;
    std::string probabilities;
    for (const mdmc::Membership& membership : result.in_cover(node)) {
      const char* const gap = communities.empty() ? "" : " ";
      communities += gap + number_of(result, membership.community);
      probabilities += fmt::format("{}{:.3f}", gap, membership.probability);
    }
    const char* const assigned = result.memberships[node].size() > 1 ? "overlapping" : "single";
    const mdmc::Membership second = result.runner_up.empty() ? mdmc::Membership() : result.runner_up[node];
    const double outlier = result.outlier_probability.empty() ? 0 : result.outlier_probability[node];
    std::vector<std::string> row{
        graph.label(node),
        number_of(result, main_of(result, node)),
        communities,
        probabilities,
        communities.empty() ? "unassigned" : assigned,
        number_of(result, second.community),
        second.community == mdmc::kNoCommunity ? "" : fmt::format("{:.3f}", second.probability),
        result.runner_up.empty() || result.memberships[node].empty() ? "" : fmt::format("{:.3f}", outlier)};
    const bool placed = !result.memberships[node].empty();
    if (!result.sides.empty()) row.push_back(std::to_string(result.sides[node] + 1));
    if (!result.names.empty()) row.push_back(placed ? result.names[main_of(result, node)] : "");
    if (!result.node_stability.empty())
      row.push_back(placed ? fmt::format("{:.2f}", result.node_stability[node]) : "");
    write_csv_row(out, row);
  }
}

// The rows of nodes.csv, with the labels as they came.
void write_exact_nodes(std::ostream& out, const mdmc::Graph& graph, const mdmc::Result& result) {
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    std::vector<CommunityId> communities;
    std::vector<double> probabilities;
    for (const mdmc::Membership& membership : result.in_cover(node)) {
      communities.push_back(result.number(membership.community) + 1);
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
  std::vector<std::string> cells;
  for (NodeId node = 0; node < graph.node_count(); ++node) cells.push_back(csv_cell(graph.label(node)));
  for (std::size_t index = 0; index < graph.link_count(); ++index) {
    const mdmc::Link& link = graph.links()[index];
    out << fmt::format("{},{},{},{}\n", cells[link.source], cells[link.target], link.weight,
                       number_of(result, result.link_community[index]));
  }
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

mdmc::LabelledCover printed(const mdmc::Cover& cover, const mdmc::Graph& graph, bool by_label) {
  mdmc::LabelledCover labelled = mdmc::with_labels(cover, graph);
  for (std::vector<std::string>& members :
       by_label ? std::span(labelled.communities) : std::span<std::vector<std::string>>()) {
    if (const std::vector<NodeId> order = mdmc::label_order(members); !order.empty())
      members = mdmc::in_order(std::move(members), order);
  }
  return labelled;
}

void write_detection(const fs::path& folder, const mdmc::Data& data, const mdmc::Result& result,
                     const mdmc::NodeAttributes& attributes, const Json& facts) {
  const mdmc::Graph& graph = data.graph();
  const bool by_label = facts["settings"]["solver"] == "auto";
  Json json = stamp();
  json.update(describe_relations(data, result));
  json.update(facts);
  json.update({{"level", result.level}, {"levels", describe_levels(result)}});
  json["quality"] = score_quality(mdmc::quality_of(data, result.cover).whole);
  json["overview"] = overview(graph, result, facts["settings"]);
  replace_file(folder / "result.json", json_text(json, 1) + '\n');  // first, since it marks the rest as ours
  const auto writer = [&](const char* name, auto write) {
    return [&, name, write] {
      replace_file(folder / name, [&](std::ostream& out) { write(out, graph, result); });
    };
  };
  tbb::parallel_invoke(
      writer("cover.tsv", [&](std::ostream& out,
                              auto&...) { mdmc::write_cover(out, printed(result.cover, graph, by_label)); }),
      writer("nodes.csv", write_nodes), writer("nodes.json", write_exact_nodes),
      writer("links.csv", write_links),
      writer("network.graphml",
             [&](std::ostream& out, auto&...) { mdmc::write_graphml(out, graph, result, attributes); }),
      [&] {
        const std::vector<LevelProfile> profiles = profile_levels(graph, result);
        for (std::size_t number = 1; number <= result.levels.size(); ++number) {
          replace_file(folder / "levels" / fmt::format("{}.cover", number), [&](std::ostream& out) {
            mdmc::write_cover(out, printed(result.levels[number - 1].cover, graph, by_label));
          });
        }
        replace_file(folder / "communities.csv",
                     [&](std::ostream& out) { write_communities(out, graph, result, profiles); });
        write_relations(folder, data, result);
        replace_file(folder / kReportData, report_data(graph, result, attributes, profiles));
      });
}

}  // namespace harness
