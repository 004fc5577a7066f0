#include "mdmc/compare.hpp"

#include <algorithm>
#include <map>

#include "core/graph/structure.hpp"
#include "core/support/sparse_sums.hpp"

namespace mdmc {
namespace {

/// One of the two covers. Sizes count the nodes that both have.
struct ComparedCover {
  ComparedCover(const Cover& cover, std::size_t node_count)
      : by_node(communities_by_node(cover, node_count)),
        sizes(cover.size()),
        match(cover.size(), kNoCommunity),
        holder(match) {}

  Lists<std::uint32_t> by_node;
  std::vector<double> sizes;
  std::vector<CommunityId> match;
  std::vector<CommunityId> holder;  ///< the most similar community of the other cover with over half of it
};

struct SharingPair {
  double jaccard;
  double shared;
  CommunityId first;
  CommunityId second;
};

// The most similar first.
std::vector<SharingPair> sharing_pairs(const Cover& first, const ComparedCover& one,
                                       const ComparedCover& other) {
  std::vector<SharingPair> pairs;
  SparseSums<double> shared(other.sizes.size());
  for (CommunityId own = 0; own < first.size(); ++own) {
    for (const NodeId node : first[own]) {
      for (const CommunityId community : other.by_node[node]) shared.add(community, 1);
    }
    for (const CommunityId theirs : shared.keys()) {
      const double both = shared[theirs];
      if (2 * both > std::min(one.sizes[own], other.sizes[theirs]))
        pairs.push_back({both / (one.sizes[own] + other.sizes[theirs] - both), both, own, theirs});
    }
    shared.clear();
  }
  std::ranges::sort(pairs, [](const SharingPair& a, const SharingPair& b) {
    return std::tie(b.jaccard, a.first, a.second) < std::tie(a.jaccard, b.first, b.second);
  });
  return pairs;
}

// The splits and births of the `later` cover. With the covers swapped, they are the merges and deaths.
std::vector<Event> new_communities(const ComparedCover& earlier, const ComparedCover& later) {
  std::vector<Event> events;
  std::map<CommunityId, std::vector<CommunityId>> pieces;
  for (CommunityId own = 0; own < later.match.size(); ++own) {
    if (later.match[own] != kNoCommunity) continue;
    if (later.holder[own] == kNoCommunity) {
      events.push_back({Event::Kind::kBirth, {}, {own}});
    } else {
      pieces[later.holder[own]].push_back(own);
    }
  }
  for (auto& [whole, parts] : pieces) {
    parts.insert(parts.begin(), earlier.match[whole]);
    events.push_back({Event::Kind::kSplit, {whole}, parts});
  }
  return events;
}

}  // namespace

Comparison compare(const Cover& first, const Cover& second) {
  std::size_t node_count = 0;
  for (const Cover* cover : {&first, &second}) {
    for (const Community& members : *cover)
      node_count = std::max<std::size_t>(node_count, members.empty() ? 0 : std::ranges::max(members) + 1);
  }
  ComparedCover one(first, node_count);
  ComparedCover other(second, node_count);
  Comparison made{.jaccard = std::vector<double>(second.size())};
  for (NodeId node = 0; node < node_count; ++node) {
    const bool in_first = !one.by_node[node].empty();
    const bool in_second = !other.by_node[node].empty();
    if (in_first != in_second) (in_first ? made.only_first : made.only_second).push_back(node);
    if (!in_first || !in_second) continue;
    for (const CommunityId community : one.by_node[node]) ++one.sizes[community];
    for (const CommunityId community : other.by_node[node]) ++other.sizes[community];
  }
  for (const auto& [jaccard, shared, own, theirs] : sharing_pairs(first, one, other)) {
    if (2 * shared > one.sizes[own] && one.holder[own] == kNoCommunity) one.holder[own] = theirs;
    if (2 * shared > other.sizes[theirs] && other.holder[theirs] == kNoCommunity) other.holder[theirs] = own;
    if (one.match[own] != kNoCommunity || other.match[theirs] != kNoCommunity) continue;
    one.match[own] = theirs;
    other.match[theirs] = own;
    made.jaccard[theirs] = jaccard;
  }
  made.events = new_communities(one, other);
  for (const Event& turned : new_communities(other, one))
    made.events.push_back({turned.kind == Event::Kind::kBirth ? Event::Kind::kDeath : Event::Kind::kMerge,
                           turned.after, turned.before});
  made.moved = indices_where(node_count, [&](NodeId node) {
    const auto continues = [&](CommunityId community) {
      return std::ranges::binary_search(one.by_node[node], other.match[community]);
    };
    return !one.by_node[node].empty() && !other.by_node[node].empty() &&
           (one.by_node[node].size() != other.by_node[node].size() ||
            !std::ranges::all_of(other.by_node[node], continues));
  });
  made.match = std::move(other.match);
  return made;
}

}  // namespace mdmc
