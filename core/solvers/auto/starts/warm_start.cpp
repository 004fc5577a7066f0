#include "core/solvers/auto/starts/warm_start.hpp"

#include <algorithm>

#include "core/graph/structure.hpp"
#include "core/solvers/auto/partition/merge_split.hpp"
#include "core/solvers/auto/passes/connected.hpp"

namespace mdmc::solvers {
namespace {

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

// A node moves if its community has become unlikely. The links alone must also put most of its links there,
// and over twice as many as in its own community, since they would draw the nodes of any level to the
// searched one.
Labels with_plain_moves(const Partition& partition, std::size_t most, Run& run) {
  const Network& network = partition.network();
  Partition moved = partition;
  const auto inertia = static_cast<float>(-std::log(tuning::kUnlikely));
  for (NodeId node = 0; node < network.size(); ++node) moved.hold(node, inertia);
  Random unused(0);
  run.count(moved.sweep(kGreedy, run.keeps_count(), unused).links);
  Labels labels = partition.labels();
  std::vector<Block> blocks = partition.blocks();
  SparseSums<double> links_to(partition.count());
  for (NodeId node = 0; node < labels.size(); ++node) {
    const std::uint32_t wanted = moved.labels()[node];
    if (wanted == labels[node] || blocks[wanted].size >= static_cast<double>(most)) continue;
    commonest_label(network.neighbours[node], labels, links_to);
    if (network.links_alone() &&
        links_to[wanted] <= std::max<double>(network.degree[node] / 2, 2 * links_to[labels[node]]))
      continue;
    ++blocks[labels[node] = wanted].size;
  }
  return labels;
}

}  // namespace

Labels labels_from(const WarmStart& start, const Network& network, const Labels& cold,
                   std::size_t node_count) {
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
    commonest_label(network.neighbours[node], labels, links_to);
    labels[node] =
        std::ranges::max(options_of(node), {}, [&](std::uint32_t label) { return links_to[label]; });
  }
  spread_labels(network.neighbours, labels);
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (labels[node] == kNoLabel) labels[node] = static_cast<std::uint32_t>(start.cover.size()) + cold[node];
  }
  return compacted(std::move(labels));
}

Labels updated(Partition partition, Run& run, Random& random) {
  const std::size_t most = run.options.max_size > 0 ? run.options.max_size : partition.labels().size();
  if (run.options.merge_split && !run.keeps_count()) {
    run.count(2 * partition.network().link_count());
    std::vector<Split> splits = ranked_splits(partition, random);
    const double rate = rate_between(partition);
    std::erase_if(splits, [&](const Split& split) {
      return split.gain < tuning::kClearNats || !plain_split(split, partition, rate);
    });
    make_splits(partition, splits, {});
    std::vector<JudgedMerge> merges =
        ranked_merges(partition, partition.objective().values(partition.clustering()));
    std::erase_if(merges, [&](const JudgedMerge& own) {
      return own.gain < tuning::kClearNats || !plain_merge(own, partition);
    });
    partition.merge(compatible_merges(partition, merges, {}, most));
  }
  return with_plain_moves(partition, most, run);
}

}  // namespace mdmc::solvers
