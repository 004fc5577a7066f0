#include "core/io/tables/plain_rows.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <atomic>
#include <cmath>

#include "core/io/text/fields.hpp"

namespace mdmc::io {
namespace {

constexpr std::size_t kMostPlainColumns = 100;
constexpr std::size_t kNoColumn = ~std::size_t{0};

struct PlainLayout {
  char separator;
  bool blanks_separate = true;  ///< so that a label holds none
  bool weighted = false;
  std::size_t columns = 2;
  std::size_t source = 0;
  std::size_t target = 1;
  std::size_t weight = kNoColumn;
  std::size_t relation = kNoColumn;
  std::string_view weight_key = {};  ///< if a dictionary follows the columns
};

char blank_in(const Rows& row) { return row.raw().find('\t') == std::string_view::npos ? ' ' : '\t'; }

// These take a field and the mark that follows it from the front of `rows`, whose last line end stops every
// scan.

bool take(std::string_view& rows, char mark, const PlainLayout& /*layout*/, std::uint32_t& number) {
  constexpr std::size_t kMostDigits = 9;
  std::size_t digits = 0;
  for (; rows[digits] >= '0' && rows[digits] <= '9'; ++digits)
    number = 10 * number + static_cast<std::uint32_t>(rows[digits] - '0');
  if (rows[digits] != mark || digits == 0 || digits > kMostDigits || (rows[0] == '0' && digits > 1))
    return false;
  rows.remove_prefix(digits + 1);
  return true;
}

bool take(std::string_view& rows, char mark, const PlainLayout& layout, std::string_view& name) {
  const bool quoted = rows[0] == '"';
  const auto ends_name = [&](char c) {
    return c == '\n' || c == '"' ||
           (!quoted && (c == layout.separator || (layout.blanks_separate && (c == ' ' || c == '\t'))));
  };
  rows.remove_prefix(quoted ? 1 : 0);
  name = {rows.begin(), std::ranges::find_if(rows, ends_name)};
  rows.remove_prefix(name.size());
  if (name.empty() || name.size() > kLongestPlainField) return false;
  if (quoted ? rows[0] != '"' : std::string_view("#%`(").find(name[0]) != name.npos || trim(name) != name)
    return false;
  rows.remove_prefix(quoted ? 1 : 0);
  if (rows[0] != mark) return false;
  rows.remove_prefix(1);
  return true;
}

bool add_weight(std::string_view field, std::vector<double>& weights) {
  weights.push_back(parse_number(field).value_or(0));
  return weights.back() != 0 && std::isfinite(weights.back());
}

// Most weights are bare numbers, whose end the parser finds by itself.
bool take_weight(std::string_view& rows, char mark, const PlainLayout& layout, std::vector<double>& weights) {
  double weight = 0;
  const auto [end, fault] = fast_float::from_chars(rows.data(), rows.data() + rows.size(), weight);
  if (fault != std::errc() || *end != mark) {
    std::string_view field;
    return take(rows, mark, layout, field) && add_weight(field, weights);
  }
  rows.remove_prefix(static_cast<std::size_t>(end - rows.data()) + 1);
  weights.push_back(weight);
  return weight != 0 && std::isfinite(weight);
}

bool take_dictionary(std::string_view& rows, const char* row_start, const PlainLayout& layout,
                     std::vector<double>& weights) {
  const std::string_view dictionary = rows.substr(0, rows.find('\n'));
  rows.remove_prefix(dictionary.size() + 1);
  if (!dictionary.starts_with('{') || !dictionary.ends_with('}') || dictionary.size() > kLongestPlainField ||
      dictionary.find('"') != dictionary.npos)
    return false;
  const std::string_view value = dictionary_value({row_start, rows.data() - 1}, layout.weight_key);
  return layout.weighted ? add_weight(value, weights) : value.empty();
}

template <class Label, class Ends>
std::optional<Piece<Ends>> read_links(std::string_view rows, const PlainLayout& layout) {
  std::vector<Label> ends(2 * static_cast<std::size_t>(std::ranges::count(rows, '\n')));
  std::vector<double> weights;
  weights.reserve(layout.weighted ? ends.size() / 2 : 0);
  std::vector<RelationRun> relations;
  const bool dictionaries = !layout.weight_key.empty();
  for (std::size_t end = 0; end < ends.size(); end += 2) {
    const char* const row_start = rows.data();
    for (std::size_t column = 0; column < layout.columns; ++column) {
      const char mark = column + 1 < layout.columns || dictionaries ? layout.separator : '\n';
      if (column == layout.source || column == layout.target) {
        if (!take(rows, mark, layout, ends[end + (column == layout.source ? 0 : 1)])) return std::nullopt;
      } else if (column == layout.weight) {
        if (!take_weight(rows, mark, layout, weights)) return std::nullopt;
      } else if (std::string_view field; !take(rows, mark, layout, field)) {
        return std::nullopt;
      } else if (column == layout.relation && (relations.empty() || relations.back().name != field)) {
        relations.push_back({end / 2, field});
      }
    }
    if (dictionaries && !take_dictionary(rows, row_start, layout, weights)) return std::nullopt;
  }
  return Piece<Ends>{Ends(std::move(ends)), std::move(weights), std::move(relations)};
}

// What `read` finds in each run of whole lines, or no pieces if it fails on any.
template <class Read>
auto read_in_pieces(std::string_view rows, const Read& read) {
  constexpr std::size_t kPieceBytes = std::size_t{1} << 17U;
  const auto start_of = [&](std::size_t piece) {
    return piece == 0 ? 0 : rows.find('\n', std::min(piece * kPieceBytes, rows.size() - 1)) + 1;
  };
  std::vector<typename decltype(read(rows))::value_type> pieces(1 + rows.size() / kPieceBytes);
  std::atomic<bool> plain = true;
  for_indices(pieces.size(), 1, [&](std::size_t at) {
    if (!plain) return;
    const std::size_t start = start_of(at);
    if (auto piece = read(rows.substr(start, start_of(at + 1) - start))) {
      pieces[at] = std::move(*piece);
    } else {
      plain = false;
    }
  });
  if (!plain) pieces.clear();
  return pieces;
}

template <class Label, class Ends>
std::vector<Piece<Ends>> read_pieces(std::string_view rows, const PlainLayout& layout) {
  return read_in_pieces(rows, [&](std::string_view piece) { return read_links<Label, Ends>(piece, layout); });
}

std::optional<PlainLayout> plain_layout(const Rows& first, const EdgeListLayout& columns,
                                        bool ignores_weights) {
  const bool blanks = columns.dialect.separator == kBlanks;
  PlainLayout layout{.separator = blanks ? blank_in(first) : columns.dialect.separator,
                     .blanks_separate = blanks,
                     .columns = first.size(),
                     .source = columns.source,
                     .target = columns.target,
                     .relation = columns.relation.value_or(kNoColumn)};
  if (columns.dictionaries) {
    if (columns.weight || columns.most_fields != kNoColumn) return std::nullopt;
    layout.columns = 2;
    layout.weight_key = columns.weight_key;
    layout.weighted = !dictionary_value(first.raw(), columns.weight_key).empty();
  } else if (columns.weight && *columns.weight < first.size() && !ignores_weights) {
    layout.weighted = true;
    layout.weight = *columns.weight;
  }
  if (columns.relation && (layout.relation >= layout.columns || layout.relation == layout.source ||
                           layout.relation == layout.target || layout.relation == layout.weight))
    return std::nullopt;
  if (columns.two_mode || columns.dynamic || columns.sign ||
      first.size() > std::min(columns.most_fields, kMostPlainColumns) || layout.source == layout.target ||
      std::max(layout.source, layout.target) >= layout.columns || layout.weight == layout.source ||
      layout.weight == layout.target ||
      (layout.weighted && (ignores_weights || columns.decimal_mark == DecimalMark::kComma)))
    return std::nullopt;
  return layout;
}

struct NeighbourLists {
  std::vector<Link> links;  ///< from the number of their line in the piece
  std::size_t lines = 0;
};

std::optional<NeighbourLists> read_lists(std::string_view rows, const ListLayout& layout) {
  NeighbourLists lists;
  const std::size_t step = layout.has_weights ? 2 : 1;
  for (Lines lines(rows); lines.next(); ++lists.lines) {
    const std::vector<std::string_view>& words = lines.words();
    if (words.empty()) continue;
    if (words[0].starts_with('%') || words.size() < layout.skipped ||
        (words.size() - layout.skipped) % step != 0)
      return std::nullopt;
    for (std::size_t at = layout.skipped; at < words.size(); at += step) {
      const std::uint64_t node = parse_count(words[at]).value_or(0);
      const double weight = layout.reads_weights ? parse_number(words[at + 1]).value_or(0) : 1;
      if (node == 0 || node > layout.node_count || weight == 0 || !std::isfinite(weight)) return std::nullopt;
      lists.links.push_back({static_cast<NodeId>(lists.lines), static_cast<NodeId>(node - 1), weight});
    }
  }
  return lists;
}

}  // namespace

std::optional<NumberedLinks> read_plain_rows(const Rows& first, const EdgeListLayout& columns,
                                             const GraphReadOptions& options) {
  const std::string_view rows = first.rest();
  const std::optional<PlainLayout> layout = plain_layout(first, columns, options.weight == "none");
  if (!layout || !rows.ends_with('\n')) return std::nullopt;
  // Numbers that are small enough to index an array need no hashing.
  std::optional<NumberedLinks> links =
      numbered(read_pieces<std::uint32_t, Numbers>(rows, *layout), rows.size(), options.sort_nodes);
  if (!links) links = numbered(read_pieces<std::string_view, Names>(rows, *layout));
  if (links) links->weighted = layout->weighted;
  return links;
}

std::optional<std::vector<Link>> read_numbered_rows(const Rows& first, std::size_t node_count,
                                                    bool weighted) {
  if (!first.rest().ends_with('\n')) return std::nullopt;
  const PlainLayout layout{.separator = blank_in(first),
                           .weighted = weighted,
                           .columns = weighted ? 3U : 2U,
                           .weight = weighted ? 2 : kNoColumn};
  const auto pieces = read_pieces<std::uint32_t, Numbers>(first.rest(), layout);
  std::vector<std::size_t> starts;
  for (const Piece<Numbers>& piece : pieces) starts.push_back(piece.ends.size() / 2);
  std::vector<Link> links;
  resize_large(links, counts_to_starts(starts));
  for_indices(pieces.size(), 1, [&](std::size_t at) {
    const auto& [ends, weights, relations] = pieces[at];
    for (std::size_t row = 0; 2 * row < ends.size(); ++row)
      links[starts[at] + row] = {ends[2 * row] - 1, ends[2 * row + 1] - 1, weighted ? weights[row] : 1};
  });
  // Node 0 has wrapped round.
  const auto unknown = [&](std::size_t at) {
    return std::max(links[at].source, links[at].target) >= node_count;
  };
  if (links.empty() || any_index(links.size(), unknown)) return std::nullopt;
  return links;
}

std::optional<std::vector<Link>> read_numbered_lists(std::string_view rows, const ListLayout& layout) {
  while (rows.ends_with("\n\n")) rows.remove_suffix(1);
  if (!rows.ends_with('\n')) return std::nullopt;
  // Counting first spares the parsing of a long edge list that only begins like this format.
  const auto ends_line = [&](std::size_t at) { return rows[at] == '\n' ? 1U : 0U; };
  if (sum_over<std::size_t>(rows.size(), ends_line) > layout.node_count) return std::nullopt;
  const auto pieces = read_in_pieces(rows, [&](std::string_view piece) { return read_lists(piece, layout); });
  std::vector<std::size_t> starts;
  std::vector<std::size_t> first_nodes;
  for (const NeighbourLists& piece : pieces) {
    starts.push_back(piece.links.size());
    first_nodes.push_back(piece.lines);
  }
  counts_to_starts(first_nodes);
  std::vector<Link> links;
  resize_large(links, counts_to_starts(starts));
  for_indices(pieces.size(), 1, [&](std::size_t at) {
    std::size_t place = starts[at];
    for (const auto& [line, neighbour, weight] : pieces[at].links)
      links[place++] = {static_cast<NodeId>(first_nodes[at] + line), neighbour, weight};
  });
  if (links.empty()) return std::nullopt;
  return links;
}

}  // namespace mdmc::io
