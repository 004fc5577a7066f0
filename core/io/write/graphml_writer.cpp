// Writes a graph and its communities as GraphML.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <ostream>
#include <set>

#include "core/io/text/fields.hpp"
#include "core/io/text/text.hpp"
#include "mdmc/io.hpp"

namespace mdmc {
namespace {

std::string escaped(std::string_view text, bool is_list = false) {
  std::string out;
  for (const char c : text) {
    if (c == kListSeparator && is_list) {
      out += "; ";
    } else if (std::string_view("&<>\"\t\n\r").find(c) != std::string_view::npos) {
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

void write_graphml(std::ostream& out, const Graph& graph, const Result& result) {
  write_graphml(out, graph, result, {});
}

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
  const auto data = [&](std::string_view key, const auto& value) {
    out << fmt::format(R"(<data key="{}">{}</data>)", key, value);
  };
  std::vector<std::string> ids;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    out << R"(    <node id=")" << ids.emplace_back(escaped(graph.label(node))) << R"(">)";
    data("label", ids.back());
    if (!result.memberships.at(node).empty())
      data("community", result.number(result.memberships[node].front().community) + 1);
    if (const std::span<const Membership> held = result.in_cover(node); !held.empty()) {
      std::vector<CommunityId> communities;
      std::vector<double> probabilities;
      for (const Membership& membership : held) {
        communities.push_back(result.number(membership.community) + 1);
        probabilities.push_back(membership.probability);
      }
      data("communities", fmt::format("{}", fmt::join(communities, " ")));
      data("probabilities", fmt::format("{:.3f}", fmt::join(probabilities, " ")));
    }
    for (std::size_t column = 0; column < columns.size(); ++column) {
      const std::string& value = columns[column]->at(node);
      if (!value.empty()) data(fmt::format("a{}", column), escaped(value, true));
    }
    out << "</node>\n";
  }
  for (std::size_t index = 0; index < graph.link_count(); ++index) {
    const Link& link = graph.links()[index];
    out << R"(    <edge source=")" << ids[link.source] << R"(" target=")" << ids[link.target] << R"(">)";
    if (graph.weighted()) data("weight", link.weight);
    if (result.link_community.at(index) != kNoCommunity)
      data("link_community", result.number(result.link_community[index]) + 1);
    out << "</edge>\n";
  }
  out << "  </graph>\n</graphml>\n";
}

}  // namespace mdmc
