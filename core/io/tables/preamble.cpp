#include "core/io/tables/preamble.hpp"

#include "core/io/tables/table_shapes.hpp"
#include "core/io/text/column_names.hpp"
#include "core/io/text/fields.hpp"

namespace mdmc::io {
namespace {

bool has_known_names(const Fields& fields) {
  return find_column(fields, names_source) && find_column(fields, names_target);
}

bool is_header(const Fields& fields, Sample later) {
  if (fields.size() < 2) return false;
  if (has_known_names(fields) || (names_source(fields[0]) && is_word(fields[1], {"weight"}))) return true;
  if (names_two_kinds(fields[0], fields[1]) && !ends_recur(fields, later)) return true;
  if (fields.size() > 2 && fields[0].empty()) return true;  // above the row numbers that pandas and R write
  if (fields.size() > 2 && later.size() > 2 && !is_number(fields[0]) && numbers_rows(later) &&
      fields.size() == later.front().fields.size())
    return true;
  if (later.empty() || is_number(fields[0]) || is_number(fields[1]) || ends_recur(fields, later))
    return false;
  if (fields.size() == 2 && later.front().fields.size() == 2 && names_pair(fields[0], fields[1])) return true;
  if (fields.size() < later.front().fields.size()) return false;
  if (numbers_in(later, 0) == later.size() && numbers_in(later, 1) == later.size())
    return fields.size() == later.front().fields.size();
  // A word above a column of numbers.
  return fields.size() > 2 && !is_number(fields[2]) &&
         (names_weight(fields[2]) ||
          (numbers_in(later, 2) == later.size() && fields.size() == later.front().fields.size()));
}

bool is_title(const Fields& fields, Sample later, char separator) {
  if (later.empty()) return false;
  if (fields.size() < 2) return true;
  if (is_number(fields[0]) || ends_recur(fields, later)) return false;
  const Sample end = later.last((later.size() + 1) / 2);
  if (numbers_in(end, 0) == end.size() && numbers_in(end, 1) == end.size()) return true;
  const bool prose = fields.size() > 2 && fields.size() != later.back().fields.size() &&
                     !is_number(fields[2]) && !fields[2].starts_with('{');
  return separator == kBlanks && prose;
}

}  // namespace

Preamble find_preamble(Sample rows, char separator, std::optional<bool> header) {
  if (header == false) return {};
  // Whatever precedes a row of known column names is a title, unless it links nodes that occur later.
  for (std::size_t at = 0; at < std::min(rows.size(), kMostTitles); ++at) {
    const Fields& fields = rows[at].fields;
    const bool fits =
        at + 1 == rows.size() || separator != kBlanks || fields.size() == rows[at + 1].fields.size();
    if (has_known_names(fields) && fits && (at == 0 || !ends_recur(fields, rows.subspan(at + 1))))
      return {at, true};
    if (fields.size() >= 2 && ends_recur(fields, rows.subspan(at + 1))) break;
  }
  std::size_t at = 0;
  for (; at < std::min(rows.size() - 1, kMostTitles); ++at) {
    const Sample later = rows.subspan(at + 1);
    if (is_header(rows[at].fields, later) && !has_known_names(rows[at].fields)) return {at, true};
    if (!is_title(rows[at].fields, later, separator)) break;
  }
  return {at, header.value_or(false)};
}

Fields names_in_comment(const Text& text, Dialect dialect) {
  Rows rows(text, dialect);
  rows.next();
  Text comment{.name = text.name, .content = std::string(rows.last_comment())};
  std::erase(comment.content, '"');
  const std::vector<Row> names = sample_rows(comment, dialect);
  return !names.empty() && names[0].fields.size() == rows.size() && named_ends(names[0].fields)
             ? names[0].fields
             : Fields();
}

}  // namespace mdmc::io
