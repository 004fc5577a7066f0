#include "harness/api/folder/traits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_set>

#include "core/io/text/fields.hpp"

namespace harness {

Trait::Trait(const std::vector<std::string>& values) : values_(values) {
  constexpr std::size_t kMostCodes = 50;  // so few whole numbers are taken for the codes of classes
  std::unordered_set<std::string_view> distinct(values.begin(), values.end());
  distinct.erase("");
  const auto given = values.size() - static_cast<std::size_t>(std::count(values.begin(), values.end(), ""));
  bool numbers = true;
  bool whole = true;
  for (const std::string_view value : distinct) {
    const std::optional<double> number = mdmc::io::parse_number(value);
    numbers = numbers && number;
    whole = whole && number && *number == std::floor(*number);
  }
  quantity_ = numbers && (!whole || distinct.size() > kMostCodes);
  const bool names_nodes = distinct.size() == given && (whole || !numbers);
  informative_ = !names_nodes && (distinct.size() > 1 || given < values.size());
}

std::string Trait::describe(const mdmc::Community& members) const {
  if (quantity_) {
    std::vector<double> numbers;
    for (const mdmc::NodeId node : members) {
      if (const auto number = mdmc::io::parse_number(values_[node]); number && !std::isnan(*number))
        numbers.push_back(*number);
    }
    if (numbers.empty()) return "";
    std::sort(numbers.begin(), numbers.end());
    return fmt::format("median {:.5g}",
                       (numbers[(numbers.size() - 1) / 2] + numbers[numbers.size() / 2]) / 2);
  }
  std::map<std::string_view, std::size_t> counts;
  for (const mdmc::NodeId node : members) {
    for (const std::string_view item : mdmc::io::words_of(values_[node], {&mdmc::kListSeparator, 1}))
      ++counts[item];
  }
  std::string text;
  for (int place = 0; place < 2 && !counts.empty(); ++place) {
    const auto most = std::max_element(counts.begin(), counts.end(),
                                       [](const auto& a, const auto& b) { return a.second < b.second; });
    text += fmt::format("{}{} ({:.0f}%)", place > 0 ? ", " : "", short_value(most->first),
                        100 * static_cast<double>(most->second) / static_cast<double>(members.size()));
    counts.erase(most);
  }
  return text;
}

std::string short_value(std::string_view value) {
  constexpr std::size_t kMostBytes = 60;
  std::string text;
  for (const char c : value) {
    const bool begins_character = (static_cast<unsigned char>(c) & 0xC0U) != 0x80U;
    if (text.size() >= kMostBytes && begins_character) return text + "…";
    text += c == mdmc::kListSeparator ? ", " : std::string(1, c);
  }
  return text;
}

}  // namespace harness
