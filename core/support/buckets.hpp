// A stable sort by a key from a known range, on all threads. The first pass leaves runs of keys that fit the
// cache.
#pragma once

#include <bit>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "core/support/large_pages.hpp"
#include "core/support/pieces.hpp"

namespace mdmc {

/// `for_each_item(add)` must call `add(key, item)` for every item, and runs twice. `ends` has a zero for each
/// key from `first_key` on, and gets the place after that key's last item. `put(place, item)` stores an item.
template <class Place, class ForEachItem, class Put>
void counting_sort(std::size_t first_key, std::span<Place> ends, std::size_t first_place,
                   const ForEachItem& for_each_item, const Put& put) {
  for_each_item([&](std::size_t key, const auto& /*item*/) { ++ends[key - first_key]; });
  for (Place& end : ends) first_place += std::exchange(end, static_cast<Place>(first_place));
  for_each_item([&](std::size_t key, const auto& item) { put(ends[key - first_key]++, item); });
}

template <class Item>
class Buckets {
 public:
  struct Bucket {
    std::size_t index;
    std::size_t first_key;
    std::size_t keys;
    std::span<Item> items;  ///< in the order of their indices
    std::size_t items_before;
  };

  /// `key_and_item(index)` gives a pair, and is called twice for each index below `count`.
  template <class KeyAndItem>
  Buckets(std::size_t key_count, std::size_t count, const KeyAndItem& key_and_item)
      : key_count_(key_count), items_(count) {
    const Pieces pieces(count);
    const std::size_t shift = shift_ =
        std::bit_width(key_count / std::min(kMostBuckets, 1 + count / kItemsInBucket));
    first_.resize((key_count >> shift) + 2);
    std::vector<std::vector<std::size_t>> next = pieces.map([&](std::size_t first, std::size_t last) {
      std::vector<std::size_t> counts(size());
      for (std::size_t at = first; at < last; ++at) ++counts[key_and_item(at).first >> shift];
      return counts;
    });
    std::size_t placed = 0;
    for (std::size_t bucket = 0; bucket < size(); ++bucket) {
      for (std::vector<std::size_t>& own : next) placed += std::exchange(own[bucket], placed);
      first_[bucket + 1] = placed;
    }
    pieces.for_each([&](std::size_t piece, std::size_t first, std::size_t last) {
      std::vector<std::size_t> own = next[piece];  // a copy shares no cache line with another thread's
      for (std::size_t at = first; at < last; ++at) {
        const auto [key, item] = key_and_item(at);
        std::construct_at(items_.data() + own[key >> shift]++, item);
      }
    });
  }

  std::size_t size() const { return first_.size() - 1; }

  /// Calls `visit(bucket)` for each, perhaps on several threads.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for_indices(size(), 1, [&](std::size_t at) {
      const std::size_t first_key = at << shift_;
      visit(Bucket{at,
                   first_key,
                   std::min(std::size_t{1} << shift_, key_count_ - first_key),
                   {items_.data() + first_[at], first_[at + 1] - first_[at]},
                   first_[at]});
    });
  }

 private:
  static constexpr std::size_t kMostBuckets = 512;     // whose ends stay in the first cache
  static constexpr std::size_t kItemsInBucket = 1024;  // on average; hubs make some far larger

  std::size_t key_count_;
  std::size_t shift_ = 0;
  std::vector<std::size_t> first_;
  BlankArray<Item> items_;
};

}  // namespace mdmc
