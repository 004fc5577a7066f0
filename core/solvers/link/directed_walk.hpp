// The walk of the paper's prior on directed links.
#pragma once

#include "core/kernels/table.hpp"
#include "mdmc/relations.hpp"

namespace mdmc::solvers {

class DirectedWalk {
 public:
  DirectedWalk(const Relations& relations, std::size_t node_count);
  /// One step of each column of `p`. From a node that no link leaves, a walker jumps to any node that has
  /// links.
  void step(const kernels::Table& p, kernels::Table& walked) const;

  std::span<const Link> arcs() const { return arcs_; }
  std::span<const NodeId> dead_ends() const { return dead_ends_; }
  std::size_t linked_count() const { return linked_.size(); }

 private:
  std::vector<Link> arcs_;  ///< with the share of their source's walkers
  std::vector<NodeId> linked_;
  std::vector<NodeId> dead_ends_;
};

}  // namespace mdmc::solvers
