#include "core/solvers/auto/cover/cover.hpp"

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/cover/outliers.hpp"
#include "core/solvers/auto/cover/regroup.hpp"
#include "core/solvers/auto/cover/sets/cover_evidence.hpp"
#include "core/solvers/auto/cover/sets/fit_check.hpp"

namespace mdmc::solvers {
namespace {

// The share of the pairs in different communities that are linked.
double background_density(const Partition& partition) {
  double links = partition.network().links();
  double pairs = pairs_among(static_cast<double>(partition.network().size()));
  for (const Block& block : partition.blocks()) {
    links -= block.links;
    pairs -= pairs_among(block.size);
  }
  return links / std::max(pairs, 1.0);
}

NodeSets sets_of(const Partition& partition, std::span<const float> outliers) {
  NodeSets sets(partition.labels());
  for (NodeId node = 0; node < outliers.size(); ++node) {
    if (outliers[node] > tuning::kPossibleOutlier) sets.assign(node, {});
  }
  return sets;
}

// Where each node's links say little, the sampler can drift from a good partition into false overlaps.
// Regular nodes say much more than the evidence counts, and large graphs are spared the passes that this
// takes.
bool has_drifted(const SetChain& chain, const Partition& start, std::span<const float> outliers, Run& run) {
  if (chain.model().dispersion < tuning::kRegularDispersion || chain.network().effort() <= 1) return false;
  const SetChain at_first(start.network(), sets_of(start, outliers), run);
  return cover_evidence(chain) < cover_evidence(at_first) - tuning::kClearNats;
}

Memberships first_alone(const Memberships& all) {
  return Memberships::filled(all.size(),
                             [&](NodeId node, Memberships& kept) { kept.push(all[node].front()); });
}

// The memberships under the set model, or none and the reason why it does not fit.
InferredCover by_set_model(const Partition& start, std::span<const float> outliers, const PairFit& pairs,
                           Run& run, Random& random) {
  if (!start.network().layers.empty()) return {.misfit = Misfit::kRelations};
  if (!start.network().links_alone()) return {.misfit = Misfit::kWeights};
  if (background_density(start) > tuning::kMostBackgroundDensity) return {.misfit = Misfit::kDense};
  if (pairs.nodes_differ && pairs.concentration < tuning::kMemberConcentration)
    return {.misfit = Misfit::kNodesDiffer};
  auto chain = std::make_unique<SetChain>(start.network(), sets_of(start, outliers), run);
  FitCheck check(*chain, pairs.nodes_differ, pairs.overlap > tuning::kLeastOverlap, random.bits());
  if (check.misfit() == Misfit::kNone)
    chain->burn_in(random, 1, [&](int sweeps) { return check.on_course(*chain, sweeps); });
  if (!check.after_burn_in(*chain)) return {.misfit = check.misfit()};
  if (has_drifted(*chain, start, outliers, run)) return {.misfit = Misfit::kLessEvidence};
  if (chain->model().overlapping && run.options.rival_start)
    chain = regrouped(
        std::move(chain), [&](const SetChain& now) { return check.makes_headway(now); }, run, random);
  if (!check.at_last(*chain)) return {.misfit = check.misfit()};
  SetChain::Posterior posterior = chain->sample(random);
  return {std::move(posterior.memberships), OverlapModel::kSets, Misfit::kNone,
          std::move(posterior.outliers)};
}

}  // namespace

InferredCover infer_cover(const Partition& start, Detail detail, Run& run, Random& random) {
  std::vector<float> outliers = outlier_probabilities(start, run);
  const PairFit pairs = fit_pairs(start, outliers, run);
  InferredCover cover = by_set_model(start, outliers, pairs, run, random);
  if (cover.misfit == Misfit::kNone) return cover;
  cover = by_pair_model(start, pairs, detail, cover.misfit, run);
  cover.outliers = std::move(outliers);
  return cover;
}

InferredCover by_pair_model(const Partition& partition, const PairFit& fit, Detail detail, Misfit misfit,
                            Run& run) {
  Memberships memberships = pair_memberships(partition, fit, detail, run);
  // Without triangles, as in a lattice, the borders are arbitrary, and a node on one is like any other.
  if (misfit == Misfit::kNoTriangles) memberships = first_alone(memberships);
  return {std::move(memberships), OverlapModel::kPairs, misfit, {}, detail};
}

}  // namespace mdmc::solvers
