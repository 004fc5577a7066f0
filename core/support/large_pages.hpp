// Room for long arrays. Their first use is slow with ordinary pages, as is reading them out of order.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>

#include "core/support/platform.hpp"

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
  std::size_t bytes = std::span(larger.data(), larger.capacity()).size_bytes();
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr)
    platform::advise_huge_pages(start, bytes / kHugePage * kHugePage);
  // Not an insert of move iterators, for which a string makes a second copy.
  larger.resize(items.size());
  std::move(items.begin(), items.end(), larger.begin());
  items = std::move(larger);
}

}  // namespace mdmc
