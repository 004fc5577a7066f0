#include "core/solvers/auto/cover/regroup.hpp"

#include <cmath>

#include "core/solvers/auto/cover/link_start.hpp"
#include "core/solvers/auto/cover/sets/cover_evidence.hpp"
#include "core/solvers/auto/cover/sets/split_sampler.hpp"
#include "core/solvers/auto/partition/merge_split.hpp"
#include "core/solvers/auto/partition/search.hpp"

namespace mdmc::solvers {
namespace {

using Chain = std::unique_ptr<SetChain>;

struct Splits {
  NodeSets sets;  ///< after them
  std::uint32_t count = 0;
};

// The second half is a new community.
void apply_split(std::uint32_t first, std::uint32_t second, std::span<const NodeId> members,
                 std::span<const Halves> halves, NodeSets& sets) {
  std::vector<std::uint32_t> set;
  for (std::size_t at = 0; at < members.size(); ++at) {
    if (halves[at] == kFirstHalf) continue;
    set.assign(sets[members[at]].begin(), sets[members[at]].end());
    if (halves[at] == kSecondHalf) std::erase(set, first);
    set.push_back(second);
    sets.assign(members[at], set);
  }
}

// Makes all splits that gain evidence. Time and memory are linear in the links.
Splits split_overlapping(const SetChain& chain, Run& run, Random& random) {
  run.count(chain.network().link_count());
  const std::vector<Block>& blocks = chain.model().blocks;
  const Lists<NodeId> members = chain.sets().members(blocks.size());
  std::vector<std::vector<Halves>> halves(blocks.size());
  tbb::enumerable_thread_specific<std::vector<NodeId>> places(chain.sets().size());
  const std::uint64_t seed = random.bits();
  run_uneven_tasks(
      blocks.size(), [&](std::size_t community) { return blocks[community].volume; },
      [&](std::size_t community) {
        if (members[community].size() < tuning::kLeastSplitSize) return;
        SplitSampler sampler(chain, static_cast<std::uint32_t>(community), members[community],
                             places.local());
        if (sampler.gain(Random(seed + community)) > 0) halves[community] = sampler.halves();
      });

  Splits splits{chain.sets()};
  const auto count = static_cast<std::uint32_t>(blocks.size());
  for (std::uint32_t community = 0; community < count; ++community) {
    if (!halves[community].empty())
      apply_split(community, count + splits.count++, members[community], halves[community], splits.sets);
  }
  return splits;
}

// Returns false if `go_on` has stopped it. A split can be missed by chance, so a small graph has a second
// try.
bool split_in_rounds(Chain& chain, const std::function<bool(const SetChain&)>& go_on, Run& run,
                     Random& random) {
  if (run.keeps_count() || !run.options.merge_split) return true;
  const Network& network = chain->network();
  for (int idle = 0; idle < (network.small() ? 2 : 1);) {
    const auto before = static_cast<double>(chain->model().blocks.size());
    Splits splits = split_overlapping(*chain, run, random);
    idle = splits.count <= tuning::kSettledShare * before ? idle + 1 : 0;
    if (splits.count > 0) chain = std::make_unique<SetChain>(network, std::move(splits.sets), run);
    chain->settle(random);
    if (go_on && !go_on(*chain)) return false;
  }
  return true;
}

// Each community is cut in two, since the chain can drop a community but cannot make one.
Labels from_links(const SetChain& chain, Run& run, Random& random) {
  const Network& network = chain.network();
  Labels labels(network.size());
  for (NodeId node = 0; node < network.size(); ++node) {
    const auto set = chain.sets()[node];
    labels[node] = set.empty() ? random.below(chain.model().blocks.size()) : set[random.below(set.size())];
  }
  Partition halves(network, std::move(labels));
  split_communities(halves, {.least = halves.count()}, random);
  Partition start(network, sample_link_communities(network, halves.labels(), run, random).commonest);
  if (!run.keeps_count()) return start.labels();
  return improve_partition(std::move(start), run.options.communities, run, Random(random.bits())).labels;
}

// Exploring gives some nodes a community for each link. Where nodes are regular, that sets the true large
// sets apart; where they are not, it only wears weak communities away.
Chain rival_of(const SetChain& chain, Run& run, Random& random) {
  NodeSets start(from_links(chain, run, random));
  for (NodeId node = 0; node < start.size() && !run.keeps_count(); ++node) {
    if (chain.sets()[node].empty()) start.assign(node, {});
  }
  Chain rival = std::make_unique<SetChain>(chain.network(), std::move(start), run);
  rival->burn_in(random, chain.model().dispersion < 1 ? 1 : tuning::kRivalExploration);
  split_in_rounds(rival, {}, run, random);
  return rival;
}

// Tries rivals until so many have made no clear gain. A chain that lost by far had too few communities, and
// so its rival may have had too.
Chain best_of_rivals(Chain chain, int failures, Run& run, Random& random) {
  for (double evidence = failures > 0 ? cover_evidence(*chain) : 0; failures > 0;) {
    Chain rival = rival_of(*chain, run, random);
    const double gain = cover_evidence(*rival) - evidence;
    if (gain <= tuning::kLeastGain * std::abs(evidence) + tuning::kClearNats) --failures;
    if (gain <= 0) continue;
    chain = std::move(rival);
    evidence += gain;
  }
  return chain;
}

}  // namespace

Chain regrouped(Chain chain, const std::function<bool(const SetChain&)>& go_on, Run& run, Random& random) {
  const Network& network = chain->network();
  const bool heavy = chain->overlapping_share() * std::sqrt(network.effort()) >= tuning::kHeavyOverlap;
  // Light overlap at random fuses few communities, and on large graphs finding them would double the time.
  if (!heavy && network.effort() <= 1 && !chain->model().pairs.active()) return chain;
  if (!split_in_rounds(chain, go_on, run, random) || !heavy) return chain;
  // Communities that lie side by side are fused rather than scattered, and a rival seldom gains on them.
  const int failures = (network.small() ? 1 : 0) + (chain->model().pairs.active() ? 0 : 1);
  return best_of_rivals(std::move(chain), failures, run, random);
}

}  // namespace mdmc::solvers
