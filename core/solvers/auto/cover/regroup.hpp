// Splits, merges, births and deaths under the joint model. All are judged alike: the move is made, the nodes
// around it settle, and it stays if the description is shorter. Nothing beyond those nodes is read.
#pragma once

#include "core/solvers/auto/cover/joint/set_choice.hpp"
#include "core/solvers/auto/run.hpp"

namespace mdmc::solvers {

class Regrouping {
 public:
  Regrouping(JointModel& model, Run& run, Random& random);

  /// Tries each move on each community that is new or has changed since the last round, and returns how many
  /// stay. The nodes must have settled, with this `entropy`.
  std::size_t round(std::vector<float> entropy);
  /// The same with splits and births alone, which are the moves that explain triangles.
  void grow(std::vector<float> entropy);

 private:
  /// A community as it was before the move, and the events that it has beyond the move's nodes.
  struct Saved {
    std::uint32_t community;
    CommunityState state;
    double events_beyond;
  };

  void begin(std::vector<float> entropy);
  std::size_t add_communities(const std::vector<bool>& due);
  bool split(std::uint32_t community);
  bool merge(std::uint32_t community);
  bool dissolve(std::uint32_t community);
  std::size_t give_births();
  bool give_birth(NodeId one, NodeId other);
  /// How far the ends of a link have more common neighbours than the model expects, in nats.
  double surprise(NodeId one, NodeId other);

  /// `change(node, set)` edits the set of each of the `nodes`.
  bool attempt(std::span<const NodeId> nodes, const std::function<void(NodeId, NodeSet&)>& change);
  std::vector<NodeId> region_around(std::span<const NodeId> nodes);
  void settle(std::span<const NodeId> nodes);
  void assign(NodeId node, const NodeState& state);
  void save(std::uint32_t community);
  /// The region's part of the log probability, with its nodes' entropy. It then fits the rates to what it has
  /// found.
  double value_then_refit(std::span<const NodeId> region, bool first);
  std::uint32_t new_community(std::uint32_t parent, float rate);
  std::vector<NodeId> members_now(std::uint32_t community) const;

  JointModel& model_;
  Run& run_;
  Random& random_;
  SetChoice choice_;
  std::vector<std::vector<NodeId>> members_;  ///< with former ones
  std::vector<bool> changed_;                 ///< by community
  std::vector<float> entropy_;                ///< by node: −ln P(its set | the others)
  std::vector<bool> in_region_;
  SparseSums<float> counts_;  ///< by node or by community
  Labels place_;              ///< by node: among the members that are being split
  std::vector<Saved> saved_;
  Labels saved_at_;  ///< by community
  double background_beyond_ = 0;
  std::size_t ends_tried_ = 0;  ///< of the links in all regions so far
};

}  // namespace mdmc::solvers
