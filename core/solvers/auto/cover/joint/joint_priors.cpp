// Fits the joint model's priors by the method of moments, on a sample of the nodes.
#include <cmath>

#include "core/solvers/auto/cover/joint/joint_model.hpp"

namespace mdmc::solvers {
namespace {

/// One node's links, as seen and as its set predicts them for θ = 1.
struct NodeCounts {
  double size = 0;
  double inside_events = 0;
  double outside_events = 0;
  double inside_reach = 0;
  double outside_reach = 0;
  float degree = 0;
  float inside = 0;  ///< links to nodes that share a community
  float sum = 0;     ///< of the links to each community
  float squares = 0;

  double events() const { return inside_events + outside_events; }
  double reach() const { return inside_reach + outside_reach; }
};

NodeCounts counts_of(const JointModel& model, NodeId node) {
  const auto& [propensity, set] = model.nodes[node];
  const CommunityState& background = model.shared.background;
  NodeCounts counts{
      .size = static_cast<double>(set.size()),
      .outside_reach = background.rate * background.ends.reach(model.outward(node), propensity)};
  const float share = model.share[set.size()];
  std::array<float, kMostMemberships> links{};
  for (const auto [other, weight] : model.network.neighbours[node]) {
    const NodeState& theirs = model.nodes[other];
    float inside = 0;
    for (std::size_t slot = 0; slot < set.size(); ++slot) {
      const auto both = static_cast<float>(theirs.set.contains(set.begin()[slot]));
      links[slot] += both;
      inside += both * model.communities[set.begin()[slot]].rate;
    }
    inside *= share * model.share[theirs.set.size()];
    const float factor = propensity * theirs.propensity * model.pair_factor(node, other);
    const float events =
        factor * (1 + 1 / link_odds(factor * (background.rate + inside)));  // for a unit of rate
    counts.outside_events += events * background.rate;
    counts.inside_events += events * inside;
    ++counts.degree;
    counts.inside += static_cast<float>(inside > 0);
  }
  for (std::size_t slot = 0; slot < set.size(); ++slot) {
    const CommunityState& community = model.communities[set.begin()[slot]];
    counts.inside_reach +=
        share * community.rate * community.ends.reach(model.outward(node), share * propensity);
    counts.sum += links[slot];
    counts.squares += links[slot] * links[slot];
  }
  return counts;
}

// The b for which `seen` goes as `expected` × size^b, by one step of Poisson regression from 0. Where few
// nodes overlap it is drawn towards 0, as if by a hundred events.
template <class Seen, class Expected>
double exponent_of_size(std::span<const NodeCounts> sample, const Seen& seen, const Expected& expected) {
  std::array<double, 3> moments{};
  std::array<double, 2> found{};
  for (const NodeCounts& node : sample) {
    const double log_size = std::log(node.size);
    moments = {moments[0] + expected(node), moments[1] + expected(node) * log_size,
               moments[2] + expected(node) * log_size * log_size};
    found = {found[0] + seen(node), found[1] + seen(node) * log_size};
  }
  const double scale = found[0] / positive(moments[0]);
  return (found[1] - scale * moments[1]) /
         (scale * (moments[2] - moments[1] * moments[1] / positive(moments[0])) + 100);
}

Regularity regularity_of(std::span<const NodeCounts> sample) {
  const auto total = [&](const auto& term) {
    return sum_over<double>(sample.size(), [&](std::size_t at) { return term(sample[at]); });
  };
  Regularity fitted{
      static_cast<float>(bounded_share(total([](const NodeCounts& own) { return own.inside; }) /
                                       total([](const NodeCounts& own) { return own.degree; })))};
  const double chi_squared = total([&](const NodeCounts& own) {
    return fitted.chi_squared(own.degree, own.inside, static_cast<float>(own.size), own.sum, own.squares);
  });
  fitted.dispersion = static_cast<float>(
      std::clamp(chi_squared / total([](const NodeCounts& own) { return own.size; }), kLeastFitted, 1.0));
  return fitted;
}

}  // namespace

void JointModel::refit_priors(double exploration) {
  shared.fit_set_sizes(exploration);
  std::vector<NodeCounts> sample;
  for (NodeId node = 0; reads_links && node < nodes.size();
       node += 1 + nodes.size() / (2 * tuning::kSampleSize)) {
    if (!nodes[node].set.empty()) sample.push_back(counts_of(*this, node));
  }
  if (sample.empty()) return;
  double events = 0;
  double predicted = 0;
  for (const NodeCounts& own : sample) events += own.events(), predicted += own.reach();
  double surplus = -events;
  double squares = 0;
  for (const NodeCounts& own : sample) {
    const double mean = own.reach() * events / predicted;
    surplus += std::pow(own.events() - mean, 2);
    squares += mean * mean;
  }
  shape = static_cast<float>(std::clamp(squares / positive(surplus), 1.0, tuning::kMostConcentration));
  regularity = regularity_of(sample);
  // A node's links inside show θ s. Its θ shows in its links to the background, or else in a narrow prior.
  const double of_outside = exponent_of_size(
      sample, [](const NodeCounts& own) { return own.outside_events; },
      [](const NodeCounts& own) { return own.events() * own.outside_reach / own.reach(); });
  const double of_all = exponent_of_size(
      sample, [](const NodeCounts& own) { return own.events(); },
      [](const NodeCounts& own) { return own.reach(); });
  const double inside_share = regularity.inside_share;
  const double mean_events = events / static_cast<double>(sample.size());
  const double by_prior = std::max(1 - (1 - inside_share) * mean_events / shape, 0.0);
  const double step = std::lerp(of_outside, -of_all, by_prior);
  // Nodes with more communities do not have a lower θ. But where most overlap, a γ that is too low for that
  // helps them to find their communities.
  set_division(division_ + (passed_test ? std::max(step, -of_all) : step) / inside_share);
  outliers_propensity_ = static_cast<float>(mean_events / positive(sample.front().outside_reach));
  recount();
}

}  // namespace mdmc::solvers
