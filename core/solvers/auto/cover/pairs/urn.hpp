// Beta-binomial chances, which the pair model needs for every node and neighbouring community.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "core/solvers/auto/guards.hpp"

namespace mdmc::solvers {

/// Up to so many links, a beta-binomial chance is quicker as the draws from a Pólya urn than by logarithms.
inline constexpr int kShortRun = 48;

// x (x + 1) … (x + count − 1)
inline double rising(double x, int count) {
  double product = 1;
  for (int drawn = 0; drawn < count; ++drawn) product *= x + drawn;
  return product;
}

inline double log_rising(double x, int count) {
  if (count <= kShortRun) return std::log(rising(x, count));
  // Stirling's series, which is good to 1e-5 from kShift on.
  constexpr int kShift = 6;
  const auto stirling = [](double y) { return (y - 0.5) * std::log(y) - y + 1 / (12 * y); };
  return std::log(rising(x, kShift)) + stirling(x + count) - stirling(x + kShift);
}

/// `log_rising` of one x, with the counts that most nodes have at hand.
class LogRisings {
 public:
  LogRisings(double x, int longest) : x_(x), known_(1 + std::min(longest, 1 << 12)) {
    for (std::size_t count = 1; count < known_.size(); ++count)
      known_[count] = known_[count - 1] + std::log(x + static_cast<double>(count - 1));
  }
  double operator()(int count) const {
    return count < std::ssize(known_) ? known_[count] : log_rising(x_, count);
  }

 private:
  double x_;
  std::vector<double> known_;
};

/// Beta-binomial chances of one concentration, without the binomial coefficient, which all hypotheses share.
class Urn {
 public:
  /// It is quickest for runs of up to `longest`.
  Urn(double concentration, int longest)
      : concentration_(concentration),
        log_all_(concentration, longest),
        log_halves_(concentration / 2, longest) {
    for (int count = 0; count <= kShortRun; ++count) all_[count] = rising(concentration, count);
  }

  /// For short runs.
  double chance(int hits, int misses, double mean) const {
    return rising(concentration_ * mean, hits) * rising(concentration_ * (1 - mean), misses) /
           all_[hits + misses];
  }
  double log_chance(float hits, float misses, double mean) const {
    const auto [a, b] = std::pair(static_cast<int>(hits), static_cast<int>(misses));
    if (a + b <= kShortRun) return std::log(chance(a, b, mean));
    return log_rising(concentration_ * mean, a) + log_rising(concentration_ * (1 - mean), b) -
           log_all_(a + b);
  }
  double log_even_chance(int hits, int misses) const {
    return log_halves_(hits) + log_halves_(misses) - log_all_(hits + misses);
  }
  /// The chance at one mean over that at another, for runs of any length.
  double odds(int hits, int misses, double mean, double other_mean) const {
    if (hits + misses <= kShortRun) return chance(hits, misses, mean) / chance(hits, misses, other_mean);
    const auto [a, b] = std::pair(static_cast<float>(hits), static_cast<float>(misses));
    return odds_of(log_chance(a, b, mean) - log_chance(a, b, other_mean));
  }

 private:
  double concentration_;
  LogRisings log_all_;
  LogRisings log_halves_;
  std::array<double, kShortRun + 1> all_{};
};

}  // namespace mdmc::solvers
