// Negative links as a term of the objective. Nodes have them in proportion to their negative degrees, at one
// rate inside communities and a higher one between them. So they push their ends apart as far as those two
// rates differ.
#include "core/solvers/auto/model/link_likelihood.hpp"
#include "core/solvers/auto/model/term.hpp"

namespace mdmc::solvers {
namespace {

class RepulsionTerm final : public Term {
 public:
  explicit RepulsionTerm(const Network& network)
      : repelled_(network.repelled), all_(static_cast<double>(repelled_.items().size()) / 2) {}
  std::unique_ptr<Term> clone() const override { return std::make_unique<RepulsionTerm>(*this); }

  void add_gains(const Clustering& now, Offers& offers) const override {
    offers.for_each_choice([&](const NodeOffers& own) { add_node_gains(now, own); });
  }

  void add_values(const Clustering& /*now*/, std::span<double> /*by_community*/,
                  double& shared) const override {
    shared += value_with(0, 0);
  }

  void add_merged(const Clustering& now, std::span<const NodeId> members, std::span<const Merge> merges,
                  std::span<NewValues> values) const override {
    for (std::size_t at = 0; at < merges.size(); ++at) {
      double between = 0;
      for (const NodeId node : members) between += links_into(now, node, merges[at].partner);
      values[at].shared +=
          value_with(between, expected(volumes_[merges[at].community], volumes_[merges[at].partner]));
    }
  }

  void add_split(const Clustering& now, std::span<const NodeId> order, std::span<const Cut> cuts,
                 std::span<NewValues> values) const override {
    const double whole = volumes_[now.labels[order.front()]];
    double crossing = 0;
    double left = 0;
    walk_cuts(
        now, order, cuts,
        [&](NodeId node, const std::vector<bool>& is_left) {
          left += degree(node);
          for (const NodeId other : repelled_[node]) {
            if (now.labels[other] == now.labels[node]) crossing += is_left[other] ? -1 : 1;
          }
        },
        [&](std::size_t cut) { values[cut].shared += value_with(-crossing, -expected(left, whole - left)); });
  }

  double baseline(const Clustering& /*now*/) const override { return 0; }
  bool assortative() const override { return inside_rate_ < outside_rate_; }

  void move(const Clustering& before, std::span<const NodeMove> moves) override {
    for (const NodeMove& move : moves) {
      volumes_[before.labels[move.node]] -= degree(move.node);
      volumes_[move.community] += degree(move.node);
    }
  }

  void recount(const Clustering& now) override {
    volumes_.assign(now.blocks.size(), 0);
    for (NodeId node = 0; node < now.labels.size(); ++node) volumes_[now.labels[node]] += degree(node);
  }

  // Both ends of a negative link may move at once, so those inside communities are counted afterwards.
  void refit(const Clustering& now) override {
    inside_.links = sum_over<double>(
        now.labels.size(), [&](NodeId node) { return links_into(now, node, now.labels[node]) / 2; });
    inside_.expected = 0;
    for (const double volume : volumes_) inside_.expected += expected(volume, volume) / 2;
    // No node repels itself, so fragments earn nothing for lacking such links.
    for (NodeId node = 0; node < repelled_.size(); ++node)
      inside_.expected -= expected(degree(node), degree(node)) / 2;
    const bool tells = value_with(0, 0) > 0;
    inside_rate_ = tells ? inside_.posterior_mean() : 1;
    outside_rate_ = tells ? outside_of(inside_).posterior_mean() : 1;
  }

  void use_starting_parameters() override {
    inside_rate_ = 1 - tuning::kFirstInsideShare;
    outside_rate_ = 1;
  }

 private:
  void add_node_gains(const Clustering& now, const NodeOffers& offered) const {
    const NodeId node = offered.node;
    float* gains = offered.gains.data();
    if (!assortative() || repelled_[node].empty()) return;
    thread_local std::vector<std::uint32_t> links_to;  // all zero between calls
    if (links_to.size() < now.blocks.size()) links_to.resize(now.blocks.size());
    for (const NodeId other : repelled_[node]) ++links_to[now.labels[other]];
    const double per_link = std::log(inside_rate_ / outside_rate_);
    for (const std::uint32_t community : offered.communities) {
      const double others = volumes_[community] - (community == now.labels[node] ? degree(node) : 0);
      *gains++ += static_cast<float>(links_to[community] * per_link +
                                     (outside_rate_ - inside_rate_) * expected(degree(node), others));
    }
    for (const NodeId other : repelled_[node]) links_to[now.labels[other]] = 0;
  }

  double degree(NodeId node) const { return static_cast<double>(repelled_[node].size()); }
  /// The negative links that chance puts between two sets of nodes with these volumes.
  double expected(double volume, double other_volume) const { return volume * other_volume / (2 * all_); }
  double links_into(const Clustering& now, NodeId node, std::uint32_t community) const {
    return static_cast<double>(
        std::ranges::count_if(repelled_[node], [&](NodeId other) { return now.labels[other] == community; }));
  }
  Background outside_of(const Background& inside) const {
    return {all_ - inside.links, std::max(all_ - inside.expected, 0.0)};
  }

  // The evidence for two rates over one, if so many more links lay inside communities, and were expected
  // there.
  double value_with(double more_links, double more_expected) const {
    const Background inside{inside_.links + more_links, std::max(inside_.expected + more_expected, 0.0)};
    if (inside.links >= inside.expected) return 0;
    return std::max(
        inside.log_marginal() + outside_of(inside).log_marginal() - Background{all_, all_}.log_marginal(),
        0.0);
  }

  const Lists<NodeId>& repelled_;
  double all_;
  std::vector<double> volumes_;  ///< the sums of the negative degrees, by community
  Background inside_;
  double inside_rate_ = 1;
  double outside_rate_ = 1;
};

}  // namespace

std::unique_ptr<Term> make_repulsion_term(const Network& network) {
  return network.repelled.items().empty() ? nullptr : std::make_unique<RepulsionTerm>(network);
}

}  // namespace mdmc::solvers
