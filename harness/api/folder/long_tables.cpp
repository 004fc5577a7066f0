#include "harness/api/folder/long_tables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/write/long_text.hpp"
#include "core/support/pieces.hpp"
#include "harness/api/folder/overview.hpp"
#include "harness/system/csv.hpp"
#include "harness/system/files.hpp"

namespace harness {
namespace {

using mdmc::NodeId;
using Cells = std::vector<std::string>;

// The columns that only some detections have.
void append_steering(std::string& text, const mdmc::Result& result, NodeId node) {
  const bool placed = !result.memberships[node].empty();
  if (!result.sides.empty()) text += result.sides[node] == 0 ? ",1" : ",2";
  if (!result.names.empty()) text += ',' + (placed ? csv_cell(result.names[main_of(result, node)]) : "");
  if (!result.node_stability.empty())
    text += placed ? fmt::format(",{:.2f}", result.node_stability[node]) : ",";
}

void write_nodes(std::ostream& out, const Cells& labels, const mdmc::Result& result) {
  Cells header{"label",  "main_community", "communities",           "probabilities",
               "status", "runner_up",      "runner_up_probability", "outlier_probability"};
  if (!result.sides.empty()) header.emplace_back("side");
  if (!result.names.empty()) header.emplace_back("community_name");
  if (!result.node_stability.empty()) header.emplace_back("stability");
  write_csv_row(out, header);
  mdmc::io::write_lines(out, labels.size(), [&](NodeId node, std::string& text) {
    const std::size_t held = result.in_cover(node).size();
    const mdmc::Membership second = result.runner_up.empty() ? mdmc::Membership() : result.runner_up[node];
    text += labels[node];
    mdmc::io::append_community(text += ',', result, main_of(result, node));
    mdmc::io::append_communities(text += ',', result, node, " ");
    mdmc::io::append_probabilities(text += ',', result, node, " ");
    text += held == 0 ? ",unassigned," : held == 1 ? ",single," : ",overlapping,";
    mdmc::io::append_community(text, result, second.community);
    text += ',';
    if (second.community != mdmc::kNoCommunity) mdmc::io::append_probability(text, second.probability);
    text += ',';
    if (!result.runner_up.empty() && !result.memberships[node].empty())
      mdmc::io::append_probability(text,
                                   result.outlier_probability.empty() ? 0 : result.outlier_probability[node]);
    append_steering(text, result, node);
    text += '\n';
  });
}

// The rows of nodes.csv, with the labels as they came.
void write_exact_nodes(std::ostream& out, const mdmc::Graph& graph, const mdmc::Result& result) {
  mdmc::io::write_lines(out, graph.node_count(), [&](NodeId node, std::string& text) {
    text.append(node == 0 ? "[\n" : ",\n").append(R"({"label": )").append(json_string(graph.label(node)));
    mdmc::io::append_communities(text += R"(, "communities": [)", result, node, ", ");
    mdmc::io::append_probabilities(text += R"(], "probabilities": [)", result, node, ", ");
    text += "]}";
  });
  out << "\n]\n";
}

void write_links(std::ostream& out, const mdmc::Graph& graph, const Cells& labels,
                 const mdmc::Result& result) {
  write_csv_row(out, {"source", "target", "weight", "community"});
  const std::span<const mdmc::Link> links = graph.links();
  mdmc::io::write_lines(out, graph.link_count(), [&](std::size_t index, std::string& text) {
    const mdmc::Link& link = links[index];
    text += labels[link.source];
    (text += ',') += labels[link.target];
    mdmc::io::append_weight(text += ',', link.weight);
    mdmc::io::append_community(text += ',', result, result.link_community[index]);
    text += '\n';
  });
}

}  // namespace

void write_long_tables(const fs::path& folder, const mdmc::Graph& graph, const mdmc::Result& result) {
  Cells labels(graph.node_count());
  mdmc::for_indices(labels.size(), [&](NodeId node) { labels[node] = csv_cell(graph.label(node)); });
  replace_file(folder / "nodes.csv", [&](std::ostream& out) { write_nodes(out, labels, result); });
  replace_file(folder / "nodes.json", [&](std::ostream& out) { write_exact_nodes(out, graph, result); });
  replace_file(folder / "links.csv", [&](std::ostream& out) { write_links(out, graph, labels, result); });
}

}  // namespace harness
