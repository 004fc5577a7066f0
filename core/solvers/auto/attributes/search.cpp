#include "core/solvers/auto/attributes/search.hpp"

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/attributes/embedding.hpp"
#include "core/solvers/auto/partition/merge_split.hpp"

namespace mdmc::solvers {
namespace {

// Whether a node's attributes can outvote all its links.
bool is_rich(const Features& features) {
  return features.of_node.items().size() > tuning::kRichFeatures * features.of_node.size();
}

JudgedPartition judged(const Network& network, Labels labels, Run& run) {
  run.count(network.link_count());
  Partition partition(network, std::move(labels));
  const double evidence = partition.evidence();
  return {std::move(partition), evidence};
}

double size_entropy(const Partition& partition) {
  const auto nodes = static_cast<double>(partition.labels().size());
  return sum_over<double>(partition.count(), [&](std::size_t at) {
    return -partition.blocks()[at].size / nodes * std::log(partition.blocks()[at].size / nodes);
  });
}

std::vector<Points> views_of(const Network& network, Random& random) {
  const Points points = embedded(*network.features, network, random);
  std::vector<Points> views;
  for (const auto& [reach, steps] : tuning::kSmoothings)
    views.push_back(smoothed(points, network, reach, steps));
  return views;
}

std::vector<JudgedPartition> starts_from(const Network& network, std::span<const Points> views,
                                         std::size_t count, Run& run, Random& random) {
  std::vector<std::optional<JudgedPartition>> made(views.size());
  const std::uint64_t seed = random.bits();
  tbb::parallel_for(std::size_t{0}, views.size(), [&](std::size_t at) {
    made[at] = judged(network, clustered(views[at], count, Random(seed + at)), run);
  });
  std::vector<JudgedPartition> starts;
  for (std::optional<JudgedPartition>& start : made) starts.push_back(std::move(*start));
  return starts;
}

JudgedPartition refined(JudgedPartition found, Run& run, Random& random) {
  for (int made = 0; made < tuning::kChainSweeps; ++made) {
    found.partition.wake_all();
    const auto [moved, links] = found.partition.sweep(kGreedy, run.keeps_count(), random);
    run.count(links);
    found.partition.refit();
    if (moved < tuning::kSettledShare) break;
  }
  return judged(found.partition.network(), found.partition.labels(), run);
}

// Real attributes go on gaining from ever finer communities, but less and less. Those of true communities
// gain as fast as the entropy grows, until all are apart.
double merit_with_attributes(const JudgedPartition& found) {
  if (!is_rich(*found.partition.network().features) || found.evidence < 0) return found.evidence;
  return found.evidence /
         std::pow(size_entropy(found.partition) + tuning::kEntropyOffset, tuning::kDetailExponent);
}

// Links that say less than this cannot speak against the attributes.
bool links_tell(const JudgedPartition& by_links) {
  return by_links.structured() &&
         by_links.evidence > tuning::kTellingLinks * static_cast<double>(by_links.partition.network().size());
}

// Each community with the one whose centre is nearest, the highest gain first. Few links need lead there.
std::vector<JudgedMerge> merges_of_nearest(const Partition& partition, const Points& view) {
  Points centres = Points::Zero(static_cast<Eigen::Index>(partition.count()), view.cols());
  for (NodeId node = 0; node < partition.labels().size(); ++node)
    centres.row(partition.labels()[node]) += view.row(node);
  centres.rowwise().normalize();
  Eigen::MatrixXf closeness = centres * centres.transpose();
  closeness.diagonal().setConstant(-2);
  const Values values = partition.objective().values(partition.clustering());
  const Lists<NodeId> members = partition.members();
  std::vector<JudgedMerge> merges(partition.count());
  for (std::uint32_t community = 0; community < merges.size(); ++community) {
    Merge& merge = merges[community].merge = {community};
    closeness.row(community).maxCoeff(&merge.partner);
    for (const NodeId node : members[community]) {
      for (const auto [other, weight] : partition.network().neighbours[node])
        merge.links += partition.labels()[other] == merge.partner ? weight : 0;
    }
    partition.objective().merge_gains(partition.clustering(), values, members[community], {&merge, 1},
                                      {&merges[community].gain, 1});
  }
  std::ranges::stable_sort(merges, std::greater(), &JudgedMerge::gain);
  return merges;
}

// k-means both cuts and fuses true communities unless it has clusters to spare. So it gets more than `count`,
// and those that the evidence does not keep apart are merged. Returns nothing unless most of the spare ones
// go, since real data bears out any number.
std::optional<JudgedPartition> merged_from_more(const Network& network, const Points& view, std::size_t count,
                                                Run& run, Random& random) {
  const std::size_t more = std::min(count + 2 + count / 2, network.size());
  JudgedPartition found = judged(network, clustered(view, more, Random(random.bits())), run);
  for (bool any = true; any && found.partition.count() > 2;) {
    const std::vector<Merge> merges =
        disjoint_merges(merges_of_nearest(found.partition, view), found.partition.count(), {});
    any = !merges.empty();
    found.partition.merge(merges);
    if (any) found = refined(std::move(found), run, random);
  }
  return 2 * found.partition.count() <= count + more ? std::optional(std::move(found)) : std::nullopt;
}

// Counts grow by a quarter at a time, until they are twice the best so far.
std::size_t best_count(const Network& network, std::span<const Points> views, Run& run, Random& random) {
  // Smoothing along links that say nothing would only blur the attributes.
  const bool blurs = likeness_along_links(views.front(), network).deviations < tuning::kLikenessDeviations;
  const Points& view = views[blurs ? 0 : tuning::kCountingView];
  std::pair<double, std::size_t> best{-INFINITY, 0};
  const std::size_t most = std::min(tuning::kMostCentres, network.size() / 2);
  for (std::size_t count = 2; count <= std::min(most, 2 * best.second + 6); count += 1 + count / 4)
    best = std::max(
        best,
        {merit_with_attributes(judged(network, clustered(view, count, Random(random.bits())), run)), count});
  return best.second;
}

}  // namespace

std::vector<bool> columns_to_use(const Attributes& attributes, const JudgedPartition& by_links,
                                 std::size_t node_count, Random& random) {
  const std::size_t columns = attributes.columns.size();
  std::vector<bool> used(columns, true);
  if (!links_tell(by_links)) return used;
  const auto alike = [&](const std::vector<bool>& tried) {
    const Network& network = by_links.partition.network();
    const Features features(attributes, tried, node_count);
    if (features.size() == 0) return false;
    const Likeness likeness = likeness_along_links(embedded(features, network, random), network);
    return likeness.correlation > (is_rich(features) ? 0 : tuning::kLeastLikeness) &&
           likeness.deviations > tuning::kLikenessDeviations;
  };
  if (columns > tuning::kMostJudgedColumns) return std::vector(columns, alike(used));
  for (std::size_t column = 0; column < columns; ++column) {
    std::vector<bool> alone(columns);
    alone[column] = true;
    used[column] = alike(alone);
  }
  return used;
}

std::optional<JudgedPartition> search_with_attributes(const Network& network, const JudgedPartition& by_links,
                                                      Run& run, Random& random) {
  const std::vector<Points> views = views_of(network, random);
  JudgedPartition of_links = judged(network, by_links.partition.labels(), run);
  const std::size_t count =
      run.keeps_count() ? run.options.communities : best_count(network, views, run, random);
  if (count < 2 || count > tuning::kMostCentres) return refined(std::move(of_links), run, random);
  std::vector<JudgedPartition> starts = starts_from(network, views, count, run, random);
  const double borne_out = starts.front().partition.modularity() /
                           positive(std::max(starts.back().partition.modularity(),
                                             run.keeps_count() ? by_links.partition.modularity() : 0));
  // Rich attributes that are wrong for many nodes would win on evidence. Then only their smoothest start
  // competes.
  const bool reliable =
      !links_tell(by_links) || !is_rich(*network.features) || borne_out > tuning::kLeastBorneOut;
  if (!reliable && !run.keeps_count()) return std::nullopt;
  if (!reliable) starts.erase(starts.begin(), starts.end() - 1);
  if (run.keeps_count())
    std::erase_if(starts, [&](const JudgedPartition& start) { return start.partition.count() != count; });
  const auto best = std::ranges::max_element(starts, {}, &JudgedPartition::evidence);
  const bool links_win =
      best == starts.end() || (run.keeps_count() ? of_links.evidence > best->evidence
                                                 : by_links.structured() && merit_with_attributes(of_links) >
                                                                                merit_with_attributes(*best));
  if (!reliable) return links_win ? std::move(of_links) : std::move(*best);
  JudgedPartition found = refined(links_win ? std::move(of_links) : std::move(*best), run, random);
  if (run.keeps_count()) return found;
  std::optional<JudgedPartition> merged =
      merged_from_more(network, views[best - starts.begin()], count, run, random);
  return merged && merged->evidence > found.evidence &&
                 merit_with_attributes(*merged) > merit_with_attributes(found)
             ? std::move(merged)
             : std::move(found);
}

}  // namespace mdmc::solvers
