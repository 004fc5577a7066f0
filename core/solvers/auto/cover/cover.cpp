#include "core/solvers/auto/cover/cover.hpp"

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/cover/rivals.hpp"
#include "core/solvers/auto/cover/sets/cover_evidence.hpp"
#include "core/solvers/auto/cover/sets/model_checks.hpp"

namespace mdmc::solvers {
namespace {

/// Compares the graph with what a chain's model predicts.
class FitCheck {
 public:
  FitCheck(bool nodes_differ, std::uint64_t seed) : nodes_differ_(nodes_differ), seed_(seed) {}

  /// The share of triangles beyond those predicted, always on the same sample of paths.
  double surplus_triangles(const SetChain& chain) const { return triangle_excess(chain, Random(seed_)) - 1; }

  /// Overlaps that explain the triangles are found early, so a chain that has made no headway after this
  /// share of its burn-in will not fit.
  Misfit early(const SetChain& chain, double surplus_at_first, double done) const {
    if (too_dispersed(chain)) return Misfit::kDispersion;
    const double at_last = allowed_triangles(chain);
    const double due = std::lerp(std::max(surplus_at_first, at_last), at_last, done);
    const bool on_course = surplus_triangles(chain) <= due + tuning::kClearDeviations * kTriangleError;
    return on_course ? Misfit::kNone : Misfit::kTriangles;
  }

  Misfit after_burn_in(const SetChain& chain) const {
    if (too_dispersed(chain)) return Misfit::kDispersion;
    if (nodes_differ_ && chain.overlapping_share() < tuning::kHiddenOverlap) return Misfit::kNodesDiffer;
    if (nesting(chain) > tuning::kMostNesting) return Misfit::kNesting;
    return surplus_triangles(chain) > allowed_triangles(chain) ? Misfit::kTriangles : Misfit::kNone;
  }

  Misfit after_rivals(const SetChain& chain) const {
    // Nodes that are alike and regular fit the model even if some communities are still fused.
    const bool doubtful = nodes_differ_ || chain.model().dispersion > 1;
    return doubtful && surplus_triangles(chain) > tuning::kMostTriangles ? Misfit::kTriangles : Misfit::kNone;
  }

 private:
  // The more nodes overlap, the more communities are fused until the rivals part them. Nodes that are alike
  // get more room, since the prediction falls short in small cliques.
  double allowed_triangles(const SetChain& chain) const {
    const double least = (nodes_differ_ ? 1 : 2) * tuning::kMostTriangles;
    return std::lerp(least, tuning::kMostTrianglesIfFused, chain.overlapping_share());
  }
  bool too_dispersed(const SetChain& chain) const {
    return nodes_differ_ && chain.model().dispersion > tuning::kMostDispersion;
  }

  bool nodes_differ_;
  std::uint64_t seed_;
};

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

// Where each node's links say little, the sampler can drift from a good partition into false overlaps.
// Regular nodes say much more than the evidence counts, and large graphs are spared the passes that this
// takes.
bool has_drifted(const SetChain& chain, const Partition& start, Run& run) {
  if (chain.model().dispersion < tuning::kRegularDispersion || start.network().effort() <= 1) return false;
  const SetChain at_first(start.network(), NodeSets(start.labels()), run);
  return cover_evidence(chain) < cover_evidence(at_first) - tuning::kClearNats;
}

Memberships first_alone(const Memberships& all) {
  return Memberships::filled(all.size(),
                             [&](NodeId node, Memberships& kept) { kept.push(all[node].front()); });
}

// The memberships under the set model, or none and the reason why it does not fit.
InferredCover by_set_model(const Partition& start, const PairFit& pairs, Run& run, Random& random) {
  if (!start.network().links_alone()) return {.misfit = Misfit::kWeights};
  if (background_density(start) > tuning::kMostBackgroundDensity) return {.misfit = Misfit::kDense};
  if (pairs.nodes_differ && pairs.concentration < tuning::kMemberConcentration)
    return {.misfit = Misfit::kNodesDiffer};
  auto chain = std::make_unique<SetChain>(start.network(), NodeSets(start.labels()), run);
  const FitCheck check(pairs.nodes_differ, random.bits());
  const double surplus_at_first = check.surplus_triangles(*chain);
  if (1 + surplus_at_first < tuning::kLeastTriangles) return {.misfit = Misfit::kNoTriangles};
  Misfit misfit = Misfit::kNone;
  chain->burn_in(random, 1, [&](double done) {
    misfit = check.early(*chain, surplus_at_first, done);
    return misfit == Misfit::kNone;
  });
  if (misfit == Misfit::kNone) misfit = check.after_burn_in(*chain);
  if (misfit != Misfit::kNone) return {.misfit = misfit};
  if (has_drifted(*chain, start, run)) return {.misfit = Misfit::kLessEvidence};

  if (chain->model().overlapping && run.options.rival_start)
    chain = best_of_rivals(std::move(chain), run, random);
  misfit = check.after_rivals(*chain);
  if (misfit != Misfit::kNone) return {.misfit = misfit};
  return {chain->sample(random), OverlapModel::kSets};
}

}  // namespace

InferredCover infer_cover(const Partition& start, Run& run, Random& random) {
  const PairModel pairs(start, run);
  InferredCover cover = by_set_model(start, pairs.fit(), run, random);
  if (cover.misfit == Misfit::kNone) return cover;
  return by_pair_model(pairs, cover.misfit, true);
}

InferredCover by_pair_model(const PairModel& pairs, Misfit misfit, bool home_probabilities) {
  Memberships memberships = pairs.memberships(home_probabilities);
  // Without triangles, as in a lattice, the borders are arbitrary, and a node on one is like any other.
  if (misfit == Misfit::kNoTriangles) memberships = first_alone(memberships);
  return {std::move(memberships), OverlapModel::kPairs, misfit};
}

}  // namespace mdmc::solvers
