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

// Where all communities want the same partner, pairs would take a round for each. So several join it at once.
std::size_t merge_many_into_one(Partition& partition, std::span<const JudgedMerge> merges,
                                std::size_t wanted) {
  Labels target = singletons(partition.count());
  std::vector<bool> joined(partition.count());
  std::size_t made = 0;
  for (const auto& [gain, merge] : merges) {
    if (made == wanted || joined[merge.community] || target[merge.partner] != merge.partner) continue;
    target[merge.community] = merge.partner;
    joined[merge.partner] = true;
    ++made;
  }
  Labels labels = partition.labels();
  for (std::uint32_t& label : labels) label = target[label];
  partition = partition.relabelled(std::move(labels));
  return made;
}

}  // namespace

std::vector<JudgedMerge> ranked_merges(const Partition& partition, const Values& values,
                                       std::span<const std::uint8_t> open, const MayMerge& may_merge) {
  const Lists<NodeId> members = partition.border_members();
  std::vector<bool> has_fixed(partition.count());
  for (NodeId node = 0; partition.has_held_nodes() && node < partition.labels().size(); ++node) {
    if (partition.is_fixed(node)) has_fixed[partition.labels()[node]] = true;
  }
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

std::vector<Merge> disjoint_merges(std::span<const JudgedMerge> merges, std::size_t count, Quota quota) {
  std::vector<bool> taken(count);
  std::vector<Merge> made;
  for (const auto& [gain, merge] : merges) {
    if (!quota.wants(gain, made.size())) break;
    if (merge.community == merge.partner || taken[merge.community] || taken[merge.partner]) continue;
    taken[merge.community] = taken[merge.partner] = true;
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

  const std::vector<Merge> made = disjoint_merges(merges, partition.count(), quota);
  constexpr std::size_t kLeastHeadway = 16;
  const bool stalled = made.size() * kLeastHeadway < quota.least;
  if (partners == Partners::kAny && stalled) return merge_many_into_one(partition, merges, quota.least);
  partition.merge(made);
  return made.size();
}

std::size_t merge_open_communities(Partition& partition, Quota quota, std::vector<std::uint8_t>& open) {
  if (partition.count() < 2) return 0;
  const std::vector<JudgedMerge> merges =
      ranked_merges(partition, partition.objective().values(partition.clustering()), open);
  const std::vector<Merge> made = disjoint_merges(merges, partition.count(), quota);
  std::vector<std::uint8_t> stays_open(partition.count());
  for (const auto& [gain, merge] : merges) stays_open[merge.community] = gain > -tuning::kClearNats ? 1 : 0;
  for (const Merge& merge : made) stays_open[merge.partner] = 1;
  open.resize(partition.labels().size());
  for_indices(open.size(), [&](std::size_t node) { open[node] = stays_open[partition.labels()[node]]; });
  partition.merge(made);
  return made.size();
}

}  // namespace mdmc::solvers
