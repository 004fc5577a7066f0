// What the readers of XML share.
#pragma once

#include <cstddef>
#include <pugixml.hpp>
#include <string_view>

#include "core/io/graph_builder.hpp"
#include "core/support/label_index.hpp"

namespace mdmc::io {

/// Without the namespace's prefix.
std::string_view local_name(const pugi::xml_node& element);

class XmlFile {
 public:
  /// Fails if the text is not well formed. Entities that it declares are not expanded.
  explicit XmlFile(const Text& text);

  pugi::xml_node root() const { return document_.document_element(); }
  /// Throws InputError with the element's line.
  [[noreturn]] void fail(const pugi::xml_node& element, std::string_view message) const;
  /// The node whose id the link's attribute `end` holds.
  NodeId end_of(const pugi::xml_node& link, const char* end, const LabelIndex& ids) const;
  double weight_of(std::string_view value, const pugi::xml_node& element, const GraphBuilder& builder) const;

 private:
  std::size_t line_of(const pugi::xml_node& element) const;

  const Text& text_;
  pugi::xml_document document_;
};

}  // namespace mdmc::io
