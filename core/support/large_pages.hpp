// Room for long arrays. Their first use is slow with ordinary pages, as is reading them out of order.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <memory>
#include <utility>

namespace mdmc {

/// As `items.reserve(count)` for a vector or a string, but on huge pages where the system grants them.
/// Capacity at least doubles, so calls for one more item each take constant time on average.
template <class Container>
void reserve_large(Container& items, std::size_t count) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20U;
  if (count <= items.capacity()) return;
  Container larger;
  larger.reserve(std::max(count, 2 * items.capacity()));
  void* start = larger.data();
  std::size_t bytes = larger.capacity() * sizeof(typename Container::value_type);
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr)
    madvise(start, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);  // only advice, so a refusal is harmless
  larger.insert(larger.end(), std::make_move_iterator(items.begin()), std::make_move_iterator(items.end()));
  items = std::move(larger);
}

}  // namespace mdmc
