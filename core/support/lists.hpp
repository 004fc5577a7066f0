// Many short lists in one array.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <stdexcept>
#include <tuple>
#include <utility>
#include <vector>

#include "core/support/buckets.hpp"

namespace mdmc {

template <class T>
class Lists {
 public:
  Lists() = default;

  /// A stable counting sort. `for_each_item(add)` must call `add(list, item)` for every item, and runs twice.
  template <class ForEachItem>
  Lists(std::size_t list_count, const ForEachItem& for_each_item) : first_(list_count + 1, 0) {
    for_each_item([&](std::size_t list, const T&) { ++first_[list + 1]; });
    const std::size_t count = checked(counts_to_starts(std::span(first_).subspan(1)));
    reserve(count);
    items_.resize(count);
    for_each_item([&](std::size_t list, const T& item) { items_[first_[list + 1]++] = item; });
  }

  /// The same on all threads. `list_and_item(index)` gives a pair for each index below `count`.
  template <class ListAndItem>
  static Lists grouped(std::size_t list_count, std::size_t count, const ListAndItem& list_and_item) {
    constexpr std::size_t kCachedLists = 32768;
    if (list_count <= kCachedLists || Pieces(count).size() < 4)
      return few_grouped(list_count, count, list_and_item);
    using Keyed = std::pair<std::uint32_t, T>;
    const Buckets<Keyed> buckets(list_count, count, [&](std::size_t at) {
      const Keyed keyed = list_and_item(at);
      return std::pair(keyed.first, keyed);
    });
    Lists lists;
    resize_large(lists.first_, list_count + 1);
    resize_large(lists.items_, checked(count));
    buckets.for_each([&](const auto& bucket) {
      counting_sort(
          bucket.first_key, std::span(lists.first_).subspan(bucket.first_key + 1, bucket.keys),
          bucket.items_before,
          [&](const auto& add) {
            for (const auto& [list, item] : bucket.items) add(list, item);
          },
          [&](std::size_t place, const T& item) { lists.items_[place] = item; });
    });
    return lists;
  }

  /// Lists of `length_of(list)` items, to be set later.
  template <class LengthOf>
  static Lists with_lengths(std::size_t list_count, const LengthOf& length_of) {
    Lists lists;
    resize_large(lists.first_, list_count + 1);
    const Pieces pieces(list_count);
    std::vector<std::size_t> starts = pieces.map([&](std::size_t first, std::size_t last) {
      std::size_t sum = 0;
      for (std::size_t list = first; list < last; ++list)
        lists.first_[list + 1] = checked(sum += length_of(list));
      return sum;
    });
    resize_large(lists.items_, checked(counts_to_starts(starts)));
    pieces.for_each([&](std::size_t piece, std::size_t first, std::size_t last) {
      for (std::size_t list = first; list < last; ++list) lists.first_[list + 1] += starts[piece];
    });
    return lists;
  }

  /// Adds the lists of all `parts` in a row.
  void append(std::span<const Lists> parts) {
    std::vector<std::pair<std::size_t, std::size_t>> before{{size(), items_.size()}};  // lists and items
    for (const Lists& part : parts)
      before.emplace_back(before.back().first + part.size(), before.back().second + part.items_.size());
    resize_large(first_, before.back().first + 1);
    resize_large(items_, checked(before.back().second));
    for_indices(parts.size(), 1, [&](std::size_t at) {
      const auto [lists, items] = before[at];
      for (std::size_t list = 1; list <= parts[at].size(); ++list)
        first_[lists + list] = items + parts[at].first_[list];
      std::ranges::copy(parts[at].items_, items_.data() + items);
    });
  }

  /// `fill(list, lists)` must `push` the list's items, and runs on all threads.
  template <class Fill>
  static Lists filled(std::size_t list_count, const Fill& fill) {
    Lists lists;
    lists.append(Pieces(list_count).map([&](std::size_t first, std::size_t last) {
      Lists part;
      for (std::size_t list = first; list < last; ++list) {
        fill(list, part);
        part.end_list();
      }
      return part;
    }));
    return lists;
  }

  void reserve(std::size_t items) { reserve_large(items_, items); }
  /// Adds an item to the list that the next `end_list` closes.
  void push(const T& item) { items_.push_back(item); }
  void push_all(std::span<const T> items) { items_.insert(items_.end(), items.begin(), items.end()); }
  void end_list() { first_.push_back(checked(items_.size())); }

  std::size_t size() const { return first_.size() - 1; }
  std::span<const T> operator[](std::size_t list) const {
    return {items_.data() + first_[list], first_[list + 1] - first_[list]};
  }
  std::span<T> operator[](std::size_t list) {
    return {items_.data() + first_[list], first_[list + 1] - first_[list]};
  }
  std::span<const T> items() const { return items_; }
  std::span<T> items() { return items_; }
  /// Of where the list lies, not of its items.
  [[gnu::always_inline]] void prefetch(std::size_t list) const { __builtin_prefetch(&first_[list]); }
  /// Where in `items()` the list begins; `size()` gives the end.
  std::size_t start(std::size_t list) const { return first_[list]; }

 private:
  // The ends of so few lists stay in the cache, so each piece puts its items straight in their places.
  template <class ListAndItem>
  static Lists few_grouped(std::size_t list_count, std::size_t count, const ListAndItem& list_and_item) {
    const Pieces pieces(count, std::max(2 * kCheapItemsPerPiece, 4 * list_count));
    auto next = pieces.map([&](std::size_t first, std::size_t last) {
      std::vector<std::uint32_t> counts(list_count);
      for (std::size_t at = first; at < last; ++at) ++counts[list_and_item(at).first];
      return counts;
    });
    Lists lists;
    lists.first_.resize(list_count + 1);
    resize_large(lists.items_, checked(count));
    for (std::uint32_t list = 0, placed = 0; list < list_count; lists.first_[++list] = placed) {
      for (std::vector<std::uint32_t>& own : next) placed += std::exchange(own[list], placed);
    }
    pieces.for_each([&](std::size_t piece, std::size_t first, std::size_t last) {
      for (std::size_t at = first; at < last; ++at) {
        const auto [list, item] = list_and_item(at);
        lists.items_[next[piece][list]++] = item;
      }
    });
    return lists;
  }

  // Enough for both ends of the most links that a graph holds.
  static std::uint32_t checked(std::size_t items) {
    if (items > std::numeric_limits<std::uint32_t>::max())
      throw std::length_error("over 4,294,967,295 memberships cannot be held");
    return static_cast<std::uint32_t>(items);
  }

  std::vector<std::uint32_t> first_{0};
  std::vector<T> items_;
};

}  // namespace mdmc
