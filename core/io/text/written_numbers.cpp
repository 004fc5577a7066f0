#include "core/io/text/written_numbers.hpp"

#include <algorithm>
#include <cmath>

#include "core/io/text/fields.hpp"

namespace mdmc::io {
namespace {

// Digits in groups of three, as in 1,234,567.
bool is_grouped(std::string_view digits, char mark) {
  if (digits.size() < 5 || digits.size() % 4 == 0 || digits[0] == '0') return false;
  for (std::size_t at = 0; at < digits.size(); ++at) {
    if ((digits.size() - at) % 4 == 0 ? digits[at] != mark : digits[at] < '0' || digits[at] > '9')
      return false;
  }
  return true;
}

}  // namespace

bool is_number(std::string_view field) {
  return parse_number(field) || (field.find_first_not_of("0123456789.,eE+-") == std::string_view::npos &&
                                 parse_number(plain_number(field, DecimalMark::kComma).value_or("")));
}

DecimalMark decimal_mark_of(std::string_view field) {
  const std::size_t last = field.find_last_of(".,");
  if (last == std::string_view::npos || is_grouped(field, field[last])) return DecimalMark::kUnknown;
  return field[last] == ',' ? DecimalMark::kComma : DecimalMark::kPoint;
}

std::optional<double> sign_of(std::string_view field) {
  if (const std::optional<double> number = parse_number(field); number && std::isfinite(*number))
    return *number > 0 ? 1 : *number < 0 ? -1 : 0;
  if (field == "-" || field.starts_with("−") || is_word(field, {"negative", "neg"})) return -1;
  if (field.empty() || field == "+" || is_word(field, {"positive", "pos"})) return 1;
  return std::nullopt;
}

std::optional<std::string> plain_number(std::string_view field, DecimalMark mark) {
  if (mark == DecimalMark::kUnknown) {
    if (is_grouped(field, ',')) return std::nullopt;
    mark = field.find(',') == std::string_view::npos ? DecimalMark::kPoint : DecimalMark::kComma;
  }
  const char decimal = mark == DecimalMark::kComma ? ',' : '.';
  const char group = mark == DecimalMark::kComma ? '.' : ',';
  std::string plain(field);
  for (const std::string_view space : {" ", "\u00a0", "\u202f"}) {  // these group digits too
    for (std::size_t at = 0; (at = plain.find(space, at)) != std::string::npos; ++at)
      plain.replace(at, space.size(), 1, group);
  }
  if (is_grouped(std::string_view(plain).substr(0, plain.find(decimal)), group)) {
    std::erase(plain, group);
  } else {
    plain = field;
  }
  std::replace(plain.begin(), plain.end(), ',', '.');
  return plain;
}

}  // namespace mdmc::io
