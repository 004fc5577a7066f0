// JSON with a list of nodes and a list of links, as networkx, D3 and Cytoscape write it.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "core/io/formats/formats.hpp"
#include "core/io/links/graph_builder.hpp"
#include "core/io/text/fields.hpp"
#include "core/io/text/limits.hpp"
#include "core/support/label_index.hpp"

namespace mdmc::io {
namespace {

using Json = nlohmann::json;

// Python writes NaN and Infinity, which JSON lacks. They become null, and the nesting is checked on the way.
std::string strict_json(const Text& text) {
  const std::string_view content = text.content;
  std::string strict;
  std::size_t depth = 0;
  bool quoted = false;
  for (std::size_t at = 0; at < content.size(); ++at) {
    const char c = content[at];
    const std::string_view rest = content.substr(at);
    if (!quoted &&
        (rest.starts_with("NaN") || rest.starts_with("Infinity") || rest.starts_with("-Infinity"))) {
      strict += "null";
      at += c == 'N' ? 2 : rest.find('y');
      continue;
    }
    strict += c;
    if (quoted && c == '\\' && rest.size() > 1) strict += content[++at];
    quoted ^= c == '"';
    if (!quoted && (c == '[' || c == '{') && ++depth > kDeepestNesting)
      text.fail(text.line_at(at),
                fmt::format("the JSON is nested past the limit of {} levels", kDeepestNesting));
    if (!quoted && (c == ']' || c == '}') && depth > 0) --depth;
  }
  return strict;
}

// A tuple that networkx saved as a list is called as Python prints it.
std::string text_of(const Json& value, std::string_view between = ", ") {
  if (value.is_string()) return value.get<std::string>();
  if (!value.is_array()) return value.is_null() ? "" : value.dump();
  std::string items;
  for (const Json& item : value) items.append(&item == &value.front() ? "" : between).append(text_of(item));
  return between == ", " ? '(' + items + ')' : items;
}

// Cytoscape wraps each node's and link's fields.
const Json& fields_of(const Json& element) {
  const auto data = element.find("data");
  return data != element.end() && data->is_object() && !element.contains("id") && !element.contains("source")
             ? *data
             : element;
}

// Gephi and graphology keep all but the key and the ends under "attributes", and vis.js writes from and to.
void flatten(Json& element, bool is_node) {
  if (!element.is_object()) return;
  if (const Json inner = element.value("attributes", Json()); inner.is_object()) {
    element.erase("attributes");
    for (const auto& [key, value] : inner.items()) element.emplace(key, value);
  }
  if (is_node && element.contains("key") && !element.contains("id")) element["id"] = element["key"];
  if (is_node || element.contains("source") || !element.contains("from") || !element.contains("to")) return;
  element["source"] = element["from"];
  element["target"] = element["to"];
}

class NodeLinkReader {
 public:
  NodeLinkReader(const Text& text, const GraphReadOptions& options) : text_(text), builder_(text, options) {}

  GraphFile read() && {
    Json document;
    try {
      document = Json::parse(strict_json(text_));
    } catch (const Json::exception& error) {
      const std::string_view cause = error.what();
      text_.fail(fmt::format("the JSON is truncated or malformed ({}); export it again",
                             cause.substr(cause.find(' ') + 1, 200)));
    }
    Json& graph = document.contains("elements") ? document["elements"] : document;
    const auto links = graph.contains("links") ? graph.find("links") : graph.find("edges");
    if (!graph.contains("nodes") || !graph["nodes"].is_array() || links == graph.end() || !links->is_array())
      text_.fail(
          "this JSON has no lists 'nodes' and 'links' or 'edges'; save it from networkx.node_link_data");
    for (Json& node : graph["nodes"]) flatten(node, true);
    for (Json& link : *links) flatten(link, false);
    for (const Json& node : graph["nodes"]) read_node(fields_of(node));
    if (const auto directed = document.find("directed"); directed != document.end())
      builder_.set_direction(*directed == true ? Direction::kDirected : Direction::kUndirected);
    read_links(*links);
    return std::move(builder_).finish(ids_.labels(), std::move(labels_));
  }

 private:
  void read_node(const Json& fields) {
    const auto node = static_cast<NodeId>(labels_.size());
    if (!fields.is_object())
      text_.fail(fmt::format("node {} is no object; write it as {{\"id\": …}}", node + 1));
    const bool has_id = fields.contains("id");
    const std::string name = text_of(fields.value("name", Json()));
    // D3's older files name their nodes, and link them by position.
    const std::string id = has_id                            ? text_of(fields["id"])
                           : name.empty() || ids_.find(name) ? std::to_string(node)
                                                             : name;
    if (ids_.add(id) != node)
      text_.fail(fmt::format("a second node has the id {}; give each its own", shown(id)));
    labels_.push_back(fields.contains("key")               ? text_of(fields.value("label", Json()))
                      : !has_id || fields.contains("SUID") ? name
                                                           : "");
    // networkx's Cytoscape form links nodes by their values.
    if (fields.contains("value") && fields["value"].is_array())
      by_value_.emplace(text_of(fields["value"]), node);
    has_ids_ |= has_id;
    for (const auto& [key, value] : fields.items()) {
      if (key != "id") builder_.set_attribute(node, key, text_of(value, {&kListSeparator, 1}));
    }
  }

  void read_links(const Json& links) {
    std::set<std::string> names;
    bool by_id = true;
    bool by_position = true;
    for (const Json& link : links) {
      const Json& fields = fields_of(link);
      if (!fields.contains("source") || !fields.contains("target"))
        text_.fail(fmt::format("the link {} lacks a 'source' or a 'target'; add it", shown(link.dump())));
      for (const auto& field : fields.items()) names.insert(field.key());
      for (const Json& end : {fields["source"], fields["target"]}) {
        by_id &= ids_.find(text_of(end)).has_value();
        by_position &= end.is_number_unsigned() && end.get<std::uint64_t>() < ids_.size();
      }
    }
    by_position &= !by_id || !has_ids_;
    if (by_position && has_ids_)
      builder_.note("warning: the links' ends are no ids, and were read as positions from 0");
    const std::optional<std::string> weight = builder_.weight_attribute({names.begin(), names.end()});
    for (const Json& link : links) {
      const Json& fields = fields_of(link);
      const NodeId source = node_at(fields["source"], by_position);
      const auto value = weight ? fields.find(*weight) : fields.end();
      builder_.add_link(source, node_at(fields["target"], by_position),
                        value == fields.end() ? std::nullopt : std::optional(weight_in(*value, fields)));
    }
  }

  double weight_in(const Json& value, const Json& link) const {
    const double weight = parse_number(trim(text_of(value))).value_or(NAN);
    if (!std::isfinite(weight))
      text_.fail(
          fmt::format("the link from {} to {} has the weight {}, which is not a finite number; correct it, "
                      "or pass --weight none to ignore the weights",
                      shown(text_of(link["source"])), shown(text_of(link["target"])), shown(value.dump())));
    return weight;
  }

  NodeId node_at(const Json& end, bool by_position) const {
    if (end.is_array() && by_value_.contains(text_of(end))) return by_value_.at(text_of(end));
    const std::optional<NodeId> node = by_position ? end.get<NodeId>() : ids_.find(text_of(end));
    if (!node)
      text_.fail(fmt::format("a link's end {} is no node's id; add the node, or remove the link",
                             shown(text_of(end))));
    return *node;
  }

  const Text& text_;
  GraphBuilder builder_;
  LabelIndex ids_;
  std::vector<std::string> labels_;
  std::map<std::string, NodeId> by_value_;
  bool has_ids_ = false;
};

}  // namespace

// Covers in JSON have no list of nodes.
bool looks_like_node_link(const Text& text) {
  const std::string_view content = text.content;
  const std::size_t start = content.find_first_not_of(" \t\n");
  const std::size_t second = content.find_first_not_of(" \t\n", start + 1);
  if (content[start] != '{' || second == std::string_view::npos || content[second] != '"') return false;
  return content.find("\"nodes\"") != std::string_view::npos &&
         (content.find("\"source\"") != kNowhere || content.find("\"from\"") != kNowhere);
}

GraphFile parse_node_link(const Text& text, const GraphReadOptions& options) {
  return NodeLinkReader(text, options).read();
}

std::optional<std::string> unescaped_json(std::string_view quoted) {
  const Json value = Json::parse(quoted, nullptr, false);
  return value.is_string() ? std::optional(value.get<std::string>()) : std::nullopt;
}

}  // namespace mdmc::io
