// Union-find without locks. A parent is always less than its child, so no order of the threads' steps makes a
// cycle, and a set's root is its least number.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <vector>

#include "core/support/large_pages.hpp"
#include "core/support/pieces.hpp"

namespace mdmc {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) {
    resize_large(parents_, count);
    for_indices(count, [&](std::uint32_t item) { parents_[item] = item; });
  }

  /// Returns the root of the union, which is the quickest item to unite it by again.
  std::uint32_t unite(std::uint32_t one, std::uint32_t other) {
    if (parent(other).load(kRelaxed) == one) return one;
    while (true) {
      const auto [low, high] = std::minmax({root_of(one), root_of(other)});
      std::uint32_t expected = high;
      if (low == high || parent(high).compare_exchange_weak(expected, low, kRelaxed)) return low;
    }
  }

  /// By item.
  std::vector<std::uint32_t> roots() && {
    std::vector<std::uint32_t> roots;
    resize_large(roots, parents_.size());
    for_indices(roots.size(), [&](std::uint32_t item) { roots[item] = root_of(item); });
    return roots;
  }

 private:
  static constexpr auto kRelaxed = std::memory_order_relaxed;

  std::atomic_ref<std::uint32_t> parent(std::uint32_t item) { return std::atomic_ref(parents_[item]); }

  std::uint32_t root_of(std::uint32_t item) {
    while (true) {
      const std::uint32_t above = parent(item).load(kRelaxed);
      const std::uint32_t further = parent(above).load(kRelaxed);
      if (further == above) return above;
      parent(item).store(further, kRelaxed);
      item = further;
    }
  }

  std::vector<std::uint32_t> parents_;
};

}  // namespace mdmc
