#include "core/solvers/auto/decisions.hpp"

#include <algorithm>
#include <array>

#include "core/solvers/common/result.hpp"

namespace mdmc::solvers {
namespace {

// The probability that a further membership must exceed, in the order of `Overlap`.
constexpr std::array kThresholds{1.0F, 0.9F, 0.5F, 0.1F};

}  // namespace

Decisions::Decisions(Memberships possible, std::size_t count, std::span<const float> outliers,
                     Overlap overlap)
    : possible_(std::move(possible)),
      count_(count),
      outliers_(outliers),
      threshold_(kThresholds.at(static_cast<std::size_t>(overlap))) {}

Memberships Decisions::held() const {
  return Memberships::filled(possible_.size(), [&](NodeId node, Memberships& memberships) {
    if (is_outlier(outliers_, node)) return;
    for (const PackedMembership& membership : possible_[node]) {
      if (&membership == possible_[node].data() ||
          (membership.instead == 0 && membership.probability > threshold_))
        memberships.push(membership);
    }
  });
}

Cover Decisions::cover() const { return ordered_cover(members_by_community(held(), count_)).cover; }

void Decisions::fill(Result& result) const {
  const Memberships kept = held();
  OrderedCover ordered = ordered_cover(members_by_community(kept, count_));
  result.cover = std::move(ordered.cover);
  result.outlier_probability.assign(outliers_.begin(), outliers_.end());
  resize_large(result.memberships, kept.size());
  resize_large(result.runner_up, kept.size());
  for_indices(kept.size(), [&, &numbers = ordered.community_of](NodeId node) {
    const double most = outliers_.empty() ? 1 : 1 - outliers_[node];
    const auto likeliest_but = [&](CommunityId main) {
      Membership best;
      for (const auto [community, instead, probability] : possible_[node]) {
        if (numbers[community] == kNoCommunity || numbers[community] == main) continue;
        if (best.community == kNoCommunity || probability > best.probability)
          best = {numbers[community], probability};
      }
      return Membership{best.community, std::min(best.probability, most)};
    };
    std::vector<Membership>& own = result.memberships[node];
    for (const auto [community, instead, probability] : kept[node]) own.push_back({community, probability});
    // The main one is the likeliest, though the model may have found others as likely.
    for (Membership& membership : own)
      own.front().probability = std::max(own.front().probability, membership.probability);
    for (Membership& membership : own) membership.probability = std::min(membership.probability, most);
    renumber_memberships(own, numbers);
    if (is_outlier(outliers_, node)) {
      const PackedMembership& main = possible_[node].front();
      // With no link to any community, the largest is the likeliest.
      own = {numbers[main.community] == kNoCommunity
                 ? Membership{0, 0}
                 : Membership{numbers[main.community], std::min<double>(main.probability, most)}};
    }
    if (!own.empty()) result.runner_up[node] = likeliest_but(own.front().community);
  });
}

}  // namespace mdmc::solvers
