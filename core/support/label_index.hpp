// Numbers labels in the order of their first appearance.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/support/large_pages.hpp"
#include "core/support/random.hpp"

namespace mdmc {

/// Open addressing: a node-based map would miss the cache several times for each label of a large file.
class LabelIndex {
 public:
  /// The label's number, a new one if need be.
  std::uint32_t add(std::string_view label) {
    if (const std::optional<std::size_t> value = small_number(label)) return add_number(*value);
    return add_text(label, key_of(label));
  }

  std::optional<std::uint32_t> find(std::string_view label) const {
    const std::optional<std::size_t> value = small_number(label);
    if (value && *value >= by_value_.size()) return std::nullopt;
    const std::uint32_t number = value ? by_value_[*value] : slots_[position(label, key_of(label))].number;
    return number == kFree ? std::nullopt : std::optional(number);
  }

  /// Calls `take(number)` with what `add` returns for each. Among many labels it is faster, since it asks for
  /// their slots ahead.
  template <class Take>
  void add_all(std::span<const std::string_view> labels, const Take& take) {
    constexpr std::size_t kAhead = 16;
    std::vector<std::uint64_t> keys(labels.size() + 2 * kAhead);
    std::ranges::transform(labels, keys.begin(), key_of);
    const auto first_slot = [&](std::size_t at) { return &slots_[scramble(keys[at]) & (slots_.size() - 1)]; };
    for (std::size_t at = 0; at < labels.size(); ++at) {
      __builtin_prefetch(first_slot(at + 2 * kAhead));
      if (const Slot* const slot = first_slot(at + kAhead); slot->key >= kHashed)
        __builtin_prefetch(&labels_[slot->number]);
      const std::optional<std::size_t> value = small_number(labels[at]);
      take(value ? add_number(*value) : add_text(labels[at], keys[at]));
    }
  }

  void reserve(std::size_t labels) { reserve_to_fill(labels_, labels); }
  std::size_t size() const { return labels_.size(); }
  const std::vector<std::string>& labels() const { return labels_; }
  std::vector<std::string> take_labels() && { return std::move(labels_); }

 private:
  static constexpr std::size_t kMostDigits = 7;
  static constexpr std::uint32_t kFree = ~0U;
  static constexpr std::uint64_t kHashed = 1ULL << 63U;
  struct Slot {
    std::uint64_t key = 0;
    std::uint32_t number = kFree;
  };

  /// The value of a label of up to seven digits without leading zeros. Large files mostly have such labels,
  /// and an array of them stays in the cache long after a hash table has left it.
  static std::optional<std::size_t> small_number(std::string_view label) {
    if (label.empty() || label.size() > kMostDigits || (label[0] == '0' && label.size() > 1))
      return std::nullopt;
    std::size_t value = 0;
    for (const char digit : label) {
      if (digit < '0' || digit > '9') return std::nullopt;
      value = 10 * value + static_cast<std::size_t>(digit - '0');
    }
    return value;
  }

  std::uint32_t add_text(std::string_view label, std::uint64_t key) {
    if (2 * used_slots_ >= slots_.size()) grow();
    Slot& slot = slots_[position(label, key)];
    if (slot.number == kFree) {
      slot = {key, append(label)};
      ++used_slots_;
    }
    return slot.number;
  }

  std::uint32_t add_number(std::size_t value) {
    if (value >= by_value_.size()) {
      reserve_large(by_value_, value + 1);
      by_value_.resize(value + 1, kFree);
    }
    if (by_value_[value] == kFree) by_value_[value] = append(std::to_string(value));
    return by_value_[value];
  }

  std::uint32_t append(std::string_view label) {
    reserve_large(labels_, labels_.size() + 1);
    labels_.emplace_back(label);
    return static_cast<std::uint32_t>(labels_.size() - 1);
  }

  /// A label of up to seven bytes is its own key, which spares a look at the stored text.
  static std::uint64_t key_of(std::string_view label) {
    if (label.size() > 7) return std::hash<std::string_view>{}(label) | kHashed;
    std::uint64_t key = label.size();
    for (const char byte : label) key = (key << 8U) | static_cast<unsigned char>(byte);
    return key;
  }

  std::size_t position(std::string_view label, std::uint64_t key) const {
    for (std::size_t at = scramble(key);; ++at) {
      at &= slots_.size() - 1;
      const Slot& slot = slots_[at];
      if (slot.number == kFree || (slot.key == key && (key < kHashed || labels_[slot.number] == label)))
        return at;
    }
  }

  void grow() {
    const std::vector<Slot> old = std::exchange(slots_, {});
    reserve_large(slots_, 2 * old.size());
    slots_.resize(2 * old.size());
    for (const Slot& slot : old) {
      if (slot.number == kFree) continue;
      std::size_t at = scramble(slot.key) & (slots_.size() - 1);
      while (slots_[at].number != kFree) at = (at + 1) & (slots_.size() - 1);
      slots_[at] = slot;
    }
  }

  std::vector<std::uint32_t> by_value_;
  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::size_t used_slots_ = 0;
  std::vector<std::string> labels_;
};

}  // namespace mdmc
