// The table of graph formats. A new format is one file and one row.
#pragma once

#include <span>
#include <string_view>

#include "core/io/text/text.hpp"
#include "core/support/named_values.hpp"
#include "mdmc/io.hpp"

namespace mdmc::io {

using Recognise = bool(const Text&);
using Parse = GraphFile(const Text&, const GraphReadOptions&);

struct FormatRow {
  std::string_view name;   ///< for --format
  std::string_view title;  ///< for notices
  Recognise* recognises;
  Parse* parse;
  /// Plain rows of fields, which only their shape tells from an edge list, or from a cover.
  bool plain_rows = false;
  GraphFormat format = value_from_name<GraphFormat>(name);
};

/// In the order in which they are tried.
std::span<const FormatRow> format_table();

/// Those of plain rows count only if `by_shape`; an edge list is what is left.
const FormatRow& recognise_format(const Text& text, bool by_shape = true);
GraphFile parse_graph(const Text& text, const GraphReadOptions& options);

/// For formats that only the whole file tells from an edge list.
std::size_t links_if_it_parses(Parse* parse, const Text& text);
/// The text of a JSON string, given with its quotes.
std::optional<std::string> unescaped_json(std::string_view quoted);

// What other readers use of the formats; formats.cpp declares the rest.
bool looks_like_node_link(const Text& text);
bool looks_like_gml(const Text& text);
bool looks_like_graphml(const Text& text);
bool looks_like_gexf(const Text& text);
/// An edge list from `Text::table`, of which it reads only the columns that it uses.
GraphFile parse_link_columns(Text text, const GraphReadOptions& options);
GraphFile parse_metis(const Text& text, const GraphReadOptions& options);
GraphFile parse_tgf(const Text& text, const GraphReadOptions& options);

}  // namespace mdmc::io
