#include "core/io/plain_rows.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>

#include "core/io/fields.hpp"

namespace mdmc::io {
namespace {

struct PlainLayout {
  char separator;
  bool blanks_separate;  ///< so that a label holds none
  bool weighted;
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
  constexpr std::size_t kLongest = 1000;
  const bool quoted = rows[0] == '"';
  const auto ends_name = [&](char c) {
    return c == '\n' || c == '"' ||
           (!quoted && (c == layout.separator || (layout.blanks_separate && (c == ' ' || c == '\t'))));
  };
  rows.remove_prefix(quoted ? 1 : 0);
  name = {rows.begin(), std::ranges::find_if(rows, ends_name)};
  rows.remove_prefix(name.size());
  if (name.empty() || name.size() > kLongest) return false;
  if (quoted ? rows[0] != '"' : std::string_view("#%`(").find(name[0]) != name.npos || trim(name) != name)
    return false;
  rows.remove_prefix(quoted ? 1 : 0);
  if (rows[0] != mark) return false;
  rows.remove_prefix(1);
  return true;
}

bool take_weight(std::string_view& rows, double& weight) {
  const std::string_view field = rows.substr(0, rows.find('\n'));
  rows.remove_prefix(field.size() + 1);
  weight = parse_number(field).value_or(0);
  return weight > 0 && std::isfinite(weight);
}

template <class Label, class Ends>
std::optional<Piece<Ends>> read_piece(std::string_view rows, const PlainLayout& layout) {
  std::vector<Label> ends;
  std::vector<double> weights;
  ends.reserve(2 * static_cast<std::size_t>(std::ranges::count(rows, '\n')));
  while (!rows.empty()) {
    for (const char mark : {layout.separator, layout.weighted ? layout.separator : '\n'}) {
      Label label{};
      if (!take(rows, mark, layout, label)) return std::nullopt;
      ends.push_back(label);
    }
    if (layout.weighted && !take_weight(rows, weights.emplace_back())) return std::nullopt;
  }
  return Piece<Ends>{Ends(std::move(ends)), std::move(weights)};
}

// Returns no pieces if some row is not plain.
template <class Label, class Ends>
std::vector<Piece<Ends>> read_pieces(std::string_view rows, const PlainLayout& layout) {
  constexpr std::size_t kPieceBytes = std::size_t{1} << 17U;
  const auto start_of = [&](std::size_t piece) {
    return piece == 0 ? 0 : rows.find('\n', std::min(piece * kPieceBytes, rows.size() - 1)) + 1;
  };
  std::vector<Piece<Ends>> pieces(1 + rows.size() / kPieceBytes);
  std::atomic<bool> plain = true;
  for_indices(pieces.size(), 1, [&](std::size_t at) {
    if (!plain) return;
    const std::size_t start = start_of(at);
    if (auto piece = read_piece<Label, Ends>(rows.substr(start, start_of(at + 1) - start), layout)) {
      pieces[at] = std::move(*piece);
    } else {
      plain = false;
    }
  });
  if (!plain) pieces.clear();
  return pieces;
}

// Numbers that are small enough to index an array need no hashing.
std::optional<NumberedLinks> read_numbers(std::string_view rows, const PlainLayout& layout) {
  std::vector<Piece<Numbers>> pieces = read_pieces<std::uint32_t, Numbers>(rows, layout);
  Numbers largest(pieces.size());
  for_indices(pieces.size(), 1, [&](std::size_t at) {
    if (!pieces[at].ends.empty()) largest[at] = std::ranges::max(pieces[at].ends);
  });
  if (pieces.empty() || std::ranges::max(largest) > rows.size()) return std::nullopt;
  return numbered(std::move(pieces), std::ranges::max(largest));
}

}  // namespace

std::optional<NumberedLinks> read_plain_rows(const Rows& first, const EdgeListLayout& columns,
                                             bool ignores_weights) {
  const std::string_view rows = first.rest();
  const bool weighted = first.size() == 3 && columns.weight == 2 && !ignores_weights &&
                        columns.decimal_mark != DecimalMark::kComma;
  if (columns.source != 0 || columns.target != 1 || columns.two_mode || columns.dynamic ||
      first.size() != (weighted ? 3 : 2) || first.size() > columns.most_fields || !rows.ends_with('\n'))
    return std::nullopt;
  const bool blanks = columns.dialect.separator == kBlanks;
  const PlainLayout layout{blanks ? blank_in(first) : columns.dialect.separator, blanks, weighted};
  if (std::optional<NumberedLinks> links = read_numbers(rows, layout)) return links;
  std::vector<Piece<Names>> pieces = read_pieces<std::string_view, Names>(rows, layout);
  if (pieces.empty()) return std::nullopt;
  return numbered(std::move(pieces));
}

std::optional<std::vector<Link>> read_numbered_rows(const Rows& first, std::size_t node_count,
                                                    bool weighted) {
  if (!first.rest().ends_with('\n')) return std::nullopt;
  const auto pieces = read_pieces<std::uint32_t, Numbers>(first.rest(), {blank_in(first), true, weighted});
  std::vector<std::size_t> starts;
  for (const Piece<Numbers>& piece : pieces) starts.push_back(piece.ends.size() / 2);
  std::vector<Link> links;
  resize_large(links, counts_to_starts(starts));
  for_indices(pieces.size(), 1, [&](std::size_t at) {
    const auto& [ends, weights] = pieces[at];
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

}  // namespace mdmc::io
