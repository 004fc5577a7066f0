// Each node's set of communities, of any size, laid out so that reading a neighbour's costs one cache miss.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/support/large_pages.hpp"
#include "mdmc/graph.hpp"

namespace mdmc::solvers {

class NodeSets {
 public:
  explicit NodeSets(std::size_t nodes) : long_(nodes) {
    reserve_large(short_, nodes);
    short_.resize(nodes);
  }

  std::size_t size() const { return short_.size(); }

  std::span<const std::uint32_t> operator[](NodeId node) const {
    const ShortSet& set = short_[node];
    return {set.size <= kShort ? set.communities.data() : long_[node].data(), set.size};
  }

  void prefetch(NodeId node) const { __builtin_prefetch(&short_[node]); }

  void assign(NodeId node, std::span<const std::uint32_t> communities) {
    short_[node].size = static_cast<std::uint32_t>(communities.size());
    if (communities.size() <= kShort) {
      std::copy(communities.begin(), communities.end(), short_[node].communities.begin());
    } else {
      long_[node].assign(communities.begin(), communities.end());
    }
  }

 private:
  static constexpr std::size_t kShort = 3;
  struct alignas(16) ShortSet {
    std::uint32_t size = 0;
    std::array<std::uint32_t, kShort> communities{};
  };

  std::vector<ShortSet> short_;
  std::vector<std::vector<std::uint32_t>> long_;
};

}  // namespace mdmc::solvers
