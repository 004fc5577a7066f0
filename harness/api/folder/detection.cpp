#include "harness/api/folder/detection.hpp"

#include <fmt/format.h>
#include <tbb/parallel_invoke.h>

#include <algorithm>
#include <sstream>

#include "core/graph/label_order.hpp"
#include "core/support/pieces.hpp"
#include "harness/api/folder/levels.hpp"
#include "harness/api/folder/long_tables.hpp"
#include "harness/api/folder/overview.hpp"
#include "harness/api/folder/relations.hpp"
#include "harness/api/folder/report_data.hpp"
#include "harness/api/metrics.hpp"
#include "harness/api/stamp.hpp"
#include "mdmc/mdmc.hpp"

namespace harness {
namespace {

void write_summary(const fs::path& folder, const mdmc::Data& data, const mdmc::Result& result,
                   const Json& facts) {
  Json json = stamp();
  json.update(describe_relations(data, result));
  json.update(facts);
  json.update({{"level", result.level}, {"levels", describe_levels(result)}});
  json["quality"] = score_quality(mdmc::quality_of(data, result.cover).whole);
  json["overview"] = overview(data.graph(), result, facts["settings"]);
  replace_file(folder / "result.json", json_text(json, 1) + '\n');
}

void write_covers(const fs::path& folder, const CoverPrinter& printer, const mdmc::Result& result) {
  mdmc::for_indices(result.levels.size(), 1, [&](std::size_t level) {
    const std::string text = printer.text(result.levels[level].cover);
    replace_file(folder / "levels" / fmt::format("{}.cover", level + 1), text);
    if (level + 1 == result.level) replace_file(folder / "cover.tsv", text);
  });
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

CoverPrinter::CoverPrinter(const mdmc::Graph& graph, bool by_label)
    : graph_(graph),
      order_(by_label ? mdmc::label_order(graph) : std::vector<mdmc::NodeId>()),
      places_(mdmc::places_in(order_)) {}

std::string CoverPrinter::text(mdmc::Cover cover) const {
  if (!order_.empty()) {
    cover = mdmc::with_nodes_renumbered(std::move(cover), places_);
    for (mdmc::Community& members : cover) {
      for (mdmc::NodeId& node : members) node = order_[node];
    }
  }
  std::ostringstream out;
  mdmc::write_cover(out, mdmc::with_labels(cover, graph_));
  return std::move(out).str();
}

void write_detection(const fs::path& folder, const mdmc::Data& data, const mdmc::Result& result,
                     const mdmc::NodeAttributes& attributes, const Json& facts,
                     const std::function<void()>& draw) {
  const mdmc::Graph& graph = data.graph();
  // What the report reads comes first, so that it can be drawn while the long files are written.
  tbb::parallel_invoke([&] { write_summary(folder, data, result, facts); },
                       [&] {
                         const std::vector<LevelProfile> profiles = profile_levels(graph, result);
                         replace_file(folder / "communities.csv", [&](std::ostream& out) {
                           write_communities(out, graph, result, profiles);
                         });
                         write_relations(folder, data, result);
                         replace_file(folder / kReportData, report_data(graph, result, attributes, profiles));
                       });
  tbb::parallel_invoke(
      [&] {
        if (draw) draw();
      },
      [&] {
        replace_file(folder / "network.graphml",
                     [&](std::ostream& out) { mdmc::write_graphml(out, graph, result, attributes); });
      },
      [&] { write_long_tables(folder, graph, result); },
      [&] { write_covers(folder, CoverPrinter(graph, facts["settings"]["solver"] == "auto"), result); });
}

}  // namespace harness
