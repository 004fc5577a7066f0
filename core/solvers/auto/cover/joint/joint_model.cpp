#include "core/solvers/auto/cover/joint/joint_model.hpp"

#include <cmath>
#include <numeric>

#include "core/solvers/auto/model/link_likelihood.hpp"

namespace mdmc::solvers {
namespace {

// How much of a link a survey counts from one end, given the `other`.
float part_of_link(const std::vector<bool>& inside, NodeId other) {
  return inside.empty() || inside[other] ? 0.5F : 1.0F;
}

}  // namespace

void SharedState::fit_set_sizes(double exploration) {
  const double nodes = std::accumulate(by_size.begin(), by_size.end(), 0.0);
  for (std::size_t size = 0; size <= kMostMemberships; ++size) {
    const double any = std::ldexp(1.0, -static_cast<int>(size) - 1);
    // Some nodes of any graph suit another size by chance, and would draw more after them.
    const double seen = std::max(by_size[size] - (size == 1 ? 0 : tuning::kChanceNodes), 0.0);
    const double chance = (1 - exploration) * (seen + any) / (nodes + 1) + 2 * exploration * any;
    // Until overlaps have been found, their nodes would pass for outliers.
    log_prior[size] = static_cast<float>(std::log(size == 0 && exploration > 0 ? kTiny : chance) +
                                         log_gamma(static_cast<double>(size) + 1));
  }
}

JointModel::JointModel(const Network& of_network, const Labels& labels)
    : network(of_network), reads_links(!network.full_matrix()) {
  resize_large(nodes, network.size());
  resize_large(communities, count_of(labels));
  std::vector<Block> blocks(2 * communities.size());  // by community and side
  const auto block_of = [&](NodeId node) -> Block& {
    return blocks[2 * labels[node] + (network.two_mode && outward(node) > 0 ? 1 : 0)];
  };
  const auto degree = [&](NodeId node) { return static_cast<double>(network.neighbours[node].size()); };
  for (NodeId node = 0; node < nodes.size(); ++node) block_of(node) += {1, degree(node)};
  for (NodeId node = 0; node < nodes.size(); ++node) {
    nodes[node].set.add(labels[node]);
    nodes[node].propensity =
        static_cast<float>((degree(node) + shape) / (block_of(node).volume / block_of(node).size + shape));
  }
  if (!network.outward.empty() && !network.two_mode) {
    const auto count = static_cast<double>(nodes.size());
    mean_outward_ = sum_over<double>(nodes.size(), [&](NodeId node) { return outward(node); }) / count;
    const double variance =
        sum_over<double>(nodes.size(),
                         [&](NodeId node) { return std::pow(outward(node) - mean_outward_, 2); }) /
        count;
    per_deviation_ = 1 / std::sqrt(floored_rate(variance));
  }
  set_division(division_);
  recount();
  for (NodeId node = 0; node < nodes.size(); ++node) {
    for (const Neighbour& other : network.neighbours[node])
      (labels[other.node] == labels[node] ? communities[labels[node]] : shared.background).events += 0.5;
  }
  for (CommunityState& community : communities) community.fit_rate();
  shared.background.fit_rate();
  if (network.features != nullptr) attributes.emplace(*network.features, communities.size());
  fit_repulsion();
  refit();
  if (attributes) attributes->fit_concentrations();
}

void JointModel::set_division(double division) {
  division_ = std::clamp(division, 0.0, 1.0);
  for (std::size_t size = 1; size <= kMostMemberships; ++size)
    share[size] = static_cast<float>(std::pow(size, -division_));
}

void JointModel::count_in(NodeId node, double sign) {
  const auto& [propensity, set] = nodes[node];
  for (const std::uint32_t own : set) {
    CommunityState& community = communities[own];
    community.ends.add(propensity * share[set.size()], outward(node), sign);
    community.repelling += repelling(node) > 0 ? sign * repelling(node) * cosine_factor(set.size()) : 0;
    community.sending += sign * sending(node);
    shared.communities -= community.size > 0 ? 1 : 0;
    shared.communities += (community.size += sign) > 0 ? 1 : 0;
  }
  shared.background.ends.add(propensity, outward(node), sign);
  shared.by_size[set.size()] += sign;
  shared.memberships += sign * static_cast<double>(set.size());
}

void JointModel::assign(NodeId node, const NodeState& state) {
  count_in(node, -1);
  nodes[node] = state;
  count_in(node, 1);
}

void JointModel::recount() {
  for (CommunityState& community : communities)
    community = {.events = community.events, .rate = community.rate, .mean_score = community.mean_score};
  shared = {.background = shared.background, .log_prior = shared.log_prior};
  shared.background.ends = {};
  for (NodeId node = 0; node < nodes.size(); ++node) count_in(node, 1);
}

Lists<NodeId> JointModel::members() const {
  return {communities.size(), [&](const auto& add) {
            for (NodeId node = 0; node < nodes.size(); ++node) {
              for (const std::uint32_t community : nodes[node].set) add(community, node);
            }
          }};
}

// A score is that of the shared community which it suits best.
double JointModel::survey_scores(NodeId node, const std::vector<bool>& inside,
                                 std::span<std::pair<std::uint32_t, Explained>> own,
                                 Explained& background) const {
  double total = 0;
  for (const auto [other, score] : network.scored[node]) {
    std::pair<float, Explained*> best{-INFINITY, &background};
    for (auto& [community, explained] : own) {
      if (nodes[other].set.contains(community) && score_odds(score, communities[community]) > best.first)
        best = {score_odds(score, communities[community]), &explained};
    }
    const auto [log_odds, explained] = best;
    const float part = part_of_link(inside, other);
    *explained += {0, part, part * score};
    total += explained == &background ? 0 : part * log_odds;
  }
  return total;
}

// A link between two nodes of the region is read from its later end.
void JointModel::survey_node(NodeId node, const std::vector<bool>& inside, Survey& found) const {
  constexpr std::size_t kRun = 16 * kLanes;
  const auto& [propensity, set] = nodes[node];
  for (const std::uint32_t community : set) found.by_community.emplace_back(community, Explained());
  const std::span own = std::span(found.by_community).last(set.size());
  for (std::span<const Neighbour> links = network.neighbours[node]; !links.empty();) {
    const std::span<const Neighbour> run = links.first(std::min(links.size(), kRun));
    links = links.subspan(run.size());
    std::array<NodeId, kRun + kLanes> others;
    std::size_t count = 0;
    for (const Neighbour& other : run) {
      others[count] = other.node;
      count += static_cast<std::size_t>(other.node < node) |
               static_cast<std::size_t>(!inside.empty() && !inside[other.node]);
    }
    std::fill_n(&others[count], kLanes, node);
    LongProduct per_chances;
    Lanes rates{};
    Lanes outside{};
    for (std::size_t first = 0; first < count; first += kLanes) {
      const auto by_link = [&](const auto& of) {
        return Lanes{of(others[first]), of(others[first + 1]), of(others[first + 2]), of(others[first + 3])};
      };
      const Lanes is_link = Lanes{0, 1, 2, 3} < static_cast<float>(count - first) ? Lanes{} + 1 : Lanes{};
      const Lanes factor = propensity * by_link([&](NodeId other) {
                             return nodes[other].propensity * pair_factor(node, other);
                           });
      const Lanes shares =
          share[own.size()] * by_link([&](NodeId other) { return share[nodes[other].set.size()]; });
      std::array<Lanes, kMostMemberships> parts;
      Lanes total = Lanes{} + shared.background.rate;
      for (std::size_t slot = 0; slot < own.size(); ++slot) {
        const std::uint32_t community = own[slot].first;
        total += parts[slot] = communities[community].rate * shares * by_link([&](NodeId other) {
                                 return static_cast<float>(nodes[other].set.contains(community));
                               });
      }
      const Lanes per_odds = is_link / link_odds(factor * total);
      const Lanes events = factor * (is_link + per_odds);  // for each unit of the total
      per_chances.multiply(1 + per_odds);
      rates += is_link * factor * total;
      outside += events;
      for (std::size_t slot = 0; slot < own.size(); ++slot)
        own[slot].second.events += sum_of(events * parts[slot]);
    }
    if (reads_links) found.log_probability += sum_of(rates) - per_chances.log();
    found.background.events += shared.background.rate * sum_of(outside);
  }
  if (network.scored.size() > 0) found.log_probability += survey_scores(node, inside, own, found.background);
  for (const NodeId other : repelling(node) > 0 ? network.repelled[node] : std::span<const NodeId>()) {
    const float each = part_of_link(inside, other) * per_repelled_link * cosine_factor(set.size()) *
                       cosine_factor(nodes[other].set.size());
    for (const std::uint32_t community : set)
      found.log_probability += nodes[other].set.contains(community) ? each : 0;
  }
  if (!inside.empty())
    found.log_probability += log_prior_of(propensity, set.size()) + pairs.log_factor(node, set);
}

Survey JointModel::survey(std::span<const NodeId> region, const std::vector<bool>& inside) const {
  std::vector<Survey> parts =
      Pieces(region.size(), tuning::kSampleSize).map([&](std::size_t first, std::size_t last) {
        Survey part;
        for (; first < last; ++first) {
          prefetch_neighbours(region.subspan(first));
          survey_node(region[first], inside, part);
        }
        return part;
      });
  Survey& all = parts.front();
  for (const Survey& part : std::span(parts).subspan(1)) {
    all.by_community.insert(all.by_community.end(), part.by_community.begin(), part.by_community.end());
    all.background += part.background;
    all.log_probability += part.log_probability;
  }
  return std::move(all);
}

// A community's mean is drawn towards that of all communities, as if by one link of each of its members.
void JointModel::fit_scores(const Explained& background, std::span<const Explained> explained) {
  const auto inside = sum_over<Explained>(explained.size(), [&](std::size_t at) { return explained[at]; });
  const double pooled = inside.scores / (inside.scored + 1);
  for (std::size_t at = 0; at < explained.size(); ++at) {
    const double prior = communities[at].size + 1;
    communities[at].mean_score =
        static_cast<float>((explained[at].scores + prior * pooled) / (explained[at].scored + prior));
  }
  shared.background.mean_score = static_cast<float>(background.scores / (background.scored + 1));
  // The scores' whole variance is 1, or less with ties, which must not make a few heavy links look certain.
  double explained_variance = background.scored * std::pow(shared.background.mean_score, 2);
  for (std::size_t at = 0; at < explained.size(); ++at)
    explained_variance += explained[at].scored * std::pow(communities[at].mean_score, 2);
  score_precision = static_cast<float>(
      1 / floored_rate(1 - explained_variance / static_cast<double>(network.link_count())));
}

void JointModel::fit_repulsion() {
  const double all = static_cast<double>(network.repelled.items().size()) / 2;
  if (all == 0) return;
  Background inside;
  for (NodeId node = 0; node < nodes.size(); ++node) {
    for (const NodeId other : network.repelled[node])
      inside.links += nodes[other].set.contains(*nodes[node].set.begin()) ? 0.5 : 0;
  }
  for (const CommunityState& community : communities)
    inside.expected += community.repelling * community.repelling / (4 * all);
  const double outside = Background{all - inside.links, all - inside.expected}.posterior_mean();
  if (inside.posterior_mean() >= outside) return;
  per_repelled_link = static_cast<float>(std::log(inside.posterior_mean() / outside));
  per_repelled_ends = static_cast<float>((outside - inside.posterior_mean()) / (2 * all));
}

void JointModel::refit() {
  constexpr std::size_t kNodesAtOnce = 1U << 14U;  // whose survey stays in the cache
  std::vector<Explained> explained(communities.size());
  Explained background;
  std::vector<NodeId> some;
  for (NodeId first = 0; first < nodes.size(); first += some.size()) {
    some.resize(std::min(kNodesAtOnce, nodes.size() - first));
    std::iota(some.begin(), some.end(), first);
    const Survey found = survey(some, {});
    for (const auto& [community, own] : found.by_community) explained[community] += own;
    background += found.background;
  }
  for (std::size_t at = 0; at < communities.size(); ++at) {
    communities[at].events = explained[at].events;
    communities[at].fit_rate();
  }
  shared.background.events = background.events;
  shared.background.fit_rate();
  if (network.scored.size() > 0) fit_scores(background, explained);
  if (!attributes) return;
  attributes = attributes->emptied(communities.size());
  for (NodeId node = 0; node < nodes.size(); ++node) {
    for (const std::uint32_t community : nodes[node].set)
      attributes->add(network.original[node], community, 1 / static_cast<double>(nodes[node].set.size()));
  }
}

}  // namespace mdmc::solvers
