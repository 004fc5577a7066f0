#include "core/io/text/fields.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace mdmc::io {
namespace {

constexpr std::string_view kNoBreakSpace = "\xc2\xa0";

template <class Number, class Parse>
std::optional<Number> parse_whole_field(std::string_view field, const Parse& parse) {
  if (field.starts_with('+')) field.remove_prefix(1);
  Number value{};
  const auto [end, error] = parse(field.data(), field.data() + field.size(), value);
  return error == std::errc() && end == field.data() + field.size() ? std::optional(value) : std::nullopt;
}

}  // namespace

std::string_view trim(std::string_view text) {
  while (text.starts_with(' ') || text.starts_with('\t') || text.starts_with(kNoBreakSpace)) {
    text.remove_prefix(text.starts_with(kNoBreakSpace) ? kNoBreakSpace.size() : 1);
  }
  while (text.ends_with(' ') || text.ends_with('\t') || text.ends_with(kNoBreakSpace)) {
    text.remove_suffix(text.ends_with(kNoBreakSpace) ? kNoBreakSpace.size() : 1);
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::vector<std::string_view> words_of(std::string_view line, std::string_view separators) {
  std::array<bool, 256> separates{};  // find_first_of would call memchr for each byte
  for (const unsigned char separator : separators) separates[separator] = true;
  std::vector<std::string_view> words;
  for (std::size_t at = 0, start = 0; at <= line.size(); ++at) {
    if (at < line.size() && !separates[static_cast<unsigned char>(line[at])]) continue;
    if (at > start) words.push_back(line.substr(start, at - start));
    start = at + 1;
  }
  return words;
}

std::size_t bracket_length(std::string_view text) {
  if (!text.starts_with('(') && !text.starts_with('[')) return 0;
  constexpr std::size_t kLongest = 1000;  // or many open brackets would take quadratic time
  std::size_t depth = 0;
  for (std::size_t at = 0; at < std::min(text.size(), kLongest) && text[at] != '\n'; ++at) {
    depth += text[at] == '(' || text[at] == '[' ? 1 : 0;
    if ((text[at] == ')' || text[at] == ']') && --depth == 0) return at + 1;
  }
  return 0;
}

bool is_word(std::string_view field, std::initializer_list<std::string_view> words) {
  std::string letters = lower_case(field);
  std::erase_if(letters, [](unsigned char c) { return c < 0x80 && (c < 'a' || c > 'z'); });
  return std::find(words.begin(), words.end(), letters) != words.end();
}

std::string shown(std::string_view field) {
  std::size_t length = std::min<std::size_t>(field.size(), 40);
  while (length < field.size() && (static_cast<unsigned char>(field[length]) & 0xc0U) == 0x80) ++length;
  std::string text = "'";
  text += field.substr(0, length);
  return text + (length < field.size() ? "…'" : "'");
}

std::optional<double> parse_number(std::string_view field) {
  // The libc++ of macOS has std::from_chars for integers alone.
  return parse_whole_field<double>(field, [](auto&&... given) { return fast_float::from_chars(given...); });
}

std::optional<std::uint64_t> parse_count(std::string_view field) {
  return parse_whole_field<std::uint64_t>(field, [](auto&&... given) { return std::from_chars(given...); });
}

std::string in_quotes(std::string_view field) {
  std::string text = "\"";
  for (const char c : field) text.append(c == '"' ? 2 : 1, c);
  return text + '"';
}

std::string quoted_if_needed(std::string_view field, char separator) {
  const bool plain = !field.empty() && field == trim(field) &&
                     std::string_view("\"#%`").find(field[0]) == std::string_view::npos &&
                     std::none_of(field.begin(), field.end(),
                                  [&](char c) { return c == separator || c == '\n' || c == '\r'; });
  return plain ? std::string(field) : in_quotes(field);
}

}  // namespace mdmc::io
