#include "core/solvers/auto/levels/resolution.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>
#include <utility>

#include "core/solvers/auto/link_sums.hpp"

namespace mdmc::solvers {

namespace {

// Renumbers the labels from 0 in the order of their first use.
void compact(Labels& labels) {
  constexpr std::uint32_t kUnused = ~0U;
  Labels renumbered(*std::max_element(labels.begin(), labels.end()) + 1, kUnused);
  std::uint32_t count = 0;
  for (std::uint32_t& label : labels) {
    if (renumbered[label] == kUnused) renumbered[label] = count++;
    label = renumbered[label];
  }
}

// Runs of groups are contracted apart, on any thread, and then put in a row.
GroupGraph contracted(const Lists<Neighbour>& neighbours, std::span<const float> mass, const Labels& labels,
                      const Memberships* overlaps = nullptr) {
  constexpr std::size_t kEndsPerRun = 1U << 14U;
  const Lists<NodeId> members = members_of(labels);
  // Each stage asks for what the one before has found.
  const auto prefetch = [&](std::span<const NodeId> upcoming) __attribute__((always_inline)) {
    if (upcoming.size() <= 8) return;
    neighbours.prefetch(upcoming[8]);
    __builtin_prefetch(neighbours[upcoming[5]].data());
    for (const Neighbour& neighbour : neighbours[upcoming[2]]) {
      __builtin_prefetch(&labels[neighbour.node]);
      if (overlaps != nullptr) overlaps->prefetch(neighbour.node);
    }
    for (const Neighbour& neighbour :
         overlaps != nullptr ? neighbours[upcoming[1]] : std::span<const Neighbour>())
      __builtin_prefetch((*overlaps)[neighbour.node].data());
  };
  const auto contract = [&](std::size_t first, std::size_t last, SparseSums<float>& links_to) {
    GroupGraph graph;
    for (std::size_t group = first; group < last; ++group) {
      double sum = 0;
      for (const NodeId& member : members[group]) {
        if (labels.size() > kCachedNodes)
          prefetch({&member, members.items().data() + members.items().size()});
        sum += mass[member];
        for (const auto [other, weight] : neighbours[member]) {
          if (labels[other] != group && (overlaps == nullptr || !share_community(*overlaps, member, other)))
            links_to.add(labels[other], weight);
        }
      }
      for (const std::uint32_t other : links_to.keys()) graph.neighbours.push({other, links_to[other]});
      graph.neighbours.end_list();
      graph.mass.push_back(static_cast<float>(sum));
      links_to.clear();
    }
    return graph;
  };
  const std::size_t runs = neighbours.items().size() / kEndsPerRun;
  if (runs < 4) {
    SparseSums<float> links_to(members.size());
    return contract(0, members.size(), links_to);
  }
  tbb::enumerable_thread_specific<SparseSums<float>> sums(members.size());
  GroupGraph graph;
  graph.neighbours.reserve(neighbours.items().size());  // pages that are never written cost nothing
  std::vector<GroupGraph> made(8 * static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()));
  for (std::size_t first = 0; first < runs; first += made.size()) {
    const std::size_t count = std::min(made.size(), runs - first);
    tbb::parallel_for(first, first + count, [&](std::size_t run) {
      made[run - first] =
          contract(run * members.size() / runs, (run + 1) * members.size() / runs, sums.local());
    });
    for (const GroupGraph& run : std::span(made).first(count)) {
      graph.neighbours.append(run.neighbours);
      graph.mass.insert(graph.mass.end(), run.mass.begin(), run.mass.end());
    }
  }
  return graph;
}

// Until no move gains. A vertex is revisited once the moves of its neighbours may have used up the lead of
// its group over the next, so hubs seldom are.
void move_vertices(const Lists<Neighbour>& neighbours, std::span<const float> mass, double price,
                   Labels& labels) {
  std::vector<double> total(count_of(labels));
  for (NodeId vertex = 0; vertex < labels.size(); ++vertex) total[labels[vertex]] += mass[vertex];
  std::deque<NodeId> queue(labels.size());
  std::iota(queue.begin(), queue.end(), 0U);
  std::vector<std::uint8_t> queued(labels.size(), 1);
  std::vector<float> lead(labels.size());
  SparseSums<float> links_to(total.size());
  for (; !queue.empty(); queue.pop_front()) {
    const NodeId vertex = queue.front();
    queued[vertex] = 0;
    if (labels.size() > kCachedNodes && queue.size() > 8) {
      __builtin_prefetch(neighbours[queue[8]].data());
      for (const Neighbour& neighbour : neighbours[queue[3]]) __builtin_prefetch(&labels[neighbour.node]);
    }
    const std::uint32_t home = labels[vertex];
    const float inside = add_outside_links(neighbours[vertex], labels, home, links_to);
    total[home] -= mass[vertex];
    const auto gain = [&](std::uint32_t group) {
      return links_to[group] - price * mass[vertex] * total[group];
    };
    // A move must beat the rounding of the sums, or two vertices could swap for ever.
    double best = inside + gain(home) + 1e-6 * mass[vertex];
    double second = 0;  // that of a group which a neighbour has yet to join
    for (const std::uint32_t group : links_to.keys()) {
      second = std::max(second, std::min(best, gain(group)));
      if (gain(group) <= best) continue;
      best = gain(group);
      labels[vertex] = group;
    }
    lead[vertex] = static_cast<float>(best - second);
    total[labels[vertex]] += mass[vertex];
    links_to.clear();
    if (labels[vertex] == home) continue;
    for (const auto [other, weight] : neighbours[vertex]) {
      if (labels[other] == labels[vertex]) continue;
      lead[other] -= 2 * weight;
      if (lead[other] < 0 && std::exchange(queued[other], 1) == 0) queue.push_back(other);
    }
  }
  compact(labels);
}

}  // namespace

Labels coarsen(GroupGraph& graph, double price) {
  Labels became = singletons(graph.size());
  while (true) {
    Labels groups = singletons(graph.size());
    move_vertices(graph.neighbours, graph.mass, price, groups);
    if (count_of(groups) == graph.size()) return became;
    graph = contracted(graph.neighbours, graph.mass, groups);
    for (std::uint32_t& vertex : became) vertex = groups[vertex];
  }
}

double entropy_of(std::span<const float> masses) {
  const double total = std::accumulate(masses.begin(), masses.end(), 0.0);
  return std::accumulate(masses.begin(), masses.end(), 0.0, [&](double sum, double mass) {
    return sum - mass / total * std::log(mass / total);
  });
}

Grouping::Grouping(const Network& network) : network_(network), mass_(network.degree) {
  for (float& mass : mass_) mass = std::sqrt(mass);
  const auto scale = static_cast<float>(network.volume / std::accumulate(mass_.begin(), mass_.end(), 0.0));
  for (float& mass : mass_) mass *= scale;
}

double Grouping::entropy(const Labels& labels) const {
  std::vector<double> sums(count_of(labels));
  for (NodeId node = 0; node < labels.size(); ++node) sums[labels[node]] += mass_[node];
  return entropy_of(std::vector<float>(sums.begin(), sums.end()));
}

GroupGraph Grouping::between(const Labels& labels, const Memberships& overlaps) const {
  return contracted(network_.neighbours, mass_, labels, &overlaps);
}

GroupGraph Grouping::within(const Labels& labels, std::span<const NodeId> nodes, const Labels& place) const {
  GroupGraph graph;
  for (std::size_t at = 0; at < nodes.size(); ++at) {
    __builtin_prefetch(network_.upcoming(nodes[std::min(at + 4, nodes.size() - 1)]).data());
    for (const auto [other, weight] : network_.neighbours[nodes[at]]) {
      if (labels[other] == labels[nodes[at]]) graph.neighbours.push({place[other] - place[nodes[0]], weight});
    }
    graph.neighbours.end_list();
    graph.mass.push_back(mass_[nodes[at]]);
  }
  return graph;
}

GroupGraph Grouping::within(const Labels& labels) const {
  const Labels all = singletons(labels.size());
  return within(labels, all, all);
}

// The pieces are the groups of the next two finer resolutions.
void Grouping::polish(Labels& labels, double resolution) const {
  const double price = resolution / network_.volume;
  move_vertices(network_.neighbours, mass_, price, labels);
  for (const double finer : {4, 2}) {
    if (finer > network_.effort()) continue;
    GroupGraph inside = within(labels);
    const Labels pieces = coarsen(inside, finer * price);
    const GroupGraph graph = contracted(network_.neighbours, mass_, pieces);
    Labels group_of_piece(graph.size());
    for (NodeId node = 0; node < labels.size(); ++node) group_of_piece[pieces[node]] = labels[node];
    move_vertices(graph.neighbours, graph.mass, price, group_of_piece);
    for (NodeId node = 0; node < labels.size(); ++node) labels[node] = group_of_piece[pieces[node]];
    move_vertices(network_.neighbours, mass_, price, labels);
  }
}

}  // namespace mdmc::solvers
