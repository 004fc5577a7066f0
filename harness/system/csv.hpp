// CSV rows whose cells never become formulas.
#pragma once

#include <algorithm>
#include <ostream>
#include <string>
#include <vector>

#include "core/io/text/fields.hpp"

namespace harness {

/// Whether a spreadsheet would evaluate it; a plain number is harmless.
inline bool looks_like_formula(const std::string& text) {
  if (text.find_first_of("\t\r") != 0 && mdmc::io::trim(text).find_first_of("=+-@") != 0) return false;
  return text.find_first_not_of("0123456789+-.eE") != std::string::npos || !mdmc::io::parse_number(text);
}

inline std::string csv_cell(const std::string& text) {
  if (std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; })) return text;
  if (looks_like_formula(text)) return mdmc::io::in_quotes('\'' + text);
  // Spreadsheets in many countries split at semicolons, which would start a new cell.
  if (text.find_first_of(";\t\"") != std::string::npos) return mdmc::io::in_quotes(text);
  return text.empty() ? text : mdmc::io::quoted_if_needed(text, ',');
}

inline void write_csv_row(std::ostream& out, const std::vector<std::string>& cells) {
  for (std::size_t at = 0; at < cells.size(); ++at)
    out << csv_cell(cells[at]) << (at + 1 < cells.size() ? ',' : '\n');
}

}  // namespace harness
