#include "core/solvers/auto/model/partition_prior.hpp"

#include <array>

#include "core/graph/structure.hpp"
#include "core/solvers/auto/choice.hpp"
#include "core/solvers/auto/model/term.hpp"

namespace mdmc::solvers {
namespace {

constexpr int kListedSizes = 2048;
constexpr auto kLogSizes = [] {
  std::array<float, kListedSizes> logs{};
  for (int size = 1; size < kListedSizes; ++size) logs[size] = fast_log(static_cast<float>(size));
  return logs;
}();

float log_of_size(int size) {
  return size < kListedSizes ? kLogSizes[size] : fast_log(static_cast<float>(size));
}

class PartitionPrior final : public Term {
 public:
  std::unique_ptr<Term> clone() const override { return std::make_unique<PartitionPrior>(*this); }

  void add_gains(const Clustering& now, Offers& offers) const override {
    for (std::size_t at = 0; at < offers.size(); ++at) {
      // The node's own community counts it already.
      const int joining = std::signbit(offers.signed_degrees()[at]) ? 0 : 1;
      offers.gains()[at] +=
          log_of_size(static_cast<int>(now.blocks[offers.communities()[at]].size) + joining);
    }
  }

  void add_values(const Clustering& now, std::span<double> by_community, double& shared) const override {
    for_indices(by_community.size(), kCommunitiesPerPiece, [&](std::size_t community) {
      by_community[community] += log_gamma(now.blocks[community].size + 1);
    });
    shared += of_count_;
  }

  void add_merged(const Clustering& now, std::span<const NodeId> /*members*/, std::span<const Merge> merges,
                  std::span<NewValues> values) const override {
    for (std::size_t at = 0; at < merges.size(); ++at) {
      const double size = now.blocks[merges[at].community].size + now.blocks[merges[at].partner].size;
      values[at].communities[0] += log_gamma(size + 1);
      values[at].shared += of_one_fewer_;
    }
  }

  void add_split(const Clustering& /*now*/, std::span<const NodeId> /*order*/, std::span<const Cut> cuts,
                 std::span<NewValues> values) const override {
    for (std::size_t at = 0; at < cuts.size(); ++at) {
      values[at].communities[0] += log_gamma(cuts[at].left.size + 1);
      values[at].communities[1] += log_gamma(cuts[at].right.size + 1);
      values[at].shared += of_one_more_;
    }
  }

  double baseline(const Clustering& /*now*/) const override { return 0; }
  bool local() const override { return true; }

  void refit(const Clustering& now) override {
    const auto nodes = static_cast<double>(now.labels.size());
    const auto count = static_cast<double>(now.blocks.size());
    of_one_fewer_ = log_count_prior(nodes, count - 1);
    of_count_ = log_count_prior(nodes, count);
    of_one_more_ = log_count_prior(nodes, count + 1);
  }

 private:
  double of_one_fewer_ = 0;
  double of_count_ = 0;
  double of_one_more_ = 0;
};

}  // namespace

std::unique_ptr<Term> make_partition_prior(const Network& /*network*/) {
  return std::make_unique<PartitionPrior>();
}

}  // namespace mdmc::solvers
