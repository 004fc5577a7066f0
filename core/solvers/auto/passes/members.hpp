// Passes over the links community by community. The members lie anywhere in memory.
#pragma once

#include "core/solvers/auto/network.hpp"
#include "core/support/relay.hpp"

namespace mdmc::solvers {

/// Call before the turn of each of the `members`. It fetches where a distant member's list lies, a nearer
/// one's list, and what the next ones' neighbours have in `by_node`; in the next community, if this one ends
/// before. It is inlined, since g++ drops calls to a function that only prefetches.
[[gnu::always_inline]] inline void prefetch_members(const Lists<Neighbour>& neighbours,
                                                    const Lists<NodeId>& members, const NodeId& member,
                                                    const Labels& by_node) {
  const std::span<const NodeId> coming(&member, members.items().data() + members.items().size());
  if (coming.size() <= 24) return;
  neighbours.prefetch(coming[24]);
  const std::span<const Neighbour> list = neighbours[coming[14]];
  // The lists outgrow the cache long before the nodes' state does.
  constexpr std::size_t kPerLine = kCacheLine / sizeof(Neighbour);
  for (std::size_t line = 0; line < 3; ++line)
    __builtin_prefetch(list.data() + std::min(line * kPerLine, list.size()));
  __builtin_prefetch(list.data() + list.size());
  if (neighbours.size() <= kCachedNodes) return;
  for (const Neighbour& neighbour : neighbours[coming[2]]) __builtin_prefetch(&by_node[neighbour.node]);
}

/// The links inside the communities from `first` up to `last`. Their members are numbered in a row from 0.
/// `place` has each node's index in `members.items()`.
Lists<Neighbour> links_inside(const Network& network, const Lists<NodeId>& members, const Labels& place,
                              std::size_t first, std::size_t last);

}  // namespace mdmc::solvers
