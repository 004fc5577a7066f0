#include "core/solvers/auto/cover/sets/pair_prior.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/guards.hpp"
#include "core/support/sparse_sums.hpp"

namespace mdmc::solvers {

PairPrior::PairPrior(const NodeSets& sets, std::size_t communities) : PairPrior(sets, communities, 0) {
  const std::size_t stride = 1 + sets.size() / (tuning::kSampleSize * tuning::kDegreeClasses);
  const auto log_factors_at = [&](float concentration) {
    concentration_ = concentration;
    std::vector<double> logs;
    for (NodeId node = 0; node < sets.size(); node += stride) logs.push_back(log_factor(sets[node]));
    return logs;
  };
  constexpr float kIndependent = 1e9F;
  const std::vector<double> independent = log_factors_at(kIndependent);
  float best = 0;
  double best_gain = tuning::kClearNats;
  for (int concentration = 1; concentration < tuning::kMostConcentration; concentration *= 4) {
    const std::vector<double> logs = log_factors_at(static_cast<float>(concentration));
    double gain = 0;
    double squares = 0;
    for (std::size_t at = 0; at < logs.size(); ++at) {
      gain += logs[at] - independent[at];
      squares += (logs[at] - independent[at]) * (logs[at] - independent[at]);
    }
    // Among many communities one repeated pair gains several nats, so a sample can gain by chance.
    const double error = std::sqrt(squares * (1 - 1 / static_cast<double>(stride)));
    if (gain <= best_gain || gain <= tuning::kClearDeviations * error) continue;
    best_gain = gain;
    best = concentration_;
  }
  concentration_ = best;
}

PairPrior::PairPrior(const NodeSets& sets, std::size_t communities, float concentration)
    : concentration_(concentration) {
  const Lists<NodeId> members = sets.members(communities);
  const auto memberships = static_cast<double>(members.items().size());
  totals_.resize(communities);
  tbb::enumerable_thread_specific<SparseSums<double>> spaces(communities);
  together_ = Lists<Neighbour>::filled(communities, [&](std::size_t k, Lists<Neighbour>& lists) {
    SparseSums<double>& shared = spaces.local();
    for (const NodeId node : members[k]) {
      for (const std::uint32_t l : sets[node]) shared.add(l, 1 / static_cast<double>(sets[node].size()));
    }
    std::vector<std::uint32_t> partners(shared.keys().begin(), shared.keys().end());
    std::ranges::sort(partners);
    for (const std::uint32_t l : partners) {
      if (l != k) lists.push({l, static_cast<float>(shared[l])});
    }
    const auto size = static_cast<double>(members[k].size());
    const double share = (size + 1) / (memberships + 2);
    totals_[k] = {static_cast<float>(share), static_cast<float>(1 / share),
                  static_cast<float>(size - shared[k]),
                  static_cast<float>((shared[k] + 1) / (share * static_cast<double>(sets.size())))};
    shared.clear();
  });
}

double PairPrior::log_factor(std::span<const std::uint32_t> set) const {
  if (!active() || set.empty()) return 0;
  const float own = 1 / static_cast<float>(set.size());
  double sum = 0;
  for (const std::uint32_t k : set) {
    double product = first_weight(k);
    for (const std::uint32_t l : set) {
      if (l == k) continue;
      const float together = std::ranges::lower_bound(together_[k], l, {}, &Neighbour::node)->weight;
      product *= affinity(k, l, std::max(together - own, 0.0F), 1 - own);
    }
    sum += product;
  }
  return std::log(sum * own);
}

}  // namespace mdmc::solvers
