// One model for covers. Node i has a set C_i of communities and a propensity θ_i, and
//
//   P(i and j are linked) = 1 − exp(−λ),   λ = θ_i θ_j w_ij (ε + s_i s_j Σ_{k ∈ C_i ∩ C_j} ρ_k),
//   s_i = |C_i|^−γ.
//
// So ln P(links) = Σ_links ln(e^λ − 1) − Σ_pairs λ, whose second sum needs only each community's totals. With
// direction or two modes, w_ij = 2 o_i (1 − o_j) + 2 o_j (1 − o_i) for the nodes' outward shares o; otherwise
// it is 1.
//
// θ_i has a gamma prior of mean 1. A set of m communities has the prior g(m) m! Π_k p_k, for their
// shares p of the memberships, times the factor of pair_prior.hpp. An outlier is a node with the empty set.
//
// The other terms ask whether two nodes share a community. A weight's score is normal around that community's
// mean, or around the background's. Negative links have one rate inside communities and another between them;
// a pair is inside as far as the cosine of its two sets says, so that sharing several counts no more than
// once. A node's outward share is normal around its community's mean. Its attributes are drawn from the mean
// of its communities' distributions.
#pragma once

#include <optional>
#include "core/solvers/auto/cover/joint/lanes.hpp"
#include "core/solvers/auto/cover/joint/pair_prior.hpp"
#include "core/solvers/auto/guards.hpp"
#include "core/solvers/auto/model/attribute_likelihood.hpp"

namespace mdmc::solvers {

/// Of some nodes' weights u, from which Σ u_i u_j w_ij follows.
struct Ends {
  double outward = 0;
  double inward = 0;
  double own = 0;  ///< what the nodes would add with themselves

  void add(double weight, double outward_share, double sign) {
    outward += sign * weight * outward_share;
    inward += sign * weight * (1 - outward_share);
    own += sign * weight * weight * outward_share * (1 - outward_share);
  }
  double pairs() const { return 2 * std::max(outward * inward - own, 0.0); }
  /// Σ_j u_j w_ij for a node with this share, without the weight that it has `held` among them.
  double reach(double share, double held) const {
    return 2 * std::max(share * inward + (1 - share) * outward - 2 * held * share * (1 - share), 0.0);
  }
};

/// The links that a community or the background explains. A link stands for λ / (1 − e^−λ) Poisson events.
struct Explained {
  double events = 0;
  double scored = 0;  ///< links, and the sum of their scores
  double scores = 0;

  Explained& operator+=(const Explained& more) {
    events += more.events;
    scored += more.scored;
    scores += more.scores;
    return *this;
  }
};

struct alignas(64) CommunityState {
  Ends ends;  ///< of θ s
  double size = 0;
  double repelling = 0;  ///< the members' negative links, each times `cosine_factor`
  double sending = 0;    ///< the sum of their `sending`
  double events = 0;
  float rate = 0;  ///< ρ
  float mean_score = 0;

  /// Under a wide exponential prior.
  void fit_rate() { rate = static_cast<float>((events + kLeastFitted) / (ends.pairs() + kLeastFitted)); }
};

/// What belongs to no one community.
struct SharedState {
  CommunityState background;                           ///< of all nodes, with θ for their weights
  std::array<double, kMostMemberships + 1> by_size{};  ///< nodes
  double memberships = 0;
  double communities = 0;                               ///< that have members
  std::array<float, kMostMemberships + 1> log_prior{};  ///< ln g(m) m!

  /// g is the share of the nodes that have each size, but for the `exploration` that is spread over all sizes
  /// above 0.
  void fit_set_sizes(double exploration = 0);
};

/// What one pass over some nodes' links finds. Each link counts once.
struct Survey {
  std::vector<std::pair<std::uint32_t, Explained>> by_community;  ///< a community may be listed several times
  Explained background;
  double log_probability = 0;  ///< of the links that there are, and of the nodes' own variables
};

/// In some graphs, all nodes keep nearly the same share of their links inside their communities, and spread
/// them evenly. Where the dispersion φ of those counts is below 1, this prior narrows their multinomial
/// spread to match.
struct Regularity {
  float inside_share = 0.5F;
  float dispersion = 1;

  /// Pearson's χ² for links to each of `size` communities that have this sum and sum of squares.
  float chi_squared(float degree, float inside, float size, float sum, float squares) const {
    const float outside = degree - inside;
    const float unevenness = size * squares / (sum * sum + kTiny);
    return (inside * inside * unevenness / inside_share + outside * outside / (1 - inside_share)) / degree -
           degree;
  }
  float log_factor(float chi_squared, float size) const {
    return -(chi_squared * (1 / dispersion - 1) + size * fast_log(dispersion)) / 2;
  }
};

/// e^λ − 1, of a float or of Lanes. It keeps its digits for a small λ, and falls short only where a link is
/// all but certain.
template <class Rate>
Rate link_odds(Rate rate) {
  const Rate most = Rate{} + 20;
  const Rate part = (rate < most ? rate : most) / 4;
  Rate odds = part * (1 + part * (0.5F + part * (1 / 6.0F + part * (1 / 24.0F))));
  odds *= odds + 2;
  return odds * (odds + 2);
}

/// The cosine of two sets sums the product of their two factors over the communities that they share.
inline float cosine_factor(std::size_t size) {
  return 1 / std::sqrt(static_cast<float>(std::max<std::size_t>(size, 1)));
}

class JointModel {
 public:
  /// Each node starts in its one community, and the rates are fitted to that.
  JointModel(const Network& of_network, const Labels& labels);

  float outward(NodeId node) const { return network.outward.empty() ? 0.5F : network.outward[node]; }
  /// w_ij
  float pair_factor(NodeId one, NodeId other) const {
    if (network.outward.empty()) return 1;
    return std::max(2 * (outward(one) + outward(other)) - 4 * outward(one) * outward(other),
                    static_cast<float>(kLeastFitted));
  }
  /// λ
  float rate_between(NodeId one, NodeId other) const {
    const auto& [propensity, set] = nodes[one];
    float inside = 0;
    for (const std::uint32_t community : set)
      inside += static_cast<float>(nodes[other].set.contains(community)) * communities[community].rate;
    return propensity * nodes[other].propensity * pair_factor(one, other) *
           (shared.background.rate + share[set.size()] * share[nodes[other].set.size()] * inside);
  }
  float link_probability(NodeId one, NodeId other) const {
    return 1 - 1 / (1 + link_odds(rate_between(one, other)));
  }
  /// The log likelihood of a score in a community, against that in the background.
  float score_odds(float score, const CommunityState& community) const {
    const float outside = shared.background.mean_score;
    return (community.mean_score - outside) * (score - (community.mean_score + outside) / 2) *
           score_precision;
  }
  double repelling(NodeId node) const {
    return network.repelled.size() == 0 ? 0 : static_cast<double>(network.repelled[node].size());
  }
  /// The node's outward share, in standard deviations from the mean.
  double sending(NodeId node) const { return (outward(node) - mean_outward_) * per_deviation_; }
  /// An outlier has as many links as a member, all to the background.
  float mean_propensity(std::size_t size) const { return size == 0 ? outliers_propensity_ : 1; }
  /// ln P(θ) for a set of this size.
  float log_prior_of(float propensity, std::size_t size) const {
    const float relative = propensity / mean_propensity(size);
    return shape * (fast_log(relative) - relative);
  }
  Lists<NodeId> members() const;
  /// Call before the turn of the first of the `coming` nodes. Asks for the links of a much later one, and for
  /// the state of the neighbours of one whose links have arrived.
  [[gnu::always_inline]] void prefetch_neighbours(std::span<const NodeId> coming) const {
    if (coming.size() > 4) __builtin_prefetch(network.upcoming(coming[4]).data());
    if (coming.size() <= 2) return;
    for (const Neighbour& other : network.upcoming(coming[2])) __builtin_prefetch(&nodes[other.node]);
  }

  void assign(NodeId node, const NodeState& state);
  /// Of the `region`, whose nodes are marked in `inside`; with no marks, it must be all nodes.
  Survey survey(std::span<const NodeId> region, const std::vector<bool>& inside) const;
  /// One step of expectation maximisation for the rates, the scores and the attributes.
  void refit();
  /// Fits g, γ, the shape of θ's prior and the regularity to the present sets.
  void refit_priors(double exploration);

  const Network& network;
  const bool reads_links;    ///< whether it tells anything which pairs are linked
  bool passed_test = false;  ///< of the closure
  std::vector<NodeState> nodes;
  std::vector<CommunityState> communities;
  SharedState shared;

  std::array<float, kMostMemberships + 1> share{};  ///< s, by the size of the set
  float shape = 1;
  PairPrior pairs;
  Regularity regularity;

  float score_precision = 0;
  /// What a negative link adds to the log likelihood if its ends share a community, and what two ends of
  /// negative links add by sharing one.
  float per_repelled_link = 0;
  float per_repelled_ends = 0;
  std::optional<AttributeSums> attributes;

 private:
  void count_in(NodeId node, double sign);
  void recount();
  void set_division(double division);
  void fit_repulsion();
  void fit_scores(const Explained& background, std::span<const Explained> explained);
  /// Returns the log odds of the scores of the node's links, which it adds to those of its `own` communities.
  double survey_scores(NodeId node, const std::vector<bool>& inside,
                       std::span<std::pair<std::uint32_t, Explained>> own, Explained& background) const;
  void survey_node(NodeId node, const std::vector<bool>& inside, Survey& found) const;

  /// γ: 0 where a further community brings further links, and 1 where a node divides them
  double division_ = 0.5;
  double mean_outward_ = 0;
  double per_deviation_ = 0;
  float outliers_propensity_ = 1;
};

}  // namespace mdmc::solvers
