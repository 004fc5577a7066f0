#include "core/solvers/sparse/choices.hpp"

#include <algorithm>
#include <array>

namespace mdmc::solvers {

LinkChoices choices_of(const LinkBlocks& blocks, const Entries& entries, std::span<const double> shares) {
  const std::span<const Entry> all = entries.items();
  return LinkChoices::filled(blocks.links().size(), [&](std::size_t at, LinkChoices& choices) {
    const BlockLink& link = blocks.links()[at];
    std::array<std::array<std::uint32_t, 2>, kMostEntries + 1> shared;
    std::size_t count = 0;
    auto one = static_cast<std::uint32_t>(entries.start(link.source));
    auto other = static_cast<std::uint32_t>(entries.start(link.target));
    // A merge without branches, since which list is ahead cannot be predicted.
    for (const auto ends = std::pair(entries.start(link.source + 1), entries.start(link.target + 1));
         one < ends.first && other < ends.second;) {
      const auto [own, theirs] = std::pair(all[one].community, all[other].community);
      shared[count] = {one, other};
      count += own == theirs ? 1 : 0;
      one += own <= theirs ? 1 : 0;
      other += theirs <= own ? 1 : 0;
    }
    std::array<double, kMostEntries> weights;
    double total = 0;
    for (std::size_t k = 0; k < count; ++k) {
      const Entry& own = all[shared[k][0]];
      const Entry& theirs = all[shared[k][1]];
      total += weights[k] = shares[own.community] * (own.p + own.walked) * (theirs.p + theirs.walked);
    }
    double kept = 0;
    for (std::size_t k = 0; k < count; ++k) kept += weights[k] > kLeastEntryShare * total ? weights[k] : 0;
    for (std::size_t k = 0; k < count; ++k) {
      if (weights[k] > kLeastEntryShare * total)
        choices.push(
            {all[shared[k][0]].community, shared[k][0], shared[k][1], static_cast<float>(weights[k] / kept)});
    }
  });
}

void count_responsibilities(const LinkBlocks& blocks, const LinkChoices& choices, Entries& entries) {
  const std::span<Entry> all = entries.items();
  for_indices(all.size(), [&](std::size_t at) { all[at].count = 0; });
  blocks.sweep([&](std::size_t task, std::size_t /*block*/) {
    for (std::size_t link = blocks.start(task); link < blocks.start(task + 1); ++link) {
      for (const LinkChoice& choice : choices[link]) {
        const float weight = blocks.links()[link].weight * choice.responsibility;
        all[choice.at_source].count += weight;
        all[choice.at_target].count += weight;
      }
    }
  });
}

void assign_to_likeliest(const Entries& entries, std::span<const double> shares, LinkChoices& choices) {
  const std::span<const Entry> all = entries.items();
  for_indices(choices.size(), [&](std::size_t link) {
    LinkChoice* best = nullptr;
    double most = -1;
    for (LinkChoice& choice : choices[link]) {
      const double weight = shares[choice.community] * all[choice.at_source].p * all[choice.at_target].p;
      best = weight > most ? &choice : best;
      most = std::max(most, weight);
      choice.responsibility = 0;
    }
    if (best != nullptr) best->responsibility = 1;
  });
}

CommunityId main_choice(std::span<const LinkChoice> choices) {
  return choices.empty() ? kNoCommunity
                         : std::ranges::max(choices, {}, &LinkChoice::responsibility).community;
}

}  // namespace mdmc::solvers
