#include "core/io/xml.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/io/fields.hpp"

namespace mdmc::io {

std::string_view local_name(const pugi::xml_node& element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

XmlFile::XmlFile(const Text& text) : text_(text) {
  const pugi::xml_parse_result parsed = document_.load_buffer(text.content.data(), text.content.size(),
                                                              pugi::parse_default, pugi::encoding_utf8);
  if (parsed.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!parsed) {
    text.fail(text.line_at(static_cast<std::size_t>(parsed.offset)),
              fmt::format("the XML is truncated or malformed ({}); export it again", parsed.description()));
  }
}

// Counting lines is slow, so it waits until there is an error to report.
std::size_t XmlFile::line_of(const pugi::xml_node& element) const {
  return text_.line_at(static_cast<std::size_t>(element.offset_debug()));
}

void XmlFile::fail(const pugi::xml_node& element, std::string_view message) const {
  text_.fail(line_of(element), message);
}

NodeId XmlFile::end_of(const pugi::xml_node& link, const char* end, const LabelIndex& ids) const {
  const std::string_view id = link.attribute(end).value();
  const std::optional<NodeId> node = ids.find(id);
  if (!node)
    fail(link,
         fmt::format("this edge's {} {} is no node's id; add the node, or remove the edge", end, shown(id)));
  return *node;
}

double XmlFile::weight_of(std::string_view value, const pugi::xml_node& element,
                          const GraphBuilder& builder) const {
  std::string plain(value);
  std::erase(plain, '\n');
  const double weight = parse_number(trim(plain)).value_or(-1);
  return weight >= 0 && std::isfinite(weight) ? weight : builder.weight_of(plain, line_of(element));
}

}  // namespace mdmc::io
