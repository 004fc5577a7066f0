// Each node's set of communities, of any size, laid out so that reading a neighbour's costs one cache miss.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/solvers/auto/labels.hpp"
#include "core/support/large_pages.hpp"
#include "mdmc/graph.hpp"

namespace mdmc::solvers {

class NodeSets {
 public:
  explicit NodeSets(std::size_t nodes) { resize_large(short_, nodes); }

  /// Each node in the one community of its label.
  explicit NodeSets(const Labels& labels) : NodeSets(labels.size()) {
    for_indices(labels.size(), [&](std::size_t node) { short_[node] = {1, {labels[node]}}; });
  }

  std::size_t size() const { return short_.size(); }

  std::span<const std::uint32_t> operator[](NodeId node) const {
    const ShortSet& set = short_[node];
    return {set.size <= kShort ? set.communities.data() : long_[set.communities[0]].data(), set.size};
  }

  bool share_community(NodeId a, NodeId b) const {
    const auto own = (*this)[a];
    const auto others = (*this)[b];
    return std::find_first_of(own.begin(), own.end(), others.begin(), others.end()) != own.end();
  }

  /// Of each of so many communities, ascending.
  Lists<NodeId> members(std::size_t communities) const {
    return {communities, [&](const auto& add) {
              for (NodeId node = 0; node < size(); ++node) {
                for (const std::uint32_t community : (*this)[node]) add(community, node);
              }
            }};
  }

  void prefetch(NodeId node) const { __builtin_prefetch(&short_[node]); }

  void assign(NodeId node, std::span<const std::uint32_t> communities) {
    ShortSet& set = short_[node];
    if (set.size > kShort) unused_.push_back(set.communities[0]);
    set.size = static_cast<std::uint32_t>(communities.size());
    if (set.size <= kShort) {
      std::copy(communities.begin(), communities.end(), set.communities.begin());
      return;
    }
    if (unused_.empty()) {
      unused_.push_back(static_cast<std::uint32_t>(long_.size()));
      long_.emplace_back();
    }
    set.communities[0] = unused_.back();
    unused_.pop_back();
    long_[set.communities[0]].assign(communities.begin(), communities.end());
  }

 private:
  static constexpr std::size_t kShort = 3;
  struct alignas(16) ShortSet {
    std::uint32_t size = 0;
    std::array<std::uint32_t, kShort> communities{};  ///< of a longer set, the first is its index in `long_`
  };

  std::vector<ShortSet> short_;
  std::vector<std::vector<std::uint32_t>> long_;
  std::vector<std::uint32_t> unused_;  ///< indices of `long_`
};

}  // namespace mdmc::solvers
