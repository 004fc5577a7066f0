#include "core/solvers/auto/cover/sets/fit_check.hpp"

#include <algorithm>
#include <cmath>

namespace mdmc::solvers {

FitCheck::FitCheck(const SetChain& at_partition, bool nodes_differ, bool some_overlap, std::uint64_t seed)
    : nodes_differ_(nodes_differ),
      paths_(at_partition.network(), Random(seed)),
      first_count_(at_partition.model().blocks.size()) {
  const double excess = paths_.triangle_excess(at_partition);
  last_surplus_ = surplus_of(excess);
  require(excess >= tuning::kLeastTriangles, Misfit::kNoTriangles);
  // Where nodes differ, only many overlaps can make the model fit. A large graph in which the pair model
  // sees none is spared all sweeps if it is far off.
  if (at_partition.network().small() || !nodes_differ_ || some_overlap) return;
  const SetChain::Preview next = at_partition.preview(seed);
  require(next.dispersion <= 2 * tuning::kMostDispersion, Misfit::kDispersion);
  require(next.overlapping_share >= tuning::kHiddenOverlap || last_surplus_ <= tuning::kMostTrianglesIfFused,
          Misfit::kTriangles);
}

bool FitCheck::on_course(const SetChain& chain, int sweeps) {
  if (sweeps == 1 && !chain.network().small()) return begins_well(chain);
  if (sweeps != static_cast<int>(tuning::kFewSweeps * chain.network().effort())) return true;
  return evenly_spread(chain) &&
         leaves_at_most(chain, due_triangles(chain) + tuning::kClearDeviations * kTriangleError);
}

// Most real networks fail here, and are spared the further sweeps. Fused communities may keep their
// triangles as long, but show many overlaps at once.
bool FitCheck::begins_well(const SetChain& chain) {
  if (!nodes_differ_ || chain.overlapping_share() >= tuning::kHiddenOverlap) return true;
  const double allowed = allowed_triangles(chain) + tuning::kClearDeviations * kTriangleError;
  return leaves_at_most(chain, std::max(allowed, tuning::kLeftByFirstSweep * last_surplus_));
}

// Overlaps add no surplus, so the triangles are counted again only if they were too many.
bool FitCheck::leaves_at_most(const SetChain& chain, double surplus) {
  return require(last_surplus_ <= surplus || surplus_triangles(chain) <= surplus, Misfit::kTriangles);
}

bool FitCheck::after_burn_in(const SetChain& chain) {
  return evenly_spread(chain) &&
         require(!nodes_differ_ || chain.overlapping_share() >= tuning::kHiddenOverlap,
                 Misfit::kNodesDiffer) &&
         require(nesting(chain) <= tuning::kMostNesting, Misfit::kNesting) && makes_headway(chain);
}

bool FitCheck::makes_headway(const SetChain& chain) {
  if (!fits()) return false;
  const double due = due_triangles(chain);
  last_surplus_ = surplus_triangles(chain);
  return require(last_surplus_ <= due, Misfit::kTriangles);
}

// Nodes that are alike and regular fit the model even if some communities are still fused.
bool FitCheck::at_last(const SetChain& chain) {
  const bool doubtful = nodes_differ_ || chain.model().dispersion > 1;
  const double most =
      chain.model().blocks.size() > first_count_ ? tuning::kMostTrianglesIfSplit : tuning::kMostTriangles;
  return fits() && require(surplus_triangles(chain) <= (doubtful ? most : allowed_triangles(chain)),
                           Misfit::kTriangles);
}

// The limits allow for kTriangleError. Where few paths are closed, the count is less sure than that.
double FitCheck::surplus_of(double excess) const {
  return excess * (1 - 2 * std::max(paths_.error() - kTriangleError, 0.0)) - 1;
}

// The more nodes overlap, the more communities are fused until they are split. Nodes that are alike get more
// room, since the prediction falls short in small cliques.
double FitCheck::allowed_triangles(const SetChain& chain) const {
  const double least = (nodes_differ_ ? 1 : 2) * tuning::kMostTriangles;
  return std::lerp(least, tuning::kMostTrianglesIfFused, chain.overlapping_share());
}

// Overlap is what fuses communities, so the less of it there is, the less may be left to the next stage.
double FitCheck::due_triangles(const SetChain& chain) const {
  const double left =
      tuning::kTrianglesLeft * std::min(chain.overlapping_share() / tuning::kHeavyOverlap, 1.0);
  return std::max(allowed_triangles(chain), left * last_surplus_);
}

bool FitCheck::evenly_spread(const SetChain& chain) {
  return require(!nodes_differ_ || chain.model().dispersion <= tuning::kMostDispersion, Misfit::kDispersion);
}

bool FitCheck::require(bool holds, Misfit otherwise) {
  if (fits() && !holds) misfit_ = otherwise;
  return fits();
}

}  // namespace mdmc::solvers
