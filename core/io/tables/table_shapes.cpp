#include "core/io/tables/table_shapes.hpp"

#include <algorithm>

#include "core/io/tables/preamble.hpp"
#include "core/io/text/column_names.hpp"
#include "core/io/text/fields.hpp"
#include "core/support/label_index.hpp"
#include "core/support/pieces.hpp"

namespace mdmc::io {
namespace {

LabelIndex first_column(std::span<const Row> rows) {
  LabelIndex labels;
  for (const Row& row : rows) labels.add(row.fields[0]);
  return labels;
}

bool any_number(const std::vector<std::string>& fields) {
  return std::any_of(fields.begin(), fields.end(),
                     [](const std::string& field) { return parse_number(field); });
}

}  // namespace

std::optional<double> matrix_entry(std::string_view field) {
  const std::optional<double> number = number_in(field, DecimalMark::kPoint);
  return number ? number : number_in(field, DecimalMark::kComma);
}

DecimalMark decimal_mark_in(std::span<const Row> rows, std::size_t first_column, std::size_t end,
                            Dialect dialect) {
  for (const Row& row : rows) {
    const std::span cells = std::span(row.fields).first(std::min(end, row.fields.size()));
    const DecimalMark mark = decimal_mark_of(cells.subspan(std::min(first_column, cells.size())));
    if (mark != DecimalMark::kUnknown) return mark;
  }
  return dialect.separator == ',' ? DecimalMark::kPoint : DecimalMark::kUnknown;
}

DecimalMark decimal_mark_of_table(const Text& text, Dialect dialect) {
  constexpr std::size_t kRows = 50;
  std::vector<Row> first;
  Rows rows(text, dialect);
  for (rows.next(); first.size() < kRows && rows.next();)
    first.push_back({{rows.fields().begin(), rows.fields().end()}});
  return decimal_mark_in(first, 1, kNowhere, dialect);
}

std::size_t title_rows(const Text& text, Dialect dialect) {
  std::vector<std::size_t> widths;
  std::vector<bool> numeric;
  for (Rows rows(text, dialect); widths.size() < kMostTitles + 2 && rows.next();) {
    widths.push_back(rows.size());
    numeric.push_back(std::ranges::all_of(
        rows.fields(), [](std::string_view field) { return parse_number(field).has_value(); }));
  }
  std::size_t titles = 0;
  while (titles + 2 < widths.size() && !numeric[titles] && 2 * widths[titles] < std::ranges::max(widths))
    ++titles;
  return titles;
}

bool numbers_rows(std::span<const Row> rows) {
  const std::uint64_t first = parse_count(rows.front().fields[0]).value_or(2);
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (parse_count(rows[at].fields[0]) != first + at) return false;
  }
  return first < 2;
}

bool labels_rows(std::span<const Row> rows) {
  return first_column(rows).size() == rows.size() &&
         std::ranges::all_of(rows, [](const Row& row) { return parse_count(row.fields[0]).has_value(); });
}

bool has_short_header(const Text& text, std::span<const Row> rows) {
  const std::vector<std::string>& names = rows.front().fields;
  const auto later = rows.subspan(1);
  if (later.empty() || names.size() < 2 || any_number(names)) return false;
  const auto one_longer = [&](const Row& row) { return row.fields.size() == names.size() + 1; };
  if (!std::ranges::all_of(later, one_longer) || !labels_rows(later)) return false;
  return text.content.starts_with('"') || (named_ends(names) && numbers_rows(later));
}

bool has_numbered_header(std::span<const Row> rows) {
  const std::vector<std::string>& names = rows.front().fields;
  for (std::size_t at = 0; at < names.size(); ++at) {
    if (names[at] != std::to_string(at)) return false;
  }
  return names.size() > 1 && rows.size() > 2 &&
         std::all_of(rows.begin() + 1, rows.end(), [&](const Row& row) {
           return row.fields.size() == names.size() && !parse_number(row.fields[0]) &&
                  !parse_number(row.fields[1]);
         });
}

CountLine count_line(const Text& text, Dialect dialect, std::span<const Row> rows) {
  const std::vector<std::string>& counts = rows.front().fields;
  if (counts.size() != 2 && (counts.size() != 3 || counts[0] != counts[1])) return CountLine::kNo;
  const std::uint64_t nodes = parse_count(counts.front()).value_or(0);
  const std::uint64_t links = parse_count(counts.back()).value_or(0);
  if (links < 2) return CountLine::kNo;
  const auto lines = sum_over<std::uint64_t>(
      text.content.size(), [&](std::size_t at) { return text.content[at] == '\n' ? 1 : 0; });
  if (links > lines || 2 * links < lines - rows.front().line) return CountLine::kNo;
  LabelIndex labels;
  Rows all(text, dialect);
  all.next();
  std::uint64_t listed = 0;
  for (; all.next() && labels.size() <= nodes; ++listed) {
    labels.add(all[0]);
    labels.add(all[1]);
  }
  if (listed != links || labels.size() > nodes) return CountLine::kNo;
  return counts.size() == 2 && labels.find(counts[0]) && labels.find(counts[1]) ? CountLine::kPerhaps
                                                                                : CountLine::kYes;
}

bool lists_neighbours(std::span<const Row> rows) {
  const LabelIndex heads = first_column(rows);
  // In a long file, a node's row may lie beyond the sample.
  const auto is_node = [&](const std::string& field) {
    return heads.find(field) || (rows.size() == kSampleRows && parse_count(field));
  };
  return rows.size() > 4 && heads.size() == rows.size() &&
         std::all_of(rows.begin(), rows.end(), [&](const Row& row) {
           LabelIndex neighbours;
           for (const std::string& field : std::span(row.fields).subspan(1)) neighbours.add(field);
           return neighbours.size() > 2 && neighbours.size() + 1 == row.fields.size() &&
                  std::all_of(row.fields.begin(), row.fields.end(), is_node);
         });
}

bool repeats_header(const std::vector<std::string>& names, std::span<const Row> rows) {
  LabelIndex words;
  for (const std::string& name : names) words.add(lower_case(name));
  LabelIndex repeated;
  for (const Row& row : rows) {
    const std::size_t size = row.fields.size();
    if (size < 3 || !parse_number(row.fields[1])) continue;
    // Labels after the numbers may also be the kinds of the links, but then the rows outnumber the columns.
    const bool at_end = size > 3 && size > rows.size() && parse_number(row.fields[0]);
    const std::string& label = at_end ? row.fields.back() : row.fields[0];
    if (!parse_number(label) && words.find(lower_case(label))) repeated.add(label);
  }
  return names.size() > 2 && repeated.size() > 1;
}

bool describes_nodes(const std::vector<std::string>& names, std::span<const Row> rows) {
  return names.size() > 1 && !named_ends(names) && is_word(names[0], {"id", "node", "nodeid", "name"}) &&
         is_word(names[1], {"label", "name", "community", "cluster", "group", "class", "modularityclass"}) &&
         names[1].find_first_of("0123456789") == std::string::npos &&
         first_column(rows).size() == rows.size();
}

}  // namespace mdmc::io
