// Fits the prior on cohesions to a sample of the communities.
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/solvers/auto/model/link_likelihood.hpp"

namespace mdmc::solvers {

namespace {

std::pair<CohesionPrior, double> prior_and_fit(const std::vector<Block>& sample, double shape) {
  CohesionPrior prior{.shape = shape};
  constexpr int kSteps = 3;  // in which the iteration converges
  for (int round = 0; round < kSteps; ++round) {
    double links = 0;
    double exposure = 0;
    for (const Block& block : sample) {
      const double precision = 1 / (shape + prior.mean * block.volume / 2);
      links += precision * block.links;
      exposure += precision * block.volume / 2;
    }
    prior.mean = floored_rate(links / exposure);
  }
  double fit = 0;
  for (const Block& block : sample) fit += prior.log_marginal(block, 1);
  return {prior, fit};
}

}  // namespace

CohesionPrior CohesionPrior::fitted_to(const std::vector<Block>& blocks, double first_shape) {
  const auto used = static_cast<std::size_t>(
      std::count_if(blocks.begin(), blocks.end(), [](const Block& block) { return block.size > 0; }));
  std::vector<Block> sample;
  for (std::size_t at = 0; at < blocks.size(); at += 1 + used / tuning::kSampleSize) {
    while (at < blocks.size() && blocks[at].size == 0) ++at;
    if (at < blocks.size()) sample.push_back(blocks[at]);
  }
  auto best = prior_and_fit(sample, first_shape);
  for (const double step : {2.0, 0.5}) {
    for (double shape = first_shape * step; shape >= kLeastShape && shape <= tuning::kMostConcentration;
         shape *= step) {
      const auto next = prior_and_fit(sample, shape);
      if (!(next.second > best.second)) break;
      best = next;
    }
    if (best.first.shape != first_shape) break;
  }
  return best.first;
}

}  // namespace mdmc::solvers
