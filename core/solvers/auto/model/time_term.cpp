// The adjacent steps in time as a term of one step's objective. Each community has a distribution over where
// its members came from, and one over where they go, with Dirichlet priors. So many nodes can move together
// at little cost. It judges merges and splits only, since single nodes choose their whole paths at once.
#include <array>
#include <cmath>

#include "core/solvers/auto/model/term.hpp"
#include "core/support/special.hpp"

namespace mdmc::solvers {
namespace {

class TimeTerm final : public Term {
 public:
  explicit TimeTerm(const Network& network) : adjacent_(network.adjacent) {
    for (std::size_t side = 0; side < 2; ++side) {
      std::vector<double>& shares = shares_[side];
      const auto known = static_cast<double>(network.size() - std::ranges::count(adjacent_[side], kNoLabel));
      for (const std::uint32_t label : adjacent_[side]) {
        if (label == kNoLabel) continue;
        if (label >= shares.size()) shares.resize(label + 1);
        shares[label] += 1 / known;
      }
    }
  }

  std::unique_ptr<Term> clone() const override { return std::make_unique<TimeTerm>(*this); }

  void add_gains(const Clustering& /*now*/, Offers& /*offers*/) const override {}

  void add_values(const Clustering& /*now*/, std::span<double> by_community,
                  double& /*shared*/) const override {
    for (std::size_t at = 0; at < by_community.size(); ++at) by_community[at] += value_of({members_[at]});
  }

  void add_merged(const Clustering& /*now*/, std::span<const NodeId> members, std::span<const Merge> merges,
                  std::span<NewValues> values) const override {
    for (std::size_t at = 0; at < merges.size(); ++at)
      values[at].communities[0] += value_of({members, members_[merges[at].partner]});
  }

  void add_split(const Clustering& /*now*/, std::span<const NodeId> order, std::span<const Cut> cuts,
                 std::span<NewValues> values) const override {
    for (std::size_t at = 0; at < cuts.size(); ++at) {
      const auto left = static_cast<std::size_t>(cuts[at].left.size);
      values[at].communities[0] += value_of({order.first(left)});
      values[at].communities[1] += value_of({order.subspan(left)});
    }
  }

  double baseline(const Clustering& /*now*/) const override { return 0; }
  void refit(const Clustering& now) override { members_ = members_of(now.labels); }

 private:
  // The prior is centred on all nodes, and weighs as much as one of them.
  double value_of(std::initializer_list<std::span<const NodeId>> united) const {
    thread_local SparseSums<double> counts;
    double value = 0;
    for (std::size_t side = 0; side < 2; ++side) {
      if (counts.key_count() < shares_[side].size()) counts = SparseSums<double>(shares_[side].size());
      for (const std::span<const NodeId> members : united) {
        for (const NodeId node : members) {
          if (adjacent_[side][node] != kNoLabel) counts.add(adjacent_[side][node], 1);
        }
      }
      double total = 0;
      for (const std::uint32_t label : counts.keys()) {
        const double share = shares_[side][label];
        total += counts[label];
        if (counts[label] > 1)
          value += log_gamma(share + counts[label]) - log_gamma(share) - counts[label] * std::log(share);
      }
      value -= log_gamma(1 + total);
      counts.clear();
    }
    return value;
  }

  const AdjacentSteps& adjacent_;
  std::array<std::vector<double>, 2> shares_;  ///< of the nodes, by their community in either step
  Lists<NodeId> members_;
};

}  // namespace

std::unique_ptr<Term> make_time_term(const Network& network) {
  return network.adjacent[0].empty() ? nullptr : std::make_unique<TimeTerm>(network);
}

}  // namespace mdmc::solvers
