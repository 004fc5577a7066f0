// Whether the set model fits a graph, asked as its chain goes on. Overlaps and splits must explain the
// graph's triangles. They do so stage by stage, so a chain that makes no headway is given up early.
#pragma once

#include "core/solvers/auto/cover/sets/model_checks.hpp"

namespace mdmc::solvers {

/// Each check returns whether the chain has passed it and all before it.
class FitCheck {
 public:
  /// `nodes_differ` and `some_overlap` are the pair model's findings.
  FitCheck(const SetChain& at_partition, bool nodes_differ, bool some_overlap, std::uint64_t seed);

  Misfit misfit() const { return misfit_; }
  /// After so many sweeps of the burn-in.
  bool on_course(const SetChain& chain, int sweeps);
  bool after_burn_in(const SetChain& chain);
  /// After a round of splits.
  bool makes_headway(const SetChain& chain);
  bool at_last(const SetChain& chain);

 private:
  /// The share of triangles beyond those predicted, always on the same sample of paths.
  double surplus_of(double excess) const;
  double surplus_triangles(const SetChain& chain) const { return surplus_of(paths_.triangle_excess(chain)); }
  bool begins_well(const SetChain& chain);
  bool leaves_at_most(const SetChain& chain, double surplus);
  double allowed_triangles(const SetChain& chain) const;
  double due_triangles(const SetChain& chain) const;
  bool evenly_spread(const SetChain& chain);
  bool require(bool holds, Misfit otherwise);
  bool fits() const { return misfit_ == Misfit::kNone; }

  bool nodes_differ_;
  PathSample paths_;
  std::size_t first_count_;
  double last_surplus_ = 0;
  Misfit misfit_ = Misfit::kNone;
};

}  // namespace mdmc::solvers
