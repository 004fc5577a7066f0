// The state of the search: each node in one community. It moves nodes and merges communities, and asks the
// objective what each change is worth.
#pragma once

#include <cstdint>
#include <vector>

#include "core/solvers/auto/choice.hpp"
#include "core/solvers/auto/model/objective.hpp"
#include "core/solvers/auto/passes/link_sums.hpp"
#include "core/support/relay.hpp"

namespace mdmc::solvers {

/// The inverse temperature at which each node takes its best option.
inline constexpr float kGreedy = 1e6F;

/// Some members leave their community for a new one.
struct Split {
  double gain = -INFINITY;
  std::vector<NodeId> leaving;
  Cut cut;
};

class Partition {
 public:
  /// `labels` may be any numbers below the network's size.
  Partition(const Network& network, Labels labels, TermTable terms = default_terms());
  /// Another partition of the same network, under the same terms.
  Partition relabelled(Labels labels) const { return {network(), std::move(labels), objective_.table()}; }

  const Network& network() const { return *now_.network; }
  const Clustering& clustering() const { return now_; }
  const Objective& objective() const { return objective_; }
  /// After `refit`, labels run from 0 to `count() - 1`.
  const Labels& labels() const { return now_.labels; }
  const std::vector<Block>& blocks() const { return now_.blocks; }
  std::size_t count() const { return now_.blocks.size(); }
  Lists<NodeId> members() const { return members_of(now_.labels); }
  /// Whether the node is known to have no link to another community.
  bool enclosed(NodeId node) const { return states_[node] == State::kEnclosed; }
  /// The members that are not.
  Lists<NodeId> border_members() const;
  /// Calls `visit(community)` for each, on all threads.
  void for_communities(const std::function<void(std::size_t)>& visit) const {
    run_uneven_tasks(
        count(), [&](std::size_t community) { return now_.blocks[community].volume; }, visit);
  }

  struct Sweep {
    double moved;       ///< the share of all nodes
    std::size_t links;  ///< visited
  };
  /// Offers the nodes their neighbours' communities. It skips those that were sure of their place, unless a
  /// neighbour has moved or their community has merged since. With `keep_count`, no community loses its last
  /// member. Call `refit` after it.
  Sweep sweep(float inverse_temperature, bool keep_count, Random& random);
  /// From now on, the node moves only if that gains more than so many nats. With infinity it is fixed: no
  /// merge unites it with another community's fixed nodes, and no split parts it from those of its own.
  void hold(NodeId node, float nats) {
    inertia_.resize(states_.size());
    inertia_[node] = nats;
  }
  bool has_held_nodes() const { return !inertia_.empty(); }
  bool is_fixed(NodeId node) const { return has_held_nodes() && std::isinf(inertia_[node]); }
  /// The next sweep skips no node that has a choice.
  void wake_all() { std::ranges::replace(states_, State::kSure, State::kDue); }
  /// Several communities may join one partner, which must not itself join another.
  void merge(std::span<const Merge> merges);
  /// No community may be in two of the splits.
  void split(std::span<const Split> splits);
  /// Drops empty communities, and fits the objective's parameters.
  void refit();
  /// For the next sweep, while the communities are too small to fit parameters to.
  void use_starting_parameters() { objective_.use_starting_parameters(); }

  /// In nats, how much shorter the description of the graph is with this partition than with none. It is
  /// ln P(graph | partition) + ln P(partition) − ln P(graph | one community) + `entropy`.
  double evidence() const;
  /// The same without the `entropy`.
  double value() const;
  /// Newman's, with the network's counts as weights.
  double modularity() const;
  /// −Σ p ln p over the communities' shares p of the nodes.
  double size_entropy() const;
  /// Whether chance fragments could have so much evidence, for the nats that it takes to name these.
  bool is_weak(double evidence) const {
    return evidence <= tuning::kWeakEvidence * static_cast<double>(network().size()) * size_entropy();
  }
  /// What nearby partitions add to the evidence: Σ_n −ln P(n's community | the others').
  double entropy() const;

 private:
  /// A node is `kSure` if it was sure of its place at its last visit, and `kEnclosed` if it had no link to
  /// another community, and no neighbour has left since.
  enum class State : std::uint8_t { kDue, kSure, kEnclosed };

  struct Scratch {
    explicit Scratch(std::size_t communities) : candidates(communities) {}
    Candidates candidates;
    Offers offers;
  };

  /// Calls `visit(NodeOffers)` for each of the `nodes`, with the gains set.
  template <class Visit>
  void judge_each(std::span<const NodeId> nodes, Scratch& scratch, const Visit& visit) const;
  void choose(std::span<const NodeId> nodes, float inverse_temperature, std::uint64_t seed, Scratch& scratch,
              std::vector<NodeMove>& moves);
  void apply(std::span<const NodeMove> moves, Relay& relay);
  void add_links_between_joiners(const Labels& target);
  void wake_neighbours(NodeId node, std::uint32_t joined);
  /// Returns whether there were any.
  bool drop_empty_communities();
  void recount_and_refit();

  Clustering now_;
  Objective objective_;
  std::vector<float> inertia_;  ///< empty if no node is held
  std::vector<State> states_;
};

}  // namespace mdmc::solvers
