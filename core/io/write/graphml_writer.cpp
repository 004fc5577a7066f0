// Writes a graph and its communities as GraphML.
#include <fmt/format.h>

#include <algorithm>
#include <ostream>
#include <set>

#include "core/io/text/fields.hpp"
#include "core/io/text/text.hpp"
#include "core/io/write/long_text.hpp"
#include "core/support/pieces.hpp"
#include "mdmc/io.hpp"

namespace mdmc {
namespace {

std::string escaped(std::string_view text, bool is_list = false) {
  std::string out;
  for (const char c : text) {
    if (c == kListSeparator && is_list) {
      out += "; ";
    } else if (c == '&' || c == '<' || c == '>' || c == '"' || c == '\t' || c == '\n' || c == '\r') {
      out += fmt::format("&#{};", static_cast<int>(c));
    } else if (static_cast<unsigned char>(c) < ' ') {
      io::append_utf8(
          out,
          0x2400 + static_cast<char32_t>(c));  // XML has no control characters; this pictures them
    } else {
      out += c;
    }
  }
  return out;
}

// A code such as 007 stays text, since a number would lose its zeros.
const char* type_of(const std::vector<std::string>& values) {
  constexpr std::size_t kMostDigits = 15;
  bool whole = true;
  for (const std::string& value : values) {
    if (value.empty()) continue;
    const std::string_view digits = std::string_view(value).substr(value[0] == '-' ? 1 : 0);
    const std::size_t length = std::min(digits.find_first_not_of("0123456789"), digits.size());
    if (!io::parse_number(value) || length == 0 || length > kMostDigits || (digits[0] == '0' && length > 1))
      return "string";
    whole &= length == digits.size();
  }
  return whole ? "long" : "double";
}

/// Declares the attributes that say more than the labels do, and returns their values in the order of their
/// keys.
std::vector<const std::vector<std::string>*> declare(std::ostream& out, const Graph& graph,
                                                     const NodeAttributes& attributes) {
  std::set<std::string> taken{"label", "community", "communities", "probabilities"};
  std::vector<const std::vector<std::string>*> columns;
  for (const auto& [name, values] : attributes) {
    bool repeats_labels = name == "label";
    for (NodeId node = 0; node < graph.node_count() && repeats_labels; ++node)
      repeats_labels = values.at(node) == graph.label(node);
    if (repeats_labels) continue;
    std::string free = name;
    while (taken.contains(free) || (free != name && attributes.contains(free))) free.insert(0, "input_");
    taken.insert(free);
    out << fmt::format(R"(  <key id="a{}" for="node" attr.name="{}" attr.type="{}"/>)", columns.size(),
                       escaped(free), type_of(values))
        << '\n';
    columns.push_back(&values);
  }
  return columns;
}

}  // namespace

// Written directly: a document tree of a large graph would take several times the graph's memory.
void write_graphml(std::ostream& out, const Graph& graph, const Result& result,
                   const NodeAttributes& attributes) {
  out << R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="label" for="node" attr.name="label" attr.type="string"/>
  <key id="community" for="node" attr.name="community" attr.type="int"/>
  <key id="communities" for="node" attr.name="communities" attr.type="string"/>
  <key id="probabilities" for="node" attr.name="probabilities" attr.type="string"/>
  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>
  <key id="link_community" for="edge" attr.name="community" attr.type="int"/>
)";
  const auto columns = declare(out, graph, attributes);
  out << "  <graph edgedefault=\"undirected\">\n";
  std::vector<std::string> ids(graph.node_count());
  for_indices(ids.size(), [&](NodeId node) { ids[node] = escaped(graph.label(node)); });
  io::write_lines(out, graph.node_count(), [&](NodeId node, std::string& text) {
    text.append(R"(    <node id=")").append(ids[node]).append(R"("><data key="label">)").append(ids[node]);
    if (!result.memberships.at(node).empty()) {
      text += R"(</data><data key="community">)";
      io::append_community(text, result, result.memberships[node].front().community);
    }
    if (result.assigned(node)) {
      io::append_communities(text += R"(</data><data key="communities">)", result, node, " ");
      io::append_probabilities(text += R"(</data><data key="probabilities">)", result, node, " ");
    }
    for (std::size_t column = 0; column < columns.size(); ++column) {
      const std::string& value = columns[column]->at(node);
      if (!value.empty()) text += fmt::format(R"(</data><data key="a{}">{})", column, escaped(value, true));
    }
    text += "</data></node>\n";
  });
  const std::span<const Link> links = graph.links();
  io::write_lines(out, graph.link_count(), [&](std::size_t index, std::string& text) {
    const Link& link = links[index];
    text.append(R"(    <edge source=")").append(ids[link.source]);
    text.append(R"(" target=")").append(ids[link.target]).append(R"(">)");
    if (graph.weighted()) {
      io::append_weight(text += R"(<data key="weight">)", link.weight);
      text += "</data>";
    }
    if (result.link_community.at(index) != kNoCommunity) {
      io::append_community(text += R"(<data key="link_community">)", result, result.link_community[index]);
      text += "</data>";
    }
    text += "</edge>\n";
  });
  out << "  </graph>\n</graphml>\n";
}

}  // namespace mdmc
