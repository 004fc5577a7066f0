#include "core/solvers/auto/partition/warm_start.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>

#include "core/graph/structure.hpp"
#include "core/solvers/auto/partition/merge_split.hpp"

namespace mdmc::solvers {
namespace {

std::uint32_t commonest_around(NodeId node, const Network& network, const Labels& labels,
                               SparseSums<double>& links_to) {
  links_to.clear();
  for (const auto [other, weight] : network.neighbours[node]) {
    if (labels[other] != kNoLabel) links_to.add(labels[other], weight);
  }
  return links_to.keys().empty()
             ? kNoLabel
             : std::ranges::max(links_to.keys(), {}, [&](std::uint32_t label) { return links_to[label]; });
}

// A component without any label gets one of its own.
void spread_labels(const Network& network, Labels& labels, std::uint32_t unused) {
  SparseSums<double> links_to(unused + network.size());
  const auto flood_from = [&](std::vector<NodeId> queue) {
    for (std::size_t at = 0; at < queue.size(); ++at) {
      const NodeId node = queue[at];
      if (labels[node] != kNoLabel) continue;
      labels[node] = commonest_around(node, network, labels, links_to);
      if (labels[node] == kNoLabel) labels[node] = unused++;
      for (const Neighbour& other : network.neighbours[node]) {
        if (labels[other.node] == kNoLabel) queue.push_back(other.node);
      }
    }
  };
  flood_from(indices_where(labels.size(), [&](NodeId node) {
    return labels[node] == kNoLabel &&
           std::ranges::any_of(network.neighbours[node],
                               [&](const Neighbour& other) { return labels[other.node] != kNoLabel; });
  }));
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (labels[node] == kNoLabel) flood_from({node});
  }
}

// The search itself leaves hardly a split or merge that gains.
template <class Move>
bool few_gain(const std::vector<Move>& moves) {
  return static_cast<double>(std::ranges::count_if(moves, [](const Move& move) { return move.gain > 0; })) <=
         tuning::kOtherLevelShare * static_cast<double>(moves.size());
}

// The links between communities, over the product of their volumes.
double rate_between(const Partition& partition) {
  double links = partition.network().links();
  double products = partition.network().volume * partition.network().volume / 2;
  for (const Block& block : partition.blocks()) {
    links -= block.links;
    products -= block.volume * block.volume / 2;
  }
  return partition.count() > 1 ? links / positive(products) : 1 / partition.network().volume;
}

// Its sides are linked no more than communities are.
bool plain_split(const Split& split, const Partition& partition, double rate) {
  const auto& [left, right] = split.cut;
  const double between =
      partition.blocks()[partition.labels()[split.leaving.front()]].links - left.links - right.links;
  const double expected = rate * left.volume * right.volume;
  return between <= expected + tuning::kClearDeviations * std::sqrt(expected) &&
         expected > tuning::kClearDeviations;
}

// The two are linked nearly as much as one community would be.
bool plain_merge(const JudgedMerge& judged, const Partition& partition) {
  const Block& own = partition.blocks()[judged.merge.community];
  const Block& partner = partition.blocks()[judged.merge.partner];
  const double share = own.volume / (own.volume + partner.volume);
  const double half = (own.links + partner.links + judged.merge.links) * share * (1 - share);
  return judged.merge.links >= half + tuning::kClearDeviations * std::sqrt(half);
}

// A node moves to a community that has most of its links, and over twice as many as its own.
void move_plain_cases(Partition& partition) {
  const Network& network = partition.network();
  Labels labels = partition.labels();
  tbb::enumerable_thread_specific<SparseSums<double>> sums(partition.count());
  for_node_ranges(network, [&](const tbb::blocked_range<NodeId>& range) {
    SparseSums<double>& links_to = sums.local();
    for (NodeId node = range.begin(); node < range.end(); ++node) {
      if (partition.enclosed(node)) continue;
      const std::uint32_t commonest = commonest_around(node, network, partition.labels(), links_to);
      double all = 0;
      for (const std::uint32_t label : links_to.keys()) all += links_to[label];
      if (commonest != kNoLabel && links_to[commonest] > std::max(all / 2, 2 * links_to[labels[node]]))
        labels[node] = commonest;
    }
  });
  partition = Partition(network, std::move(labels));
}

void move_clear_cases(Partition& partition, Run& run, Random& random) {
  partition.set_inertia(tuning::kInertia);
  for (int made = 0; made < tuning::kChainSweeps; ++made) {
    const auto [moved, links] = partition.sweep(kGreedy, false, random);
    run.count(links);
    partition.refit();
    if (moved <= (partition.network().small() ? 0 : tuning::kSettledShare)) break;
  }
}

}  // namespace

Labels labels_from(const WarmStart& start, const Network& network, std::size_t node_count) {
  const Lists<std::uint32_t> main = communities_by_node(start.main, node_count);
  const Lists<std::uint32_t> all = communities_by_node(start.cover, node_count);
  const auto options_of = [&](NodeId node) {
    return main[network.original[node]].empty() ? all[network.original[node]] : main[network.original[node]];
  };
  Labels labels(network.size(), kNoLabel);
  for_indices(network.size(), [&](NodeId node) {
    if (options_of(node).size() == 1) labels[node] = options_of(node).front();
  });
  SparseSums<double> links_to(start.cover.size());
  for (const NodeId node :
       indices_where(network.size(), [&](NodeId own) { return options_of(own).size() > 1; })) {
    commonest_around(node, network, labels, links_to);
    labels[node] =
        std::ranges::max(options_of(node), {}, [&](std::uint32_t label) { return links_to[label]; });
  }
  spread_labels(network, labels, static_cast<std::uint32_t>(start.cover.size()));
  return labels;
}

bool update_partition(Partition& partition, Run& run, Random& random) {
  const auto merges_now = [&] {
    return ranked_merges(partition, partition.objective().values(partition.clustering()));
  };
  bool own_level = true;
  const int rounds = !run.options.merge_split ? 0 : partition.network().small() ? tuning::kFewSweeps : 1;
  for (int round = 0; round < rounds && own_level; ++round) {
    run.count(2 * partition.network().link_count());
    std::vector<Split> splits = ranked_splits(partition, random);
    std::vector<JudgedMerge> merges = merges_now();
    own_level = round > 0 || (few_gain(splits) && few_gain(merges));
    const double rate = rate_between(partition);
    std::erase_if(splits, [&](const Split& split) {
      return split.gain < tuning::kClearNats || !(own_level || plain_split(split, partition, rate));
    });
    const std::size_t made = make_splits(partition, splits, {});
    if (made > 0) merges = merges_now();
    std::erase_if(merges, [&](const JudgedMerge& merge) {
      return merge.gain < tuning::kClearNats || !(own_level || plain_merge(merge, partition));
    });
    partition.merge(disjoint_merges(merges, partition.count(), {}));
    own_level ? move_clear_cases(partition, run, random) : move_plain_cases(partition);
    if (made + merges.size() == 0) break;
  }
  if (rounds == 0) move_clear_cases(partition, run, random);
  return own_level;
}

}  // namespace mdmc::solvers
