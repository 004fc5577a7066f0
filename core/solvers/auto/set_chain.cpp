#include "core/solvers/auto/set_chain.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/solvers/problem.hpp"

namespace mdmc::solvers {
namespace {

// The provisional background is tiny, so that a first sweep without steps credits every link inside a
// community to that community.
SetModel provisional_model(const Network& network, std::size_t communities) {
  SetModel model;
  model.blocks.resize(communities);
  model.sole_volume.resize(communities);
  model.cohesion.assign(communities, 0.5F);
  model.chance_rate = static_cast<float>(0.01 / network.volume);
  return model;
}

}  // namespace

SetChain::SetChain(const Network& network, const Labels& labels, bool keep_count, const Hooks& hooks)
    : network_(network),
      hooks_(hooks),
      sets_(network.size()),
      model_(provisional_model(network, *std::max_element(labels.begin(), labels.end()) + 1)),
      fit_(network, model_),
      pinned_(network.size()),
      draws_([this] { return SetDraw(network_, sets_, model_); }),
      drawn_(network.largest_batch) {
  // Real communities have ragged edges, which a few second memberships always fit a little better.
  constexpr double kLeastOverlapEvidence = 10;
  for (NodeId node = 0; node < network.size(); ++node) {
    sets_.assign(node, {&labels[node], 1});
    count_in(node, 1);
  }
  redraw(0, 0, 1);
  if (keep_count) pin_anchors();
  model_.overlapping = overlap_evidence() > kLeastOverlapEvidence;
}

void SetChain::sweep(Random& random, double exploration) {
  constexpr int kStepsWithOverlap = 2;
  stop_if_asked(hooks_);
  ++sweeps_;
  redraw(model_.overlapping ? kStepsWithOverlap : 1, random.bits(), exploration);
}

void SetChain::merge(std::uint32_t community, std::uint32_t partner) {
  std::vector<std::uint32_t> merged;
  for (NodeId node = 0; node < network_.size(); ++node) {
    merged.assign(sets_[node].begin(), sets_[node].end());
    if (std::erase(merged, community) == 0) continue;
    if (std::find(merged.begin(), merged.end(), partner) == merged.end()) merged.push_back(partner);
    reassign(node, merged);
  }
  redraw(0, 0, 0);
}

void SetChain::restore(NodeSets sets, SetModel model) {
  sets_ = std::move(sets);
  model_ = std::move(model);
}

void SetChain::reassign(NodeId node, std::span<const std::uint32_t> communities) {
  if (std::equal(communities.begin(), communities.end(), sets_[node].begin(), sets_[node].end())) return;
  count_in(node, -1);
  sets_.assign(node, communities);
  count_in(node, 1);
}

void SetChain::redraw(int steps, std::uint64_t seed, double exploration) {
  const auto choose = [&](NodeId first, NodeId last, NodeId place) {
    SetDraw& draw = draws_.local();
    for (NodeId node = first; node < last; ++node)
      draw.draw(node, pinned_[node] ? 0 : steps, Random(seed + node), drawn_[place++]);
  };
  sweep_batches(network_, choose, [&](NodeId node, NodeId place) {
    const DrawnSet& drawn = drawn_[place];
    reassign(node, drawn.communities);
    fit_.record(node, drawn);
  });
  fit_.update_model(exploration);
}

void SetChain::count_in(NodeId node, double sign) {
  const auto communities = sets_[node];
  const double volume = network_.degree[node] / static_cast<double>(communities.size());
  for (const std::uint32_t community : communities) model_.blocks[community] += {sign, sign * volume, 0};
  if (communities.size() == 1) model_.sole_volume[communities.front()] += sign * volume;
}

// The gain in log pseudo-likelihood, at the starting partition, if the best share of the nodes may have a
// second community.
double SetChain::overlap_evidence() {
  const auto fitted_prior = model_.log_size_prior;
  model_.log_size_prior.fill(fit_size_prior({0, 1, 1}, model_.blocks, 1e-9));
  std::vector<double> odds(network_.size());
  for_node_ranges(network_, [&](const tbb::blocked_range<NodeId>& range) {
    SetDraw& draw = draws_.local();
    for (NodeId node = range.begin(); node < range.end(); ++node) odds[node] = draw.odds_of_another(node);
  });
  model_.log_size_prior = fitted_prior;
  double best = 0;
  for (std::size_t one_in = 2; one_in <= 2 * odds.size(); one_in *= 2) {
    double sum = 0;
    for (const double ratio : odds) sum += std::log1p((ratio - 1) / static_cast<double>(one_in));
    if (sum < best && best > 0) break;  // it is concave in the share
    best = std::max(best, sum);
  }
  return best;
}

// Each community's anchor is the member with the most links inside it.
void SetChain::pin_anchors() {
  std::vector<std::pair<float, NodeId>> anchors(model_.blocks.size(), {-1, 0});
  DrawnSet drawn;
  for (NodeId node = 0; node < network_.size(); ++node) {
    draws_.local().draw(node, 0, Random(0), drawn);
    anchors[drawn.communities.front()] =
        std::max(anchors[drawn.communities.front()], {drawn.spread.inside, node});
  }
  for (const auto& [links, node] : anchors) pinned_[node] = true;
}

}  // namespace mdmc::solvers
