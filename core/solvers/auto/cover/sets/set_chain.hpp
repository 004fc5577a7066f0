// A Markov chain over all nodes' sets of communities, under the model of set_model.hpp, whose parameters are
// fitted again after each sweep.
#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <cstdint>
#include <functional>
#include <vector>

#include "core/solvers/auto/cover/sets/set_fit.hpp"
#include "core/solvers/auto/memberships.hpp"
#include "core/solvers/auto/run.hpp"
#include "core/support/relay.hpp"

namespace mdmc::solvers {

class SetChain {
 public:
  /// There can be outliers only while some node is one, and so only if a set of `start` is empty. If the run
  /// keeps the count of communities, the sets must be single, and one node is pinned in each community, so
  /// that none empties and no two become the same.
  SetChain(const Network& network, NodeSets start, Run& run);
  SetChain(const SetChain&) = delete;
  SetChain& operator=(const SetChain&) = delete;
  ~SetChain() = default;

  const Network& network() const { return network_; }
  const NodeSets& sets() const { return sets_; }
  const SetModel& model() const { return model_; }
  /// The share of the nodes that are in several communities now.
  double overlapping_share() const;
  struct Preview {
    double overlapping_share;
    double dispersion;
  };
  /// Of the next sweep: each of a sample of the nodes is drawn again, while all others stay.
  Preview preview(std::uint64_t seed) const;

  /// Sweeps until the chain has forgotten its start. The exploration falls from `boldness` to 0, which it
  /// reaches halfway in a timid chain, and a few sweeps before the end in a bold one. A large graph's ends as
  /// soon as it has settled. It tells `on_course` the sweeps made so far, and gives up if the answer is no.
  void burn_in(Random& random, double boldness = 1, const std::function<bool(int)>& on_course = {});
  /// A short burn-in, for a start that is close to a chain's state.
  void settle(Random& random);
  struct Posterior {
    Memberships memberships;      ///< the likeliest first
    std::vector<float> outliers;  ///< each node's probability, if there are any
  };
  Posterior sample(Random& random);

 private:
  struct Tallies {
    std::vector<std::vector<Membership>>
        by_node;  ///< sums over the samples; empty for a node that has always rested
    std::vector<PackedMembership> runner_up;  ///< as of each node's last review, with its odds
    int planned = 0;
    int samples = 0;  ///< so far
  };

  /// A node's change is a run of these: each community of its old set, and then each of its new one.
  struct SetChange {
    NodeId node;
    std::uint32_t community;
    int set_size;  ///< negative for the old set
  };

  int steps() const { return model_.overlapping ? 2 : 1; }
  /// Whether the graph is large, and so few nodes still change that the others need no further review.
  bool settled() const;
  std::vector<PackedMembership> mean_of(const Tallies& tallies, NodeId node) const;
  void apply(std::span<const SetChange> changes, Relay& relay);
  void reassign(std::span<const SetChange> changes);
  /// A `review` visits every node, and lets those rest until the next one that would hardly ever move.
  void redraw(int steps, std::uint64_t seed, bool review, Tallies* tallies);
  void draw_one(SetDraw& draw, NodeId node, int steps, Random random, bool review, Tallies* tallies,
                DrawnSet& drawn);
  Block block_of(NodeId node, int set_size) const;
  bool overlaps_pay();
  bool overlaps_pay(std::size_t stride);
  void pin_anchors();

  const Network& network_;
  Run& run_;
  NodeSets sets_;
  SetModel model_;
  SetFit fit_;
  std::vector<bool> pinned_;
  std::vector<std::uint8_t> rests_;
  std::size_t changed_ = 0;             ///< nodes, in the last sweep
  std::vector<std::uint32_t> new_set_;  ///< working space
  tbb::enumerable_thread_specific<SetDraw> draws_;
};

}  // namespace mdmc::solvers
