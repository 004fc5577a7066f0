#include "core/solvers/auto/cover/pairs/pair_model.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "core/solvers/auto/cover/pairs/outside_links.hpp"
#include "core/solvers/auto/cover/pairs/urn.hpp"

namespace mdmc::solvers {
namespace {

/// Compares a node's being in both communities with its being in either alone.
class DoubleMembership {
 public:
  explicit DoubleMembership(const Partition& partition)
      : partition_(partition),
        loose_(tuning::kLooseConcentration, longest_run(partition.network())),
        first_side_(partition.network().two_mode ? partition.count() : 0) {
    for (NodeId node = 0; !first_side_.empty() && node < partition.labels().size(); ++node)
      first_side_[partition.labels()[node]] += outward(node);
  }

  /// The odds over the rate of second memberships, or 0 where no rate could make them matter.
  double odds(NodeId node, const OutsideLinks& links) const {
    if (links.outside < 2) return 0;
    const std::uint32_t home = partition_.labels()[node];
    const double of_other = fullness(node, links.outside, links.community);
    if (std::pow(of_other, tuning::kFullnessExponent) < tuning::kUnlikely * tuning::kUnlikely) return 0;
    const double prior = std::pow(static_cast<float>(of_other * fullness(node, links.inside, home)),
                                  tuning::kFullnessExponent) *
                         (links.inside + links.outside) / partition_.network().degree[node];
    const double by_communities = prior * likelihood_ratio(links, links.share, links.back_share);
    // The neighbours are costly to ask, and seldom make a plain member of a node that is far from one.
    if (by_communities < 1) return by_communities;
    return prior * likelihood_ratio(links, share_around(node, home, links.community, links.share),
                                    share_around(node, links.community, home, links.back_share));
  }

  /// Of being in the other community alone, against being in its own alone.
  double other_side(const OutsideLinks& links) const {
    const auto [a, b] = std::pair(static_cast<int>(links.inside), static_cast<int>(links.outside));
    return links.size_ratio * loose_.odds(a, b, links.back_share, 1 - static_cast<double>(links.share));
  }
  /// How many times a member's links the node has there, beyond chance. One link makes no member.
  float links_over_usual(NodeId node, const OutsideLinks& links) const {
    const Network& network = partition_.network();
    const double by_chance =
        network.degree[node] * partition_.blocks()[links.community].volume / network.volume;
    return links.outside < 2
               ? 0
               : static_cast<float>(links.outside / (usual_links(node, links.community) + by_chance));
  }

 private:
  float outward(NodeId node) const { return partition_.network().outward[node]; }

  // The links that the community's members have inside it: in a two-mode network, the members on the node's
  // side.
  double usual_links(NodeId node, std::uint32_t community) const {
    const Block& block = partition_.blocks()[community];
    const double alike = first_side_.empty() ? block.size / 2
                         : outward(node) > 0 ? first_side_[community]
                                             : block.size - first_side_[community];
    return block.links / positive(alike);
  }

  double fullness(NodeId node, double links, std::uint32_t community) const {
    return std::min(links / positive(usual_links(node, community)), 1.0);
  }

  // Of the links to either community from the node's neighbours in `from`, the share that leads `to` the
  // other. The `usual` share counts as one more link.
  double share_around(NodeId node, std::uint32_t from, std::uint32_t to, double usual) const {
    const Network& network = partition_.network();
    constexpr std::size_t kAskedNeighbours = 16;  // a sample, which bounds the time
    const Labels& labels = partition_.labels();
    double crossing = usual;
    double all = 1;
    // Their lists are fetched together.
    std::array<NodeId, kAskedNeighbours> asked;
    std::size_t count = 0;
    for (const Neighbour& neighbour : network.neighbours[node]) {
      asked[count] = neighbour.node;
      count += labels[neighbour.node] == from ? 1 : 0;
      if (count == asked.size()) break;
    }
    for (const NodeId neighbour : std::span(asked).first(count)) {
      const std::span<const Neighbour> onward = network.neighbours[neighbour];
      __builtin_prefetch(onward.data());
      __builtin_prefetch(&onward[onward.size() / 2]);
      __builtin_prefetch(&onward.back());
    }
    for (const NodeId neighbour : std::span(asked).first(count)) {
      const std::span<const Neighbour> onward = network.neighbours[neighbour];
      const std::size_t stride = 1 + onward.size() / (2 * kAskedNeighbours);
      for (std::size_t at = node % stride; at < onward.size(); at += stride) {
        const auto [other, weight] = onward[at];
        const float links = weight_if(other != node, weight * static_cast<float>(stride));
        crossing += weight_if(labels[other] == to, links);
        all += weight_if(labels[other] == to, links) + weight_if(labels[other] == from, links);
      }
    }
    return crossing / all;
  }

  double likelihood_ratio(const OutsideLinks& links, double share, double back_share) const {
    const auto [a, b] = std::pair(static_cast<int>(links.inside), static_cast<int>(links.outside));
    const auto alone = [&, even = loose_.log_even_chance(a, b)](int away, int at_home, double mean) {
      return odds_of(away * std::log(positive(mean)) + at_home * std::log(positive(1 - mean)) - even);
    };
    return 1 / positive(alone(b, a, share) + links.size_ratio * alone(a, b, back_share));
  }

  const Partition& partition_;
  Urn loose_;
  std::vector<double> first_side_;  ///< each community's members there
};

/// A community that a node may have as well as its own.
struct Further {
  NodeId node;
  std::uint32_t community;
  float odds;        ///< as `DoubleMembership::odds`
  float over_usual;  ///< as `DoubleMembership::links_over_usual`; above 1, the odds are at least that
};

/// Against a node's being in its own community alone.
struct OtherSides {
  float all = 0;
  float likeliest = 0;
  std::uint32_t community = kNoCommunity;

  void add(std::uint32_t other, float odds) {
    all += odds;
    if (community == kNoCommunity || odds > likeliest)
      std::tie(likeliest, community) = std::pair(odds, other);
  }
};

}  // namespace

Memberships pair_memberships(const Partition& partition, Run& run) {
  run.count(partition.network().link_count());
  const Labels& labels = partition.labels();
  const DoubleMembership model(partition);
  std::vector<std::vector<Further>> further(partition.count());  // by the node's community
  std::vector<std::uint8_t> has_further(labels.size());
  std::vector<OtherSides> sides;
  resize_large(sides, labels.size());
  for_outside_links(
      partition, partition.border_members(), [&](NodeId node, const std::vector<OutsideLinks>& cases) {
        for (const OutsideLinks& links : cases) {
          const double odds = model.odds(node, links);
          const float over_usual = model.links_over_usual(node, links);
          // The search has found the node's own side the likelier.
          sides[node].add(links.community, static_cast<float>(std::min(model.other_side(links), 1.0) /
                                                              (1 + tuning::kDoubleRate * odds)));
          if (odds <= tuning::kUnlikely && over_usual <= 1) continue;
          further[labels[node]].push_back({node, links.community, static_cast<float>(odds), over_usual});
          has_further[node] = 1;
        }
      });

  return Memberships::filled(labels.size(), [&](NodeId node, Memberships& memberships) {
    const OtherSides& own = sides[node];
    memberships.push({labels[node], 1 / (1 + own.all)});
    if (own.community != kNoCommunity) memberships.push({own.community, own.likeliest / (1 + own.all), true});
    if (has_further[node] == 0) return;
    // Each community's are in the order of their nodes.
    const std::vector<Further>& listed = further[labels[node]];
    for (auto at = std::ranges::lower_bound(listed, node, {}, &Further::node);
         at != listed.end() && at->node == node; ++at) {
      const Further& more = *at;
      const float odds = std::max(std::pow(tuning::kDoubleRate * more.odds, tuning::kPairTempering),
                                  more.over_usual > 1 ? more.over_usual : 0);
      memberships.push({more.community, odds / (1 + odds)});
    }
  });
}

}  // namespace mdmc::solvers
