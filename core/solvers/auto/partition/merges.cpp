#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_sort.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/solvers/auto/partition/merge_split.hpp"
#include "core/solvers/auto/passes/members.hpp"

namespace mdmc::solvers {
namespace {

struct MergeScratch {
  SparseSums<double> links_to;
  std::vector<std::pair<double, std::uint32_t>> partners;
};

JudgedMerge best_merge(const Partition& partition, std::uint32_t community, const Lists<NodeId>& members,
                       const Values& values, const MayMerge& may_merge, MergeScratch& scratch) {
  auto& [links_to, partners] = scratch;
  const std::vector<Block>& blocks = partition.blocks();
  const Block& own = blocks[community];
  for (const NodeId& member : members[community]) {
    prefetch_members(partition.network().neighbours, members, member, partition.labels());
    add_outside_links(partition.network().neighbours[member], partition.labels(), community, links_to);
  }
  // The exact gain is costly, so only the partners with the most links beyond chance, for the pair's volume,
  // get it.
  partners.clear();
  for (const std::uint32_t partner : links_to.keys()) __builtin_prefetch(&blocks[partner].volume);
  for (const std::uint32_t partner : links_to.keys()) {
    if (may_merge && !may_merge(community, partner)) continue;
    const double by_chance = own.volume * blocks[partner].volume / partition.network().volume;
    partners.emplace_back((by_chance - links_to[partner]) / std::sqrt(blocks[partner].volume + own.volume),
                          partner);
  }
  const std::size_t listed = std::min(tuning::kCandidates, partners.size());
  std::partial_sort(partners.begin(), partners.begin() + static_cast<std::ptrdiff_t>(listed), partners.end());
  std::array<Merge, tuning::kCandidates> merges;
  std::array<double, tuning::kCandidates> gains{};
  for (std::size_t at = 0; at < listed; ++at)
    merges[at] = {community, partners[at].second, links_to[partners[at].second]};
  partition.objective().merge_gains(partition.clustering(), values, members[community],
                                    std::span(merges).first(listed), gains);
  JudgedMerge best{.merge = {community, community}};
  for (std::size_t at = 0; at < listed; ++at) {
    if (gains[at] > best.gain) best = {gains[at], merges[at]};
  }
  links_to.clear();
  return best;
}

// Small components have no linked partner, and must not hold on to places that large communities need. Each
// is offered the community that is next to it by volume.
void offer_unlinked_partners(const Partition& partition, const Values& values,
                             std::vector<JudgedMerge>& merges) {
  const std::vector<Block>& blocks = partition.blocks();
  const Lists<NodeId> members = partition.members();
  std::ranges::stable_sort(merges, {},
                           [&](const JudgedMerge& own) { return blocks[own.merge.community].volume; });
  for (std::size_t at = 0; at < merges.size(); ++at) {
    Merge& merge = merges[at].merge;
    if (merge.partner != merge.community) continue;
    merge.partner = merges[at + 1 < merges.size() ? at + 1 : at - 1].merge.community;
    partition.objective().merge_gains(partition.clustering(), values, members[merge.community], {&merge, 1},
                                      {&merges[at].gain, 1});
  }
}

std::vector<bool> having_fixed_nodes(const Partition& partition) {
  std::vector<bool> has_fixed(partition.count());
  for (NodeId node = 0; partition.has_held_nodes() && node < partition.labels().size(); ++node) {
    if (partition.is_fixed(node)) has_fixed[partition.labels()[node]] = true;
  }
  return has_fixed;
}

}  // namespace

std::vector<JudgedMerge> ranked_merges(const Partition& partition, const Values& values,
                                       std::span<const std::uint8_t> open, const MayMerge& may_merge) {
  const Lists<NodeId> members = partition.border_members();
  const std::vector<bool> has_fixed = having_fixed_nodes(partition);
  const MayMerge allowed = [&](std::uint32_t one, std::uint32_t other) {
    return !(has_fixed[one] && has_fixed[other]) && (!may_merge || may_merge(one, other));
  };
  std::vector<JudgedMerge> merges(partition.count());
  tbb::enumerable_thread_specific<MergeScratch> scratches([&] {
    return MergeScratch{SparseSums<double>(partition.count()), {}};
  });
  partition.for_communities([&](std::size_t community) {
    const auto own = static_cast<std::uint32_t>(community);
    merges[community] = !members[community].empty() && (open.empty() || open[members[community].front()] != 0)
                            ? best_merge(partition, own, members, values,
                                         partition.has_held_nodes() ? allowed : may_merge, scratches.local())
                            : JudgedMerge{.merge = {own, own}};
  });
  tbb::parallel_sort(merges.begin(), merges.end(), [](const JudgedMerge& a, const JudgedMerge& b) {
    return a.gain != b.gain ? a.gain > b.gain : a.merge.community < b.merge.community;
  });
  return merges;
}

std::vector<Merge> compatible_merges(const Partition& partition, std::span<const JudgedMerge> merges,
                                     Quota quota, std::size_t most_nodes) {
  const std::vector<Block>& blocks = partition.blocks();
  std::vector<bool> has_fixed = having_fixed_nodes(partition);
  std::vector<bool> has_left(blocks.size());
  std::vector<double> gained_nodes(blocks.size());
  std::vector<Merge> made;
  for (auto [gain, merge] : merges) {
    if (!quota.wants(gain, made.size())) break;
    auto& [joining, joined, links] = merge;
    if (blocks[joining].volume > blocks[joined].volume) std::swap(joining, joined);
    const double doubt = gained_nodes[joined] > 0 ? partition.network().budget().nats_worth_no_wait() : 0;
    if (joining == joined || has_left[joining] || has_left[joined] || gained_nodes[joining] > 0 ||
        !quota.wants(gain - doubt, made.size()) || (has_fixed[joining] && has_fixed[joined]) ||
        blocks[joined].size + gained_nodes[joined] + blocks[joining].size > static_cast<double>(most_nodes))
      continue;
    has_left[joining] = true;
    if (has_fixed[joining]) has_fixed[joined] = true;
    gained_nodes[joined] += blocks[joining].size;
    made.push_back(merge);
  }
  return made;
}

std::size_t merge_communities(Partition& partition, Quota quota, Partners partners) {
  if (partition.count() < 2) return 0;
  const Values values = partition.objective().values(partition.clustering());
  std::vector<JudgedMerge> merges = ranked_merges(partition, values);
  if (partners == Partners::kAny) {
    offer_unlinked_partners(partition, values, merges);
    std::ranges::stable_sort(merges, std::greater(), &JudgedMerge::gain);
  }

  const std::vector<Merge> made = compatible_merges(partition, merges, quota);
  partition.merge(made);
  return made.size();
}

void merge_open_communities(Partition& partition, std::vector<std::uint8_t>& open) {
  if (partition.count() < 2) return;
  const std::vector<JudgedMerge> merges =
      ranked_merges(partition, partition.objective().values(partition.clustering()), open);
  const std::vector<Merge> made = compatible_merges(partition, merges, {});
  std::vector<std::uint8_t> stays_open(partition.count());
  for (const auto& [gain, merge] : merges) stays_open[merge.community] = gain > -tuning::kClearNats ? 1 : 0;
  for (const Merge& merge : made) stays_open[merge.community] = stays_open[merge.partner] = 1;
  open.resize(partition.labels().size());
  for_indices(open.size(), [&](std::size_t node) { open[node] = stays_open[partition.labels()[node]]; });
  partition.merge(made);
}

}  // namespace mdmc::solvers
