#include "core/solvers/auto/cover/closure.hpp"

#include <cmath>

namespace mdmc::solvers {

Closure::Closure(const JointModel& model) {
  draw_paths(model.network);
  double closed = 0;
  double all = 0;
  for (const Path& path : paths_) {
    closed += static_cast<float>(path.closed) * path.weight;
    all += path.weight;
  }
  // No path is expected to close more than once, which mostly settles it.
  if (closed >= tuning::kLeastTriangles * all) return;
  double expected = 0;
  for (const Path& path : paths_) expected += path.weight * model.link_probability(path.first, path.last);
  lacks_triangles_ = closed < tuning::kLeastTriangles * expected;
  if (lacks_triangles_) draw_paths(model.network);
}

void Closure::draw_paths(const Network& network) {
  constexpr std::size_t kPathsPerLink = 8;  // a sample, which bounds the time
  const Lists<Neighbour>& neighbours = network.neighbours;
  const std::size_t stride = 1 + network.link_count() / tuning::kJudgedLinks;
  Random random(1);
  std::vector<bool> linked(network.size());
  paths_.clear();
  std::size_t end = 0;
  for (NodeId first = 0; first < network.size(); ++first) {
    if (end >= neighbours.start(first + 1)) continue;
    for (const Neighbour& next : neighbours[first]) linked[next.node] = true;
    for (; end < neighbours.start(first + 1); end += 1 + random.below(2 * stride - 1)) {
      const NodeId second = neighbours.items()[end].node;
      const std::span<const Neighbour> onward = neighbours[second];
      const std::size_t step = 1 + (onward.size() - 1) / kPathsPerLink;
      for (std::size_t at = random.below(step); at < onward.size(); at += step) {
        NodeId last = onward[at].node;
        if (lacks_triangles_ && last != first)
          last = neighbours[last][random.below(neighbours[last].size())].node;
        if (last != first && last != second)
          paths_.push_back(
              {first, last, static_cast<float>(step) / static_cast<float>(onward.size()), linked[last]});
      }
    }
    for (const Neighbour& next : neighbours[first]) linked[next.node] = false;
  }
}

double Closure::beyond(const JointModel& model) const {
  double weights = 0;
  double surplus = 0;
  double variance = 0;
  for (const auto [first, last, weight, closed] : paths_) {
    const double chance = model.link_probability(first, last);
    weights += weight;
    surplus += weight * (static_cast<double>(closed) - chance) * (1 - chance);
    variance += weight * chance * (1 - chance);
  }
  return surplus / positive(std::sqrt(variance * weights));
}

}  // namespace mdmc::solvers
