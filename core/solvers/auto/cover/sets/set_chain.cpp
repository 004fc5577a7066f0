#include "core/solvers/auto/cover/sets/set_chain.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/solvers/auto/passes/sweep.hpp"
#include "core/support/moments.hpp"

namespace mdmc::solvers {
namespace {

// The provisional background is tiny, so that a first sweep without steps credits every link inside a
// community to that community.
SetModel provisional_model(const Network& network, const NodeSets& sets) {
  std::size_t communities = 0;
  for (NodeId node = 0; node < sets.size(); ++node) {
    for (const std::size_t community : sets[node]) communities = std::max(communities, community + 1);
  }
  SetModel model;
  model.blocks.resize(communities);
  model.cohesion.assign(communities, tuning::kFirstInsideShare);
  model.chance_rate = static_cast<float>(kLeastFitted / network.volume);
  return model;
}

double share_inside_by_chance(const SetModel& model, const Network& network) {
  double share = 0;
  for (const Block& block : model.blocks) share += std::pow(block.volume / network.volume, 2);
  return share;
}

// Whether some community's mean so far is neither about 0 nor about 1.
bool in_doubt(const std::vector<Membership>& tally, int samples) {
  return std::any_of(tally.begin(), tally.end(), [&](const Membership& membership) {
    return std::abs(membership.probability / samples - 0.5) < 0.5 - tuning::kUnlikely;
  });
}

// Corrects the two ways in which the model is known to err on the memberships that it reports. Links that are
// more dispersed than independent ones make it too sure, and regular nodes among neighbouring communities
// have more of them than it thinks.
float calibrated(double probability, const SetModel& model) {
  if (probability <= 0.5) return static_cast<float>(probability);
  const double against = (1 - probability) / probability;
  if (model.dispersion > 1)
    return static_cast<float>(1 / (1 + std::pow(against, 1 / std::sqrt(model.dispersion))));
  return static_cast<float>(1 / (1 + against / (model.pairs.active() ? tuning::kNeighbourOdds : 1)));
}

// Of a set that has been the same in all samples.
std::vector<Membership> as_tally(std::span<const std::uint32_t> set, int samples) {
  std::vector<Membership> tally;
  for (const std::uint32_t community : set) tally.push_back({community, static_cast<double>(samples)});
  if (set.empty()) tally.push_back({PackedMembership::kNone, static_cast<double>(samples)});
  return tally;
}

}  // namespace

SetChain::SetChain(const Network& network, NodeSets start, Run& run)
    : network_(network),
      run_(run),
      sets_(std::move(start)),
      model_(provisional_model(network, sets_)),
      fit_(network, model_, run.options.regularity),
      pinned_(network.size()),
      rests_(network.size()),
      draws_([this] { return SetDraw(network_, sets_, model_); }) {
  bool overlaps = false;
  for (NodeId node = 0; node < network.size(); ++node) {
    for (const std::uint32_t community : sets_[node])
      model_.blocks[community] += block_of(node, static_cast<int>(sets_[node].size()));
    overlaps |= sets_[node].size() > 1;
  }
  // The first fit credits the communities with the background's links inside them, and overlaps would make up
  // for the background that is then too thin. Among few communities that matters, and further fits undo it.
  const bool few = share_inside_by_chance(model_, network) > tuning::kFewCommunitiesShare;
  const int fits = !few ? 1 : network.small() ? 2 * tuning::kFewSweeps : tuning::kFewSweeps;
  for (int made = 0; made < fits; ++made) {
    redraw(0, 0, false, nullptr);
    fit_.update_model(1);
  }
  if (run.keeps_count()) pin_anchors();
  model_.overlapping = overlaps || overlaps_pay();
}

double SetChain::overlapping_share() const {
  return sum_over<double>(sets_.size(), [&](NodeId node) { return sets_[node].size() > 1 ? 1 : 0; }) /
         static_cast<double>(sets_.size());
}

SetChain::Preview SetChain::preview(std::uint64_t seed) const {
  SetDraw draw(network_, sets_, model_);
  DrawnSet drawn;
  Moments overlaps;
  double chi_squared = 0;
  double freedoms = 0;
  for (NodeId node = 0; node < network_.size(); node += 1 + network_.size() / (2 * tuning::kSampleSize)) {
    draw.look_at(node);
    draw.draw(steps(), Random(seed + node), drawn);
    overlaps.add(drawn.communities.size() > 1 ? 1 : 0);
    if (drawn.communities.empty()) continue;
    chi_squared += model_.regularity.chi_squared(drawn.spread, network_.degree[node]);
    freedoms += drawn.spread.communities;
  }
  return {overlaps.mean(), chi_squared / positive(freedoms)};
}

bool SetChain::settled() const {
  return !network_.small() &&
         static_cast<double>(changed_) < tuning::kSettledShare * static_cast<double>(sets_.size());
}

void SetChain::burn_in(Random& random, double boldness, const std::function<bool(int)>& on_course) {
  const auto sweeps = static_cast<int>(tuning::kChainSweeps * network_.patience());
  for (int made = 0; made < sweeps; ++made) {
    if (on_course && !on_course(made)) return;
    // Regularity is not felt at the start, and makes overlaps much plainer.
    if (made == tuning::kFewSweeps && !model_.overlapping && model_.regularity.active())
      model_.overlapping = overlaps_pay();
    redraw(steps(), random.bits(), made % tuning::kFewSweeps == 0, nullptr);
    if (made > tuning::kFewSweeps && settled()) return fit_.update_model(0);
    fit_.update_model(boldness * (1 - (2 - boldness) * made / (sweeps - tuning::kFewSweeps)));
  }
}

void SetChain::settle(Random& random) {
  for (int made = 0; made <= 2 * network_.patience(); ++made) {
    redraw(steps(), random.bits(), made % tuning::kFewSweeps == 0, nullptr);
    fit_.update_model(tuning::kRivalExploration);
  }
}

SetChain::Posterior SetChain::sample(Random& random) {
  const auto samples = static_cast<int>(tuning::kChainSweeps * network_.patience());
  Tallies tallies{.by_node = std::vector<std::vector<Membership>>(network_.size()),
                  .runner_up = std::vector<PackedMembership>(network_.size(), {PackedMembership::kNone, 0}),
                  .planned = samples};
  for (; tallies.samples < samples; ++tallies.samples) {
    const bool review = tallies.samples == 0 || (tallies.samples % tuning::kChainSweeps == 0 && !settled());
    redraw(steps(), random.bits(), review, &tallies);
    fit_.update_model(0);
  }
  std::vector<float> outliers(network_.size());
  Memberships all = Memberships::filled(network_.size(), [&](NodeId node, Memberships& memberships) {
    std::size_t listed = 0;
    for (const PackedMembership& membership : mean_of(tallies, node)) {
      if (membership.community == PackedMembership::kNone) {
        outliers[node] = membership.probability;
      } else if (++listed <= 2 || membership.probability > tuning::kUnlikely) {
        memberships.push(membership);
      }
    }
    // All of its neighbours are outliers too.
    if (listed == 0) memberships.push({0, 0});
  });
  if (std::ranges::max(outliers) == 0) outliers.clear();
  return {std::move(all), std::move(outliers)};
}

// The likeliest first.
std::vector<PackedMembership> SetChain::mean_of(const Tallies& tallies, NodeId node) const {
  std::vector<PackedMembership> means;
  for (const auto [community, sum] :
       tallies.by_node[node].empty() ? as_tally(sets_[node], tallies.samples) : tallies.by_node[node])
    means.push_back({community, calibrated(std::min(sum / tallies.samples, 1.0), model_)});
  // A community that is not in the tally has never been likelier than this.
  const auto [runner_up, instead, odds] = tallies.runner_up[node];
  if (runner_up != PackedMembership::kNone &&
      std::ranges::find(means, runner_up, [](const PackedMembership& own) -> CommunityId {
        return own.community;
      }) == means.end())
    means.push_back({runner_up, std::min(odds, static_cast<float>(tuning::kUnlikely))});
  std::ranges::stable_sort(means, std::greater(), &PackedMembership::probability);
  return means;
}

// What the node adds to each community of a set of this size, or takes away if that is negative.
Block SetChain::block_of(NodeId node, int set_size) const {
  return {set_size > 0 ? 1.0 : -1.0, network_.degree[node] / static_cast<double>(set_size), 0};
}

void SetChain::apply(std::span<const SetChange> changes, Relay& relay) {
  const auto update_blocks = [&](Shard shard) {
    Block elsewhere;
    for (const auto [node, community, set_size] : changes)
      shard.own(model_.blocks, community, elsewhere) += block_of(node, set_size);
  };
  share_moves(relay, changes.size() / 2, model_.blocks.size(), update_blocks, 1,
              [&](std::size_t /*task*/) { reassign(changes); });
}

void SetChain::reassign(std::span<const SetChange> changes) {
  for (std::size_t at = 0; at < changes.size();) {
    const NodeId node = changes[at].node;
    new_set_.clear();
    for (; at < changes.size() && changes[at].node == node; ++at) {
      if (changes[at].set_size > 0) new_set_.push_back(changes[at].community);
    }
    sets_.assign(node, new_set_);
    ++changed_;
  }
}

// A node that has always rested has had its set in every sample so far. Once in doubt, it never rests again.
void SetChain::draw_one(SetDraw& draw, NodeId node, int steps, Random random, bool review, Tallies* tallies,
                        DrawnSet& drawn) {
  std::vector<Membership>* const tally = tallies == nullptr ? nullptr : &tallies->by_node[node];
  draw.look_at(node, steps > 0 ? SetDraw::Scope::kAround : SetDraw::Scope::kOwn);
  if (review) {
    const bool tallied = tally != nullptr && !tally->empty();
    rests_[node] = pinned_[node] || (!tallied && draw.odds_of_others(tuning::kUnlikely) < tuning::kUnlikely);
    if (tally != nullptr && !tallied) tallies->runner_up[node] = draw.runner_up();
  }
  if (rests_[node] != 0) return draw.draw(0, random, drawn);
  if (tally == nullptr) return draw.draw(steps, random, drawn);
  if (tally->empty() && tallies->samples > 0) *tally = as_tally(sets_[node], tallies->samples);
  // Few steps in all would make a doubtful membership look likely by chance.
  const int steps_in_doubt = static_cast<int>(tuning::kSampleSize) / tallies->planned;
  draw.draw(in_doubt(*tally, tallies->samples) ? std::max(steps, steps_in_doubt) : steps, random, drawn);
  draw.add_chances(*tally);
}

void SetChain::redraw(int steps, std::uint64_t seed, bool review, Tallies* tallies) {
  if (review) fit_.wake_all();
  changed_ = 0;
  const auto make_chooser = [&] {
    return [&, &draw = draws_.local(), &share = fit_.own_share(), drawn = DrawnSet()](
               std::span<const NodeId> nodes, std::vector<SetChange>& changes) mutable {
      for (std::size_t at = 0; at < nodes.size(); ++at) {
        for (const Neighbour& neighbour : network_.upcoming(nodes[std::min(at + 2, nodes.size() - 1)]))
          sets_.prefetch(neighbour.node);
        const NodeId node = nodes[at];
        if (model_.blocks.size() > kCachedCommunities) {
          draw.prefetch(nodes[std::min(at + 1, nodes.size() - 1)]);
          for (const std::uint32_t community : sets_[node]) share.prefetch(community);
        }
        draw_one(draw, node, steps, Random(seed + node), review, tallies, drawn);
        fit_.record(share, node, drawn, rests_[node] != 0);
        if (std::ranges::is_permutation(drawn.communities, sets_[node])) continue;
        for (const std::uint32_t community : sets_[node])
          changes.push_back({node, community, -static_cast<int>(sets_[node].size())});
        for (const std::uint32_t community : drawn.communities)
          changes.push_back({node, community, static_cast<int>(drawn.communities.size())});
      }
    };
  };
  run_.count(sweep_batches<SetChange>(
      network_, [&](NodeId node) { return review || rests_[node] == 0; }, make_chooser,
      [&](std::span<const SetChange> changes, Relay& relay) { apply(changes, relay); }));
  if (model_.overlapping && ((review && tallies == nullptr) || model_.pairs.active()))
    model_.pairs = {sets_, model_.blocks.size()};
}

// A few second memberships always fit a little better.
bool SetChain::overlaps_pay() {
  const std::size_t stride = 1 + network_.size() / tuning::kSampleSize;
  return overlaps_pay(stride) || (stride > 1 && overlaps_pay(1));
}

// Whether the log pseudo-likelihood of a partition clearly gains if the best share of the nodes
// may have a second community. Every `stride`th node counts, which is enough where the answer is plain.
bool SetChain::overlaps_pay(std::size_t stride) {
  constexpr std::size_t kNodesPerTask = 64;
  run_.count(network_.link_count() / stride);
  const auto fitted_prior = model_.log_size_prior;
  model_.log_size_prior.fill(fit_size_prior({0, 1, 1}, log_set_weights(model_.blocks, 3), 1e-9));
  std::vector<double> odds(network_.size() / stride);
  tbb::parallel_for(tbb::blocked_range<std::size_t>(0, odds.size(), kNodesPerTask), [&](const auto& range) {
    SetDraw& draw = draws_.local();
    for (std::size_t at = range.begin(); at < range.end(); ++at) {
      draw.look_at(static_cast<NodeId>(at * stride));
      odds[at] = sets_[static_cast<NodeId>(at * stride)].empty() ? 1 : draw.odds_of_another();
    }
  });
  model_.log_size_prior = fitted_prior;
  double best = 0;
  for (std::size_t one_in = 2; one_in <= 2 * odds.size(); one_in *= 2) {
    const auto sum = sum_over<double>(odds.size(), [&](std::size_t at) {
      return std::log1p((odds[at] - 1) / static_cast<double>(one_in));
    });
    if (sum > tuning::kClearNats) return true;
    if (sum < best && best > 0) break;  // it is concave in the share
    best = std::max(best, sum);
  }
  return false;
}

// Each community's anchor is the member with the most links inside it.
void SetChain::pin_anchors() {
  std::vector<std::pair<float, NodeId>> anchors(model_.blocks.size(), {-1, 0});
  DrawnSet drawn;
  for (NodeId node = 0; node < network_.size(); ++node) {
    draws_.local().look_at(node, SetDraw::Scope::kOwn);
    draws_.local().draw(0, Random(0), drawn);
    if (drawn.communities.empty()) continue;
    auto& anchor = anchors[drawn.communities.front()];
    anchor = std::max(anchor, {drawn.spread.inside, node});
  }
  for (const auto& [links, node] : anchors) pinned_[node] = true;
}

}  // namespace mdmc::solvers
