#include "core/solvers/sparse/link_blocks.hpp"

#include <algorithm>
#include <bit>

namespace mdmc::solvers {
namespace {

// Each block also keeps a number for each community, which must not outweigh its links.
std::size_t blocks_for(std::size_t links, std::size_t communities) {
  constexpr std::size_t kLeastLinks = 16384;
  constexpr std::size_t kMostBlocks = 64;
  return std::bit_floor(std::clamp<std::size_t>(links / std::max(kLeastLinks, communities), 1, kMostBlocks));
}

}  // namespace

// Round r pairs each block b with b XOR r, and a pair's task is filed under the lower of the two.
LinkBlocks::LinkBlocks(const kernels::Links& links, std::span<const NodeId> places, std::size_t communities)
    : block_count_(blocks_for(links.size(), communities)) {
  std::vector<std::size_t> block_of(places.size());
  for (std::size_t link = 0; link < links.size(); ++link) {
    ++block_of[places[links.source[link]]];
    ++block_of[places[links.target[link]]];
  }
  const std::size_t ends = counts_to_starts(block_of);
  for (std::size_t& block : block_of) block = block * block_count_ / ends;
  const auto by_source = Lists<BlockLink>::grouped(places.size(), links.size(), [&](std::size_t link) {
    const auto [low, high] = std::minmax({places[links.source[link]], places[links.target[link]]});
    return std::pair(low, BlockLink{low, high, links.weight[link], static_cast<std::uint32_t>(link)});
  });
  by_task_ = Lists<BlockLink>::grouped(block_count_ * block_count_, links.size(), [&](std::size_t at) {
    const BlockLink& link = by_source.items()[at];
    const std::size_t round = block_of[link.source] ^ block_of[link.target];
    return std::pair(static_cast<std::uint32_t>(round * block_count_ + block_of[link.source]), link);
  });
}

void LinkBlocks::sweep(const std::function<void(std::size_t, std::size_t)>& visit) const {
  for (std::size_t first = 0; first < task_count(); first += block_count_) {
    for_indices(block_count_, 1, [&](std::size_t block) {
      if (!by_task_[first + block].empty()) visit(first + block, block);
    });
  }
}

}  // namespace mdmc::solvers
