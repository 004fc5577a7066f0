// Values of an enumeration for table rows that have no enumerator.
#pragma once

#include <cstdint>
#include <string_view>

namespace mdmc {

/// It lies above all enumerators, and depends on the name alone, so it is the same in every release.
template <class Enum>
constexpr Enum value_from_name(std::string_view name) {
  constexpr std::uint32_t kLeast = 1U << 30U;
  std::uint32_t hash = 0;
  for (const char letter : name) hash = 131 * hash + static_cast<unsigned char>(letter);
  return static_cast<Enum>(kLeast + hash % kLeast);
}

}  // namespace mdmc
