#include "core/solvers/auto/cover_search.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <utility>

#include "core/solvers/auto/cover_evidence.hpp"
#include "core/solvers/auto/merge_split.hpp"

namespace mdmc::solvers {
namespace {

using Pair = std::pair<std::uint32_t, std::uint32_t>;

Labels one_community_each(const SetChain& chain, Random& random) {
  Labels labels(chain.network().size());
  for (NodeId node = 0; node < labels.size(); ++node)
    labels[node] = chain.sets()[node][random.below(chain.sets()[node].size())];
  return labels;
}

// By the partition stage's ranking.
std::optional<Pair> next_merge(const SetChain& chain, std::set<Pair>& tried, Random& random) {
  const Labels labels = one_community_each(chain, random);
  const Partition partition(chain.network(), labels);
  if (partition.count() <= 2) return std::nullopt;
  Labels community_of(partition.count());
  for (NodeId node = 0; node < labels.size(); ++node) community_of[partition.labels()[node]] = labels[node];
  for (const Merge& merge : ranked_merges(partition)) {
    const Pair pair = std::minmax(community_of[merge.community], community_of[merge.partner]);
    if (pair.first != pair.second && tried.insert(pair).second) return pair;
  }
  return std::nullopt;
}

void merge_while_it_pays(SetChain& chain, Random& random) {
  constexpr int kMostFailures = 2;
  constexpr double kNoise = 10;  // in nats; by chance gains, weak structure would merge away
  std::set<Pair> tried;
  double evidence = cover_evidence(chain);
  for (int failures = 0; failures < kMostFailures;) {
    const std::optional<Pair> pair = next_merge(chain, tried, random);
    if (!pair) return;
    NodeSets sets = chain.sets();
    SetModel model = chain.model();
    chain.merge(pair->first, pair->second);
    if (cover_evidence(chain) > evidence + kNoise) {
      chain.sweep(random);
      evidence = cover_evidence(chain);
      failures = 0;
    } else {
      chain.restore(std::move(sets), std::move(model));
      ++failures;
    }
  }
}

double mean_evidence(SetChain& chain, Random& random) {
  constexpr int kSamples = 3;
  constexpr int kSweepsBetween = 2;
  double sum = 0;
  for (int sample = 0; sample < kSamples; ++sample) {
    for (int sweep = 0; sweep < kSweepsBetween; ++sweep) chain.sweep(random);
    sum += cover_evidence(chain);
  }
  return sum / kSamples;
}

// Overlapping parts of true communities often fit better than the wholes. Such parts link to their siblings
// more than to the rest, while communities that the partition had only confused do not.
bool subdivides(const SetChain& rival, const SetChain& chain, Random& random) {
  constexpr double kChanceRise = 0.2;
  const double before = nesting({chain.network(), one_community_each(chain, random)});
  return nesting({rival.network(), one_community_each(rival, random)}) > before + kChanceRise;
}

// Links that close triangles are not independent evidence, and more communities or memberships always fit
// them a little better. A small excess is the fit's own error; a large one is no reason to doubt plain
// communities.
double dispersion_for(double triangle_excess) {
  constexpr double kUsualExcess = 1.1;
  constexpr double kMostDispersion = 1.3;
  return std::clamp(triangle_excess / kUsualExcess, 1.0, kMostDispersion);
}

class CoverSearch {
 public:
  CoverSearch(const Graph& graph, double effort, const Options& options, const Hooks& hooks, Random& random)
      : graph_(graph), effort_(effort), options_(options), hooks_(hooks), random_(random) {}

  std::unique_ptr<SetChain> improve(std::unique_ptr<SetChain> chain) {
    constexpr int kMostRivals = 3;
    constexpr double kLeadPerDispersion = 0.07;
    constexpr double kWorthAnotherRival = 0.03;
    std::unique_ptr<SetChain> rival = rival_to(*chain);
    double excess = triangle_excess(graph_, *chain, random_);
    if (rival) excess = std::min(excess, triangle_excess(graph_, *rival, random_));
    const double dispersion = dispersion_for(excess);
    temper(*chain, dispersion);

    for (int round = 1; rival; ++round) {
      temper(*rival, dispersion);
      if (options_.merge_split && options_.communities == 0) merge_while_it_pays(*rival, random_);
      if (subdivides(*rival, *chain, random_)) break;
      const double evidence = mean_evidence(*chain, random_);
      const double gain = mean_evidence(*rival, random_) - evidence;
      // The worse the model fits, the more clearly the rival must win.
      if (gain <= kLeadPerDispersion * (dispersion - 1) * std::abs(evidence)) break;
      chain = std::move(rival);
      // A chain that lost by far had too few communities, and so its rival may have had too.
      const bool again = round < kMostRivals && gain > kWorthAnotherRival * std::abs(evidence);
      rival = again ? rival_to(*chain) : nullptr;
    }
    return chain;
  }

 private:
  std::unique_ptr<SetChain> rival_to(const SetChain& chain) {
    constexpr std::size_t kMostLinkCells = 4 * kMostRivalCells;
    const std::vector<Block>& blocks = chain.model().blocks;
    const auto used = static_cast<std::size_t>(
        std::count_if(blocks.begin(), blocks.end(), [](const Block& block) { return block.size > 0; }));
    const bool keep_count = options_.communities > 0;
    const std::size_t count = keep_count ? used : used + used / 2 + 2;
    if (!options_.rival_start || graph_.node_count() * count > kMostRivalCells ||
        graph_.link_count() * count > kMostLinkCells)
      return nullptr;
    const Labels labels = mdmc_labels(graph_, chain.network(), count, hooks_, random_);
    if (keep_count && std::set(labels.begin(), labels.end()).size() < count) return nullptr;
    return burn_in(chain.network(), labels, keep_count, effort_, hooks_, random_);
  }

  void temper(SetChain& chain, double dispersion) {
    if (dispersion == 1) return;
    chain.set_trust(1 / dispersion);
    for (int sweep = 0; sweep < effort_; ++sweep) chain.sweep(random_);
  }

  const Graph& graph_;
  double effort_;
  const Options& options_;
  const Hooks& hooks_;
  Random& random_;
};

}  // namespace

Labels main_labels(const Network& network, const Result& result) {
  Labels labels(network.size());
  for (NodeId node = 0; node < network.size(); ++node)
    labels[node] = result.memberships[network.original[node]].front().community;
  return labels;
}

Labels mdmc_labels(const Graph& graph, const Network& network, std::size_t communities, const Hooks& hooks,
                   Random& random) {
  const Options mdmc{.solver = Solver::kCgs,
                     .communities = communities,
                     .seed = random.bits(),
                     .steps = 20,
                     .samples = 10,
                     .burn_in = 10};
  return main_labels(network, detect(graph, mdmc, {.should_stop = hooks.should_stop, .on_step = {}}));
}

std::unique_ptr<SetChain> search_cover(const Graph& graph, std::unique_ptr<SetChain> chain, double effort,
                                       const Options& options, const Hooks& hooks, Random& random) {
  if (!chain->model().overlapping) return chain;
  return CoverSearch(graph, effort, options, hooks, random).improve(std::move(chain));
}

}  // namespace mdmc::solvers
