#include "core/solvers/auto/cover/link_start.hpp"

#include <tbb/task_arena.h>

#include <algorithm>

#include "core/support/relay.hpp"

namespace mdmc::solvers {
namespace {

struct LabelledLink {
  NodeId source;
  NodeId target;
  float weight;
  std::uint32_t community;
  std::uint32_t counted;  ///< the community whose total holds it
};

struct Ends {
  std::uint32_t community;
  float count;
};

// No two links of a round share a node: each comes one round after the last at its ends.
Lists<LabelledLink> rounds_of(const Network& network, const Labels& start, Random& random) {
  std::vector<std::pair<std::uint32_t, LabelledLink>> links;
  reserve_large(links, network.link_count());
  std::vector<std::uint32_t> next_round(network.size());
  for_each_link(network, [&](NodeId node, const Neighbour& other) {
    const std::uint32_t round = std::max(next_round[node], next_round[other.node]);
    next_round[node] = next_round[other.node] = round + 1;
    const std::uint32_t community = start[random.below(2) == 0 ? node : other.node];
    links.push_back({round, {node, other.node, other.weight, community, community}});
  });
  return Lists<LabelledLink>::grouped(std::ranges::max(next_round), links.size(),
                                      [&](std::size_t link) { return links[link]; });
}

/// The links of a round are drawn at once, against the same totals.
class LinkSampler {
 public:
  LinkSampler(const Network& network, const Labels& start, Random& random)
      : rounds_(rounds_of(network, start, random)),
        ends_(Lists<Ends>::with_lengths(network.size(),
                                        [&](std::size_t node) { return network.neighbours[node].size(); })),
        used_(network.size()),
        total_(count_of(start)) {
    for (std::size_t round = 0; round <= rounds_.size(); ++round)
      starts_.push_back(static_cast<std::uint32_t>(rounds_.start(round)));
    for (const LabelledLink& link : rounds_.items()) {
      count_in(link, 1);
      total_[link.community] += 2 * link.weight;
    }
  }

  void sweep(std::uint64_t seed) {
    constexpr std::size_t kLinksPerClaim = 32;
    const auto make_work = [&] {
      return [&, scratch = Scratch{std::vector<float>(total_.size()), {}}](
                 std::size_t round, std::size_t first, std::size_t last) mutable {
        const auto links = rounds_[round].subspan(first - rounds_.start(round), last - first);
        for (std::size_t at = 0; at < links.size(); ++at) {
          prefetch(links[std::min(at + 3, links.size() - 1)]);
          count_in(links[at], -1);
          links[at].community = draw(links[at], Random(seed + first + at).uniform(), scratch);
          count_in(links[at], 1);
        }
      };
    };
    const auto count_moves = [&](std::size_t round) {
      for (LabelledLink& link : rounds_[round]) {
        if (link.counted == link.community) continue;
        total_[std::exchange(link.counted, link.community)] -= 2 * link.weight;
        total_[link.community] += 2 * link.weight;
      }
    };
    const std::size_t threads = std::min<std::size_t>(
        tbb::this_task_arena::max_concurrency(), rounds_.items().size() / rounds_.size() / kLinksPerClaim);
    Relay(starts_, threads).run([](std::size_t /*round*/) { return kLinksPerClaim; }, make_work, count_moves);
  }

  const std::vector<double>& volumes() const { return total_; }

  Labels commonest() const {
    Labels labels(used_.size());
    for_indices(labels.size(), [&](NodeId node) {
      labels[node] = std::ranges::max(ends_at(node), {}, &Ends::count).community;
    });
    return labels;
  }

 private:
  struct Scratch {
    std::vector<float> at_source;  ///< by community
    std::vector<Ends> options;     ///< with cumulative weights
  };

  std::span<const Ends> ends_at(NodeId node) const { return ends_[node].first(used_[node]); }

  [[gnu::always_inline]] void prefetch(const LabelledLink& link) const {
    __builtin_prefetch(ends_[link.source].data());
    __builtin_prefetch(ends_[link.target].data());
  }

  void count_in(const LabelledLink& link, float sign) {
    constexpr double kRoundingShare = 0.01;
    for (const NodeId node : {link.source, link.target}) {
      const std::span<Ends> room = ends_[node];
      const std::span<Ends> own = room.first(used_[node]);
      const auto found = std::ranges::find(own, link.community, &Ends::community);
      if (found != own.end()) {
        found->count += sign * link.weight;
        if (found->count < link.weight * kRoundingShare) *found = own[--used_[node]];
      } else if (sign > 0 && own.size() < room.size()) {
        room[used_[node]++] = {link.community, link.weight};
      } else if (sign > 0) {
        // Only a trace that rounding has left can fill the room, and that gives way.
        *std::ranges::min_element(own, {}, &Ends::count) = {link.community, link.weight};
      }
    }
  }

  // P(k) ∝ (n_ik + a)(n_jk + a) / n_k, without the term in a².
  std::uint32_t draw(const LabelledLink& link, double uniform, Scratch& scratch) const {
    std::vector<Ends>& options = scratch.options;
    options.clear();
    float sum = 0;
    const auto offer = [&](std::uint32_t community, float weight) {
      const auto others =
          static_cast<float>(total_[community] - (community == link.community ? 2 * link.weight : 0));
      sum += weight / (std::max(others, 0.0F) + 1);
      options.push_back({community, sum});
    };
    for (const auto [community, count] : ends_at(link.source)) {
      scratch.at_source[community] = count;
      offer(community, tuning::kLinkSmoothing * count);
    }
    for (const auto [community, count] : ends_at(link.target))
      offer(community, count * (scratch.at_source[community] + tuning::kLinkSmoothing));
    for (const Ends& own : ends_at(link.source)) scratch.at_source[own.community] = 0;
    const float point = static_cast<float>(uniform) * sum;
    const auto drawn =
        std::ranges::find_if(options, [&](const Ends& option) { return option.count > point; });
    return drawn == options.end() ? link.community : drawn->community;
  }

  Lists<LabelledLink> rounds_;
  std::vector<std::uint32_t> starts_;  ///< of the rounds
  Lists<Ends> ends_;                   ///< by node, with room for a community on each link
  std::vector<std::uint32_t> used_;    ///< of that room
  std::vector<double> total_;          ///< link ends, by community
};

}  // namespace

LinkCommunities sample_link_communities(const Network& network, const Labels& start, Run& run,
                                        Random& random) {
  LinkSampler sampler(network, start, random);
  for (int sweep = 0; sweep < tuning::kChainSweeps * network.patience(); ++sweep) {
    run.count(network.link_count());
    sampler.sweep(random.bits());
  }
  return {sampler.commonest(), sampler.volumes()};
}

}  // namespace mdmc::solvers
