#include "core/solvers/auto/cover/pairs/outside_links.hpp"

#include <algorithm>

#include "core/solvers/auto/passes/members.hpp"

namespace mdmc::solvers {
namespace {

// Rounds a count, which is never negative, without the function call that std::round makes.
float rounded(float count) {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings)
  return static_cast<float>(static_cast<std::int64_t>(count + 0.5F));
}

}  // namespace

OutsideLinkCounter::OutsideLinkCounter(const Partition& partition)
    : partition_(partition), from_community_(partition.count()), from_node_(partition.count()) {}

void OutsideLinkCounter::read(const Lists<NodeId>& members, std::size_t home) {
  const Labels& labels = partition_.labels();
  from_community_.clear();
  sums_.clear();
  first_sum_.assign(1, 0);
  for (const NodeId& node : members[home]) {
    prefetch_members(partition_.network().neighbours, members, node, labels);
    add_links_home_first(partition_.network().neighbours[node], labels, labels[node], from_node_);
    for (const std::uint32_t community : from_node_.keys()) {
      sums_.push_back({community, from_node_[community]});
      from_community_.add(community, from_node_[community]);
    }
    first_sum_.push_back(sums_.size());
    from_node_.clear();
  }
}

// The node's own links are left out of what is expected of it. Half a link stands in for them, or one link
// between small communities would be beyond belief.
const std::vector<OutsideLinks>& OutsideLinkCounter::of(std::size_t place) {
  const auto [home, inside] = sums_[first_sum_[place]];
  const Block& own = partition_.blocks()[home];
  if (partition_.count() > kCachedCommunities && place + 2 < first_sum_.size()) {
    for (std::size_t at = first_sum_[place + 1]; at < first_sum_[place + 2]; ++at)
      __builtin_prefetch(&partition_.blocks()[sums_[at].node].volume);
  }
  cases_.clear();
  for (std::size_t at = first_sum_[place] + 1; at < first_sum_[place + 1]; ++at) {
    const auto [other, links] = sums_[at];
    const Block& block = partition_.blocks()[other];
    const double between = positive(from_community_[other] - links) + 0.5;
    const auto share_of = [&](double links_inside) {
      return std::min(static_cast<float>(between / (between + 2 * std::max(links_inside, 0.0) + 1)),
                      0.999999F);
    };
    cases_.push_back({other, rounded(inside), std::max(rounded(links), 1.0F), share_of(own.links - inside),
                      share_of(block.links), static_cast<float>(block.size) / static_cast<float>(own.size)});
  }
  return cases_;
}

}  // namespace mdmc::solvers
