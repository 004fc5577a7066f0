#include "core/solvers/auto/partition/merge_split.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_sort.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace mdmc::solvers {
namespace {

constexpr double kNever = -std::numeric_limits<double>::infinity();

struct MergeScratch {
  SparseSums<float> links_to;
  std::vector<std::pair<double, std::uint32_t>> partners;
};

Merge best_merge(const Partition& partition, std::uint32_t community, std::span<const NodeId> members,
                 std::span<const double> own_terms, MergeScratch& scratch) {
  auto& [links_to, partners] = scratch;
  const std::vector<Block>& blocks = partition.blocks();
  const Block& own = blocks[community];
  for (std::size_t at = 0; at < members.size(); ++at) {
    partition.prefetch(members, at);
    add_outside_links(partition.network().neighbours[members[at]], partition.labels(), community, links_to);
  }
  // The exact gain is costly, so only the partners with the most links for the pair's volume get it.
  partners.clear();
  for (const std::uint32_t partner : links_to.keys()) {
    partners.emplace_back(-links_to[partner] / std::sqrt(blocks[partner].volume + own.volume), partner);
  }
  const std::size_t listed = std::min(tuning::kMergePartners, partners.size());
  std::partial_sort(partners.begin(), partners.begin() + static_cast<std::ptrdiff_t>(listed), partners.end());
  Merge best{kNever, community, community};
  for (const auto& [closeness, partner] : std::span(partners).first(listed)) {
    const double gain =
        partition.gain_but_for_removed_terms({own, blocks[partner]},
                                             {own + blocks[partner] + Block{0, 0, links_to[partner]}}) -
        own_terms[community] - own_terms[partner];
    if (gain > best.gain) best = {gain, community, partner, links_to[partner]};
  }
  links_to.clear();
  return best;
}

// Small components have no linked partner, and must not hold on to places that large communities need. Each
// is offered the community that is next to it by volume.
void offer_unlinked_partners(const Partition& partition, std::vector<Merge>& merges) {
  const std::vector<Block>& blocks = partition.blocks();
  std::stable_sort(merges.begin(), merges.end(), [&](const Merge& a, const Merge& b) {
    return blocks[a.community].volume < blocks[b.community].volume;
  });
  for (std::size_t at = 0; at < merges.size(); ++at) {
    Merge& merge = merges[at];
    if (merge.partner != merge.community) continue;
    merge.partner = merges[at + 1 < merges.size() ? at + 1 : at - 1].community;
    const Block& own = blocks[merge.community];
    merge.gain = partition.gain({own, blocks[merge.partner]}, {own + blocks[merge.partner]});
  }
}

struct Split {
  double gain = kNever;
  std::vector<NodeId> leaving;
};

// A random vector after some steps of a random walk, with its constant part removed.
std::vector<float> slow_mode(const Lists<Neighbour>& inside, Random random) {
  const std::size_t size = inside.size();
  std::vector<float> degree(size, 1e-20F);
  std::vector<float> mode(size);
  for (std::size_t node = 0; node < size; ++node) {
    for (const Neighbour& neighbour : inside[node]) degree[node] += neighbour.weight;
    mode[node] = static_cast<float>(random.uniform());
  }
  const double volume = std::accumulate(degree.begin(), degree.end(), 0.0);
  // Adding the mean degree to each, as Qin and Rohe (2013) do, keeps the mode from settling on a dangling
  // twig.
  const auto padding = static_cast<float>(volume / static_cast<double>(size));
  for (std::size_t step = 0; step < tuning::kSplitSteps; ++step) {
    const auto mean =
        static_cast<float>(std::inner_product(mode.begin(), mode.end(), degree.begin(), 0.0) / volume);
    float largest = 1e-20F;
    for (float& value : mode) largest = std::max(largest, std::abs(value -= mean));
    for (float& value : mode) value /= largest;
    // Updating in place converges about twice as fast, and cannot swing between the sides of a tree.
    for (std::size_t node = 0; node < size; ++node) {
      float sum = 0;
      for (const auto [other, weight] : inside[node]) sum += weight * mode[other];
      mode[node] = sum / (degree[node] + padding);
    }
  }
  return mode;
}

Split best_split(const Partition& partition, std::uint32_t community, std::span<const NodeId> members,
                 const std::vector<NodeId>& place, Cuts cuts, Random random) {
  const Network& network = partition.network();
  Lists<Neighbour> inside;
  inside.reserve(static_cast<std::size_t>(2 * partition.blocks()[community].links));
  for (std::size_t at = 0; at < members.size(); ++at) {
    partition.prefetch(members, at);
    for (const auto [other, weight] : network.neighbours[members[at]]) {
      if (partition.labels()[other] == community) inside.push({place[other], weight});
    }
    inside.end_list();
  }
  const std::vector<float> mode = slow_mode(inside, random);
  std::vector<NodeId> order(members.size());
  std::iota(order.begin(), order.end(), 0U);
  std::stable_sort(order.begin(), order.end(), [&](NodeId a, NodeId b) { return mode[a] < mode[b]; });

  const Block& whole = partition.blocks()[community];
  const double own_term = partition.own_term(whole);
  Block left;
  Block right = whole;
  std::vector<bool> is_left(members.size());
  Split best;
  std::size_t best_size = 0;
  // Cuts are judged at intervals, each time the one of least conductance since the last.
  const std::size_t interval = 1 + members.size() / tuning::kSplitSteps;
  struct Cut {
    double conductance = -kNever;
    Block left, right;
  } cut;
  for (std::size_t size = 1; size < members.size(); ++size) {
    const NodeId node = order[size - 1];
    is_left[node] = true;
    left += {1, network.degree[members[node]], 0};
    right -= {1, network.degree[members[node]], 0};
    for (const auto [other, weight] : inside[node])
      is_left[other] ? left.links += weight : right.links -= weight;
    const double conductance =
        (whole.links - left.links - right.links) / std::max(left.volume * right.volume, 1e-30);
    if (conductance < cut.conductance) cut = {conductance, left, right};
    if (size % interval != 0 && size + 1 < members.size()) continue;
    double gain = partition.gain_but_for_removed_terms({whole}, {cut.left, cut.right}) - own_term;
    if (gain < 0 && cuts == Cuts::kEven) gain /= std::min(cut.left.volume, cut.right.volume);
    if (gain > best.gain) {
      best.gain = gain;
      best_size = static_cast<std::size_t>(cut.left.size);
    }
    cut = {};
  }
  for (const NodeId node : std::span(order).first(best_size)) best.leaving.push_back(members[node]);
  return best;
}

template <class Move>
void sort_by_gain(std::vector<Move>& moves) {
  std::stable_sort(moves.begin(), moves.end(), [](const Move& a, const Move& b) { return a.gain > b.gain; });
}

bool wanted(double gain, std::size_t made, Quota quota) {
  return made < quota.most && (gain > 0 || made < quota.least);
}

}  // namespace

std::vector<Merge> ranked_merges(const Partition& partition) {
  const Lists<NodeId> members = partition.members();
  const std::vector<double> own_terms = partition.own_terms();
  std::vector<Merge> merges(partition.count());
  tbb::enumerable_thread_specific<MergeScratch> scratches([&] {
    return MergeScratch{SparseSums<float>(partition.count()), {}};
  });
  partition.for_communities([&](std::size_t community) {
    merges[community] = best_merge(partition, static_cast<std::uint32_t>(community), members[community],
                                   own_terms, scratches.local());
  });
  tbb::parallel_sort(merges.begin(), merges.end(), [](const Merge& a, const Merge& b) {
    return a.gain != b.gain ? a.gain > b.gain : a.community < b.community;
  });
  return merges;
}

std::size_t merge_communities(Partition& partition, Quota quota, Partners partners) {
  if (partition.count() < 2) return 0;
  std::vector<Merge> merges = ranked_merges(partition);
  if (partners == Partners::kAny) {
    offer_unlinked_partners(partition, merges);
    sort_by_gain(merges);
  }

  std::vector<bool> taken(partition.count());
  std::vector<Merge> made;
  for (const Merge& merge : merges) {
    if (!wanted(merge.gain, made.size(), quota)) break;
    if (merge.community == merge.partner || taken[merge.community] || taken[merge.partner]) continue;
    taken[merge.community] = taken[merge.partner] = true;
    made.push_back(merge);
  }
  partition.merge(made);
  return made.size();
}

std::size_t split_communities(Partition& partition, Quota quota, Random& random, Cuts cuts) {
  const Lists<NodeId> members = partition.members();
  std::vector<NodeId> place(partition.labels().size());
  for_indices(place.size(), [&](std::size_t at) {
    const NodeId node = members.items()[at];
    place[node] = static_cast<NodeId>(at - members.start(partition.labels()[node]));
  });
  const std::uint64_t seed = random.bits();
  std::vector<Split> splits(partition.count());
  partition.for_communities([&](std::size_t community) {
    splits[community] = best_split(partition, static_cast<std::uint32_t>(community), members[community],
                                   place, cuts, Random(seed + community));
  });
  sort_by_gain(splits);

  Labels labels = partition.labels();
  std::size_t made = 0;
  for (const Split& split : splits) {
    if (split.leaving.empty() || !wanted(split.gain, made, quota)) break;
    for (const NodeId node : split.leaving)
      labels[node] = static_cast<std::uint32_t>(partition.count() + made);
    ++made;
  }
  if (made > 0) partition = Partition(partition.network(), std::move(labels));
  return made;
}

}  // namespace mdmc::solvers
