#include "core/solvers/auto/levels/insides.hpp"

#include <atomic>
#include <utility>

#include "core/graph/label_order.hpp"

namespace mdmc::solvers {

Insides::Insides(const Grouping& grouping, const Labels& labels)
    : grouping_(grouping), members_(members_of(labels)), places_(places_in(members_.items())) {
  constexpr double kVolumeInCache = 20000;
  std::vector<double> by_group(members_.size());
  for (NodeId node = 0; node < labels.size(); ++node)
    by_group[labels[node]] += grouping.network().degree[node];
  double volume = 0;
  for (std::size_t group = 0; group < members_.size(); ++group) {
    volume += by_group[group];
    if (volume < kVolumeInCache && group + 1 < members_.size()) continue;
    first_.push_back(group + 1);
    volumes_.push_back(std::exchange(volume, 0));
  }
}

std::span<const NodeId> Insides::nodes_of(std::size_t index) const {
  return members_.items().first(members_.start(first_[index + 1])).subspan(members_.start(first_[index]));
}

void Insides::for_each(const std::function<void(std::size_t, GroupGraph)>& visit) const {
  run_uneven_tasks(
      size(), [&](std::size_t index) { return volumes_[index]; },
      [&](std::size_t index) {
        visit(index, grouping_.within(members_, places_, first_[index], first_[index + 1]));
      });
}

bool Insides::any_of(const std::function<bool(GroupGraph, std::span<const NodeId>)>& holds) const {
  std::atomic<bool> found = false;
  for_indices(size(), 1, [&](std::size_t index) {
    if (!found &&
        holds(grouping_.within(members_, places_, first_[index], first_[index + 1]), nodes_of(index)))
      found = true;
  });
  return found;
}

Labels Insides::divided(const std::function<Labels(GroupGraph, std::span<const NodeId>)>& divide) const {
  Labels labels(places_.size());
  for_each([&](std::size_t index, GroupGraph graph) {
    const std::span<const NodeId> nodes = nodes_of(index);
    const Labels own = compacted(divide(std::move(graph), nodes));
    for (std::size_t at = 0; at < nodes.size(); ++at) labels[nodes[at]] = places_[nodes.front()] + own[at];
  });
  return compacted(std::move(labels));
}

}  // namespace mdmc::solvers
