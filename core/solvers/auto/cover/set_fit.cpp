#include "core/solvers/auto/cover/set_fit.hpp"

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

void SetFit::record(NodeId node, const DrawnSet& drawn, bool rests) {
  add(sums_, node, drawn);
  if (rests) add(resting_, node, drawn);
}

void SetFit::add(Sums& sums, NodeId node, const DrawnSet& drawn) const {
  const std::size_t size = drawn.communities.size();
  const float degree = network_.degree[node];
  if (size >= sums.sets_of_size.size()) sums.sets_of_size.resize(size + 1);
  ++sums.sets_of_size[size][network_.degree_class[node]];
  for (std::size_t at = 0; at < size; ++at) sums.explained[drawn.communities[at]] += drawn.explained[at] / 2;
  Ends& ends = sums.ends[network_.degree_class[node]][size > 1 ? 1 : 0];
  ends = {ends.inside + drawn.spread.inside, ends.all + degree};
  sums.inside += drawn.spread.inside;
  sums.chi_squared += model_.regularity.chi_squared(drawn.spread, degree);
  sums.freedoms += static_cast<double>(size);
  if (model_.regularity.active()) {
    const double ratio =
        fast_exp(std::clamp(model_.regularity.log_ratio(drawn.spread, degree), -30.0F, 30.0F));
    sums.irregular += irregular_share_ / (irregular_share_ + (1 - irregular_share_) * ratio);
  }
}

// A node must not be its own evidence for a rare size, so one set of each size is left out, but not while
// the sizes are still being discovered.
void SetFit::update_size_priors(double exploration) {
  const double unseen = std::max(tuning::kNegligible, tuning::kExploration * exploration);
  const double left_out = exploration > 0 ? 0 : 1;
  for (std::size_t degree_class = 0; degree_class < tuning::kDegreeClasses; ++degree_class) {
    std::vector<double> counts;
    for (const auto& by_class : sums_.sets_of_size) {
      const double share =
          std::accumulate(by_class.begin(), by_class.end(), 0.0) / static_cast<double>(network_.size());
      counts.push_back(std::max(by_class[degree_class] - left_out, 0.0) + tuning::kPooledNodes * share);
    }
    model_.log_size_prior[degree_class] = fit_size_prior(std::move(counts), model_.blocks, unseen);
  }
}

double SetFit::inside_share() const {
  return std::clamp(sums_.inside / network_.volume, tuning::kNegligible, 1 - tuning::kNegligible);
}

// Until the overlaps are found, the nodes that lack theirs would pass for a kind with many outside links.
// Regular nodes have no kinds.
void SetFit::update_mixing(double exploration) {
  const double usual = inside_share();
  const double pooled = tuning::kPooledNodes * network_.volume / static_cast<double>(network_.size());
  for (std::size_t kind = 0; kind < 2; ++kind) {
    Ends all{pooled * usual, pooled};
    for (const auto& of_class : sums_.ends)
      all = {all.inside + of_class[kind].inside, all.all + of_class[kind].all};
    for (std::size_t degree_class = 0; degree_class < tuning::kDegreeClasses; ++degree_class) {
      const Ends& own = sums_.ends[degree_class][kind];
      const double share = exploration > 0 || model_.dispersion < 1
                               ? usual
                               : (own.inside + pooled * all.inside / all.all) / (own.all + pooled);
      model_.mixing[degree_class][kind] = {static_cast<float>(std::log(share / usual)),
                                           static_cast<float>(std::log((1 - share) / (1 - usual)))};
    }
  }
}

void SetFit::update_regularity() {
  // As if some further nodes were irregular, so that a small graph cannot show that none is.
  constexpr double kPriorIrregular = tuning::kPooledNodes / 3;
  if (model_.regularity.active())
    irregular_share_ =
        (sums_.irregular + kPriorIrregular) / (static_cast<double>(network_.size()) + kPriorIrregular);
  model_.dispersion = sums_.chi_squared / sums_.freedoms;
  model_.regularity = {inside_share(), regular_ ? std::max(model_.dispersion, tuning::kNegligible) : 1,
                       irregular_share_};
}

void SetFit::update_model(double exploration) {
  for (std::size_t k = 0; k < model_.blocks.size(); ++k) model_.blocks[k].links = sums_.explained[k];
  const CohesionPrior prior = CohesionPrior::fitted_to(model_.blocks);
  for (std::size_t k = 0; k < model_.blocks.size(); ++k)
    model_.cohesion[k] = static_cast<float>(prior.posterior_mean(model_.blocks[k]));
  const double background =
      std::max(network_.links() - std::accumulate(sums_.explained.begin(), sums_.explained.end(), 0.0), 0.0);
  model_.chance_rate = static_cast<float>((background + 1) / (network_.links() + 1) / network_.volume);

  update_size_priors(exploration);
  update_mixing(exploration);
  update_regularity();
  sums_ = resting_;
}

}  // namespace mdmc::solvers
