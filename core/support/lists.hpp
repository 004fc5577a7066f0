// Many short lists in one array.
#pragma once

#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "core/support/large_pages.hpp"

namespace mdmc {

template <class T>
class Lists {
 public:
  Lists() = default;

  /// A stable counting sort. `for_each_item(add)` must call `add(list, item)` for every item, and runs twice.
  template <class ForEachItem>
  Lists(std::size_t list_count, const ForEachItem& for_each_item) : first_(list_count + 2, 0) {
    for_each_item([&](std::size_t list, const T&) { ++first_[list + 2]; });
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    reserve(first_.back());
    items_.resize(first_.back());
    for_each_item([&](std::size_t list, const T& item) { items_[first_[list + 1]++] = item; });
    first_.pop_back();
  }

  void reserve(std::size_t items) { reserve_large(items_, items); }
  /// Adds an item to the list that the next `end_list` closes.
  void push(const T& item) { items_.push_back(item); }
  void end_list() { first_.push_back(items_.size()); }
  /// Adds a list of `length` items, to be set later.
  void add_list(std::size_t length) {
    items_.resize(items_.size() + length);
    end_list();
  }
  void append(const Lists& more) {
    for (std::size_t list = 1; list <= more.size(); ++list)
      first_.push_back(items_.size() + more.first_[list]);
    items_.insert(items_.end(), more.items_.begin(), more.items_.end());
  }

  std::size_t size() const { return first_.size() - 1; }
  std::span<const T> operator[](std::size_t list) const {
    return {items_.data() + first_[list], first_[list + 1] - first_[list]};
  }
  std::span<T> operator[](std::size_t list) {
    return {items_.data() + first_[list], first_[list + 1] - first_[list]};
  }
  std::span<const T> items() const { return items_; }
  /// Of where the list lies, not of its items.
  [[gnu::always_inline]] void prefetch(std::size_t list) const { __builtin_prefetch(&first_[list]); }
  /// Where in `items()` the list begins; `size()` gives the end.
  std::size_t start(std::size_t list) const { return first_[list]; }

 private:
  std::vector<std::size_t> first_{0};
  std::vector<T> items_;
};

}  // namespace mdmc
