#include "core/solvers/auto/node_stage.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/set_fit.hpp"
#include "core/solvers/problem.hpp"

namespace mdmc::solvers {
namespace {

template <class Visit>
void for_node_ranges(const Network& network, const Visit& visit) {
  constexpr std::size_t kNodesPerTask = 4096;
  tbb::parallel_for(tbb::blocked_range<NodeId>(0, static_cast<NodeId>(network.size()), kNodesPerTask), visit);
}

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

class Sampler {
 public:
  Sampler(const Network& network, NodeSets start, const NodeStageSettings& settings)
      : network_(network),
        sets_(std::move(start)),
        model_(provisional_model(network, settings.communities)),
        fit_(network, model_),
        pinned_(network.size()),
        draws_([this] { return SetDraw(network_, sets_, model_); }),
        drawn_(network.largest_batch) {
    // Real communities have ragged edges, which a few second memberships always fit a little better.
    constexpr double kLeastOverlapEvidence = 10;
    for (NodeId node = 0; node < network.size(); ++node) count_in(node, 1);
    sweep(0, 0, 1);
    if (settings.keep_count) pin_anchors();
    model_.overlapping = overlap_evidence() > kLeastOverlapEvidence;
  }

  const NodeSets& sets() const { return sets_; }
  bool overlapping() const { return model_.overlapping; }

  void sweep(int steps, std::uint64_t seed, double exploration) {
    const auto choose = [&](NodeId first, NodeId last, NodeId place) {
      SetDraw& draw = draws_.local();
      for (NodeId node = first; node < last; ++node)
        draw.draw(node, pinned_[node] ? 0 : steps, Random(seed + node), drawn_[place++]);
    };
    sweep_batches(network_, choose, [&](NodeId node, NodeId place) {
      const DrawnSet& drawn = drawn_[place];
      if (!std::equal(drawn.communities.begin(), drawn.communities.end(), sets_[node].begin(),
                      sets_[node].end())) {
        count_in(node, -1);
        sets_.assign(node, drawn.communities);
        count_in(node, 1);
      }
      fit_.record(node, drawn);
    });
    fit_.update_model(exploration);
  }

 private:
  void count_in(NodeId node, double sign) {
    const auto communities = sets_[node];
    const double volume = network_.degree[node] / static_cast<double>(communities.size());
    for (const std::uint32_t community : communities) model_.blocks[community] += {sign, sign * volume, 0};
    if (communities.size() == 1) model_.sole_volume[communities.front()] += sign * volume;
  }

  // The gain in log pseudo-likelihood, at the starting partition, if the best share of the nodes may have a
  // second community.
  double overlap_evidence() {
    const std::vector<float> fitted_prior =
        std::exchange(model_.log_size_prior, fit_size_prior({0, 1, 1}, model_.blocks, 1e-9));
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
  void pin_anchors() {
    std::vector<std::pair<float, NodeId>> anchors(model_.blocks.size(), {-1, 0});
    DrawnSet drawn;
    for (NodeId node = 0; node < network_.size(); ++node) {
      draws_.local().draw(node, 0, Random(0), drawn);
      anchors[drawn.communities.front()] =
          std::max(anchors[drawn.communities.front()], {drawn.spread.inside, node});
    }
    for (const auto& [links, node] : anchors) pinned_[node] = true;
  }

  const Network& network_;
  NodeSets sets_;
  SetModel model_;
  SetFit fit_;
  std::vector<bool> pinned_;
  tbb::enumerable_thread_specific<SetDraw> draws_;
  std::vector<DrawnSet> drawn_;
};

void tally(std::span<const std::uint32_t> communities, std::vector<Membership>& held) {
  for (const std::uint32_t community : communities) {
    const auto known =
        std::find_if(held.begin(), held.end(), [&](const Membership& m) { return m.community == community; });
    ++(known == held.end() ? held.emplace_back(Membership{community, 0}) : *known).probability;
  }
}

}  // namespace

std::vector<std::vector<Membership>> sample_memberships(const Network& network, NodeSets start,
                                                        const NodeStageSettings& settings, const Hooks& hooks,
                                                        Random random) {
  constexpr int kStepsWithOverlap = 2;
  Sampler sampler(network, std::move(start), settings);
  std::vector<std::vector<Membership>> memberships(network.size());
  for (std::size_t sweep = 0; sweep < settings.burn_in + settings.samples; ++sweep) {
    stop_if_asked(hooks);
    const double exploration = 1 - 2 * static_cast<double>(sweep) / static_cast<double>(settings.burn_in);
    sampler.sweep(sampler.overlapping() ? kStepsWithOverlap : 1, random.bits(), exploration);
    if (sweep < settings.burn_in) continue;
    for_node_ranges(network, [&](const tbb::blocked_range<NodeId>& range) {
      for (NodeId node = range.begin(); node < range.end(); ++node)
        tally(sampler.sets()[node], memberships[node]);
    });
  }
  for (std::vector<Membership>& held : memberships) {
    for (Membership& membership : held) membership.probability /= static_cast<double>(settings.samples);
  }
  return memberships;
}

}  // namespace mdmc::solvers
