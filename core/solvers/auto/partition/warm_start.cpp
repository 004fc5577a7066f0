#include "core/solvers/auto/partition/warm_start.hpp"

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

// Keeps the moves that clearly gain. Where those are many, it keeps only the ones that are `plain`, and
// returns false.
template <class Move, class Plain>
bool keep_due_moves(std::vector<Move>& moves, const Plain& plain) {
  const auto count = static_cast<double>(moves.size());
  std::erase_if(moves, [](const Move& move) { return move.gain < tuning::kClearNats; });
  if (static_cast<double>(moves.size()) <= tuning::kOtherLevelShare * count) return true;
  std::erase_if(moves, [&](const Move& move) { return !plain(move); });
  return false;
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
  for (NodeId node = 0; node < network.size(); ++node) {
    if (options_of(node).size() == 1) labels[node] = options_of(node).front();
  }
  SparseSums<double> links_to(start.cover.size());
  for (NodeId node = 0; node < network.size(); ++node) {
    if (options_of(node).size() < 2) continue;
    commonest_around(node, network, labels, links_to);
    labels[node] =
        std::ranges::max(options_of(node), {}, [&](std::uint32_t label) { return links_to[label]; });
  }
  spread_labels(network, labels, static_cast<std::uint32_t>(start.cover.size()));
  return labels;
}

// A split is plain if its sides are linked no more than communities are, and a merge if the two are linked at
// least half as much as one community would be.
bool update_partition(Partition& partition, Run& run, Random& random) {
  bool own_level = true;
  for (int round = 0;
       run.options.merge_split && round < (partition.network().small() ? tuning::kFewSweeps : 1); ++round) {
    run.count(2 * partition.network().link_count());
    const double rate = rate_between(partition);
    std::vector<Split> splits = ranked_splits(partition, random);
    own_level = keep_due_moves(splits, [&](const Split& split) {
      const auto& [left, right] = split.cut;
      const double between =
          partition.blocks()[partition.labels()[split.leaving.front()]].links - left.links - right.links;
      const double expected = rate * left.volume * right.volume;
      return between <= expected + tuning::kClearDeviations * std::sqrt(expected) &&
             expected > tuning::kClearDeviations;
    });
    const std::size_t made = make_splits(partition, splits, {});
    std::vector<JudgedMerge> merges =
        ranked_merges(partition, partition.objective().values(partition.clustering()));
    own_level &= keep_due_moves(merges, [&](const JudgedMerge& judged) {
      const Block& own = partition.blocks()[judged.merge.community];
      const Block& partner = partition.blocks()[judged.merge.partner];
      const double share = own.volume / (own.volume + partner.volume);
      return judged.merge.links >= (own.links + partner.links + judged.merge.links) * share * (1 - share);
    });
    partition.merge(disjoint_merges(merges, partition.count(), {}));
    if (made + merges.size() == 0 || !partition.network().small()) break;
    move_clear_cases(partition, run, random);
  }
  move_clear_cases(partition, run, random);
  return own_level;
}

}  // namespace mdmc::solvers
