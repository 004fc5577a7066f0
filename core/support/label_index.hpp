// Numbers labels in the order of their first appearance.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/support/random.hpp"

namespace mdmc {

/// Open addressing: a node-based map would miss the cache several times for each label of a large file.
class LabelIndex {
 public:
  /// The label's number, a new one if need be.
  std::uint32_t add(std::string_view label) {
    if (2 * labels_.size() >= slots_.size()) grow();
    const std::uint64_t key = key_of(label);
    Slot& slot = slots_[position(label, key)];
    if (slot.number == kFree) {
      slot = {key, static_cast<std::uint32_t>(labels_.size())};
      labels_.emplace_back(label);
    }
    return slot.number;
  }

  std::optional<std::uint32_t> find(std::string_view label) const {
    const Slot& slot = slots_[position(label, key_of(label))];
    if (slot.number == kFree) return std::nullopt;
    return slot.number;
  }

  std::size_t size() const { return labels_.size(); }
  const std::vector<std::string>& labels() const { return labels_; }
  std::vector<std::string> take_labels() && { return std::move(labels_); }

 private:
  static constexpr std::uint32_t kFree = ~0U;
  static constexpr std::uint64_t kHashed = 1ULL << 63U;
  struct Slot {
    std::uint64_t key = 0;
    std::uint32_t number = kFree;
  };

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
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.number != kFree) slots_[position(labels_[slot.number], slot.key)] = slot;
    }
  }

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::vector<std::string> labels_;
};

}  // namespace mdmc
