// Conductance, for those who have counted a community's links already.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

namespace mdmc {

/// The ends of positive links: in one community, or in the whole graph.
struct LinkEnds {
  double inside = 0;  ///< by weight
  double cut = 0;
  std::size_t count = 0;
};

/// Nothing for a community that has no links, or all. That is decided by counting, since rounding leaves a
/// community of all links a little volume outside.
inline std::optional<double> conductance_of(const LinkEnds& own, const LinkEnds& all) {
  if (own.count == 0 || own.count >= all.count) return std::nullopt;
  const double smaller = std::max(own.cut, std::min(own.inside + own.cut, all.inside - own.inside - own.cut));
  return smaller > 0 ? own.cut / smaller : 0;
}

}  // namespace mdmc
