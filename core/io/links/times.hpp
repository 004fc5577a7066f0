// Times as users write them, and the steps that they fall into.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace mdmc::io {

struct Time {
  enum class Form { kNumber, kDate, kDateAndTime };
  double value = 0;  ///< of a date, the seconds since 1970 in UTC
  Form form = Form::kNumber;
};

/// A number, or an ISO 8601 date: 2024-03, 2024-03-31, or that with a time of day and perhaps an offset.
std::optional<Time> parse_time(std::string_view text);

/// In that form, with the time of day only if it needs one.
std::string time_text(const Time& time);

/// A positive number, perhaps with a unit: s, min, h, d or w. With one, it is in seconds.
std::optional<double> parse_window(std::string_view text);

inline constexpr double kSecondsPerDay = 86400;

}  // namespace mdmc::io
