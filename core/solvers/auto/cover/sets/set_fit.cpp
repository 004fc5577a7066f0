#include "core/solvers/auto/cover/sets/set_fit.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mdmc::solvers {

// These are the elementary symmetric polynomials of the sizes. Shares of the memberships keep them in range.
std::vector<double> log_set_weights(const std::vector<Block>& blocks, std::size_t largest) {
  const double memberships = std::accumulate(blocks.begin(), blocks.end(), 0.0,
                                             [](double sum, const Block& block) { return sum + block.size; });
  std::vector<double> sums(largest + 1);
  sums[0] = 1;
  for (const Block& block : blocks) {
    const double share = block.size / memberships;
    for (std::size_t size = largest; size > 0; --size) sums[size] += sums[size - 1] * share;
  }
  std::vector<double> logs;
  for (std::size_t size = 0; size <= largest && sums[size] > 0; ++size)
    logs.push_back(std::log(sums[size]) + static_cast<double>(size) * std::log(memberships));
  return logs;
}

std::vector<float> fit_size_prior(std::vector<double> sets_of_size, std::span<const double> log_weights,
                                  double unseen) {
  const double nodes = std::accumulate(sets_of_size.begin(), sets_of_size.end(), 0.0);
  sets_of_size.resize(log_weights.size());
  std::vector<float> log_prior{sets_of_size[0] > 0 ? static_cast<float>(std::log(sets_of_size[0] / nodes))
                                                   : kImpossible};
  for (std::size_t size = 1; size < log_weights.size(); ++size) {
    const double chance =
        (1 - unseen) * sets_of_size[size] / nodes + unseen * std::exp2(-static_cast<double>(size));
    log_prior.push_back(static_cast<float>(std::log(chance) - log_weights[size]));
  }
  return log_prior;
}

void SetFit::Sums::add_totals(const Sums& more) {
  sets_of_size.resize(std::max(sets_of_size.size(), more.sets_of_size.size()));
  for (std::size_t degree_class = 0; degree_class < tuning::kDegreeClasses; ++degree_class) {
    for (std::size_t size = 0; size < more.sets_of_size.size(); ++size)
      sets_of_size[size][degree_class] += more.sets_of_size[size][degree_class];
    for (std::size_t kind = 0; kind < 2; ++kind) {
      ends[degree_class][kind].inside += more.ends[degree_class][kind].inside;
      ends[degree_class][kind].all += more.ends[degree_class][kind].all;
    }
  }
  inside += more.inside;
  of_outliers += more.of_outliers;
  chi_squared += more.chi_squared;
  freedoms += more.freedoms;
}

SetFit::Share& SetFit::own_share() {
  Share& share = shares_.local();
  for (Sums* sums : {&share.awake, &share.resting}) sums->explained.resize(model_.blocks.size());
  return share;
}

void SetFit::wake_all() {
  for (Share& share : shares_) share = {};
}

void SetFit::record(Share& share, NodeId node, const DrawnSet& drawn, bool rests) const {
  Sums& sums = rests ? share.resting : share.awake;
  const std::size_t size = drawn.communities.size();
  const float degree = network_.degree[node];
  if (size >= sums.sets_of_size.size()) sums.sets_of_size.resize(size + 1);
  ++sums.sets_of_size[size][network_.degree_class[node]];
  if (size == 0) {
    sums.of_outliers += degree;
    return;
  }
  for (std::size_t at = 0; at < size; ++at) sums.explained[drawn.communities[at]] += drawn.explained[at];
  Ends& ends = sums.ends[network_.degree_class[node]][size > 1 ? 1 : 0];
  ends.inside += drawn.spread.inside;
  ends.all += degree;
  sums.inside += drawn.spread.inside;
  sums.chi_squared += model_.regularity.chi_squared(drawn.spread, degree);
  sums.freedoms += static_cast<double>(size);
}

double SetFit::collect() {
  sums_ = {};
  std::vector<std::span<const ExactSum>> explained;
  for (const Share& share : shares_) {
    for (const Sums* sums : {&share.awake, &share.resting}) {
      sums_.add_totals(*sums);
      if (!sums->explained.empty()) explained.emplace_back(sums->explained);
    }
  }
  const auto links = sum_over<double>(model_.blocks.size(), [&](std::size_t community) {
    ExactSum ends;
    for (const std::span<const ExactSum> own : explained) ends += own[community];
    model_.blocks[community].links = ends.value() / 2;
    return model_.blocks[community].links;
  });
  for (Share& share : shares_) share.awake = {};
  return links;
}

// A node must not be its own evidence for a rare size, so one set of each size is left out, but not while
// the sizes are still being discovered.
void SetFit::update_size_priors(double exploration) {
  const double unseen = floored_rate(tuning::kExploration * exploration);
  const double left_out = exploration > 0 ? 0 : 1;
  // Sets may grow one past the largest seen.
  const std::vector<double> log_weights = log_set_weights(model_.blocks, sums_.sets_of_size.size());
  for (std::size_t degree_class = 0; degree_class < tuning::kDegreeClasses; ++degree_class) {
    std::vector<double> counts;
    for (const auto& by_class : sums_.sets_of_size) {
      const double share =
          std::accumulate(by_class.begin(), by_class.end(), 0.0) / static_cast<double>(network_.size());
      counts.push_back(std::max(by_class[degree_class] - left_out, 0.0) + tuning::kPooledNodes * share);
    }
    // Few links alone must not make an outlier, so all classes have the same share of them.
    const double outliers = std::accumulate(sums_.sets_of_size[0].begin(), sums_.sets_of_size[0].end(), 0.0);
    counts[0] = std::accumulate(counts.begin() + 1, counts.end(), 0.0) * outliers /
                positive(static_cast<double>(network_.size()) - outliers);
    model_.log_size_prior[degree_class] = fit_size_prior(std::move(counts), log_weights, unseen);
  }
}

double SetFit::inside_share() const {
  return bounded_share(sums_.inside.value() / positive(network_.volume - sums_.of_outliers.value()));
}

// Until the overlaps are found, the nodes that lack theirs would pass for a kind with many outside links.
// Regular nodes have no kinds.
void SetFit::update_mixing(double exploration) {
  const double usual = inside_share();
  const double pooled = tuning::kPooledNodes * network_.volume / static_cast<double>(network_.size());
  for (std::size_t kind = 0; kind < 2; ++kind) {
    double inside = pooled * usual;
    double all = pooled;
    for (const auto& of_class : sums_.ends) {
      inside += of_class[kind].inside.value();
      all += of_class[kind].all.value();
    }
    for (std::size_t degree_class = 0; degree_class < tuning::kDegreeClasses; ++degree_class) {
      const Ends& own = sums_.ends[degree_class][kind];
      const double share = exploration > 0 || model_.dispersion < 1
                               ? usual
                               : (own.inside.value() + pooled * inside / all) / (own.all.value() + pooled);
      model_.mixing[degree_class][kind] = {static_cast<float>(std::log(share / usual)),
                                           static_cast<float>(std::log((1 - share) / (1 - usual)))};
    }
  }
}

void SetFit::update_regularity() {
  model_.dispersion = sums_.chi_squared.value() / sums_.freedoms;
  model_.regularity = {inside_share(), regular_ ? floored_rate(model_.dispersion) : 1};
}

void SetFit::update_model(double exploration) {
  const double explained = collect();
  const Background background{std::max(network_.links() - explained, 0.0), network_.links()};
  const CohesionPrior prior = CohesionPrior::fitted_to(model_.blocks);
  for_indices(model_.blocks.size(), [&](std::size_t k) {
    model_.cohesion[k] =
        static_cast<float>(prior.posterior_mean(model_.blocks[k].links, model_.blocks[k].volume));
  });
  const double ends = background.posterior_mean() * network_.volume;
  const double of_outliers = sums_.of_outliers.value();
  const double outside = std::max(ends - of_outliers, 1.0) / positive(network_.volume - of_outliers);
  model_.outside_share = static_cast<float>(outside);
  model_.chance_rate = static_cast<float>(outside * outside / ends);

  update_size_priors(exploration);
  update_mixing(exploration);
  update_regularity();
}

}  // namespace mdmc::solvers
