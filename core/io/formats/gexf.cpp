// Gephi's GEXF. Times are ignored, so a dynamic graph has all the links that it ever had.
#include <map>

#include "core/io/formats/formats.hpp"
#include "core/io/formats/xml_links.hpp"
#include "core/io/text/fields.hpp"

namespace mdmc::io {
namespace {

class GexfReader {
 public:
  GexfReader(const Text& text, const GraphReadOptions& options)
      : xml_(text), options_(options), builder_(text, options) {}

  GraphFile read() && {
    const pugi::xml_node graph = xml_.root().child("graph");
    for (const pugi::xml_node& kind : graph.children("attributes")) {
      auto& titles =
          std::string_view(kind.attribute("class").value()) == "edge" ? link_titles_ : node_titles_;
      for (const pugi::xml_node& attribute : kind.children("attribute"))
        titles[attribute.attribute("id").value()] = attribute.attribute("title").value();
    }
    for (const pugi::xml_node& node : graph.child("nodes").children("node")) read_node(node);
    std::vector<std::string> names{"weight"};
    for (const auto& [id, title] : link_titles_) names.push_back(title);
    const std::string weight =
        options_.weight.empty() ? "weight" : builder_.weight_attribute(names).value_or("");
    for (const pugi::xml_node& link : graph.child("edges").children("edge")) {
      const NodeId source = link_end(xml_, link, "source", ids_);
      builder_.add_link(source, link_end(xml_, link, "target", ids_), weight_of(link, weight));
    }
    return std::move(builder_).finish(ids_.labels(), std::move(labels_));
  }

 private:
  void read_node(const pugi::xml_node& element) {
    const NodeId node = ids_.add(element.attribute("id").value());
    if (node < labels_.size()) xml_.fail(element, "a second node has this id; give each its own");
    if (!element.child("nodes").empty())
      xml_.fail(element, "nodes within nodes are not read; flatten the hierarchy, or export GraphML");
    labels_.emplace_back(element.attribute("label").value());
    for (const pugi::xml_node& value : element.child("attvalues").children("attvalue")) {
      const auto title = node_titles_.find(value.attribute("for").value());
      if (title != node_titles_.end())
        builder_.set_attribute(node, title->second, value.attribute("value").value());
    }
  }

  std::optional<double> weight_of(const pugi::xml_node& link, const std::string& name) const {
    if (name.empty()) return std::nullopt;
    pugi::xml_attribute found = name == "weight" ? link.attribute("weight") : pugi::xml_attribute();
    for (const pugi::xml_node& value : link.child("attvalues").children("attvalue")) {
      const auto title = link_titles_.find(value.attribute("for").value());
      if (found.empty() && title != link_titles_.end() && title->second == name)
        found = value.attribute("value");
    }
    if (found.empty()) return std::nullopt;
    return link_weight(xml_, found.value(), link, builder_);
  }

  XmlFile xml_;
  const GraphReadOptions& options_;
  GraphBuilder builder_;
  std::map<std::string, std::string> node_titles_;
  std::map<std::string, std::string> link_titles_;
  LabelIndex ids_;
  std::vector<std::string> labels_;
};

}  // namespace

bool looks_like_gexf(const Text& text) {
  constexpr std::size_t kReach = 1000;
  const std::string_view start =
      std::string_view(text.content).substr(text.content.find_first_not_of(" \t\n"), kReach);
  return start.starts_with('<') && start.find("<gexf") < start.find("<graphml");
}

GraphFile parse_gexf(const Text& text, const GraphReadOptions& options) {
  return GexfReader(text, options).read();
}

}  // namespace mdmc::io
