#include "core/solvers/auto/cover/tallies.hpp"

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/passes/connected.hpp"

namespace mdmc::solvers {
namespace {

float chance_of(std::span<const Membership> tally, CommunityId community) {
  const auto found = std::ranges::find(tally, community, &Membership::community);
  return found == tally.end() ? 0 : static_cast<float>(found->probability);
}

// Of equally likely communities, the main one is that to which the node has most links for its size.
std::uint32_t main_community(const JointModel& model, NodeId node, std::span<const Membership> tally) {
  double highest = 0;
  for (const auto [community, probability] : tally)
    highest = std::max(highest, community == kNoCommunity ? 0 : probability);
  const auto contends = [&](const Membership& own) {
    return own.community != kNoCommunity && own.probability >= highest - tuning::kUnlikely;
  };
  const bool is_tie = std::ranges::count_if(tally, contends) > 1;
  std::pair<double, std::uint32_t> best{-1, kNoLabel};
  for (const auto [community, probability] : tally) {
    if (!contends({community, probability})) continue;
    double links = 0;
    for (const Neighbour& other : is_tie ? model.network.neighbours[node] : std::span<const Neighbour>())
      links += model.nodes[other.node].set.contains(community) ? 1 : 0;
    best = std::max(best, {probability + tuning::kUnlikely * links /
                                             (std::sqrt(model.communities[community].size) + links + 1),
                           community});
  }
  return best.second;
}

// The levels know a community by the nodes whose main one it is. Where all its members have a denser one, as
// with households beside a workplace, it would be lost. So it gets half of its even share of them.
void share_out(const Tallies& tallies, std::size_t communities, Labels& labels) {
  const auto is_held = [](const Membership& own) {
    return own.community != kNoCommunity && own.probability > 0.5;
  };
  std::vector<float> even_share(communities);
  std::vector<float> mains(communities);
  for (NodeId node = 0; node < labels.size(); ++node) {
    if (labels[node] == kNoLabel) continue;
    ++mains[labels[node]];
    const auto count = static_cast<float>(std::ranges::count_if(tallies[node], is_held));
    for (const Membership& own : tallies[node]) {
      if (is_held(own)) even_share[own.community] += 1 / count;
    }
  }
  for (NodeId node = 0; node < labels.size(); ++node) {
    for (const Membership& own : tallies[node]) {
      if (!is_held(own) || 2 * mains[own.community] >= even_share[own.community] ||
          mains[labels[node]] <= std::max(even_share[labels[node]], 1.0F))
        continue;
      --mains[std::exchange(labels[node], own.community)];
      ++mains[own.community];
    }
  }
}

// A node that no link ties to its main community takes another of its own, if one does.
Labels tied(const Network& network, const Tallies& tallies, Labels labels) {
  const Labels joined = without_strays(network.neighbours, labels);
  if (joined == labels) return labels;
  for (NodeId node = 0; node < network.size(); ++node) {
    for (const Neighbour& other :
         joined[node] == labels[node] ? std::span<const Neighbour>() : network.neighbours[node]) {
      if (joined[other.node] == labels[other.node] && chance_of(tallies[node], joined[other.node]) > 0.5F)
        labels[node] = joined[other.node];
    }
  }
  return without_strays(network.neighbours, labels);
}

}  // namespace

JointCover cover_of(const JointModel& model, const Tallies& tallies, const Labels& start, bool distinct) {
  const Network& network = model.network;
  JointCover cover{.labels = Labels(network.size()), .outliers = std::vector<float>(network.size())};
  for_indices(network.size(), tuning::kSampleSize, [&](NodeId node) {
    cover.outliers[node] = chance_of(tallies[node], kNoCommunity);
    cover.labels[node] =
        is_outlier(cover.outliers, node) ? kNoLabel : main_community(model, node, tallies[node]);
  });
  if (distinct) share_out(tallies, model.communities.size(), cover.labels);
  if (std::ranges::count(cover.labels, kNoLabel) == 0) cover.outliers.clear();
  spread_labels(network.neighbours, cover.labels);
  for (NodeId node = 0; node < network.size(); ++node)
    cover.labels[node] = cover.labels[node] == kNoLabel ? start[node] : cover.labels[node];
  if (network.features == nullptr) cover.labels = tied(network, tallies, std::move(cover.labels));
  const Labels numbered = compacted(cover.labels);
  Labels number_of(model.communities.size(), kNoLabel);
  for (NodeId node = 0; node < network.size(); ++node) number_of[cover.labels[node]] = numbered[node];
  cover.memberships = Memberships::filled(network.size(), [&](NodeId node, Memberships& memberships) {
    const float main = chance_of(tallies[node], cover.labels[node]);
    memberships.push({numbered[node], main});
    for (const auto [community, probability] : tallies[node]) {
      if (community != kNoCommunity && community != cover.labels[node] && number_of[community] != kNoLabel)
        memberships.push({number_of[community], static_cast<float>(probability)});
    }
  });
  cover.labels = numbered;
  return cover;
}

}  // namespace mdmc::solvers
