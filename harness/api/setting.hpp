// A config as a tree of text, in which each value remembers where it came from.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace harness {

struct Setting {
  enum class Kind { kNothing, kScalar, kList, kMap };

  Kind kind = Kind::kNothing;
  std::string key;     ///< its own; an item of a list has the list's
  std::string origin;  ///< such as "sweep.yaml:12" or "--set seed=2"
  std::string scalar;
  std::vector<Setting> children;

  const Setting* find(std::string_view child_key) const;
  /// Throws InputError with the origin and the key.
  [[noreturn]] void fail(std::string_view message) const;

  // Each of these fails if the value has another form.
  const std::string& text() const;
  bool flag() const;
  double number(double least, double most) const;
  std::size_t count(std::size_t least, std::size_t most) const;
  const std::string& choice(const std::vector<std::string>& choices) const;
  /// A list's items, or else this value alone.
  std::vector<const Setting*> items() const;

  /// Fails unless this is a map with only `known` keys.
  void allow_keys(const std::vector<std::string>& known) const;
};

/// The known word that `word` is likely a slip for, or an empty string.
std::string nearest_word(std::string_view word, const std::vector<std::string>& known);

}  // namespace harness
