// Room for long arrays. Their first use is slow with ordinary pages, as is reading them out of order.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>

#include "core/support/pieces.hpp"
#include "core/support/platform.hpp"

namespace mdmc {

inline constexpr std::size_t kHugePage = std::size_t{2} << 20U;

/// Asks for huge pages for as much of the memory as they can cover.
inline void prefer_huge_pages(void* start, std::size_t bytes) {
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr)
    platform::advise_huge_pages(start, bytes / kHugePage * kHugePage);
}

/// Room that is not filled first, so that each thread that writes to it also bears the cost of its new pages.
template <class T>
class BlankArray {
 public:
  explicit BlankArray(std::size_t count) : items_(static_cast<T*>(::operator new(count * sizeof(T)))) {
    static_assert(std::is_trivially_destructible_v<T>);
    prefer_huge_pages(items_.get(), count * sizeof(T));
  }
  T* data() const { return items_.get(); }

 private:
  struct Release {
    void operator()(T* items) const { ::operator delete(items); }
  };
  std::unique_ptr<T, Release> items_;
};

/// As `items.reserve(count)` for a vector or a string, but on huge pages where the system grants them.
/// Capacity at least doubles, so calls for one more item each take constant time on average.
template <class Container>
void reserve_large(Container& items, std::size_t count) {
  if (count <= items.capacity()) return;
  Container larger;
  larger.reserve(std::max(count, 2 * items.capacity()));
  prefer_huge_pages(larger.data(), std::span(larger.data(), larger.capacity()).size_bytes());
  // Not an insert of move iterators, for which a string makes a second copy.
  larger.resize(items.size());
  std::move(items.begin(), items.end(), larger.begin());
  items = std::move(larger);
}

/// As `reserve_large` for room that is about to be filled. All threads share the cost of its new pages.
template <class Container>
void reserve_to_fill(Container& items, std::size_t count) {
  reserve_large(items, count);
  void* start = items.data() + items.size();
  std::size_t bytes =
      std::span(items.data(), std::max(count, items.size())).subspan(items.size()).size_bytes();
  // Too short an array for the threads to take huge pages has mostly ordinary ones.
  const std::size_t run = bytes < 3 * kHugePage ? kHugePage / 16 : kHugePage;
  if (std::align(run, 2 * run, start, bytes) == nullptr) return;
  for_indices(bytes / run, 1,
              [&](std::size_t at) { platform::provide_pages(static_cast<char*>(start) + at * run, run); });
}

template <class Container>
void resize_large(Container& items, std::size_t count) {
  reserve_to_fill(items, count);
  items.resize(count);
}

}  // namespace mdmc
