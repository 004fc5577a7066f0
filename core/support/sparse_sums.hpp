// Sums over a few of many keys, cleared in time proportional to the keys used.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/support/large_pages.hpp"

namespace mdmc {

/// Only positive amounts may be added: a zero sum marks an unused key.
template <class T>
class SparseSums {
 public:
  explicit SparseSums(std::size_t key_count = 0) {
    reserve_large(sums_, key_count);
    sums_.resize(key_count);
    reserve_large(keys_, key_count + 1);
    keys_.resize(key_count + 1);
  }

  void add(std::uint32_t key, T amount) {
    // Branch-free, since whether a key is new cannot be predicted.
    keys_[used_] = key;
    used_ += sums_[key] == 0 ? 1 : 0;
    sums_[key] += amount;
  }
  /// Adds each pair of a key and an amount. Some CPUs hold a load until the addresses of all earlier stores
  /// are known. `add` then waits once for each key, and this once for several.
  template <class Term>
  void add_all(std::span<const Term> terms) {
    constexpr std::size_t kAtOnce = 4;
    T* const sums = sums_.data();
    std::uint32_t* next = keys_.data() + used_;
    for (; terms.size() >= kAtOnce; terms = terms.subspan(kAtOnce)) {
      std::array<Term, kAtOnce> few;
      std::array<T, kAtOnce> before;
      for (std::size_t at = 0; at < kAtOnce; ++at) few[at] = terms[at];
      for (std::size_t at = 0; at < kAtOnce; ++at) {
        const auto [key, amount] = few[at];
        before[at] = std::exchange(sums[key], sums[key] + amount);
      }
      for (std::size_t at = 0; at < kAtOnce; ++at) {
        [[maybe_unused]] const auto [key, amount] = few[at];
        *next = key;
        next += before[at] == 0 ? 1 : 0;
      }
    }
    used_ = static_cast<std::size_t>(next - keys_.data());
    for (const auto& [key, amount] : terms) add(key, amount);
  }
  T operator[](std::uint32_t key) const { return sums_[key]; }
  [[gnu::always_inline]] void prefetch(std::uint32_t key) const { __builtin_prefetch(&sums_[key]); }
  std::size_t key_count() const { return sums_.size(); }
  /// In the order of first use.
  std::span<const std::uint32_t> keys() const { return {keys_.data(), used_}; }

  /// Calls `take(key, sum)` for each key, and clears.
  template <class Take>
  void drain(const Take& take) {
    for (const std::uint32_t key : keys()) take(key, std::exchange(sums_[key], 0));
    used_ = 0;
  }
  void clear() {
    drain([](std::uint32_t /*key*/, T /*sum*/) {});
  }

 private:
  std::vector<T> sums_;
  std::vector<std::uint32_t> keys_;
  std::size_t used_ = 0;
};

}  // namespace mdmc
