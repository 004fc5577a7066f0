#include "harness/system/json.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace harness {

std::string json_string(const std::string& text) {
  const auto is_plain = [](unsigned char c) { return c >= ' ' && c < 0x7f && c != '"' && c != '\\'; };
  return std::ranges::all_of(text, is_plain) ? '"' + text + '"' : json_text(text);
}

std::string plain_text(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_number_float()) return fmt::to_string(value.get<double>());
  return value.is_null() ? "" : json_text(value);
}

}  // namespace harness
