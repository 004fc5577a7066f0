// A node's communities, and its state in the joint model.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include "core/solvers/auto/labels.hpp"

namespace mdmc::solvers {

/// So many fill a cache line together with the node's propensity.
inline constexpr std::size_t kMostMemberships = 14;

class NodeSet {
 public:
  NodeSet() { communities_.fill(kNoLabel); }

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  const std::uint32_t* begin() const { return communities_.data(); }
  const std::uint32_t* end() const { return begin() + size_; }
  /// These are all of most sets, and a loop over them has no branch that the CPU cannot predict. The empty
  /// set gives zeros.
  std::array<std::uint32_t, 2> first_and_last() const {
    return empty() ? std::array<std::uint32_t, 2>{} : std::array{communities_[0], communities_[size_ - 1]};
  }
  /// Writes kMostMemberships numbers, of which the first are the set. That is quicker than a loop of any
  /// length.
  void copy_padded(std::uint32_t* to) const { std::memcpy(to, communities_.data(), sizeof(communities_)); }
  bool contains(std::uint32_t community) const {
    // Few sets are larger, so this takes no branch that the CPU cannot predict.
    constexpr std::size_t kUsualSize = 4;
    bool found = false;
    for (std::size_t at = 0; at < kUsualSize; ++at) found |= communities_[at] == community;
    for (std::size_t at = kUsualSize; at < size_; ++at) found |= communities_[at] == community;
    return found;
  }

  /// Does nothing if it has the community, or is full.
  void add(std::uint32_t community) {
    if (size_ < kMostMemberships && !contains(community)) communities_[size_++] = community;
  }
  void remove(std::uint32_t community) {
    size_ = static_cast<std::uint32_t>(
        std::remove(communities_.data(), communities_.data() + size_, community) - begin());
    if (size_ < kMostMemberships) communities_[size_] = kNoLabel;
  }

 private:
  std::uint32_t size_ = 0;
  std::array<std::uint32_t, kMostMemberships> communities_;  ///< and then kNoLabel
};

struct alignas(64) NodeState {
  float propensity = 1;  ///< θ
  NodeSet set;
};

}  // namespace mdmc::solvers
