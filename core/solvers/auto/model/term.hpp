// What the objective asks of each of its terms. A term is the logarithm of a prior or a likelihood. Its value
// is a sum over the communities plus a part that they share, so a merge or a split changes only a few
// numbers.
#pragma once

#include <array>
#include <memory>
#include <span>

#include "core/solvers/auto/clustering.hpp"
#include "core/solvers/auto/model/offers.hpp"

namespace mdmc::solvers {

/// The values that a merge or a split would give to the one or two new communities, and to the shared part.
struct NewValues {
  std::array<double, 2> communities{};
  double shared = 0;
};

/// Each `add_` function adds this term's share to what other terms have added. The const functions are called
/// from several threads at once.
class Term {
 public:
  virtual ~Term() = default;
  virtual std::unique_ptr<Term> clone() const = 0;

  /// Adds, with a weight of kTiny, any community that is worth trying although the node has no link to it.
  virtual void propose(const Clustering& /*now*/, NodeId /*node*/, Candidates& /*candidates*/) const {}
  /// For each offer, the change in value if the node, taken out of its community, joined that one.
  virtual void add_gains(const Clustering& now, Offers& offers) const = 0;

  virtual void add_values(const Clustering& now, std::span<double> by_community, double& shared) const = 0;
  /// For each of some `merges` of the community that has these `members`.
  virtual void add_merged(const Clustering& now, std::span<const NodeId> members,
                          std::span<const Merge> merges, std::span<NewValues> values) const = 0;
  /// For each of the `cuts` of a community whose members are in this `order`. The left sides grow.
  virtual void add_split(const Clustering& now, std::span<const NodeId> order, std::span<const Cut> cuts,
                         std::span<NewValues> values) const = 0;
  /// The value that stands for no structure, against which evidence is measured.
  virtual double baseline(const Clustering& now) const = 0;
  /// Whether its fitted parameters say that members are closer to each other than to the rest. Groups are
  /// communities only if some term does.
  virtual bool assortative() const { return false; }
  /// Whether it proposes nothing, and judges merges without their members. The search can then pass over
  /// nodes that have no link to another community.
  virtual bool local() const { return false; }

  /// Called before the moves are made. No two of their nodes share a positive link. It must not read the
  /// blocks, which other threads are changing.
  virtual void move(const Clustering& /*before*/, std::span<const NodeMove> /*moves*/) {}
  /// Called at the start, and after merges.
  virtual void recount(const Clustering& /*now*/) {}
  /// Called when empty communities have been dropped, and the others numbered anew.
  virtual void renumber(const Clustering& now) { recount(now); }
  /// Called after each sweep and each `recount`. No community is empty then.
  virtual void refit(const Clustering& now) = 0;
  /// Until the next `refit`, the communities are fragments that are too small to fit anything to.
  virtual void use_starting_parameters() {}
};

/// For `Term::add_split`. Calls `move_left(node, is_left)` for each node of the `order` in turn, and
/// `at_cut(index)` whenever the nodes so far are the left side of a cut.
template <class MoveLeft, class AtCut>
void walk_cuts(const Clustering& now, std::span<const NodeId> order, std::span<const Cut> cuts,
               const MoveLeft& move_left, const AtCut& at_cut) {
  thread_local std::vector<bool> is_left;  // all false between calls
  if (is_left.size() < now.labels.size()) is_left.resize(now.labels.size());
  std::size_t moved = 0;
  for (std::size_t cut = 0; cut < cuts.size(); ++cut) {
    for (; moved < static_cast<std::size_t>(cuts[cut].left.size); ++moved) {
      is_left[order[moved]] = true;
      move_left(order[moved], is_left);
    }
    at_cut(cut);
  }
  for (const NodeId node : order.first(moved)) is_left[node] = false;
}

/// Returns nothing if the term does not apply to this network.
using MakeTerm = std::unique_ptr<Term>(const Network& network);

}  // namespace mdmc::solvers
