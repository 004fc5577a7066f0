#include "core/solvers/auto/cover/sets/split_sampler.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "core/solvers/auto/passes/slow_mode.hpp"

namespace mdmc::solvers {
namespace {

ByHalves smoothed(ByHalves counts, const ByHalves& usual, float pooled) {
  const float per_total = 1 / (counts[0] + counts[1] + counts[2] + pooled);
  for (std::size_t at = 0; at < counts.size(); ++at)
    counts[at] = (counts[at] + pooled * usual[at]) * per_total;
  return counts;
}

ByHalves normalised(const ByHalves& weights) { return smoothed(weights, {}, 0); }

double halves_entropy(const ByHalves& chances) {
  double sum = 0;
  for (const float chance : chances) sum -= chance * fast_log(chance + kTiny);
  return sum;
}

}  // namespace

void HalvesPrior::add(std::span<const std::uint32_t> others, Halves halves, float sign) {
  all_[halves - 1] += sign;
  for (const std::uint32_t other : others) {
    if (other >= by_other_.size()) by_other_.resize(other + 1);
    by_other_[other][halves - 1] += sign;
  }
}

// Several other communities partly say the same, so together they count as the root of their number.
ByHalves HalvesPrior::chances(std::span<const std::uint32_t> others) const {
  const ByHalves usual = normalised({all_[0] + 1, all_[1] + 1, all_[2] + 1});
  const float power = 1 / std::sqrt(static_cast<float>(others.size()));
  ByHalves logs{fast_log(usual[0]), fast_log(usual[1]), fast_log(usual[2])};
  for (const std::uint32_t other : others) {
    if (other >= by_other_.size()) continue;
    const ByHalves own = smoothed(by_other_[other], usual, tuning::kPooledMembers);
    for (std::size_t at = 0; at < logs.size(); ++at) logs[at] += power * fast_log(own[at] / usual[at]);
  }
  exponentiate(logs);
  return normalised({logs[0] + kTiny, logs[1] + kTiny, logs[2] + kTiny});
}

SplitSampler::SplitSampler(const SetChain& chain, std::uint32_t community, std::span<const NodeId> nodes,
                           std::vector<NodeId>& place)
    : cohesion_(chain.model().cohesion[community]),
      chance_rate_(chain.model().chance_rate),
      halves_(nodes.size(), kFirstHalf) {
  for (NodeId at = 0; at < nodes.size(); ++at) place[nodes[at]] = at;
  std::unordered_map<std::uint32_t, std::uint32_t> numbers;
  for (NodeId at = 0; at < nodes.size(); ++at) {
    add_member(chain, community, nodes[at], place);
    const auto own = chain.sets()[nodes[at]];
    // The members with no other community are a kind of their own.
    for (const std::uint32_t other : own) {
      if (other != community || own.size() == 1)
        others_.push(numbers.try_emplace(other, numbers.size()).first->second);
    }
    others_.end_list();
    count_in(at, 1);
  }
}

void SplitSampler::add_member(const SetChain& chain, std::uint32_t community, NodeId node,
                              const std::vector<NodeId>& place) {
  const SetModel& model = chain.model();
  const auto rate_of = [&](std::uint32_t k) {
    return model.cohesion[k] / (positive(static_cast<float>(model.blocks[k].volume)) * chance_rate_);
  };
  const auto own = chain.sets()[node];
  const float degree = chain.network().degree[node];
  const float share = 1 / static_cast<float>(own.size());
  const float less = 1 / static_cast<float>(own.size() + 1);
  const float own_rate = rate_of(community);
  double dilution = 0;
  for (const std::uint32_t k : own)
    dilution += k == community ? 0 : degree * model.cohesion[k] * (share - less);
  for (const auto [other, weight] : chain.network().neighbours[node]) {
    const auto theirs = chain.sets()[other];
    const auto their_size = static_cast<float>(theirs.size());
    float other_rate = 0;
    for (const std::uint32_t k : theirs) {
      if (k != community && std::ranges::find(own, k) != own.end()) other_rate += rate_of(k);
    }
    if (std::ranges::find(theirs, community) != theirs.end()) {
      links_.push({place[other], weight, other_rate});
      explained_.push({place[other], weight * own_rate / (their_size / share + own_rate + other_rate)});
    } else if (other_rate > 0) {
      dilution += weight * fast_log((their_size + less * other_rate) / (their_size + share * other_rate));
    }
  }
  links_.end_list();
  explained_.end_list();
  members_.push_back({degree, {share, less}, static_cast<float>(dilution)});
}

double SplitSampler::gain(Random random) {
  const double whole = log_likelihood();
  const std::vector<float> mode = slow_mode(explained_, random);
  for (NodeId at = 0; at < members_.size(); ++at) {
    count_in(at, -1);
    halves_[at] = mode[at] < 0 ? kFirstHalf : kSecondHalf;
    count_in(at, 1);
  }
  for (int made = 0; made < tuning::kChainSweeps && prior_.divides(); ++made) {
    for (NodeId at = 0; at < members_.size(); ++at) redraw(at, random);
  }
  const double split = prior_.divides() ? evidence(random) : whole;
  return prior_.divides() ? split - whole : 0;
}

void SplitSampler::count_in(NodeId at, float sign) {
  prior_.add(others_[at], halves_[at], sign);
  const double volume = sign * members_[at].degree * share(at);
  if ((halves_[at] & kFirstHalf) != 0) volumes_[0] += volume;
  if ((halves_[at] & kSecondHalf) != 0) volumes_[1] += volume;
}

// Over the background's, by the halves that two members share. `more` is added to each half's volume.
std::array<float, 4> SplitSampler::rates(double more) const {
  const auto first = static_cast<float>(cohesion_ / (positive(volumes_[0] + more) * chance_rate_));
  const auto second = static_cast<float>(cohesion_ / (positive(volumes_[1] + more) * chance_rate_));
  return {0, first, second, first + second};
}

// Returns the chances that it drew from.
ByHalves SplitSampler::redraw(NodeId at, Random& random) {
  count_in(at, -1);
  const auto& [degree, shares, dilution] = members_[at];
  const std::array<float, 4> rate = rates(degree * shares[0] / 2);
  std::array<double, 3> sums{0, 0, dilution - degree * cohesion_ * (2 * shares[1] - shares[0])};
  for (const auto& [place, weight, other_rate] : links_[at]) {
    for (unsigned own = kFirstHalf; own <= kBothHalves; ++own)
      sums[own - 1] += weight * fast_log(1 + shares[own / kBothHalves] * share(place) *
                                                 (other_rate + rate[own & halves_[place]]));
  }
  ByHalves scores = prior_.chances(others_[at]);
  for (std::size_t own = 0; own < scores.size(); ++own)
    scores[own] = fast_log(scores[own]) + static_cast<float>(sums[own] - sums[0]);
  halves_[at] = static_cast<Halves>(1 + draw_by_score(scores, random.uniform()));
  count_in(at, 1);
  return normalised(scores);
}

// The mean log joint plus the posterior's entropy. The members' entropies given all others count each
// dependence between two twice, and those given none leave it out, so their mean is right to first order.
double SplitSampler::evidence(Random& random) {
  std::vector<ByHalves> marginals(members_.size());
  double sum = 0;
  for (int made = 0; made < tuning::kChainSweeps; ++made) {
    for (NodeId at = 0; at < members_.size(); ++at) {
      const ByHalves chances = redraw(at, random);
      sum += halves_entropy(chances) / 2;
      for (std::size_t own = 0; own < chances.size(); ++own) marginals[at][own] += chances[own];
    }
    sum += log_likelihood() + log_prior();
  }
  sum /= tuning::kChainSweeps;
  for (const ByHalves& chances : marginals) sum += halves_entropy(normalised(chances)) / 2;
  return sum;
}

double SplitSampler::log_likelihood() const {
  const std::array<float, 4> rate = rates(0);
  double sum = -cohesion_ * (volumes_[0] + volumes_[1]) / 2;
  for (NodeId at = 0; at < members_.size(); ++at) {
    if (halves_[at] == kBothHalves) sum += members_[at].dilution;
    for (const auto& [place, weight, other_rate] : links_[at]) {
      if (place < at)
        sum += weight *
               fast_log(1 + share(at) * share(place) * (other_rate + rate[halves_[at] & halves_[place]]));
    }
  }
  return sum;
}

// Each member is predicted from those before it.
double SplitSampler::log_prior() const {
  HalvesPrior so_far;
  double sum = 0;
  for (NodeId at = 0; at < members_.size(); ++at) {
    sum += fast_log(so_far.chances(others_[at])[halves_[at] - 1]);
    so_far.add(others_[at], halves_[at], 1);
  }
  return sum;
}

}  // namespace mdmc::solvers
