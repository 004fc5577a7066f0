#include "core/solvers/auto/levels/moves.hpp"

#include <algorithm>
#include <deque>
#include <optional>

#include "core/solvers/auto/passes/connected.hpp"
#include "core/solvers/auto/passes/link_sums.hpp"
#include "core/solvers/auto/passes/sweep.hpp"

namespace mdmc::solvers {
namespace {

struct Move {
  NodeId vertex;
  std::uint32_t group;
  float more_links;  ///< to that group than to its own
};

/// A vertex is due once the moves of its neighbours may have used up the lead of its group over the next, so
/// hubs seldom are.
class Groups {
 public:
  Groups(const Lists<Neighbour>& neighbours, std::span<const float> mass, double scaled_resolution,
         Labels& labels, SizeCap cap = {})
      : neighbours_(neighbours),
        mass_(mass),
        scaled_resolution_(scaled_resolution),
        labels_(labels),
        total_(count_of(labels)),
        lead_(labels.size(), -1),
        cap_(cap),
        nodes_(cap.nodes.empty() ? 0 : total_.size()) {
    for (NodeId vertex = 0; vertex < cap.nodes.size(); ++vertex) nodes_[labels[vertex]] += cap.nodes[vertex];
    for (NodeId vertex = 0; vertex < labels.size(); ++vertex) total_[labels[vertex]] += mass[vertex];
  }

  std::size_t count() const { return total_.size(); }
  bool due(NodeId vertex) const { return lead_[vertex] < 0; }
  std::uint32_t of(NodeId vertex) const { return labels_[vertex]; }

  std::optional<Move> best_move(NodeId vertex, SparseSums<float>& links_to) {
    const std::uint32_t home = labels_[vertex];
    const float inside = add_outside_links(neighbours_[vertex], labels_, home, links_to);
    const double per_mass = scaled_resolution_ * mass_[vertex];
    double best = inside + worth_of_home(vertex);
    double second = 0;  // that of a group which a neighbour has yet to join
    std::uint32_t chosen = home;
    for (const std::uint32_t group : links_to.keys()) {
      if (!nodes_.empty() && nodes_[group] + cap_.nodes[vertex] > cap_.most) continue;
      const double gain = links_to[group] - per_mass * total_[group];
      second = std::max(second, std::min(best, gain));
      chosen = gain > best ? group : chosen;
      best = std::max(gain, best);
    }
    lead_[vertex] = static_cast<float>(std::max(best - second, 0.0));
    const Move move{vertex, chosen, links_to[chosen] - inside};
    links_to.clear();
    return chosen == home ? std::nullopt : std::optional(move);
  }

  /// Moves of other vertices since it was chosen may have taken its gain away.
  bool still_gains(const Move& move) const {
    return move.more_links - scaled_resolution_ * mass_[move.vertex] * total_[move.group] >
           worth_of_home(move.vertex);
  }

  /// Calls `wake(vertex)` for each that becomes due.
  template <class Wake>
  void apply(const Move& move, const Wake& wake) {
    relabel(move);
    lower_leads(move, {0, lead_.size()}, wake);
  }

  void relabel(const Move& move) {
    if (!nodes_.empty()) {
      nodes_[labels_[move.vertex]] -= cap_.nodes[move.vertex];
      nodes_[move.group] += cap_.nodes[move.vertex];
    }
    total_[labels_[move.vertex]] -= mass_[move.vertex];
    labels_[move.vertex] = move.group;
    total_[move.group] += mass_[move.vertex];
  }

  /// Those of the neighbours in the `shard`.
  template <class Wake>
  void lower_leads(const Move& move, Shard shard, const Wake& wake) {
    for (const auto [other, weight] : neighbours_[move.vertex]) {
      if (!shard.holds(other)) continue;
      const float before = lead_[other];
      lead_[other] -= labels_[other] == move.group ? 0 : 2 * weight;
      if (lead_[other] < 0 && before >= 0) wake(other);
    }
  }

 private:
  // What staying is worth, before its links are counted. The small bonus makes a move beat the rounding of
  // the sums, or two vertices could swap for ever.
  double worth_of_home(NodeId vertex) const {
    return mass_[vertex] * (1e-6 - scaled_resolution_ * (total_[labels_[vertex]] - mass_[vertex]));
  }

  const Lists<Neighbour>& neighbours_;
  std::span<const float> mass_;
  double scaled_resolution_;
  Labels& labels_;
  std::vector<double> total_;  ///< mass, by group
  std::vector<float> lead_;
  SizeCap cap_;
  std::vector<std::size_t> nodes_;  ///< by group, under a cap
};

/// Gives each of the `queue` its turn, and returns those that are due again. A run of them chooses at once,
/// on all threads; a choice is made again if an earlier move of the run has changed one of its two groups.
Labels after_shared_turns(const Labels& queue, std::size_t ends, Groups& groups) {
  const auto length = 1 + static_cast<std::size_t>(tuning::kBatchShare * static_cast<double>(queue.size()));
  Labels starts;
  for (std::size_t first = 0; first < queue.size() + length; first += length)
    starts.push_back(static_cast<std::uint32_t>(std::min(first, queue.size())));
  std::vector<std::optional<Move>> chosen(length);
  const auto make_work = [&] {
    return [&, links_to = SparseSums<float>(groups.count())](std::size_t run, std::size_t first,
                                                             std::size_t last) mutable {
      for (std::size_t at = first; at < last; ++at)
        chosen[at - starts[run]] = groups.best_move(queue[at], links_to);
    };
  };
  Labels woken;
  std::vector<std::size_t> changed_in(groups.count(), starts.size());  // by group, the last such run
  SparseSums<float> links_to(groups.count());
  const auto apply = [&](std::size_t run) {
    for (std::optional<Move> move : std::span(chosen).first(starts[run + 1] - starts[run])) {
      if (move && (changed_in[groups.of(move->vertex)] == run || changed_in[move->group] == run))
        move = groups.due(move->vertex) ? std::nullopt : groups.best_move(move->vertex, links_to);
      if (!move) continue;
      changed_in[groups.of(move->vertex)] = changed_in[move->group] = run;
      groups.apply(*move, [&](NodeId vertex) { woken.push_back(vertex); });
    }
  };
  const std::size_t least = 1 + kEndsPerClaim * queue.size() / ends;
  Relay(starts, std::min<std::size_t>(tbb::this_task_arena::max_concurrency(), length / least))
      .run([&](std::size_t /*run*/) { return least; }, make_work, apply);
  return woken;
}

}  // namespace

void move_vertices(const Lists<Neighbour>& neighbours, std::span<const float> mass, double scaled_resolution,
                   Labels& labels, SizeCap cap) {
  constexpr std::size_t kEndsWorthSharing = 100'000;
  Groups groups(neighbours, mass, scaled_resolution, labels, cap);
  Labels due = singletons(labels.size());
  for (std::size_t ends = neighbours.items().size(); ends > kEndsWorthSharing;) {
    due = after_shared_turns(due, ends, groups);
    ends = sum_over<std::size_t>(due.size(), [&](std::size_t at) { return neighbours[due[at]].size(); });
  }
  SparseSums<float> links_to(groups.count());
  for (std::deque<NodeId> queue(due.begin(), due.end()); !queue.empty(); queue.pop_front()) {
    if (const std::optional<Move> move = groups.best_move(queue.front(), links_to))
      groups.apply(*move, [&](NodeId vertex) { queue.push_back(vertex); });
  }
  labels = connected_pieces(neighbours, labels);
}

void move_nodes(const Network& network, std::span<const float> mass, double scaled_resolution,
                Labels& labels) {
  Groups groups(network.neighbours, mass, scaled_resolution, labels);
  const auto make_chooser = [&] {
    return [&, links_to = SparseSums<float>(groups.count())](std::span<const NodeId> nodes,
                                                             std::vector<Move>& moves) mutable {
      for (std::size_t at = 0; at < nodes.size(); ++at) {
        prefetch_link_sums(network, labels, links_to, nodes.subspan(at));
        if (const std::optional<Move> move = groups.best_move(nodes[at], links_to)) moves.push_back(*move);
      }
    };
  };
  std::size_t moved = 0;
  const auto apply = [&](std::vector<Move>& moves, Relay& relay) {
    std::erase_if(moves, [&](const Move& move) {
      if (!groups.still_gains(move)) return true;
      groups.relabel(move);
      return false;
    });
    moved += moves.size();
    const auto lower_leads = [&](Shard shard) {
      for (const Move& move : moves) groups.lower_leads(move, shard, [](NodeId /*vertex*/) {});
    };
    share_moves(relay, moves.size(), labels.size(), lower_leads, 0, [](std::size_t /*none*/) {});
  };
  // The last few moves in a large graph are not worth a pass over it.
  do {
    moved = 0;
    sweep_batches<Move>(
        network, [&](NodeId node) { return groups.due(node); }, make_chooser, apply);
  } while (moved > network.size() / tuning::kSampleSize);
  labels = connected_pieces(network.neighbours, labels);
}

}  // namespace mdmc::solvers
