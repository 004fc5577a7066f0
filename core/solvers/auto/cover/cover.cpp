#include "core/solvers/auto/cover/cover.hpp"

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/cover/model_checks.hpp"
#include "core/solvers/auto/cover/pair_model.hpp"
#include "core/solvers/auto/cover/rivals.hpp"

namespace mdmc::solvers {
namespace {

// Returns no chain if the set model does not fit.
std::unique_ptr<SetChain> fitting_chain(const Network& network, const Labels& start, const PairFit& pairs,
                                        Run& run, Random& random) {
  if (pairs.nodes_differ && pairs.concentration < tuning::kMemberConcentration) return nullptr;
  auto chain = std::make_unique<SetChain>(network, NodeSets(start), run);
  const auto triangles = [&, paths = random.bits()] { return triangle_excess(*chain, Random(paths)) - 1; };
  // The more nodes overlap, the more communities are fused until the rivals part them. Nodes that are alike
  // get more room, since the prediction falls short in small cliques.
  const auto allowed = [&, least = (pairs.nodes_differ ? 1 : 2) * tuning::kMostTriangles] {
    return std::lerp(least, tuning::kMostTrianglesIfFused, chain->overlapping_share());
  };
  const auto too_dispersed = [&] {
    return pairs.nodes_differ && chain->model().dispersion > tuning::kMostDispersion;
  };
  // Overlaps that explain the triangles are found early, so a chain that makes no headway will not fit.
  const auto on_course = [&, at_first = triangles()](double done) {
    const double at_last = allowed();
    const double due = std::lerp(std::max(at_first, at_last), at_last, done);
    return !too_dispersed() && triangles() <= due + tuning::kClearDeviations * kTriangleError;
  };
  if (!chain->burn_in(random, 1, on_course) || too_dispersed()) return nullptr;
  if (pairs.nodes_differ && chain->overlapping_share() < tuning::kHiddenOverlap) return nullptr;
  if (nesting(*chain) > tuning::kMostNesting || triangles() > allowed()) return nullptr;
  if (chain->model().overlapping && run.options.rival_start)
    chain = best_of_rivals(std::move(chain), run, random);
  // Nodes that are alike and regular fit the model whatever is fused.
  const bool doubtful = pairs.nodes_differ || chain->model().dispersion > 1;
  return doubtful && triangles() > tuning::kMostTriangles ? nullptr : std::move(chain);
}

}  // namespace

InferredCover infer_cover(const Partition& start, Run& run, Random& random) {
  const PairModel pairs(start, run);
  const std::unique_ptr<SetChain> chain =
      fitting_chain(start.network(), start.labels(), pairs.fit(), run, random);
  return {chain ? chain->sample(random) : pairs.memberships(), chain != nullptr};
}

}  // namespace mdmc::solvers
