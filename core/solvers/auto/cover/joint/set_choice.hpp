// One node's choice of its set under the joint model. The options are its present set, those that are one
// removal, one addition or one exchange away, the empty set, and the set with every community that it clearly
// has the links for.
#pragma once

#include "core/solvers/auto/cover/joint/joint_model.hpp"
#include "core/support/sparse_sums.hpp"

namespace mdmc::solvers {

/// One thread's working space.
class SetChoice {
 public:
  /// With `regular`, the options include the prior on regularity.
  SetChoice(const JointModel& model, bool regular);

  /// Gives each option its probability, given all other nodes, with θ at its best for that option.
  void weigh(NodeId node);
  /// Call before the turn of the first of the `coming` nodes.
  [[gnu::always_inline]] void prefetch(std::span<const NodeId> coming) const {
    model_.prefetch_neighbours(coming);
    if (coming.size() <= 1 || slot_of_.size() <= kCachedCommunities) return;
    for (const Neighbour& other : model_.network.neighbours[coming[1]]) {
      for (const std::uint32_t community : model_.nodes[other.node].set.first_and_last()) {
        __builtin_prefetch(&model_.communities[community]);
        __builtin_prefetch(&slot_of_[community]);
        __builtin_prefetch(&further_[community]);
        linked_.prefetch(community);
      }
    }
  }

  NodeState likeliest() const { return state_of(*best_); }
  float chance_of_likeliest() const { return best_->chance; }
  NodeState drawn(double uniform) const;
  /// Calls `visit(community, probability)` for each community of any option, and with kNoLabel for the empty
  /// set.
  template <class Visit>
  void for_each_chance(const Visit& visit) const {
    const float listed = chance_of_all_options();
    for (std::size_t slot = 0; slot <= slots_.size(); ++slot) {
      float chance = 0;
      for (const Option& option : options_)
        chance +=
            (slot < slots_.size() ? (option.slots >> slot & 1U) != 0 : option.slots == 0) ? option.chance : 0;
      visit(slot < slots_.size() ? slots_[slot].community : kNoLabel, chance * listed);
    }
  }

 private:
  /// A community that some option has.
  struct Slot {
    std::uint32_t community = 0;
    float gain = 0;  ///< roughly, of adding it
    float links = 0;
    float reach = 0;
    float bias = 0;       ///< what it adds to any set
    float repulsion = 0;  ///< what it adds, times the set's `cosine_factor`
  };
  struct Option {
    std::uint32_t slots = 0;  ///< a bit for each
    float propensity = 1;
    float chance = 0;  ///< at first its logarithm
    float inside = 0;  ///< links to nodes that share a community
  };
  /// The memberships of all neighbours in a row, so that no loop has the length of one set.
  struct Theirs {
    std::size_t count = 0;
    std::vector<std::uint32_t> link;
    std::vector<std::uint32_t> community;
    std::vector<float> rate;  ///< θ_j w_ij s_j ρ_k
    std::vector<float> gain;

    void make_room(std::size_t size) {
      link.resize(size);
      community.resize(size);
      rate.resize(size);
      gain.resize(size);
    }
  };

  void read_links();
  void sum_gains();
  float score_odds_of(std::size_t theirs) const;
  void choose_slots();
  void fill_rows();
  void list_options();
  void add_option(std::uint32_t slots);
  /// Sets the option's θ, and returns the log likelihood of the links with the prior of θ.
  float of_links(Option& option, std::size_t size, float unlinked_reach = 0) const;
  /// Against the sets that are no option.
  float chance_of_all_options() const;
  float of_regularity(const Option& option, std::size_t size) const;
  float of_pairs(const Option& option);
  float of_scores(const Option& option);
  float of_attributes(const Option& option, std::size_t size);
  NodeState state_of(const Option& option) const;

  const JointModel& model_;
  bool regular_;
  NodeId node_ = 0;
  std::size_t width_ = 0;  ///< the node's links, rounded up to whole vectors
  float events_ = 0;
  // By community.
  SparseSums<float> linked_;    ///< the links to each
  std::vector<float> further_;  ///< their gains
  std::vector<std::uint8_t> slot_of_;
  std::vector<Slot> slots_;
  std::vector<Option> options_;
  const Option* best_ = nullptr;
  float log_of_best_ = 0;          ///< its chance, before all were scaled to a sum of 1
  std::vector<float> affinities_;  ///< by pair of slots; 0 until it is needed
  Theirs theirs_;
  // By link.
  std::vector<float> background_;  ///< θ_j w_ij ε
  std::vector<float> inside_;      ///< θ_j w_ij s_j
  std::vector<float> per_rate_;    ///< the share by which a unit of `Theirs::rate` would raise λ
  std::vector<float> is_link_;
  std::vector<float> sums_;
  // By slot, and then by link or by feature.
  std::vector<float> rates_;
  std::vector<float> score_odds_;
  std::vector<float> predicted_;
  std::vector<float> mixed_;
};

}  // namespace mdmc::solvers
