// Decides what kind of attribute a column of text or a matrix holds.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <unordered_map>

#include "core/io/text/fields.hpp"
#include "mdmc/error.hpp"
#include "mdmc/io.hpp"

namespace mdmc {
namespace {

using Kind = AttributeColumn::Kind;

/// Whole numbers with so few values are codes for categories.
constexpr std::size_t kMostCodes = 64;
/// Numeric columns are a matrix if there are more than this, since no one fills in so many by hand.
constexpr std::size_t kMostNarrowColumns = 64;

bool has_value(std::string_view cell) { return !io::trim(cell).empty() && !io::is_missing(io::trim(cell)); }

bool all_numbers(const std::vector<std::string>& cells) {
  return std::ranges::all_of(cells, [](const std::string& cell) {
    return !has_value(cell) || std::isfinite(static_cast<float>(io::parse_number(cell).value_or(NAN)));
  });
}

std::vector<std::string_view> tags_in(std::string_view cell) {
  const bool bracketed = io::bracket_length(cell) == cell.size();
  std::vector<std::string_view> tags =
      bracketed ? io::words_of(cell.substr(1, cell.size() - 2), ",") : io::words_of(cell, "\x1f;|");
  for (std::string_view& tag : tags) {
    tag = io::trim(tag);
    if (tag.size() > 1 && tag.front() == tag.back() && (tag.front() == '\'' || tag.front() == '"'))
      tag = tag.substr(1, tag.size() - 2);
  }
  std::erase(tags, "");
  std::ranges::sort(tags);
  tags.erase(std::unique(tags.begin(), tags.end()), tags.end());
  return tags;
}

void add_numbers(const std::string& name, const std::vector<std::string>& cells, Attributes& to) {
  for (NodeId node = 0; node < cells.size(); ++node) {
    if (has_value(cells[node]))
      to.entries.push_back({node, static_cast<std::uint32_t>(to.features.size()),
                            static_cast<float>(io::parse_number(cells[node]).value_or(0))});
  }
  to.features.push_back({name, static_cast<std::uint32_t>(to.columns.size())});
  to.columns.push_back({name, Kind::kNumber});
}

// Returns why the column was left out, if it was.
const char* add_column(const std::string& name, const std::vector<std::string>& cells, Attributes& to) {
  std::unordered_map<std::string_view, std::uint32_t> numbers;
  std::vector<std::string_view> values;
  std::vector<AttributeEntry> entries;
  for (NodeId node = 0; node < cells.size(); ++node) {
    if (!has_value(cells[node])) continue;
    for (const std::string_view tag : tags_in(io::trim(cells[node]))) {
      const auto [place, added] = numbers.try_emplace(tag, to.features.size() + values.size());
      if (added) values.push_back(tag);
      entries.push_back({node, place->second});
    }
  }
  if (values.size() < 2) return "it has fewer than two values";
  const bool distinct = 10 * values.size() > 9 * entries.size();
  if (all_numbers(cells)) {
    const bool whole = std::ranges::all_of(values, [](std::string_view value) {
      return std::fmod(io::parse_number(value).value_or(0), 1) == 0;
    });
    if (!whole || (values.size() > kMostCodes && values.size() < entries.size())) {
      add_numbers(name, cells, to);
      return nullptr;
    }
  }
  if (distinct) return "it holds identifiers";
  for (const std::string_view value : values)
    to.features.push_back({fmt::format("{}={}", name, value), static_cast<std::uint32_t>(to.columns.size())});
  to.columns.push_back({name, Kind::kCounts});
  to.entries.insert(to.entries.end(), entries.begin(), entries.end());
  return nullptr;
}

Attributes as_matrix(const NodeAttributes& table, const std::vector<std::string>& names) {
  std::vector<AttributeEntry> entries;
  for (std::uint32_t feature = 0; feature < names.size(); ++feature) {
    const std::vector<std::string>& cells = table.at(names[feature]);
    for (NodeId node = 0; node < cells.size(); ++node) {
      if (has_value(cells[node]))
        entries.push_back({node, feature, static_cast<float>(io::parse_number(cells[node]).value_or(0))});
    }
  }
  return attributes_from(std::move(entries), names, table.at(names.front()).size());
}

}  // namespace

Attributes attributes_from(std::vector<AttributeEntry> entries, const std::vector<std::string>& names,
                           std::size_t node_count) {
  const auto zeros = static_cast<std::size_t>(std::ranges::count(entries, 0.0F, &AttributeEntry::value));
  const bool all_binary = std::ranges::all_of(
      entries, [](const AttributeEntry& own) { return own.value == 0 || own.value == 1; });
  const bool dense = !all_binary && 2 * (entries.size() - zeros) > node_count * names.size();
  Attributes made;
  if (dense || std::ranges::any_of(entries, [](const AttributeEntry& own) { return own.value < 0; })) {
    for (std::uint32_t at = 0; at < names.size(); ++at) {
      made.columns.push_back({names[at], Kind::kNumber});
      made.features.push_back({names[at], at});
    }
  } else {
    std::erase_if(entries, [](const AttributeEntry& own) { return own.value == 0; });
    made.columns.push_back({"counts", Kind::kCounts});
    for (const std::string& name : names) made.features.push_back({name, 0});
  }
  made.entries = std::move(entries);
  return made;
}

AttributeFile attributes_from(const NodeAttributes& table, const std::vector<std::string>& columns) {
  std::vector<std::string> names;
  for (const auto& [name, cells] : table) names.push_back(name);
  for (const std::string& column : columns) {
    if (!table.contains(column))
      throw InputError(fmt::format(
          "there is no node attribute {}; there are: {}", io::shown(column),
          names.empty()
              ? "none"
              : fmt::to_string(fmt::join(std::span(names).first(std::min(names.size(), kMostCodes)), ", "))));
  }
  if (!columns.empty())
    std::erase_if(names,
                  [&](const std::string& name) { return std::ranges::find(columns, name) == columns.end(); });

  std::vector<std::string> numeric;
  std::ranges::copy_if(names, std::back_inserter(numeric),
                       [&](const std::string& name) { return all_numbers(table.at(name)); });
  AttributeFile made;
  if (numeric.size() > kMostNarrowColumns) {
    made.attributes = as_matrix(table, numeric);
    std::erase_if(names, [&](const std::string& name) { return std::ranges::binary_search(numeric, name); });
  }
  for (const std::string& name : names) {
    if (const char* const why = add_column(name, table.at(name), made.attributes))
      made.notes.push_back(fmt::format("the attribute {} is left out, since {}", io::shown(name), why));
  }
  if (made.attributes.empty())
    throw InputError(fmt::format("no attribute can be used{}{}; give categories, tags, counts or numbers",
                                 made.notes.empty() ? "" : ": ", fmt::join(made.notes, "; ")));
  return made;
}

}  // namespace mdmc
