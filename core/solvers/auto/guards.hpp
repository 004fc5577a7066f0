// The guards of all divisions, logarithms and exponentials in `auto`.
#pragma once

#include <algorithm>
#include <cmath>

namespace mdmc::solvers {

/// Stands in for 0 in a single-precision sum that will be divided by.
inline constexpr float kTiny = 1e-20F;

/// For a volume or a count that rounding may have taken to 0 or below.
template <class Number>
Number positive(Number value) {
  return std::max(value, static_cast<Number>(1e-12));
}

/// A fitted share or rate of 0 would make whatever it did not see impossible, and could never recover.
inline constexpr double kLeastFitted = 0.01;

inline double floored_rate(double rate) { return std::max(rate, kLeastFitted); }
inline double bounded_share(double share) { return std::clamp(share, kLeastFitted, 1 - kLeastFitted); }

/// It stays finite when multiplied by other odds.
inline double odds_of(double log_odds) { return std::exp(std::min(log_odds, 300.0)); }

}  // namespace mdmc::solvers
