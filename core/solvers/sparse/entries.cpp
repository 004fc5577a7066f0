#include "core/solvers/sparse/entries.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <algorithm>

#include "core/support/sparse_sums.hpp"

namespace mdmc::solvers {
namespace {

/// One thread's working space.
struct Arrived {
  explicit Arrived(std::size_t count) : walkers(count), own(count) {}

  SparseSums<float> walkers;
  std::vector<float> own;  ///< the node's present p, by community
  std::vector<std::pair<float, CommunityId>> ranked;
};

// Leaves the communities that matter in `ranked`, in rising order.
void keep_likeliest(Arrived& arrived, std::span<const double> shares) {
  auto& ranked = arrived.ranked;
  ranked.clear();
  float total = 0;
  for (const CommunityId community : arrived.walkers.keys()) {
    const float weight =
        static_cast<float>(shares[community]) * (arrived.walkers[community] + arrived.own[community]);
    ranked.emplace_back(weight, community);
    total += weight;
  }
  if (ranked.size() > kMostEntries) {
    std::ranges::nth_element(ranked, ranked.begin() + kMostEntries, std::greater());
    ranked.resize(kMostEntries);
  }
  // A hub's likeliest communities may each have less than the least share.
  float most = 0;
  for (const auto& [weight, community] : ranked) most = std::max(most, weight);
  const float least = std::min(kLeastEntryShare * total, most / 2);
  std::erase_if(ranked, [&](const auto& own) { return own.first < least; });
  std::ranges::sort(ranked, {}, &std::pair<float, CommunityId>::second);
}

}  // namespace

std::vector<double> sums_by_community(const Entries& entries, float Entry::*member, std::size_t count) {
  std::vector<double> sums(count);
  for (const Entry& entry : entries.items()) sums[entry.community] += entry.*member;
  return sums;
}

void normalise(Entries& entries, float Entry::*member, std::size_t count) {
  std::vector<double> scales = sums_by_community(entries, member, count);
  for (double& scale : scales) scale = scale > 0 ? 1 / scale : 0;
  const std::span<Entry> all = entries.items();
  for_indices(all.size(), [&](std::size_t at) {
    all[at].*member = static_cast<float>(all[at].*member * scales[all[at].community]);
  });
}

SparseWalk::SparseWalk(const Problem& problem, std::span<const NodeId> places) {
  const kernels::Links& links = problem.links;
  arrivals_ = Lists<Arrival>(problem.nodes(), [&](const auto& add) {
    const auto add_arc = [&](NodeId from, NodeId to, double share) {
      add(places[to], Arrival{places[from], static_cast<float>(share)});
    };
    if (problem.directed) {
      for (const auto& [from, to, share] : problem.directed->arcs()) add_arc(from, to, share);
      return;
    }
    for (std::size_t link = 0; link < links.size(); ++link) {
      const auto [one, other] = std::pair(links.source[link], links.target[link]);
      add_arc(one, other, links.weight[link] / problem.strength[one]);
      add_arc(other, one, links.weight[link] / problem.strength[other]);
    }
  });
  if (!problem.directed) return;
  for (const NodeId node : problem.directed->dead_ends()) dead_ends_.push_back(places[node]);
  linked_nodes_ = static_cast<double>(problem.directed->linked_count());
}

// What each node gets of the walkers that jump from dead ends.
std::vector<float> SparseWalk::jumping(const Entries& before, std::size_t count) const {
  std::vector<double> sums(count);
  for (const NodeId node : dead_ends_) {
    for (const Entry& entry : before[node]) sums[entry.community] += entry.p / linked_nodes_;
  }
  return {sums.begin(), sums.end()};
}

Entries SparseWalk::step(const Entries& before, std::span<const double> shares) const {
  constexpr float kTrace = 1e-30F;  // a sum of 0 would pass for an unused community
  const std::vector<float> jumped = jumping(before, shares.size());
  tbb::enumerable_thread_specific<Arrived> spaces(shares.size());
  Entries after = Entries::filled(before.size(), [&](std::size_t node, Entries& entries) {
    Arrived& arrived = spaces.local();
    for (const Entry& entry : before[node]) {
      arrived.walkers.add(entry.community, kTrace);
      arrived.own[entry.community] = entry.p;
    }
    for (const auto [from, share] : arrivals_[node]) {
      for (const Entry& entry : before[from]) arrived.walkers.add(entry.community, share * entry.p + kTrace);
    }
    keep_likeliest(arrived, shares);
    for (const auto& [weight, community] : arrived.ranked)
      entries.push({community, arrived.own[community], arrived.walkers[community] + jumped[community]});
    for (const Entry& entry : before[node]) arrived.own[entry.community] = 0;
    arrived.walkers.clear();
  });
  normalise(after, &Entry::walked, shares.size());
  return after;
}

}  // namespace mdmc::solvers
