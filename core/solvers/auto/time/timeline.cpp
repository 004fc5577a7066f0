#include "core/solvers/auto/time/timeline.hpp"

#include <algorithm>
#include <map>

#include "core/graph/relations.hpp"
#include "core/solvers/auto/time/paths.hpp"
#include "core/solvers/auto/time/tracking.hpp"
#include "core/solvers/auto/weights/search.hpp"
#include "core/solvers/common/result.hpp"

namespace mdmc::solvers {
namespace {

Numbers partitions_of_windows(const Relations& steps, const History& history, std::size_t width, Run& run,
                              Random& random) {
  Options options = run.options;
  if (width < history.size()) options.restarts = 1;
  Run own(options, run.hooks);
  own.sides = run.sides;
  Numbers numbers;
  Labels label_of(history.visits.size());
  for (std::size_t first = 0; first < history.size(); first += width) {
    const auto window = std::span(steps.parts).subspan(first, std::min(width, history.size() - first));
    const SearchedNetwork found = search_whole(merged_relations(window, label_of.size()), own, random);
    const bool divided = found.best.structured() || run.keeps_count();
    for (NodeId node = 0; node < found.network->size(); ++node)
      label_of[found.network->original[node]] = divided ? found.best.partition.labels()[node] : 0;
    for (std::size_t step = first; step < first + window.size(); ++step) {
      numbers.push_back(history.nodes[step]);
      for (std::uint32_t& node : numbers.back()) node = label_of[node];
    }
  }
  run.count(own.link_updates());
  track(history, numbers);
  return numbers;
}

Paths best_start(const Relations& steps, History& history, Run& run, Random& random) {
  Paths best;
  double best_evidence = 0;
  for (std::size_t width = history.size();;
       width = (width + tuning::kWindowRatio - 1) / tuning::kWindowRatio) {
    const bool first = width == history.size();
    Paths paths{partitions_of_windows(steps, history, width, run, random)};
    if (first) history.count_weights_by(paths.numbers);
    choose_paths(history, paths, run);
    const double evidence = evidence_of(history, paths);
    // While no window shows structure, shorter ones still may.
    if (!first && evidence <= best_evidence && best_evidence > tuning::kClearNats) return best;
    if (first || evidence > best_evidence)
      std::tie(best, best_evidence) = std::pair(std::move(paths), evidence);
    if (width == 1 || run.keeps_count()) return best;
  }
}

// Each node's usual community, with the mean of its probability over the node's steps.
std::vector<std::vector<Membership>> usual_communities(const History& history, const Paths& paths) {
  std::vector<std::vector<Membership>> memberships(history.visits.size());
  for_indices(memberships.size(), [&](NodeId node) {
    std::map<std::uint32_t, double> time_in;
    for (const auto [step, own] : history.visits[node])
      time_in[paths.numbers[step][own]] += paths.probabilities[step][own];
    if (time_in.empty()) return;
    const auto most = std::ranges::max_element(time_in, {}, [](const auto& own) { return own.second; });
    memberships[node] = {{most->first, most->second / static_cast<double>(history.visits[node].size())}};
  });
  return memberships;
}

// A community that begins has split from the one that over half of its members were in before, and otherwise
// is born. With time turned round, that gives the merges and the deaths.
void add_events(std::vector<TimeStep>& timeline, std::size_t node_count, bool forward) {
  Labels last(node_count, kNoLabel);
  std::vector<bool> seen;
  for (std::size_t passed = 0; passed < timeline.size(); ++passed) {
    const std::size_t at = forward ? passed : timeline.size() - 1 - passed;
    const TimeStep& step = timeline[at];
    std::map<CommunityId, std::map<CommunityId, std::size_t>> origins;
    std::map<CommunityId, std::size_t> sizes;
    for (std::size_t place = 0; place < step.nodes.size(); ++place) {
      const CommunityId community = step.memberships[place].community;
      const CommunityId before = std::exchange(last[step.nodes[place]], community);
      if (community >= seen.size()) seen.resize(community + 1);
      if (!seen[community]) ++origins[community][before];
      ++sizes[community];
    }
    std::map<CommunityId, std::vector<CommunityId>> pieces;
    std::vector<Event> events;
    for (const auto& [community, counts] : origins) {
      seen[community] = true;
      const auto most = std::ranges::max_element(counts, {}, [](const auto& own) { return own.second; });
      if (most->first != kNoLabel && 2 * most->second > sizes[community]) {
        pieces[most->first].push_back(community);
      } else {
        events.push_back({forward ? Event::Kind::kBirth : Event::Kind::kDeath, {}, {community}});
      }
    }
    for (auto& [whole, parts] : pieces) {
      if (sizes.contains(whole)) parts.insert(parts.begin(), whole);
      const Event::Kind divides = forward ? Event::Kind::kSplit : Event::Kind::kMerge;
      events.push_back(parts.size() > 1
                           ? Event{divides, {whole}, parts}
                           : Event{forward ? Event::Kind::kBirth : Event::Kind::kDeath, {}, parts});
    }
    for (Event& event : passed == 0 ? std::span<Event>() : events) {
      if (!forward) std::swap(event.before, event.after);
      timeline[forward ? at : at + 1].events.push_back(std::move(event));
    }
  }
}

Result result_of(const Relations& steps, const History& history, const Paths& paths) {
  std::size_t count = 0;
  for (const Labels& own : paths.numbers) count = std::max(count, count_of(own));
  Result result = assemble_result(usual_communities(history, paths), {}, count);
  Labels community_of(count, kNoLabel);
  auto unused = static_cast<std::uint32_t>(result.cover.size());
  for (CommunityId community = 0; community < unused; ++community)
    community_of[result.component[community]] = community;
  for (const Labels& own : paths.numbers) {
    for (const std::uint32_t number : distinct(own))
      community_of[number] = community_of[number] == kNoLabel ? unused++ : community_of[number];
  }
  for (const Relation& step : steps.parts) result.timeline.push_back({step.name});
  for (NodeId node = 0; node < history.visits.size(); ++node) {
    for (const auto [step, own] : history.visits[node]) {
      result.timeline[step].nodes.push_back(node);
      result.timeline[step].memberships.push_back(
          {community_of[paths.numbers[step][own]], paths.probabilities[step][own]});
    }
  }
  for (const bool forward : {true, false}) add_events(result.timeline, history.visits.size(), forward);
  result.component.clear();
  result.move_probability = paths.move_probability;
  return result;
}

}  // namespace

Result solve_timeline(const Relations& steps, std::size_t node_count, Run& run) {
  run.begin(Stage::kPartition);
  Random random(derive_seed(run.options.seed, 0));
  History history(steps, node_count, run.sides, random);
  Paths paths = best_start(steps, history, run, random);
  const int rounds = run.keeps_count() || !run.options.merge_split  ? 0
                     : history.visits.items().size() > kCachedNodes ? 1
                                                                    : tuning::kFewSweeps;
  for (int round = 0; round < rounds && regroup_steps(history, paths.numbers, run, random); ++round) {
    track(history, paths.numbers);
    choose_paths(history, paths, run);
  }
  track(history, paths.numbers);
  const double evidence = evidence_of(history, paths);
  Result result = result_of(steps, history, paths);
  result.structure_found = evidence > 0;
  result.evidence = evidence;
  // The nodes' paths leave a community that the links do not bear out.
  if (run.keeps_count() && result.cover.size() < run.options.communities) {
    result.supported_communities = result.cover.size();
    result.doubts.push_back(Doubt::kTooManyAsked);
  }
  result.levels.push_back({result.cover, std::vector(result.cover.size(), kNoCommunity), evidence});
  return result;
}

}  // namespace mdmc::solvers
