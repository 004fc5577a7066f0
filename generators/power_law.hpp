// Discrete power laws that give the same draws on every platform.
#pragma once

#include <cstdint>
#include <vector>

#include "core/support/random.hpp"

namespace mdmc::generators {

/// `base` > 0 to the power `exponent`, from the four basic operations: std::pow may round differently from
/// one C library to the next.
double portable_power(double base, double exponent);

/// P(x) ∝ x^−exponent on the whole numbers from `least` to `most`.
class PowerLaw {
 public:
  /// `least_weight` scales the chance of the least value.
  PowerLaw(std::uint32_t least, std::uint32_t most, double exponent, double least_weight = 1);

  /// The law up to `most` with the given mean. As in the original LFR program, it starts at a whole number
  /// where that misses the mean by under 3%; otherwise the least value is thinned to meet the mean exactly.
  static PowerLaw with_mean(double mean, std::uint32_t most, double exponent);

  std::uint32_t draw(Random& random) const;
  std::uint32_t least() const { return least_; }
  double mean() const { return mean_; }

 private:
  std::uint32_t least_;
  double mean_ = 0;
  std::vector<double> cumulative_;
};

}  // namespace mdmc::generators
