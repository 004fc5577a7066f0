#include "core/solvers/auto/levels/moves.hpp"

#include <algorithm>
#include <deque>
#include <numeric>
#include <optional>

#include "core/solvers/auto/link_sums.hpp"
#include "core/solvers/auto/sweep.hpp"

namespace mdmc::solvers {
namespace {

// Renumbers the labels from 0 in the order of their first use.
void compact(Labels& labels) {
  constexpr std::uint32_t kUnused = ~0U;
  Labels renumbered(count_of(labels), kUnused);
  std::uint32_t count = 0;
  for (std::uint32_t& label : labels) {
    if (renumbered[label] == kUnused) renumbered[label] = count++;
    label = renumbered[label];
  }
}

struct Move {
  NodeId vertex;
  std::uint32_t group;
  float more_links;  ///< to that group than to its own
};

/// A vertex is due once the moves of its neighbours may have used up the lead of its group over the next, so
/// hubs seldom are.
class Groups {
 public:
  Groups(const Lists<Neighbour>& neighbours, std::span<const float> mass, double price, Labels& labels)
      : neighbours_(neighbours),
        mass_(mass),
        price_(price),
        labels_(labels),
        total_(count_of(labels)),
        lead_(labels.size(), -1) {
    for (NodeId vertex = 0; vertex < labels.size(); ++vertex) total_[labels[vertex]] += mass[vertex];
  }

  std::size_t count() const { return total_.size(); }
  bool due(NodeId vertex) const { return lead_[vertex] < 0; }

  std::optional<Move> best_move(NodeId vertex, SparseSums<float>& links_to) {
    const std::uint32_t home = labels_[vertex];
    const float inside = add_outside_links(neighbours_[vertex], labels_, home, links_to);
    const double price = price_ * mass_[vertex];
    double best = inside + worth_of_home(vertex);
    double second = 0;  // that of a group which a neighbour has yet to join
    std::uint32_t chosen = home;
    for (const std::uint32_t group : links_to.keys()) {
      const double gain = links_to[group] - price * total_[group];
      second = std::max(second, std::min(best, gain));
      chosen = gain > best ? group : chosen;
      best = std::max(best, gain);
    }
    lead_[vertex] = static_cast<float>(std::max(best - second, 0.0));
    const Move move{vertex, chosen, links_to[chosen] - inside};
    links_to.clear();
    return chosen == home ? std::nullopt : std::optional(move);
  }

  /// Moves of other vertices since it was chosen may have taken its gain away.
  bool still_gains(const Move& move) const {
    return move.more_links - price_ * mass_[move.vertex] * total_[move.group] > worth_of_home(move.vertex);
  }

  /// Calls `wake(vertex)` for each that becomes due.
  template <class Wake>
  void apply(const Move& move, const Wake& wake) {
    total_[labels_[move.vertex]] -= mass_[move.vertex];
    total_[labels_[move.vertex] = move.group] += mass_[move.vertex];
    for (const auto [other, weight] : neighbours_[move.vertex]) {
      const float before = lead_[other];
      lead_[other] -= labels_[other] == move.group ? 0 : 2 * weight;
      if (lead_[other] < 0 && before >= 0) wake(other);
    }
  }

 private:
  // But for its links. A move must beat the rounding of the sums, or two vertices could swap for ever.
  double worth_of_home(NodeId vertex) const {
    return mass_[vertex] * (1e-6 - price_ * (total_[labels_[vertex]] - mass_[vertex]));
  }

  const Lists<Neighbour>& neighbours_;
  std::span<const float> mass_;
  double price_;
  Labels& labels_;
  std::vector<double> total_;  ///< mass, by group
  std::vector<float> lead_;
};

}  // namespace

void move_vertices(const Lists<Neighbour>& neighbours, std::span<const float> mass, double price,
                   Labels& labels) {
  Groups groups(neighbours, mass, price, labels);
  std::deque<NodeId> queue(labels.size());
  std::iota(queue.begin(), queue.end(), 0U);
  SparseSums<float> links_to(groups.count());
  for (; !queue.empty(); queue.pop_front()) {
    if (const std::optional<Move> move = groups.best_move(queue.front(), links_to))
      groups.apply(*move, [&](NodeId vertex) { queue.push_back(vertex); });
  }
  compact(labels);
}

void move_nodes(const Network& network, std::span<const float> mass, double price, Labels& labels) {
  Groups groups(network.neighbours, mass, price, labels);
  const auto make_chooser = [&] {
    return [&, links_to = SparseSums<float>(groups.count())](std::span<const NodeId> nodes,
                                                             std::vector<Move>& moves) mutable {
      for (std::size_t at = 0; at < nodes.size(); ++at) {
        for (const Neighbour& neighbour : network.upcoming(nodes[std::min(at + 3, nodes.size() - 1)]))
          __builtin_prefetch(&labels[neighbour.node]);
        if (const std::optional<Move> move = groups.best_move(nodes[at], links_to)) moves.push_back(*move);
      }
    };
  };
  std::size_t moved = 0;
  const auto apply = [&](std::span<const Move> moves) {
    for (const Move& move : moves) {
      if (!groups.still_gains(move)) continue;
      groups.apply(move, [](NodeId /*vertex*/) {});
      ++moved;
    }
  };
  // The last few moves in a large graph are not worth a pass over it.
  do {
    moved = 0;
    sweep_batches<Move>(
        network, [&](NodeId node) { return groups.due(node); }, make_chooser, apply);
  } while (moved > network.size() / tuning::kSampleSize);
  compact(labels);
}

}  // namespace mdmc::solvers
