#include "core/io/tables/member_lists.hpp"

#include <fmt/format.h>

#include <set>

#include "core/io/text/fields.hpp"

namespace mdmc::io {
namespace {

// Labels such as "Smith, Ann" and "sp|P1|X" hold a separator too, but in both columns, or always as often, or
// between parts that never come again in other company.
bool holds_lists(Sample rows, std::size_t owner, std::size_t column, std::string_view separator,
                 bool plural) {
  std::set<std::string_view> owners;
  std::set<std::string_view> cells;
  std::set<std::string_view> items;
  std::set<std::size_t> lengths;
  std::size_t listed = 0;
  std::size_t lists = 0;
  std::size_t filled = 0;
  for (const Row& row : rows) {
    if (std::max(owner, column) >= row.fields.size()) continue;
    const std::string& cell = row.fields[column];
    if (cell.starts_with('(') || (cell.starts_with('[') && row.fields[owner].starts_with('['))) return false;
    ++filled;
    owners.insert(row.fields[owner]);
    const std::vector<std::string_view> own = items_in(cell, separator);
    lists += own.size() > 1 ? 1 : 0;
    if (!cells.insert(cell).second) continue;
    lengths.insert(own.size());
    items.insert(own.begin(), own.end());
    listed += own.size();
  }
  const auto separated = static_cast<std::size_t>(
      std::ranges::count_if(owners, [&](std::string_view own) { return own.find(separator) != kNowhere; }));
  if (lists == 0 || 2 * separated > owners.size() || items.size() == listed) return false;
  if (separator == ",") return plural && lengths.size() > 1;
  return plural ||
         (4 * lists >= filled && 10 * owners.size() > 9 * filled && (lengths.size() > 1 || separator == ";"));
}

bool has_separators(Sample rows, std::size_t column) {
  return std::ranges::any_of(rows, [&](const Row& row) {
    return column < row.fields.size() && row.fields[column].find_first_of(";|,") != kNowhere;
  });
}

bool lists_owners(Sample rows, const EdgeListLayout& layout) {
  std::set<std::string_view> owners;
  std::set<std::string_view> items;
  for (const Row& row : rows) {
    if (layout.source < row.fields.size()) owners.insert(row.fields[layout.source]);
    if (layout.target >= row.fields.size()) continue;
    for (const std::string_view item : items_in(row.fields[layout.target], layout.list_separator))
      items.insert(item);
  }
  return std::ranges::any_of(items, [&](std::string_view item) { return owners.contains(item); });
}

}  // namespace

void find_member_lists(Sample rows, EdgeListLayout& layout) {
  for (const auto& [owner, column] :
       {std::pair(layout.source, layout.target), {layout.target, layout.source}}) {
    if (!has_separators(rows, column)) continue;
    const bool plural = column < layout.names.size() && lower_case(layout.names[column]).ends_with('s');
    for (const char* const separator : {";", "|", ","}) {
      if (!holds_lists(rows, owner, column, separator, plural)) continue;
      std::tie(layout.source, layout.target) = std::pair(owner, column);
      layout.list_separator = separator;
      layout.lists_other_kind = layout.names_two_kinds || !lists_owners(rows, layout);
      layout.notes.push_back(fmt::format("column {} holds lists, and each item is a node", column + 1));
      return;
    }
  }
}

}  // namespace mdmc::io
