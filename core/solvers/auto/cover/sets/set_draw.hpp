// Redraws one node's set of communities, given all other nodes' sets. Only its neighbours' communities are
// candidates. A step drops one community or none, and then scores all ways of adding one in a single pass.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/solvers/auto/cover/sets/node_sets.hpp"
#include "core/solvers/auto/cover/sets/set_model.hpp"
#include "core/solvers/auto/memberships.hpp"
#include "core/solvers/auto/network.hpp"

namespace mdmc::solvers {

struct DrawnSet {
  std::vector<std::uint32_t> communities;
  std::vector<float> explained;  ///< how many of the node's links each of them explains
  Spread spread;
};

/// One thread's working space. A draw costs the node's degree times its neighbours' memberships.
class SetDraw {
 public:
  SetDraw(const Network& network, const NodeSets& sets, const SetModel& model);

  /// Asks for what `look_at` reads of the neighbours' communities, once their sets have arrived.
  [[gnu::always_inline]] void prefetch(NodeId node) const {
    for (const Neighbour& neighbour : network_.neighbours[node]) {
      const auto theirs = sets_[neighbour.node];
      if (theirs.empty()) continue;
      for (const std::uint32_t community : {theirs.front(), theirs.back()}) {
        __builtin_prefetch(&slots_[community]);
        __builtin_prefetch(&model_.blocks[community]);
        __builtin_prefetch(&model_.cohesion[community]);
      }
    }
  }

  /// The candidates. The node's own communities are enough for a draw of no steps.
  enum class Scope { kOwn, kAround };
  /// Reads the node's neighbours. All else is about that node.
  void look_at(NodeId node, Scope scope = Scope::kAround);

  /// Makes `steps` Gibbs steps. Each takes one community out of the set, or none, and then adds one of the
  /// neighbours' communities, or none.
  void draw(int steps, Random random, DrawnSet& drawn);

  /// Adds to `tally` each community's probability of being in the set after a step of the last draw, averaged
  /// over the steps. That has the mean of the drawn sets, and less noise. That of the empty set is under
  /// kNoCommunity.
  void add_chances(std::vector<Membership>& tally) const;

  /// The posterior odds of the node having one more community than it has.
  double odds_of_another();

  /// The posterior odds of all other sets that one step can reach. It may stop counting at `enough`.
  double odds_of_others(double enough = INFINITY);
  /// After that: the community outside the set that those others favour most, with their odds.
  PackedMembership runner_up() const;

 private:
  static constexpr std::uint32_t kNoSlot = ~0U;

  struct Candidate {
    std::uint32_t community = 0;
    float links = 0;
    float new_links = 0;  ///< those to neighbours that the set's communities do not reach
    float rate = 0;       ///< ρ_k / vol_k over the background's rate
    float cohesion = 0;
    float bias = 0;               ///< the part of its score that does not depend on the rest of the set
    float chance = 0;             ///< see `add_chances`
    float odds = 0;               ///< see `runner_up`
    float was_in_set = 0;         ///< when the pair prior counted the node
    std::uint32_t row = kNoSlot;  ///< where its affinities begin, once they are known
    float in_set = 0;             ///< 1 or 0: a factor, because a branch on it cannot be predicted
  };
  /// A neighbour's membership of a candidate.
  struct NeighbourMembership {
    std::uint32_t slot;
    std::uint32_t neighbour;
    float weight;
    float rate;  ///< the candidate's, times the neighbour's share
  };

  /// R_kl and R_lk, for a member k of the set and a candidate l.
  struct Affinity {
    float to;
    float from;
  };

  template <Scope scope>
  void gather_candidates(NodeId node);
  void add_to_set(std::uint32_t slot);
  void describe(Candidate& candidate) const;
  std::size_t affinity_row(std::uint32_t slot);
  void add_pair_prior(std::span<float> scores);
  Spread spread_of_set();
  float log_prior(std::size_t set_size) const;
  void step(Random& random, float weight);
  std::span<float> score_additions();
  double odds_of_additions(std::span<const float> scores, std::size_t against, double factor);

  std::span<Candidate> candidates() { return {candidates_.data(), candidate_count_}; }
  std::span<NeighbourMembership> around() { return {around_.data(), around_count_}; }

  const Network& network_;
  const NodeSets& sets_;
  const SetModel& model_;
  std::span<const Neighbour> neighbours_;
  float degree_ = 0;
  float chance_of_none_ = 0;
  float counted_share_ = 0;  ///< what the pair prior has counted for each pair in the node's set
  std::size_t degree_class_ = 0;
  std::span<const float> log_size_prior_;
  std::vector<std::uint32_t> slots_;  ///< by community
  std::vector<std::uint32_t> set_;    ///< slots
  // These only grow; the counts say how much of them is in use.
  std::vector<Candidate> candidates_;
  std::vector<NeighbourMembership> around_;
  std::vector<float>
      shared_rate_;  ///< by neighbour: the sum of the rates of the communities that it shares with the node
  std::vector<Neighbour> sample_;  ///< of a huge hub's neighbours
  std::vector<Affinity> affinities_;
  std::vector<float> with_first_;
  std::vector<float> as_first_;
  std::vector<float> logs_;
  std::vector<float> scores_;
  std::uint32_t candidate_count_ = 0;
  std::size_t around_count_ = 0;
};

}  // namespace mdmc::solvers
