#include "core/solvers/auto/cover/joint/pair_prior.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <cmath>

#include "core/support/sparse_sums.hpp"

namespace mdmc::solvers {

PairPrior::PairPrior(std::span<const NodeState> nodes, std::size_t communities)
    : counted_as_(singletons(communities)) {
  count_pairs(nodes, communities);
  fit_concentration(nodes);
  if (!active()) {
    *this = {};
    return;
  }
  reserve_to_fill(counted_, nodes.size());
  for (const NodeState& node : nodes) counted_.push_back(node.set);
}

void PairPrior::count_pairs(std::span<const NodeState> nodes, std::size_t communities) {
  const Lists<NodeId> members(communities, [&](const auto& add) {
    for (NodeId node = 0; node < nodes.size(); ++node) {
      for (const std::uint32_t community : nodes[node].set) add(community, node);
    }
  });
  const auto memberships = static_cast<double>(members.items().size());
  totals_.resize(communities);
  tbb::enumerable_thread_specific<SparseSums<double>> spaces(communities);
  together_ = Lists<Neighbour>::filled(communities, [&](std::size_t k, Lists<Neighbour>& lists) {
    SparseSums<double>& shared = spaces.local();
    for (const NodeId node : members[k]) {
      for (const std::uint32_t l : nodes[node].set)
        shared.add(l, 1 / static_cast<double>(nodes[node].set.size()));
    }
    std::vector<std::uint32_t> partners(shared.keys().begin(), shared.keys().end());
    std::ranges::sort(partners);
    for (const std::uint32_t l : partners) {
      if (l != k) lists.push({l, static_cast<float>(shared[l])});
    }
    const auto size = static_cast<double>(members[k].size());
    const double share = (size + 1) / (memberships + 2);
    totals_[k] = {static_cast<float>(share), static_cast<float>(size - shared[k]),
                  static_cast<float>((shared[k] + 1) / (share * static_cast<double>(nodes.size())))};
    shared.clear();
  });
}

void PairPrior::fit_concentration(std::span<const NodeState> nodes) {
  const std::size_t stride = 1 + nodes.size() / (4 * tuning::kSampleSize);
  const auto log_factors_at = [&](float concentration) {
    concentration_ = concentration;
    std::vector<double> logs;
    for (NodeId node = 0; node < nodes.size(); node += stride) {
      const NodeSet& set = nodes[node].set;
      if (set.size() > 1)
        logs.push_back(log_factor(
            set, [&](std::uint32_t from, std::uint32_t to) { return affinity_without(set, from, to); }));
    }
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

void PairPrior::add_community(std::uint32_t community, std::uint32_t parent) {
  if (!active()) return;
  counted_as_.resize(std::max<std::size_t>(counted_as_.size(), community + 1));
  counted_as_[community] = parent == kNoLabel ? kNoLabel : counted_as_[parent];
}

// A binary search without branches, which could not be predicted.
float PairPrior::together(std::uint32_t from, std::uint32_t to) const {
  const Neighbour* found = together_[from].data();
  std::size_t left = together_[from].size();
  if (left == 0) return 0;
  for (; left > 1; left -= left / 2)
    found += static_cast<std::size_t>(found[left / 2].node <= to) * (left / 2);
  return static_cast<float>(found->node == to) * found->weight;
}

float PairPrior::affinity_without(const NodeSet& counted, std::uint32_t from, std::uint32_t to) const {
  from = counted_as_[from];
  to = counted_as_[to];
  if (from == kNoLabel || to == kNoLabel) return 1;
  // Two halves of one community are as close as communities get.
  if (from == to) return 1 / (2 * totals_[from].share);
  const auto held = static_cast<float>(counted.contains(from));
  const float own = held / static_cast<float>(std::max<std::size_t>(counted.size(), 1));
  const float both = std::max(together(from, to) - static_cast<float>(counted.contains(to)) * own, 0.0F);
  const float all = std::max(totals_[from].together - (held - own), 0.0F);
  return (both * (1 - totals_[from].share) / totals_[to].share + concentration_) / (all + concentration_);
}

}  // namespace mdmc::solvers
