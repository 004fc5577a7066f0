#include "core/io/links/times.hpp"

#include <fmt/format.h>
#include <array>
#include <chrono>
#include <cmath>

#include "core/io/text/fields.hpp"

namespace mdmc::io {
namespace {

// Takes so many digits from the front.
std::optional<int> take_digits(std::string_view& text, std::size_t count) {
  if (text.size() < count || text.find_first_not_of("0123456789") < count) return std::nullopt;
  const auto value = static_cast<int>(parse_count(text.substr(0, count)).value_or(0));
  text.remove_prefix(count);
  return value;
}

bool take_mark(std::string_view& text, std::string_view marks) {
  if (text.empty() || marks.find(text.front()) == kNowhere) return false;
  text.remove_prefix(1);
  return true;
}

// Such as 09:30, 09:30:05.25 or 09:30+01:00, in seconds from midnight in UTC.
std::optional<double> time_of_day(std::string_view text) {
  const std::optional<int> hours = take_digits(text, 2);
  const std::optional<int> minutes = take_mark(text, ":") ? take_digits(text, 2) : std::nullopt;
  if (!hours || !minutes || *hours > 23 || *minutes > 59) return std::nullopt;
  const std::size_t length =
      take_mark(text, ":") ? std::min(text.find_first_not_of("0123456789."), text.size()) : 0;
  const std::optional<double> seconds = length > 0 ? parse_number(text.substr(0, length)) : 0.0;
  if (!seconds || *seconds >= 61) return std::nullopt;
  const double local = 3600 * *hours + 60 * *minutes + *seconds;
  text = trim(text.substr(length));
  if (text.empty() || text == "Z" || text == "UTC") return local;
  const int sign = text.starts_with('-') ? -1 : 1;
  const std::optional<int> hours_ahead = take_mark(text, "+-") ? take_digits(text, 2) : std::nullopt;
  take_mark(text, ":");
  const std::optional<int> minutes_ahead = text.empty() ? 0 : take_digits(text, 2);
  if (!hours_ahead || !minutes_ahead || !text.empty()) return std::nullopt;
  return local - sign * (3600 * *hours_ahead + 60 * *minutes_ahead);
}

}  // namespace

std::optional<Time> parse_time(std::string_view text) {
  if (const std::optional<double> number = parse_number(text))
    return std::isfinite(*number) ? std::optional(Time{*number}) : std::nullopt;
  const std::optional<int> year = take_digits(text, 4);
  const std::optional<int> month = take_mark(text, "-") ? take_digits(text, 2) : std::nullopt;
  const std::optional<int> day = take_mark(text, "-") ? take_digits(text, 2) : 1;
  if (!year || !month || !day) return std::nullopt;
  const std::chrono::year_month_day date = std::chrono::year(*year) / *month / *day;
  if (!date.ok()) return std::nullopt;
  const double midnight =
      kSecondsPerDay * static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
  if (text.empty()) return Time{midnight, Time::Form::kDate};
  const std::optional<double> seconds = take_mark(text, "T ") ? time_of_day(text) : std::nullopt;
  return seconds ? std::optional(Time{midnight + *seconds, Time::Form::kDateAndTime}) : std::nullopt;
}

std::string time_text(const Time& time) {
  if (time.form == Time::Form::kNumber) return fmt::format("{:.15g}", time.value);
  const double days = std::floor(time.value / kSecondsPerDay);
  const double seconds = time.value - days * kSecondsPerDay;
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(static_cast<int>(days)))};
  std::string text = fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()),
                                 static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
  if (time.form == Time::Form::kDate && seconds == 0) return text;
  const auto minutes = static_cast<int>(seconds / 60);
  return text + fmt::format("T{:02}:{:02}:{}{:g}", minutes / 60, minutes % 60,
                            seconds - 60 * minutes < 10 ? "0" : "", seconds - 60 * minutes);
}

std::optional<double> parse_window(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, double>, 6> kUnits{
      {{"", 1}, {"s", 1}, {"min", 60}, {"h", 3600}, {"d", kSecondsPerDay}, {"w", 7 * kSecondsPerDay}}};
  for (const auto& [unit, seconds] : kUnits) {
    const std::optional<double> count = lower_case(text).ends_with(unit)
                                            ? parse_number(trim(text.substr(0, text.size() - unit.size())))
                                            : std::nullopt;
    if (count && *count > 0 && std::isfinite(*count * seconds)) return *count * seconds;
  }
  return std::nullopt;
}

}  // namespace mdmc::io
