#include "core/solvers/auto/cover/outliers.hpp"

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/cover/pairs/outside_links.hpp"
#include "core/solvers/auto/cover/pairs/urn.hpp"

namespace mdmc::solvers {
namespace {

double share_inside(const Block& block) { return bounded_share(2 * block.links / block.volume); }

// A community's links to others over the product of their volumes, without those that bunch on its
// neighbours.
double flat_rate(const Partition& partition, std::uint32_t community, const SparseSums<double>& links_to) {
  const std::vector<Block>& blocks = partition.blocks();
  const double volume = blocks[community].volume;
  const double rest = partition.network().volume - volume;
  double rate = (volume - 2 * blocks[community].links) / positive(volume * rest);
  for (int made = 0; made < tuning::kChainSweeps; ++made) {
    Block flat{.volume = rest};
    for (const std::uint32_t other : links_to.keys()) {
      if (other == community) continue;
      const double expected = rate * volume * blocks[other].volume;
      if (links_to[other] <= tuning::kFlatSlack * expected + std::sqrt(expected) + 1) {
        flat.links += links_to[other];
      } else {
        flat.volume -= blocks[other].volume;
      }
    }
    rate = (flat.links + 1) / positive(volume * flat.volume);
  }
  return rate;
}

// The share of a community's outside links that lie where an even spread over the others' volume would put
// them.
double evenness(const Partition& partition, std::uint32_t community, const SparseSums<double>& links_to) {
  const Block& block = partition.blocks()[community];
  double even = 0;
  for (const std::uint32_t other : links_to.keys()) {
    if (other != community)
      even += std::min(links_to[other] / positive(block.volume - 2 * block.links),
                       partition.blocks()[other].volume / (partition.network().volume - block.volume));
  }
  return even;
}

// Outliers that are wired like the background take much of it, and so link to each other more than chance
// would have it. The partition then makes communities of them. Their links go evenly to all others, at some
// multiple of those others' flat rate among themselves, and lie inside only at the square of that multiple.
std::vector<bool> communities_of_outliers(const Partition& partition, const Lists<NodeId>& members,
                                          NodeId stride) {
  std::vector<double> rates(partition.count(), -1);
  std::vector<double> even(partition.count());
  tbb::enumerable_thread_specific<OutsideLinkCounter> spaces([&] { return OutsideLinkCounter(partition); });
  partition.for_communities([&](std::size_t community) {
    if (std::ranges::none_of(members[community], [&](NodeId node) { return node % stride == 0; })) return;
    spaces.local().read(members, community);
    rates[community] = flat_rate(partition, static_cast<std::uint32_t>(community), spaces.local().totals());
    even[community] = evenness(partition, static_cast<std::uint32_t>(community), spaces.local().totals());
  });
  std::erase(rates, -1);
  std::ranges::sort(rates);
  std::vector<bool> of_outliers(partition.count());
  for (std::size_t at = 0; rates.size() >= tuning::kLeastOutlierNeighbours && at < partition.count(); ++at) {
    const Block& block = partition.blocks()[at];
    const double rate = (block.volume - 2 * block.links) /
                        positive(block.volume * (partition.network().volume - block.volume));
    const double multiple = rate / positive(rates[rates.size() / 4]);
    const double excess = 2 * block.links / (block.volume * block.volume) / positive(multiple * rate);
    const double uneven = std::min(tuning::kUnevenPerMultiple * multiple, tuning::kMostUneven);
    of_outliers[at] = block.size >= tuning::kLeastOutlierCommunity &&
                      multiple > tuning::kLeastOutlierMultiple && even[at] > 1 - uneven &&
                      excess > tuning::kLeastInsideExcess && excess < tuning::kMostInsideExcess;
  }
  return of_outliers;
}

/// Likelihoods of a node's links, over that as a member of its community.
struct Alternatives {
  float outlier = 1;
  float in_many = 1;  ///< as a member of several communities anywhere, on which its links then bunch
};

class OutlierOdds {
 public:
  OutlierOdds(const Partition& partition, std::vector<bool> of_outliers)
      : partition_(partition),
        of_outliers_(std::move(of_outliers)),
        log_all_(tuning::kOutlierConcentration, longest_run(partition.network())) {
    // The communities of outliers show what share of an outlier's links lead to its like.
    Block background;
    for (std::size_t at = 0; at < partition.count(); ++at)
      background += of_outliers_[at] ? partition.blocks()[at] : Block();
    const double inside = background.size > 0 ? share_inside(background) : 0;
    for (std::size_t at = 0; at < partition.count(); ++at) {
      const double per_volume = of_outliers_[at]
                                    ? inside / background.volume
                                    : (1 - inside) / (partition.network().volume - background.volume);
      log_shares_.push_back(std::log(per_volume * partition.blocks()[at].volume));
    }
  }

  /// The likelihood of the node's links as an outlier's, over that as a member's. A member follows its
  /// community exactly, or roughly, or is a hub.
  Alternatives operator()(NodeId node, const std::vector<OutsideLinks>& cases) const {
    const std::uint32_t home = partition_.labels()[node];
    if (of_outliers_[home]) return {static_cast<float>(std::exp(tuning::kClearNats))};
    const Block& block = partition_.blocks()[home];
    const double inside =
        cases.empty() ? std::round(partition_.network().degree[node]) : cases.front().inside;
    const double share = share_inside(block);
    double log_odds = 0;
    double log_exact = 0;
    double log_bunched = 0;
    double links = 0;
    const auto add = [&](std::uint32_t community, double count, double mean) {
      log_odds += count * log_shares_[community] -
                  log_rising(tuning::kOutlierConcentration * mean, static_cast<int>(count));
      log_exact += count * (std::log(mean) - log_shares_[community]);
      log_bunched += log_rising(tuning::kOutlierConcentration * std::exp(log_shares_[community]),
                                static_cast<int>(count)) -
                     count * log_shares_[community];
      links += count;
    };
    add(home, inside, share);
    // A community to which it has as many links could as well be its own.
    double homes = 1;
    for (const OutsideLinks& outside : cases) {
      add(outside.community, outside.outside, (1 - share) * outside.affinity);
      homes += outside.outside >= outside.inside ? 1 : 0;
    }
    log_odds += log_all_(static_cast<int>(links));
    // A hub may send most of its links anywhere, and is still a member if it favours its own community.
    const double log_loose = log_gamma(inside + 1) + log_gamma(links - inside + 1) - log_gamma(links + 2) -
                             inside * log_shares_[home] -
                             (links - inside) * std::log1p(-bounded_share(std::exp(log_shares_[home])));
    const double member =
        (odds_of(-log_odds) + odds_of(log_exact)) / 2 + tuning::kHubShare * odds_of(log_loose);
    const double odds =
        static_cast<double>(partition_.labels().size()) / (homes * block.size * positive(member));
    return {static_cast<float>(odds),
            static_cast<float>(
                std::min(odds * odds_of(log_bunched - log_all_(static_cast<int>(links))), 1.0 / kTiny))};
  }

 private:
  const Partition& partition_;
  std::vector<bool> of_outliers_;  ///< by community
  LogRisings log_all_;
  std::vector<double> log_shares_;  ///< of an outlier's links, by community
};

struct FittedShare {
  double gain = 0;
  double share = 0;
};

// The likeliest share, among powers of two, of a kind of node for which each has these odds.
FittedShare share_of_kind(std::span<const Alternatives> nodes, float Alternatives::*odds) {
  FittedShare best;
  for (std::size_t one_in = 4; one_in <= nodes.size(); one_in *= 2) {
    const double share = 1 / static_cast<double>(one_in);
    const auto gain = sum_over<double>(nodes.size(), [&](std::size_t at) {
      return fast_log(static_cast<float>(1 - share + share * nodes[at].*odds));
    });
    if (gain > best.gain) best = {gain, share};
  }
  return best;
}

// A member of many communities with few links looks like an outlier. Those with many links tell which kind
// the graph has.
bool overlaps_explain_them(const Network& network, std::span<const Alternatives> sample, NodeId stride) {
  std::vector<Alternatives> well_linked;
  for (std::size_t at = 0; at < sample.size(); ++at) {
    if (std::size_t{4} * network.degree_class[at * stride] >= 3 * tuning::kDegreeClasses)
      well_linked.push_back(sample[at]);
  }
  return share_of_kind(well_linked, &Alternatives::in_many).gain >
         share_of_kind(well_linked, &Alternatives::outlier).gain + tuning::kClearNats;
}

}  // namespace

std::vector<float> outlier_probabilities(const Partition& partition, Run& run) {
  const Network& network = partition.network();
  // Other terms find communities whose links may be all background, and in a dense graph links are no counts.
  if (!network.links_alone() || network.density() > tuning::kMostBackgroundDensity) return {};
  const Lists<NodeId> members = partition.members();
  const auto stride =
      static_cast<NodeId>(1 + network.size() / (tuning::kSampleSize * network.effort() * network.effort()));
  const OutlierOdds odds_at(partition, run.keeps_count()
                                           ? std::vector<bool>(partition.count())
                                           : communities_of_outliers(partition, members, stride));
  const auto odds_of_every = [&](NodeId step) {
    run.count(network.link_count() / step);
    std::vector<Alternatives> odds((network.size() + step - 1) / step);
    for_outside_links(partition, members, step, [&](NodeId node, const std::vector<OutsideLinks>& cases) {
      odds[node / step] = odds_at(node, cases);
    });
    return odds;
  };
  std::vector<Alternatives> nodes = odds_of_every(stride);
  const auto [gain, share] = share_of_kind(nodes, &Alternatives::outlier);
  if (gain < tuning::kClearNats || overlaps_explain_them(network, nodes, stride)) return {};
  if (stride > 1) nodes = odds_of_every(1);
  std::vector<float> odds;
  for (const Alternatives& node : nodes) odds.push_back(node.outlier);
  // A given count is kept, so each community keeps its surest member.
  for (std::size_t community = 0; run.keeps_count() && community < members.size(); ++community)
    odds[std::ranges::min(members[community], {}, [&](NodeId node) { return odds[node]; })] = 0;
  for (float& own : odds) own = static_cast<float>(share * own / (1 - share + share * own));
  return odds;
}

}  // namespace mdmc::solvers
