// Numbers as people and spreadsheets write them: with decimal commas, digit groups, or a sign alone.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mdmc::io {

enum class DecimalMark { kUnknown, kPoint, kComma };

/// With either decimal mark.
bool is_number(std::string_view field);

/// kUnknown if the field has none, or if its marks may group digits.
DecimalMark decimal_mark_of(std::string_view field);

/// The number with a decimal point and no digit groups; nothing if its marks allow two readings.
std::optional<std::string> plain_number(std::string_view field, DecimalMark mark);

/// 1, -1 or 0 for a number, a + or a -, or those words. An empty field is positive.
std::optional<double> sign_of(std::string_view field);

}  // namespace mdmc::io
