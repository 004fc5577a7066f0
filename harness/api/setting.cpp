#include "harness/api/setting.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/io/text/fields.hpp"
#include "mdmc/error.hpp"

namespace harness {
namespace {

using mdmc::io::shown;

// Damerau–Levenshtein: swapping two neighbours is one slip.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> before_last;
  std::vector<std::size_t> last(b.size() + 1);
  std::iota(last.begin(), last.end(), 0U);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    std::vector<std::size_t> row(b.size() + 1, i);
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        row[j] = std::min(row[j], before_last[j - 2] + 1);
    }
    before_last = std::exchange(last, std::move(row));
  }
  return last.back();
}

std::string advice(std::string_view word, const std::vector<std::string>& known) {
  const std::string nearest = nearest_word(word, known);
  return nearest.empty() ? fmt::format("choose from {}", fmt::join(known, ", "))
                         : fmt::format("did you mean '{}'?", nearest);
}

}  // namespace

std::string nearest_word(std::string_view word, const std::vector<std::string>& known) {
  const std::string lower = mdmc::io::lower_case(word.substr(0, 64));
  std::string nearest;
  std::size_t least = (lower.size() + 1) / 3 + 1;
  for (const std::string& candidate : known) {
    const bool abbreviates = lower.size() > 3 && mdmc::io::lower_case(candidate).starts_with(lower);
    const std::size_t distance = abbreviates ? 1 : edit_distance(lower, mdmc::io::lower_case(candidate));
    if (distance >= least) continue;
    least = distance;
    nearest = candidate;
  }
  return nearest;
}

const Setting* Setting::find(std::string_view child_key) const {
  const auto found = std::find_if(children.begin(), children.end(),
                                  [&](const Setting& child) { return child.key == child_key; });
  return kind != Kind::kMap || found == children.end() ? nullptr : &*found;
}

void Setting::fail(std::string_view message) const {
  throw mdmc::InputError(key.empty() ? fmt::format("{}: {}", origin, message)
                                     : fmt::format("{}: {}: {}", origin, key, message));
}

const std::string& Setting::text() const {
  if (kind == Kind::kNothing) fail("the value is missing; give one, or remove the key");
  if (kind != Kind::kScalar) fail("expected a single value, not a list or a map");
  return scalar;
}

bool Setting::flag() const {
  const std::string word = mdmc::io::lower_case(text());
  if (word == "true" || word == "yes" || word == "on") return true;
  if (word != "false" && word != "no" && word != "off")
    fail(fmt::format("expected true or false, but found {}", shown(scalar)));
  return false;
}

double Setting::number(double least, double most) const {
  std::string digits = text();
  std::erase(digits, '_');
  const std::optional<double> value = mdmc::io::parse_number(digits);
  if (!value || !(*value >= least && *value <= most))
    fail(fmt::format("expected a number from {} to {}, but found {}", least, most, shown(scalar)));
  return *value + 0.0;  // turns −0 into 0, which must be the same setting
}

std::size_t Setting::count(std::size_t least, std::size_t most) const {
  std::optional<std::uint64_t> value = mdmc::io::parse_count(text());
  std::string digits = scalar;
  std::erase(digits, '_');
  const double written = mdmc::io::parse_number(digits).value_or(-1);  // such as 1e6
  if (!value && written >= 0 && written < 0x1p53 && written == std::floor(written))
    value = static_cast<std::uint64_t>(written);
  if (!value || *value < least || *value > most)
    fail(fmt::format("expected a whole number from {} to {}, but found {}", least, most, shown(scalar)));
  return *value;
}

const std::string& Setting::choice(const std::vector<std::string>& choices) const {
  if (std::find(choices.begin(), choices.end(), text()) == choices.end())
    fail(fmt::format("{} is unknown; {}", shown(scalar), advice(scalar, choices)));
  return scalar;
}

std::vector<const Setting*> Setting::items() const {
  if (kind != Kind::kList) return {this};
  if (children.empty()) fail("the list is empty; give at least one value");
  std::vector<const Setting*> all;
  for (const Setting& child : children) all.push_back(&child);
  return all;
}

void Setting::allow_keys(const std::vector<std::string>& known) const {
  if (kind != Kind::kMap) fail(fmt::format("expected `key: value` pairs, such as `{}: …`", known.front()));
  for (const Setting& child : children) {
    if (std::find(known.begin(), known.end(), child.key) == known.end())
      child.fail("unknown key; " + advice(child.key, known));
  }
}

}  // namespace harness
