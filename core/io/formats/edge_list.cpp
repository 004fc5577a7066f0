// Edge lists: a link on each row, under any separator.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "core/io/formats/formats.hpp"
#include "core/io/links/graph_builder.hpp"
#include "core/io/links/sides.hpp"
#include "core/io/tables/edge_list_layout.hpp"
#include "core/io/tables/plain_columns.hpp"
#include "core/io/tables/plain_rows.hpp"
#include "core/io/tables/plausibility.hpp"
#include "core/io/text/column_names.hpp"
#include "core/io/text/fields.hpp"
#include "core/support/label_index.hpp"

namespace mdmc::io {
namespace {

void refuse_other_formats(const Text& text) {
  const std::string_view content = text.content;
  const std::string_view start = content.substr(content.find_first_not_of(" \t\n"), 200);
  const std::string line = lower_case(trim(start.substr(0, start.find('\n'))));
  const auto begins = [&](std::string_view opening) { return line.starts_with(opening); };
  constexpr std::array kOpenings{"{\"",     "{ ",           "[{",       "[[",         "digraph ",
                                 "graph {", "strict graph", "nodedef>", ">>graph6<<", ">>sparse6<<"};
  if (line == "{" || line == "[" || (begins("graph ") && line.ends_with('{')) ||
      std::ranges::any_of(kOpenings, begins)) {
    text.fail(
        "DOT, GDF and graph6 are not read, and JSON only as networkx.node_link_data gives it; save the "
        "network so, or as an edge list, GML or GraphML");
  }
}

// Whether all nodes are whole numbers, and some number is written in two ways.
bool splits_numbers(const Graph& graph) {
  const auto unusual = [&](std::size_t node) {
    return std::ranges::any_of(graph.label(static_cast<NodeId>(node)),
                               [](char c) { return c == '.' || c == 'e'; });
  };
  if (!any_index(graph.node_count(), unusual)) return false;
  LabelIndex numbers;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    const std::string number = as_integer(graph.label(node));
    if (!parse_count(number)) return false;
    numbers.add(number);
  }
  return numbers.size() < graph.node_count();
}

// Python prints a link as (1, 2) or ['a', 'b', 0.5]. Returns nothing unless every line is one.
std::optional<Text> without_brackets(const Text& text) {
  if (bracket_length(text.content) == 0) return std::nullopt;
  Text plain{.name = text.name};
  for (std::string_view line : words_of(text.content, "\n")) {
    if (bracket_length(line) != line.size() || line.find(", ") == std::string_view::npos ||
        line.find_first_of("([{\"", 1) != std::string_view::npos)
      return std::nullopt;
    plain.content.append(line.substr(1, line.size() - 2)).push_back('\n');
  }
  std::replace(plain.content.begin(), plain.content.end(), '\'', '"');
  return plain;
}

// Cytoscape's table of links has their ends only in a name, as in "a (pp) b". They become the first two
// columns.
std::optional<Text> with_ends_from_names(const Text& text) {
  const std::string start = lower_case(
      std::string_view(text.content).substr(0, std::min<std::size_t>(text.content.find('\n'), 1000)));
  if (start.find("interaction") == kNowhere || start.find("name") == kNowhere) return std::nullopt;
  Rows rows(text, guess_dialect(text));
  rows.next();
  const std::vector<std::string> names(rows.fields().begin(), rows.fields().end());
  const auto column = [&](std::initializer_list<std::string_view> words) {
    return static_cast<std::size_t>(
        std::ranges::find_if(names, [&](const std::string& name) { return is_word(name, words); }) -
        names.begin());
  };
  if (named_ends(names)) return std::nullopt;
  Text plain{.name = text.name, .content = std::string(kOwnHeader)};
  const auto end_row = [&] {
    for (const std::string_view field : rows.fields()) plain.content += '\t' + in_quotes(field);
    plain.content += '\n';
  };
  for (end_row(); rows.next(); end_row()) {
    const std::string_view name = rows[column({"name", "sharedname"})];
    const std::string between = fmt::format(" ({}) ", rows[column({"interaction", "sharedinteraction"})]);
    const std::size_t at = name.find(between);
    if (at == kNowhere) return std::nullopt;
    plain.content += in_quotes(name.substr(0, at)) + '\t' + in_quotes(name.substr(at + between.size()));
  }
  return plain;
}

class EdgeListReader {
 public:
  EdgeListReader(const Text& text, const GraphReadOptions& options, bool as_integers)
      : options_(options),
        as_integers_(as_integers),
        layout_(edge_list_layout(text, options)),
        rows_(text, layout_.dialect),
        builder_(text, options),
        two_mode_(layout_.two_mode || layout_.lists_other_kind || options.two_mode) {
    if (layout_.weight && *layout_.weight < layout_.names.size())
      builder_.name_weights(layout_.names[*layout_.weight]);
    if (layout_.dictionaries) builder_.name_weights(options.weight);
    if (text.content.starts_with("% asym")) builder_.set_direction(Direction::kDirected);
    if (text.content.starts_with("% sym")) builder_.set_direction(Direction::kUndirected);
    for (const std::string& note : layout_.notes) builder_.note(note);
  }

  GraphFile read() && {
    while (rows_.next()) {
      if (rows_.line() == layout_.first_line && read_all_at_once()) break;
      if (rows_.line() >= layout_.first_line) read_row();
    }
    for (const auto& [ends, balance] : balance_) {
      if (balance > 0) builder_.add_link(ends.first, ends.second, std::nullopt);
    }
    if (layout_.dynamic) builder_.note("links that were removed again are left out");
    if (labels_.empty()) labels_ = std::move(nodes_).take_labels();
    return finish();
  }

  std::optional<GraphFile> read(const ColumnTable& table) && {
    if (two_mode_ || !layout_.list_separator.empty() || !take(read_plain_columns(table, layout_, options_)))
      return std::nullopt;
    return finish();
  }

 private:
  GraphFile finish() {
    name_sides();
    if (links_ == 0)
      rows_.fail(
          "no row holds two nodes; list one link on each line, with a space, tab, comma or semicolon between "
          "its nodes");
    if (rows_.comment_count() > 0)
      builder_.note(fmt::format("comment lines skipped: {}", rows_.comment_count()));
    const std::size_t node_count = labels_.size();
    GraphFile file = builder_.finish(node_count, std::move(labels_));
    const Graph& graph = file.graph;
    const NodeId first = builder_.final_number(0);
    const bool lone_first_pair = node_count > 4 && graph.degree(first) == 1 &&
                                 graph.neighbours(first)[0] == builder_.final_number(1) &&
                                 graph.degree(builder_.final_number(1)) == 1;
    if (!layout_.has_header && lone_first_pair && !parse_number(graph.label(first))) {
      file.report.notes.push_back(fmt::format(
          "line {} was read as a link (pass --header yes if it names the columns)", layout_.first_line));
    }
    for (std::string& note : suspect_nodes(graph, layout_.names))
      file.report.notes.push_back(std::move(note));
    if (std::optional<std::string> note = options_.columns.empty() ? lone_links_warning(graph) : std::nullopt)
      file.report.notes.push_back(std::move(*note));
    return file;
  }

  bool read_all_at_once() {
    return !as_integers_ && !two_mode_ && layout_.list_separator.empty() &&
           !(layout_.relation && options_.directed) && take(read_plain_rows(rows_, layout_, options_));
  }

  bool take(std::optional<NumberedLinks> found) {
    if (!found) return false;
    links_ = found->links.size();
    for (const auto& [row, name] : found->relations)
      builder_.begin_relation_at(row, name, layout_.first_line + row);
    builder_.set_links(std::move(found->links), found->weighted);
    labels_ = std::move(found->labels);
    return true;
  }

  void name_sides() {
    if (!two_mode_) {
      if (layout_.names_two_kinds && builder_.columns_share_nodes(labels_.size()))
        builder_.note(kTwoKindsWarning);
      return;
    }
    Sides sides;
    for (std::string& label : labels_) {
      sides.push_back(label.starts_with(kSecondSide) ? 1 : 0);
      label.erase(0, sides.back());
    }
    if (tell_sides_apart(labels_, sides, layout_.two_mode))
      builder_.note("two kinds of node, so the second column's are called 'right N'");
    builder_.set_sides(std::move(sides));
  }

  void read_row() {
    if (rows_.size() > layout_.most_fields) {
      rows_.fail(
          fmt::format("this row has {} fields, where {} were expected; quote labels and numbers that hold "
                      "the separator, or pass --columns",
                      rows_.size(), layout_.most_fields));
    }
    const std::string_view source = rows_[layout_.source];
    const std::string_view target = rows_[layout_.target];
    if (source.empty() || target.empty()) return read_lone_node(source);
    const std::optional<double> weight = with_sign(read_weight(source == target && !two_mode_));
    if (!weight && rows_.unterminated() && links_ > 1 && links_with_weight_ == links_) {
      rows_.fail("the last row has no weight and no line end, so the file looks truncated; complete the row");
    }
    const NodeId from = node_called(source);
    if (layout_.list_separator.empty()) return add_link(from, target, weight);
    for (const std::string_view item : items_in(target, layout_.list_separator)) {
      if (!is_missing(item)) add_link(from, item, weight);
    }
  }

  void add_link(NodeId from, std::string_view target, std::optional<double> weight) {
    const NodeId to = two_mode_ ? nodes_.add(kSecondSide + std::string(target)) : node_called(target);
    if (layout_.relation) builder_.begin_relation(rows_[*layout_.relation], rows_.line());
    if (layout_.dynamic) {
      balance_[std::minmax(from, to)] += rows_[2].starts_with('-') ? -1 : 1;
    } else {
      builder_.add_link(from, to, weight);
    }
    ++links_;
    links_with_weight_ += weight ? 1 : 0;
  }

  // A lone label declares a node. One that looks like a link under another separator is refused.
  void read_lone_node(std::string_view label) {
    if (rows_.size() > 2 && names_total(rows_[0])) return builder_.note("its row of totals is left out");
    const bool bare = rows_.size() == 1 && trim(rows_.raw()) == label;
    if (label.empty() || rows_.size() > layout_.source + 1 ||
        (bare && label.find_first_of(" \t,;") != std::string_view::npos)) {
      rows_.fail(
          fmt::format("expected two nodes, but found {}; complete the row, or start it with # to skip it",
                      shown(rows_.raw())));
    }
    if (rows_.unterminated())
      rows_.fail("the last row has one node and no line end, so the file looks truncated; complete the row");
    node_called(label);
  }

  NodeId node_called(std::string_view label) {
    return as_integers_ ? nodes_.add(as_integer(label)) : nodes_.add(label);
  }

  // A weight that is negative already stays so.
  std::optional<double> with_sign(std::optional<double> weight) const {
    if (!layout_.sign) return weight;
    const std::optional<double> sign = sign_of(rows_[*layout_.sign]);
    if (!sign)
      rows_.fail(fmt::format("the sign {} is no number, + or -; correct it", shown(rows_[*layout_.sign])));
    return *sign > 0 ? weight.value_or(1) : *sign * std::abs(weight.value_or(1));
  }

  std::optional<double> read_weight(bool self_loop) const {
    if (builder_.ignores_weights()) return std::nullopt;
    std::string_view field;
    if (layout_.dictionaries && rows_.size() > 2) {
      if (!trim(rows_.raw()).ends_with('}'))
        rows_.fail("the link's {…} is not closed; check whether the file is truncated");
      field = dictionary_value(rows_.raw(), layout_.weight_key);
    }
    if (layout_.weight) field = rows_[*layout_.weight];
    if (field.empty()) return std::nullopt;
    // A self-loop is dropped anyway, and Fisher's z makes its weight infinite.
    if (self_loop && (lacks_number(field) || std::isinf(parse_number(field).value_or(0)))) return 1;
    return builder_.weight_of(field, rows_.line(), layout_.decimal_mark);
  }

  /// Marks the second column's labels while they are read. No text holds it.
  static constexpr char kSecondSide = '\0';

  const GraphReadOptions& options_;
  bool as_integers_;
  EdgeListLayout layout_;
  Rows rows_;
  GraphBuilder builder_;
  bool two_mode_;
  LabelIndex nodes_;
  std::vector<std::string> labels_;                   ///< in place of `nodes_`, if all rows were read at once
  std::map<std::pair<NodeId, NodeId>, int> balance_;  ///< additions less removals
  std::size_t links_ = 0;
  std::size_t links_with_weight_ = 0;
};

}  // namespace

GraphFile parse_edge_list(const Text& text, const GraphReadOptions& options) {
  if (!options.format) refuse_other_formats(text);
  if (const std::optional<Text> plain = without_brackets(text)) return parse_edge_list(*plain, options);
  if (const std::optional<Text> plain = options.columns.empty() ? with_ends_from_names(text) : std::nullopt)
    return parse_edge_list(*plain, options);
  GraphFile file = EdgeListReader(text, options, false).read();
  if (text.content.starts_with(kOwnHeader) || !splits_numbers(file.graph)) return file;
  file = EdgeListReader(text, options, true).read();
  file.report.notes.emplace_back("labels such as 1.0 and 1e+05 were read as whole numbers");
  return file;
}

GraphFile parse_link_columns(Text text, const GraphReadOptions& options) {
  if (text.table && (!options.columns.empty() || !with_ends_from_names(text))) {
    const EdgeListLayout layout = edge_list_layout(text, options);
    std::vector used{layout.source, layout.target};
    for (const std::optional<std::size_t>& column : {layout.weight, layout.sign, layout.relation}) {
      if (column && *column < text.table->names.size()) used.push_back(*column);
    }
    if (std::ranges::max(used) < text.table->names.size() && !layout.dictionaries) {
      text.table->complete(std::move(used));
      std::optional<GraphFile> file = EdgeListReader(text, options, false).read(*text.table);
      if (file && !splits_numbers(file->graph)) return std::move(*file);
    }
  }
  return parse_edge_list(with_all_rows(std::move(text)), options);
}

}  // namespace mdmc::io
