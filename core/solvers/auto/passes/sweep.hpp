// One pass over a network's nodes on all threads, whose outcome does not depend on their number.
#pragma once

#include <tbb/task_arena.h>

#include <array>
#include <span>
#include <vector>

#include "core/solvers/auto/network.hpp"
#include "core/support/relay.hpp"

namespace mdmc::solvers {

/// A thread claims at least so many link ends at a time. They take about a microsecond, which outweighs the
/// claim.
inline constexpr std::size_t kEndsPerClaim = 200;

/// About how much of a whole pass the `due` nodes make, with the cost of passing over the others.
template <class Due>
double share_of_ends(const Network& network, const Due& due) {
  std::size_t own = 0;
  std::size_t all = 0;
  for (NodeId node = 0; node < network.size(); node += 1 + network.size() / tuning::kSampleSize) {
    own += 1 + (due(node) ? 2 * network.neighbours[node].size() : 0);
    all += 1 + 2 * network.neighbours[node].size();
  }
  return static_cast<double>(own) / static_cast<double>(all);
}

/// The communities or nodes whose totals one task keeps.
struct Shard {
  std::size_t first;
  std::size_t width;

  bool holds(std::size_t item) const { return item - first < width; }
  /// The item's total if it is this shard's, and otherwise `elsewhere`. A branch could not be predicted.
  template <class Total>
  Total& own(std::vector<Total>& totals, std::size_t item, Total& elsewhere) const {
    const std::array choices{&elsewhere, &totals[item]};
    return *choices[holds(item) ? 1 : 0];
  }
};

/// For the `apply` below. Calls `in_shard(shard)` for shards that cover so many `items`, and `other(index)`
/// for so many `other_tasks`, on all threads if there are enough `moves`. Each task must take the moves in
/// their order, so that every sum comes out as it does on one thread.
template <class InShard, class Other>
void share_moves(Relay& relay, std::size_t moves, std::size_t items, const InShard& in_shard,
                 std::size_t other_tasks, const Other& other) {
  constexpr std::size_t kMovesWorthSharing = 256;
  const std::size_t shards = moves < kMovesWorthSharing ? 1 : relay.threads();
  const std::size_t width = 1 + items / shards;
  const auto task = [&](std::size_t at) {
    if (at < shards) return in_shard(Shard{at * width, width});
    other(at - shards);
  };
  if (shards > 1) return relay.share(shards + other_tasks, std::cref(task));
  for (std::size_t at = 0; at < shards + other_tasks; ++at) task(at);
}

/// Each thread calls `make_chooser()` once, and what that returns as `choose(nodes, moves)`, on some of a
/// batch's nodes that are `due`. That adds the moves that it wants to `moves`. When the batch is done,
/// `apply(moves, relay)` gets them in the order of the nodes, and may drop some. Returns the links visited.
template <class Move, class Due, class MakeChooser, class Apply>
std::size_t sweep_batches(const Network& network, const Due& due, const MakeChooser& make_chooser,
                          const Apply& apply) {
  struct alignas(kCacheLine) Claim {
    std::vector<Move> moves;
    NodeId last = 0;
    std::size_t ends = 0;
  };
  const std::span<const NodeId> starts = network.batch_start;
  const auto ends_in = [&](std::size_t batch) {
    return network.neighbours.start(starts[batch + 1]) - network.neighbours.start(starts[batch]);
  };
  const double ends_per_claim = kEndsPerClaim / share_of_ends(network, due);
  const auto least_nodes = [&](std::size_t batch) {
    return 1 + static_cast<std::size_t>(ends_per_claim * (starts[batch + 1] - starts[batch]) /
                                        static_cast<double>(ends_in(batch)));
  };
  std::size_t most_claims = 0;
  for (std::size_t batch = 0; batch + 1 < starts.size(); ++batch)
    most_claims = std::max(most_claims, (starts[batch + 1] - starts[batch]) / least_nodes(batch));
  std::vector<Claim> claims(most_claims + 1);
  const auto claim_from = [&](NodeId first, std::size_t batch) -> Claim& {
    return claims[(first - starts[batch]) / least_nodes(batch)];
  };

  const auto make_work = [&] {
    return [&, choose = make_chooser(), nodes = std::vector<NodeId>()](std::size_t batch, NodeId first,
                                                                       NodeId last) mutable {
      if (nodes.size() < last - first) nodes.resize(last - first);
      std::size_t count = 0;
      std::size_t ends = 0;
      for (NodeId node = first; node < last; ++node) {
        const std::size_t taken = due(node) ? 1 : 0;
        nodes[count] = node;
        count += taken;
        ends += taken * network.neighbours[node].size();
      }
      Claim& claim = claim_from(first, batch);
      claim.last = last;
      claim.ends += ends;
      claim.moves.clear();
      choose(std::span<const NodeId>(nodes).first(count), claim.moves);
    };
  };
  const auto threads = static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
  Relay relay(starts, std::min(threads, most_claims / 2));
  std::vector<Move> moves;
  const auto finish = [&](std::size_t batch) {
    moves.clear();
    for (NodeId first = starts[batch]; first < starts[batch + 1];) {
      const Claim& claim = claim_from(first, batch);
      moves.insert(moves.end(), claim.moves.begin(), claim.moves.end());
      first = claim.last;
    }
    if (!moves.empty()) apply(moves, relay);
  };
  relay.run(least_nodes, make_work, finish);
  std::size_t ends = 0;
  for (const Claim& claim : claims) ends += claim.ends;
  return ends / 2;
}

}  // namespace mdmc::solvers
