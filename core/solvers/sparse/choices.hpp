// The communities in which each link can lie: those for which both of its ends have an entry.
#pragma once

#include <span>
#include <vector>

#include "core/solvers/sparse/entries.hpp"
#include "core/solvers/sparse/link_blocks.hpp"

namespace mdmc::solvers {

struct LinkChoice {
  CommunityId community = 0;
  std::uint32_t at_source = 0;  ///< the place of that end's entry among all entries
  std::uint32_t at_target = 0;
  float responsibility = 0;  ///< γ_dk
};

/// For each of `LinkBlocks::links()`. A link whose ends share no community has none, and counts nowhere.
using LinkChoices = Lists<LinkChoice>;

/// With responsibilities by the mean of the entries' `p` and `walked`, given each community's share p(k).
LinkChoices choices_of(const LinkBlocks& blocks, const Entries& entries, std::span<const double> shares);

/// Sets each entry's `count` to the weight of its node's links in its community.
void count_responsibilities(const LinkBlocks& blocks, const LinkChoices& choices, Entries& entries);

/// Gives each link wholly to its likeliest community by the entries' `p`.
void assign_to_likeliest(const Entries& entries, std::span<const double> shares, LinkChoices& choices);

/// That with the highest responsibility, or kNoCommunity.
CommunityId main_choice(std::span<const LinkChoice> choices);

}  // namespace mdmc::solvers
