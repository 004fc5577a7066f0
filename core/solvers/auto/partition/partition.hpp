// Each node in one community, under a degree-corrected planted partition model: every community has its own
// link rate, and one background rate joins nodes of different communities.
#pragma once

#include <cstdint>
#include <vector>

#include "core/solvers/auto/choice.hpp"
#include "core/solvers/auto/link_sums.hpp"
#include "core/solvers/auto/partition/rates.hpp"
#include "core/support/sparse_sums.hpp"

namespace mdmc::solvers {

/// Where a pair has at most one link: the log likelihood of `links` among `pairs` as Bernoulli trials, less
/// that as Poisson counts. It gives dense communities their due.
double simple_graph_term(const Network& network, double links, double pairs);

/// The prior on dealing `seats` to `count` communities is uniform on the lists of sizes, and then on the
/// deals with those sizes, whatever their labels. This is its logarithm, less each community's ln size!.
double log_count_prior(double seats, double count);

/// The sums over communities that the objective needs besides each community's own term.
struct PartitionTotals {
  double count = 0;
  double internal_links = 0;
  double squared_volumes = 0;
  double internal_pairs = 0;

  void add(const Block& block, double sign);
  PartitionTotals& operator+=(const PartitionTotals& more);
};

/// Puts a node's own community among the keys of its sums without changing any.
inline constexpr float kTrace = 1e-20F;

/// The coldness (inverse temperature) at which each node takes its best option.
inline constexpr float kGreedy = 1e6F;

struct Merge {
  double gain = 0;
  std::uint32_t community = 0;
  std::uint32_t partner = 0;  ///< the community itself, if it has no link to another
  double links = 0;           ///< between the two
};

class Partition {
 public:
  /// `labels` may be any numbers below the network's size.
  Partition(const Network& network, Labels labels);

  const Network& network() const { return *network_; }
  /// After `tidy`, labels run from 0 to `count() - 1`.
  const Labels& labels() const { return labels_; }
  const std::vector<Block>& blocks() const { return blocks_; }
  std::size_t count() const { return blocks_.size(); }
  Lists<NodeId> members() const { return members_of(labels_); }
  /// Calls `visit(community)` for each, on all threads.
  void for_communities(const std::function<void(std::size_t)>& visit) const {
    run_uneven_tasks(
        count(), [&](std::size_t community) { return blocks_[community].volume; }, visit);
  }
  /// Call before the turn of each of a community's `members`, which lie anywhere in memory. Each stage asks
  /// for what the one before has found. Inlined, since g++ drops calls to a function that only prefetches.
  [[gnu::always_inline]] void prefetch(std::span<const NodeId> members, std::size_t place) const {
    const auto ahead = [&](std::size_t steps) {
      return members[std::min(place + steps, members.size() - 1)];
    };
    if (network_->size() <= kCachedNodes) return;
    network_->neighbours.prefetch(ahead(14));
    for (std::size_t steps = place == 0 ? 0 : 8; steps <= 8; ++steps)
      __builtin_prefetch(network_->neighbours[ahead(steps)].data());
    for (const Neighbour& neighbour : network_->neighbours[ahead(2)])
      __builtin_prefetch(&labels_[neighbour.node]);
  }
  /// False if nodes link to other communities at least as often as chance would have it.
  bool assortative() const { return background_ < 1; }

  struct Sweep {
    double moved;       ///< the share of all nodes
    std::size_t links;  ///< visited
  };
  /// Offers the nodes their neighbours' communities. It skips those that were sure of their place, unless a
  /// neighbour has moved or their community has merged since. With `keep_count`, no community loses its last
  /// member. Call `tidy` after it.
  Sweep sweep(float coldness, bool keep_count, Random& random);
  /// The next sweep skips no node.
  void wake_all() { std::fill(due_.begin(), due_.end(), 1); }
  /// No community may be in two of the merges.
  void merge(std::span<const Merge> merges);
  /// Drops empty communities, and fits the prior and the background rate.
  void tidy();
  void set_rates(const CohesionPrior& prior, double background);

  /// The objective, in nats: how much shorter the description of the graph is with this partition than with
  /// none. It is ln P(graph | partition) + ln P(partition) − ln P(graph | one community) + `entropy`.
  double evidence() const;
  /// The objective's change if the `removed` blocks are replaced by the `added` ones, but for the entropy.
  /// The number of communities may change by one.
  double gain(std::initializer_list<Block> removed, std::initializer_list<Block> added) const;
  /// That without subtracting the `own_term` of each removed block, for callers that try many moves of one.
  double gain_but_for_removed_terms(std::initializer_list<Block> removed,
                                    std::initializer_list<Block> added) const;
  double own_term(const Block& block) const;
  std::vector<double> own_terms() const;
  /// What nearby partitions add to the evidence: Σ_n −ln P(n's community | the others').
  double entropy() const;

 private:
  struct Scratch {
    explicit Scratch(std::size_t communities) : links_to(communities), scores(communities + kLogBlock) {}
    SparseSums<float> links_to;
    std::vector<float> scores;
  };
  struct Move {
    NodeId node = 0;
    std::uint32_t community = 0;
    float links_to_new = 0;
    float links_to_old = 0;
  };

  void prefetch_options(std::span<const NodeId> coming, const Scratch& scratch) const;
  std::span<float> score_options(NodeId node, Scratch& scratch) const;
  void choose(std::span<const NodeId> nodes, float coldness, std::uint64_t seed, Scratch& scratch,
              std::vector<Move>& moves);
  void drop_empty_communities();
  void wake_neighbours(NodeId node, std::uint32_t joined);
  double shared_term(const PartitionTotals& totals) const;

  const Network* network_;
  Labels labels_;
  std::vector<std::uint8_t> due_;  ///< whether the next sweep visits the node
  std::vector<Block> blocks_;
  PartitionTotals totals_;
  std::array<double, 3>
      count_priors_{};  ///< `log_count_prior` of one community fewer, of these, and of one more
  double shared_term_ = 0;
  CohesionPrior prior_;
  double background_ = 1;
};

}  // namespace mdmc::solvers
