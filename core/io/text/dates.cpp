#include "core/io/text/dates.hpp"

// Names of months and AM are English, whatever the locale.
#undef ONLY_C_LOCALE
#define ONLY_C_LOCALE 1
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"  // g++ doubts the library's parser of seconds
#pragma GCC diagnostic ignored "-Wstringop-overflow"    // and on aarch64 its buffer of digits
#endif
#include <date/date.h>
#pragma GCC diagnostic pop
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/io/text/fields.hpp"

namespace mdmc::io {
namespace {

/// Stands for the first day of a week or a month that is written without one.
constexpr std::string_view kFirstDay = "|1";

// pandas writes a week as 2023-01-30/2023-02-05, and a quarter as 2023Q1.
std::string start_of_period(std::string_view cell) {
  constexpr std::size_t kDateLength = 10;
  if (cell.size() == 2 * kDateLength + 1 && cell[kDateLength] == '/')
    return std::string(cell, 0, kDateLength);
  const bool quarter = (cell.size() == 6 || cell.size() == 7) && cell[cell.size() - 2] == 'Q';
  return quarter ? fmt::format("{}-{}", cell.substr(0, 4), 3 * (cell.back() - '1') + 1) : std::string(cell);
}

}  // namespace

DateReader::DateReader(bool day_first) : spellings_{{"%Y-%m-%d"}, {"%Y%m%d", 8}, {"%Y-%j", 8}} {
  for (const char* const format :
       {"%Y/%m/%d",     "%Y.%m.%d",      "%G-W%V-%u", "%GW%V%u",  "%d.%m.%Y",  "%d.%m.%y",
        "%d %b %Y",     "%d-%b-%Y",      "%d-%b-%y",  "%d/%b/%Y", "%b %d, %Y", "%b %d %Y",
        "%a, %d %b %Y", "%a, %b %d, %Y", "%Y-%m|%d",  "%Y/%m|%d", "%YM%m|%d",  "%m/%Y|%d",
        "%b %Y|%d",     "%b-%Y|%d",      "%G-W%V|%u", "%GW%V|%u"})
    spellings_.push_back({format});
  for (const char* const format : {"{}/{}/%Y", "{}/{}/%y", "{}-{}-%Y"})
    spellings_.push_back(
        {fmt::format(fmt::runtime(format), day_first ? "%d" : "%m", day_first ? "%m" : "%d")});
}

// Leaves in `text` what follows.
template <class... Parsed>
bool DateReader::take(std::string_view& text, const char* format, Parsed&&... parsed) {
  stream_.clear();
  stream_.str(std::string(text));
  if (date::from_stream(stream_, format, parsed...).fail()) return false;
  text.remove_prefix(stream_.eof() ? text.size() : static_cast<std::size_t>(stream_.tellg()));
  return true;
}

// A zone's abbreviation does not tell its offset, so such a time stays as the clock showed it.
std::optional<double> DateReader::zone_offset(std::string_view text) {
  const std::size_t letters = std::min(text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ"), text.size());
  if (letters == 2) return std::nullopt;  // AM or PM
  if (letters == text.size()) return 0;
  if (text[letters] != '+' && text[letters] != '-') return std::nullopt;
  for (const char* const format : {"%Ez", "%z"}) {
    date::fields<std::chrono::seconds> unused;
    std::chrono::minutes offset{};
    if (std::string_view rest = text.substr(letters);
        take(rest, format, unused, static_cast<std::string*>(nullptr), &offset) && rest.empty())
      return 60.0 * static_cast<double>(offset.count());
  }
  return std::nullopt;
}

std::optional<double> DateReader::time_of_day(std::string_view text) {
  std::string plain(text);
  std::ranges::replace(plain, ',', '.');
  for (const char* const format : {"%H:%M:%S", "%H:%M", "%I:%M:%S %p", "%I:%M %p", "%H%M%S", "%H%M", "%H"}) {
    date::fields<std::chrono::nanoseconds> fields;
    std::string_view rest = plain;
    if (!take(rest, format, fields) || !fields.tod.in_conventional_range()) continue;
    if (const std::optional<double> offset = zone_offset(trim(rest)))
      return std::chrono::duration<double>(fields.tod.to_duration()).count() - *offset;
  }
  return std::nullopt;
}

std::optional<double> DateReader::date_in(std::string_view cell, const Spelling& spelling) {
  const std::string whole = std::string(cell).append(spelling.format.find('|') == kNowhere ? "" : kFirstDay);
  std::string_view rest = whole;
  date::year_month_day day{};
  if (!take(rest, spelling.format.c_str(), day) || day.year() < date::year(1000) ||
      (spelling.length > 0 && whole.size() - rest.size() != spelling.length))
    return std::nullopt;
  const double midnight = kSecondsPerDay * date::sys_days(day).time_since_epoch().count();
  if (rest.empty()) return midnight;
  const std::size_t gap = rest.find_first_not_of("T _,");
  if (gap == kNowhere || (gap == 0 && !parse_count(cell))) return std::nullopt;
  const std::optional<double> seconds = time_of_day(rest.substr(gap));
  return seconds ? std::optional(midnight + *seconds) : std::nullopt;
}

std::optional<Time> DateReader::read(std::string_view cell) {
  constexpr std::size_t kLongest = 64;
  if (cell.size() > kLongest) return std::nullopt;
  if (cell.find(':') <= 2) {
    const std::optional<double> seconds = time_of_day(cell);
    return seconds ? std::optional(Time{*seconds, Time::Form::kTimeOfDay}) : std::nullopt;
  }
  const std::string start = start_of_period(cell);
  for (Spelling& spelling : spellings_) {
    if (const std::optional<double> seconds = date_in(start, spelling)) {
      if (&spelling != spellings_.data()) std::swap(spelling, spellings_.front());
      return Time{*seconds, Time::Form::kDate};
    }
  }
  return std::nullopt;
}

std::string time_text(const Time& time, bool always_timed) {
  if (time.form == Time::Form::kNumber) return fmt::format("{:.15g}", time.value);
  const date::sys_time<std::chrono::microseconds> point(
      std::chrono::microseconds(std::llround(1e6 * time.value)));
  if (time.form == Time::Form::kDate && !always_timed && point == date::floor<date::days>(point))
    return date::format("%F", point);
  std::string text = date::format(time.form == Time::Form::kDate ? "%FT%T" : "%T", point);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

}  // namespace mdmc::io
