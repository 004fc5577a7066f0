#include "core/solvers/auto/partition/rates.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/support/special.hpp"

namespace mdmc::solvers {

namespace {

std::pair<CohesionPrior, double> prior_and_fit(const std::vector<Block>& sample, double shape) {
  CohesionPrior prior{.shape = shape};
  for (int round = 0; round < tuning::kFewSweeps; ++round) {
    double links = 0;
    double exposure = 0;
    for (const Block& block : sample) {
      const double precision = 1 / (shape + prior.mean * block.volume / 2);
      links += precision * block.links;
      exposure += precision * block.volume / 2;
    }
    prior.mean = std::max(links / exposure, tuning::kNegligible);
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
    for (double shape = first_shape * step;
         shape >= kLeastShape && shape <= tuning::kMostConcentration && best.first.shape * step == shape;
         shape *= step) {
      if (const auto next = prior_and_fit(sample, shape); next.second > best.second) best = next;
    }
  }
  return best.first;
}

double CohesionPrior::log_marginal(const Block& block, double graph_volume) const {
  if (block.size == 0) return 0;
  const double volume = std::max(block.volume, 1e-12);
  const double links = std::max(block.links, 0.0);
  return links * std::log(mean * graph_volume / (volume * shape)) + log_gamma(shape + links) -
         log_gamma(shape) - (shape + links) * std::log1p(mean * volume / (2 * shape));
}

}  // namespace mdmc::solvers
