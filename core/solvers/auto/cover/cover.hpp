// From a partition to a cover, by whichever of two models fits the graph.
#pragma once

#include "core/solvers/auto/cover/pairs/pair_model.hpp"
#include "core/solvers/auto/memberships.hpp"
#include "core/solvers/auto/partition/partition.hpp"
#include "core/solvers/auto/run.hpp"

namespace mdmc::solvers {

struct InferredCover {
  Memberships memberships;
  OverlapModel model = OverlapModel::kNone;
  Misfit misfit = Misfit::kNone;
  std::vector<float> outliers;  ///< each node's probability, if there are any
  Detail detail = Detail::kProbabilities;
};

/// The likely memberships under the set model, in which every node may move and communities may be
/// regrouped. If the graph is not like those that this model generates, it would explain with memberships
/// whatever it cannot explain otherwise; then they are those of the pair model.
InferredCover infer_cover(const Partition& start, Detail detail, Run& run, Random& random);

/// For any level of a graph that the set model does not fit for this reason. See `pair_memberships`.
InferredCover by_pair_model(const Partition& partition, const PairFit& fit, Detail detail, Misfit misfit,
                            Run& run);

}  // namespace mdmc::solvers
