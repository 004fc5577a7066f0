#include "core/solvers/auto/cover/cover.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <algorithm>
#include <cmath>

#include "core/solvers/auto/cover/pairs/pair_model.hpp"

namespace mdmc::solvers {
namespace {

// Each further membership goes to the new community that has most of the node's links to the old one. Where
// those links all lead to other further members, it follows one of them, and is less likely.
Memberships carried_over(const Network& network, const Memberships& before, const Labels& labels,
                         std::span<const float> outliers) {
  Labels old_labels;
  resize_large(old_labels, labels.size());
  for_indices(labels.size(), [&](std::size_t node) { old_labels[node] = before[node].front().community; });
  Labels heir(network.features != nullptr ? labels.size() : 0);
  for (NodeId node = 0; node < heir.size(); ++node) heir[old_labels[node]] = labels[node];
  tbb::enumerable_thread_specific<SparseSums<float>> spaces(count_of(labels));
  const auto most_linked = [&](NodeId node, std::uint32_t community) {
    SparseSums<float>& links_to = spaces.local();
    for (const auto [other, count] : network.neighbours[node]) {
      if (old_labels[other] == community && !is_outlier(outliers, other)) links_to.add(labels[other], count);
    }
    std::pair<float, std::uint32_t> best{0, heir.empty() ? kNoLabel : heir[community]};
    links_to.drain([&](std::uint32_t label, float links) { best = std::max(best, {links, label}); });
    return best.second;
  };
  const auto carried = [&](NodeId node, const PackedMembership& own) -> std::pair<float, std::uint32_t> {
    std::pair<float, std::uint32_t> best{0, most_linked(node, own.community)};
    if (best.second != kNoLabel || own.instead != 0) return {own.probability, best.second};
    for (const Neighbour& other : network.neighbours[node]) {
      for (const PackedMembership& theirs : before[other.node].subspan(1)) {
        const float probability = std::min(own.probability, std::nextafter(theirs.probability, 0.0F));
        if (theirs.community != own.community || theirs.instead != 0 || probability <= best.first ||
            is_outlier(outliers, other.node))
          continue;
        if (const std::uint32_t label = most_linked(other.node, own.community); label != kNoLabel)
          best = {probability, label};
      }
    }
    return best;
  };
  return Memberships::filled(labels.size(), [&](NodeId node, Memberships& memberships) {
    if (before[node].size() == 1) return memberships.push({labels[node], before[node].front().probability});
    std::vector<PackedMembership> own{{labels[node], before[node].front().probability}};
    for (const PackedMembership& further : before[node].subspan(1)) {
      const auto [probability, label] = carried(node, further);
      const auto same = std::ranges::find_if(own, [&, wanted = label](const PackedMembership& known) {
        return known.community == wanted && (known.instead == further.instead || &known == own.data());
      });
      if (same != own.end()) {
        same->probability = further.instead != 0 ? std::min(same->probability + probability, 1.0F)
                                                 : std::max(same->probability, probability);
      } else if (label != kNoLabel) {
        own.emplace_back(label, probability, further.instead != 0);
      }
    }
    memberships.push_all(own);
  });
}

// The chance of the main community, and the likeliest one in its place, by all terms.
Memberships with_chances_by_all_terms(const Partition& partition, const Memberships& by_links) {
  tbb::enumerable_thread_specific<Candidates> spaces(partition.count());
  tbb::enumerable_thread_specific<Offers> rooms;
  return Memberships::filled(by_links.size(), [&](NodeId node, Memberships& memberships) {
    Candidates& candidates = spaces.local();
    add_links_home_first(partition.network().neighbours[node], partition.labels(), partition.labels()[node],
                         candidates);
    const NodeOffers offered =
        partition.objective().judged(partition.clustering(), node, candidates, rooms.local());
    push_with_runner_up(offered.communities, offered.gains, 0, memberships);
    for (const PackedMembership& further : by_links[node].subspan(1)) {
      if (further.instead == 0) memberships.push(further);
    }
  });
}

// Keeps each further membership as far as `most(node, membership)` allows.
template <class Most>
Memberships limited(const Memberships& all, const Most& most) {
  return Memberships::filled(all.size(), [&](NodeId node, Memberships& kept) {
    kept.push(all[node].front());
    for (PackedMembership own : all[node].subspan(1)) {
      if (own.instead == 0) own.probability = std::min(own.probability, most(node, own));
      if (own.probability > 0 || own.instead != 0) kept.push(own);
    }
  });
}

// The likeliest further members take the room that the main ones leave.
Memberships within_cap(const Memberships& all, std::size_t most) {
  std::vector<std::size_t> sizes(all.size());
  std::vector<std::tuple<float, NodeId, std::uint32_t>> further;
  for (NodeId node = 0; node < all.size(); ++node) {
    ++sizes[all[node].front().community];
    for (const PackedMembership& own : all[node].subspan(1)) {
      if (own.instead == 0) further.emplace_back(-own.probability, node, own.community);
    }
  }
  std::ranges::sort(further);
  std::vector<std::pair<NodeId, std::uint32_t>> dropped;
  for (const auto& [probability, node, community] : further) {
    if (++sizes[community] > most) dropped.emplace_back(node, community);
  }
  std::ranges::sort(dropped);
  return limited(all, [&](NodeId node, const PackedMembership& own) {
    return std::ranges::binary_search(dropped, std::pair<NodeId, std::uint32_t>(node, own.community)) ? 0.0F
                                                                                                      : 1.0F;
  });
}

Memberships by_pair_model(const Network& network, const Levels& levels, Misfit misfit, Run& run) {
  const Labels& labels = levels.tree.levels[levels.tree.chosen];
  if (!run.options.node_stage || count_of(labels) == 1) return certain(labels);
  Memberships found = pair_memberships(Partition(levels.guide ? *levels.guide : network, labels, {}), run);
  // Without triangles, as in a lattice, the borders are arbitrary, and a node on one is like any other.
  if (misfit == Misfit::kNoTriangles)
    found = limited(found, [](NodeId /*node*/, const PackedMembership& /*own*/) { return 0.0F; });
  return levels.guide ? with_chances_by_all_terms({network, labels}, found) : std::move(found);
}

}  // namespace

std::vector<Memberships> overlaps(const Network& network, const Levels& levels, const JointCover& joint,
                                  Run& run) {
  const auto& [labels, chosen] = levels.tree;
  const Options& options = run.options;
  std::vector<Memberships> found(labels.size());
  Memberships& given = found[chosen];
  given = joint.fits() ? carried_over(network, joint.memberships, labels[chosen], levels.outliers)
                       : by_pair_model(network, levels, joint.misfit, run);
  if (options.max_size > 0) given = within_cap(given, options.max_size);
  for (std::size_t level = 0; level < labels.size(); ++level) {
    if (level == chosen) continue;
    found[level] = details_levels(options) ? carried_over(network, level < chosen ? given : found[level - 1],
                                                          labels[level], levels.outliers)
                                           : certain(labels[level]);
    // A node that is sure of the parent need not be sure of the child.
    if (level > chosen && options.level > 0 && options.node_stage && !joint.fits())
      found[level] = with_chances_by_all_terms({network, labels[level]}, found[level]);
  }
  return found;
}

}  // namespace mdmc::solvers
