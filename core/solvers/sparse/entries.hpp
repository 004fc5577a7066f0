// The entries of p(n|k) that matter. A node lies in few communities, and one step of the walk can bring it
// only those of its neighbours, so a table of N × K is nearly all zeros.
#pragma once

#include <span>
#include <vector>

#include "core/solvers/link/problem.hpp"
#include "core/support/lists.hpp"

namespace mdmc::solvers {

/// A node keeps at most so many communities, and a node or a link none with less than this share of it.
inline constexpr std::size_t kMostEntries = 16;
inline constexpr float kLeastEntryShare = 0.01F;

struct Entry {
  CommunityId community = 0;
  float p = 0;       ///< p(n|k)
  float walked = 0;  ///< q(n|k)
  float count = 0;   ///< x_nk
};

/// For each node, by rising community.
using Entries = Lists<Entry>;

/// For each of `count` communities, the sum of one member of its entries.
std::vector<double> sums_by_community(const Entries& entries, float Entry::*member, std::size_t count);

/// Scales that member so that each community's sum is 1.
void normalise(Entries& entries, float Entry::*member, std::size_t count);

class SparseWalk {
 public:
  /// Each node of the `problem` goes by its number in `places`.
  SparseWalk(const Problem& problem, std::span<const NodeId> places);

  /// The entries for the next Markov step, with `p` as it was and `walked` after one step of the walk. A node
  /// keeps those that are likeliest by the two together, given each community's share p(k). It takes
  /// O(D × kMostEntries).
  Entries step(const Entries& before, std::span<const double> shares) const;

 private:
  struct Arrival {
    NodeId from;
    float share;  ///< of the walkers there
  };

  std::vector<float> jumping(const Entries& before, std::size_t count) const;

  Lists<Arrival> arrivals_;
  std::vector<NodeId> dead_ends_;
  double linked_nodes_ = 1;
};

}  // namespace mdmc::solvers
