// The first pass of a sort by node, on all threads. It leaves runs of nodes that fit the cache.
#pragma once

#include <tbb/parallel_for.h>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "core/support/large_pages.hpp"
#include "mdmc/graph.hpp"

namespace mdmc {

template <class Item>
class NodeBuckets {
 public:
  struct Bucket {
    NodeId first_node;
    std::size_t nodes;
    std::span<const Item> items;  ///< in the order of their indices
    std::size_t items_before;
  };

  /// `node_and_item(index)` gives a pair, and is called twice for each index below `count`.
  template <class NodeAndItem>
  NodeBuckets(std::size_t node_count, std::size_t count, const NodeAndItem& node_and_item)
      : node_count_(node_count),
        shift_(std::bit_width(node_count / std::clamp<std::size_t>(count / kLeastItems, 1, kMostBuckets))),
        first_((node_count >> shift_) + 2),
        items_(count) {
    const std::size_t pieces = std::clamp<std::size_t>(count / kLeastItems, 1, kMostBuckets);
    std::vector<std::vector<std::size_t>> next(pieces, std::vector<std::size_t>(first_.size() - 1));
    const auto each_item = [&](const auto& visit) {
      tbb::parallel_for(std::size_t{0}, pieces, [&](std::size_t piece) {
        for (std::size_t at = piece * count / pieces, end = (piece + 1) * count / pieces; at < end; ++at) {
          const auto [node, item] = node_and_item(at);
          visit(next[piece][node >> shift_]++, item);
        }
      });
    };
    each_item([](std::size_t /*place*/, const Item& /*item*/) {});
    std::size_t placed = 0;
    for (std::size_t bucket = 0; bucket + 1 < first_.size(); ++bucket) {
      for (std::vector<std::size_t>& own : next) placed += std::exchange(own[bucket], placed);
      first_[bucket + 1] = placed;
    }
    each_item([&](std::size_t place, const Item& item) { std::construct_at(items_.data() + place, item); });
  }

  /// Calls `visit(bucket)` for each, perhaps on several threads.
  template <class Visit>
  void for_each(const Visit& visit) const {
    tbb::parallel_for(std::size_t{0}, first_.size() - 1, [&](std::size_t at) {
      const std::size_t first_node = at << shift_;
      visit(Bucket{static_cast<NodeId>(first_node),
                   std::min(std::size_t{1} << shift_, node_count_ - first_node),
                   {items_.data() + first_[at], first_[at + 1] - first_[at]},
                   first_[at]});
    });
  }

 private:
  static constexpr std::size_t kLeastItems = 4096;
  static constexpr std::size_t kMostBuckets = 256;

  std::size_t node_count_;
  std::size_t shift_;
  std::vector<std::size_t> first_;
  BlankArray<Item> items_;
};

}  // namespace mdmc
