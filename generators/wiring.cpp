#include "generators/wiring.hpp"

#include <algorithm>
#include <utility>

namespace mdmc::generators {

Wiring::Wiring(const std::vector<std::uint32_t>& capacity) {
  std::size_t total = 0;
  for (const std::uint32_t ends : capacity) {
    rows_.push_back({total, 0});
    total += ends;
  }
  neighbours_.resize(total);
  links_.reserve(total / 2);
}

bool Wiring::linked(NodeId a, NodeId b) const {
  if (rows_[a].degree > rows_[b].degree) std::swap(a, b);
  const NodeId* const row = neighbours_.data() + rows_[a].first;
  return std::find(row, row + rows_[a].degree, b) != row + rows_[a].degree;
}

void Wiring::attach(NodeId a, NodeId b) {
  neighbours_[rows_[a].first + rows_[a].degree++] = b;
  neighbours_[rows_[b].first + rows_[b].degree++] = a;
}

void Wiring::detach(NodeId a, NodeId b) {
  for (const auto& [node, other] : {std::pair(a, b), std::pair(b, a)}) {
    NodeId* const row = neighbours_.data() + rows_[node].first;
    const std::uint32_t last = --rows_[node].degree;
    *std::find(row, row + last, other) = row[last];
  }
}

// One of the two open ends takes over an end of a random link, whose other end is then open in its place.
// The defect wanders so until its two ends can be joined.
bool Wiring::repair(Link pending, std::size_t& trades_left, const Allowed& allowed, Random& random) {
  constexpr std::size_t kMostTrades = 2000;
  for (std::size_t trade = 0; !possible(pending.source, pending.target, allowed); ++trade) {
    if (trade == kMostTrades || trades_left == 0 || links_.size() == first_link_) return false;
    --trades_left;
    std::swap(pending.source, pending.target);
    Link& other = links_[first_link_ + random.below(links_.size() - first_link_)];
    if (random.below(2) == 0) std::swap(other.source, other.target);
    if (!possible(pending.source, other.source, allowed)) continue;
    detach(other.source, other.target);
    attach(other.source, pending.source);
    std::swap(other.target, pending.source);
  }
  attach(pending.source, pending.target);
  links_.push_back(pending);
  return true;
}

std::size_t Wiring::connect(std::vector<NodeId> ends, const Allowed& allowed, Random& random) {
  constexpr std::size_t kTradesPerEnd = 50;
  random.shuffle(ends);
  first_link_ = links_.size();
  std::vector<Link> refused;
  for (std::size_t at = 0; at + 1 < ends.size(); at += 2) {
    const Link link{ends[at], ends[at + 1]};
    const bool fits = possible(link.source, link.target, allowed);
    if (fits) attach(link.source, link.target);
    (fits ? links_ : refused).push_back(link);
  }
  std::size_t trades_left = kTradesPerEnd * ends.size();
  std::size_t dropped = 0;
  for (const Link& link : refused) dropped += repair(link, trades_left, allowed, random) ? 0 : 1;
  return dropped;
}

void Wiring::mix(Random& random) {
  constexpr std::size_t kSwapsPerLink = 4;
  const std::size_t count = links_.size() - first_link_;
  for (std::size_t attempt = 0; attempt < kSwapsPerLink * count; ++attempt) {
    Link& one = links_[first_link_ + random.below(count)];
    Link& other = links_[first_link_ + random.below(count)];
    if (random.below(2) == 0) std::swap(other.source, other.target);
    if (one.source == other.target || other.source == one.target || linked(one.source, other.target) ||
        linked(other.source, one.target))
      continue;
    detach(one.source, one.target);
    detach(other.source, other.target);
    std::swap(one.target, other.target);
    attach(one.source, one.target);
    attach(other.source, other.target);
  }
}

}  // namespace mdmc::generators
