#include "core/solvers/auto/partition/least_size.hpp"

#include <algorithm>

#include "core/solvers/auto/partition/merge_split.hpp"
#include "core/solvers/auto/passes/connected.hpp"

namespace mdmc::solvers {
namespace {

struct Growth {
  double loss;  ///< for each missing node that it supplies
  std::uint32_t community;
  std::uint32_t partner;  ///< to merge with; kNoLabel if it takes the `node`
  NodeId node = 0;
};

/// The moves of one round, which are all judged at its start.
class GrowthRound {
 public:
  GrowthRound(const Partition& start, const Constraints& limits)
      : start_(start),
        limits_(limits),
        labels_(start.labels()),
        merged_into_(singletons(start.count())),
        has_fixed_(start.count()),
        gave_nodes_(start.count()) {
    for (const Block& block : start.blocks()) sizes_.push_back(static_cast<std::size_t>(block.size));
    for (const NodeId node : limits.fixed) has_fixed_[labels_[node]] = true;
  }

  Labels grown() && {
    std::vector<Growth> moves = merges();
    add_node_moves(moves);
    std::ranges::stable_sort(moves, {}, &Growth::loss);
    // Where earlier moves have spoilt a community's merge, the next round finds it another.
    std::vector<bool> done(sizes_.size());
    for (const auto& [loss, community, partner, node] : moves) {
      if (done[community] || missing(sizes_[community]) == 0) continue;
      if (partner == kNoLabel) {
        take(community, node);
      } else {
        merge(community, partner);
        done[community] = true;
      }
    }
    for (std::uint32_t& label : labels_) label = heir_of(label);
    return std::move(labels_);
  }

 private:
  std::size_t missing(std::size_t size) const { return limits_.least - std::min(size, limits_.least); }

  std::uint32_t heir_of(std::uint32_t community) const {
    while (merged_into_[community] != community) community = merged_into_[community];
    return community;
  }

  bool may_merge(std::uint32_t one, std::uint32_t other) const {
    return one != other && sizes_[one] + sizes_[other] <= limits_.most &&
           !(has_fixed_[one] && has_fixed_[other]);
  }

  std::vector<Growth> merges() const {
    std::vector<std::uint8_t> too_small;
    for (const std::uint32_t label : labels_) too_small.push_back(missing(sizes_[label]) > 0 ? 1 : 0);
    std::vector<Growth> moves;
    for (const auto& [gain, merge] :
         ranked_merges(start_, start_.objective().values(start_.clustering()), too_small,
                       [&](std::uint32_t one, std::uint32_t other) { return may_merge(one, other); })) {
      if (merge.community == merge.partner) continue;
      const auto [own, other] = std::pair(sizes_[merge.community], sizes_[merge.partner]);
      const auto supplied = static_cast<double>(missing(own) + missing(other) - missing(own + other));
      moves.push_back({-gain / supplied, merge.community, merge.partner});
    }
    return moves;
  }

  void add_node_moves(std::vector<Growth>& moves) const {
    Candidates candidates(start_.count());
    Offers offers;
    for (NodeId node = 0; node < labels_.size(); ++node) {
      if (limits_.is_fixed(node) || start_.enclosed(node) || sizes_[labels_[node]] <= limits_.least) continue;
      add_links_home_first(start_.network().neighbours[node], labels_, labels_[node], candidates);
      const NodeOffers offered = start_.objective().judged(start_.clustering(), node, candidates, offers);
      for (std::size_t at = 1; at < offered.communities.size(); ++at) {
        if (offered.links[at] > kTiny && missing(sizes_[offered.communities[at]]) > 0)
          moves.push_back({offered.gains[0] - offered.gains[at], offered.communities[at], kNoLabel, node});
      }
    }
  }

  void merge(std::uint32_t community, std::uint32_t partner) {
    // Since the merge was judged, the partner may have lost the nodes that linked the two, or its own need to
    // grow.
    const bool needed_nodes = start_.blocks()[partner].size < static_cast<double>(limits_.least);
    partner = heir_of(partner);
    if (!may_merge(community, partner) || gave_nodes_[partner] ||
        (needed_nodes && missing(sizes_[partner]) == 0))
      return;
    merged_into_[community] = partner;
    sizes_[partner] += sizes_[community];
    has_fixed_[partner] = has_fixed_[partner] || has_fixed_[community];
  }

  void take(std::uint32_t community, NodeId node) {
    const std::uint32_t home = labels_[node];
    if (sizes_[home] <= limits_.least || is_cut_node(start_.network().neighbours, node, [&](NodeId other) {
          return heir_of(labels_[other]) == home;
        }))
      return;
    gave_nodes_[home] = true;
    --sizes_[home];
    ++sizes_[labels_[node] = community];
  }

  const Partition& start_;
  const Constraints& limits_;
  Labels labels_;
  Labels merged_into_;
  std::vector<bool> has_fixed_;
  std::vector<std::size_t> sizes_;
  std::vector<bool> gave_nodes_;
};

}  // namespace

Labels with_least_size(const Network& network, Labels labels, const Constraints& limits, Run& run) {
  while (true) {
    run.count(network.link_count());
    const Partition start(network, std::move(labels));
    labels = GrowthRound(start, limits).grown();
    if (labels == start.labels()) return labels;
  }
}

}  // namespace mdmc::solvers
