#include "core/solvers/auto/set_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mdmc::solvers {

std::vector<float> fit_size_prior(std::vector<double> sets_of_size, const std::vector<Block>& blocks,
                                  double unseen) {
  sets_of_size.push_back(0);
  const double nodes = std::accumulate(sets_of_size.begin(), sets_of_size.end(), 0.0);
  const double seats = std::accumulate(blocks.begin(), blocks.end(), 0.0,
                                       [](double sum, const Block& block) { return sum + block.size; });
  // The normaliser of each size is an elementary symmetric polynomial of the communities' shares.
  std::vector<double> normaliser(sets_of_size.size());
  normaliser[0] = 1;
  for (const Block& block : blocks) {
    for (std::size_t size = normaliser.size() - 1; size > 0; --size)
      normaliser[size] += normaliser[size - 1] * block.size / seats;
  }
  std::vector<float> log_prior{0};
  for (std::size_t size = 1; size < sets_of_size.size() && normaliser[size] > 0; ++size) {
    const double chance =
        (1 - unseen) * sets_of_size[size] / nodes + unseen * std::exp2(-static_cast<double>(size));
    log_prior.push_back(static_cast<float>(std::log(chance) - std::log(normaliser[size]) -
                                           static_cast<double>(size) * std::log(seats)));
  }
  return log_prior;
}

void SetFit::restart() {
  sums_ = {.explained = std::vector<double>(model_.blocks.size())};
  squared_sole_volumes_ = std::inner_product(model_.sole_volume.begin(), model_.sole_volume.end(),
                                             model_.sole_volume.begin(), 0.0);
}

void SetFit::record(NodeId node, const DrawnSet& drawn) {
  const std::size_t size = drawn.communities.size();
  const float degree = network_.degree[node];
  if (size >= sums_.sets_of_size.size()) sums_.sets_of_size.resize(size + 1);
  ++sums_.sets_of_size[size][network_.degree_class[node]];
  double outside_squares = squared_sole_volumes_;
  for (std::size_t at = 0; at < size; ++at) {
    const std::uint32_t community = drawn.communities[at];
    sums_.explained[community] += drawn.explained[at] / 2;
    outside_squares -= model_.sole_volume[community] * model_.sole_volume[community];
  }
  const double chance = degree * model_.chance_rate;
  sums_.expected_outside_pairs += chance * chance * std::max(outside_squares, 0.0);
  sums_.outside_pairs += drawn.outside_pairs;

  sums_.inside += drawn.spread.inside;
  sums_.chi_squared += model_.regularity.chi_squared(drawn.spread, degree);
  sums_.freedoms += static_cast<double>(size);
  if (model_.regularity.active()) {
    const double ratio =
        std::exp(std::clamp(model_.regularity.log_ratio(drawn.spread, degree), -30.0F, 30.0F));
    sums_.irregular += irregular_share_ / (irregular_share_ + (1 - irregular_share_) * ratio);
  }
}

void SetFit::update_size_priors(double unseen) {
  constexpr double kPooledNodes = 50;  // each class is drawn towards the others as if by so many nodes
  for (std::size_t degree_class = 0; degree_class < kDegreeClasses; ++degree_class) {
    std::vector<double> counts;
    for (const auto& by_class : sums_.sets_of_size) {
      const double share =
          std::accumulate(by_class.begin(), by_class.end(), 0.0) / static_cast<double>(network_.size());
      counts.push_back(by_class[degree_class] + kPooledNodes * share);
    }
    model_.log_size_prior[degree_class] = fit_size_prior(std::move(counts), model_.blocks, unseen);
  }
}

void SetFit::update_regularity() {
  constexpr double kLeastDispersion = 0.1;
  constexpr double kPriorIrregularNodes = 5;  // so a small graph cannot show that every node is regular
  if (model_.regularity.active()) {
    irregular_share_ = (sums_.irregular + kPriorIrregularNodes) /
                       (static_cast<double>(network_.size()) + kPriorIrregularNodes);
  }
  model_.regularity = {std::clamp(sums_.inside / network_.volume, 0.01, 0.99),
                       std::max(sums_.chi_squared / sums_.freedoms, kLeastDispersion), irregular_share_};
}

void SetFit::update_model(double exploration) {
  constexpr double kLeastUnseen = 0.01;
  constexpr double kMostUnseen = 0.4;
  constexpr double kLeastExcess = 0.05;
  constexpr double kMostExcess = 20;
  for (std::size_t k = 0; k < model_.blocks.size(); ++k) model_.blocks[k].links = sums_.explained[k];
  const CohesionPrior prior = CohesionPrior::fitted_to(model_.blocks);
  for (std::size_t k = 0; k < model_.blocks.size(); ++k)
    model_.cohesion[k] = static_cast<float>(prior.posterior_mean(model_.blocks[k]));
  const double background =
      std::max(network_.links() - std::accumulate(sums_.explained.begin(), sums_.explained.end(), 0.0), 0.0);
  model_.chance_rate = static_cast<float>((background + 1) / (network_.links() + 1) / network_.volume);

  update_size_priors(std::max(kLeastUnseen, kMostUnseen * exploration));
  update_regularity();
  const double excess = sums_.outside_pairs / (sums_.expected_outside_pairs + 1) - 1;
  model_.clumping.excess =
      exploration <= 0 && excess > kLeastExcess ? static_cast<float>(std::min(excess, kMostExcess)) : 0;
  restart();
}

}  // namespace mdmc::solvers
