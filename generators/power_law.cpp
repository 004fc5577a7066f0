#include "generators/power_law.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace mdmc::generators {

double portable_power(double base, double exponent) {
  constexpr int kTerms = 24;
  int twos = 0;
  const double mantissa = std::frexp(base, &twos);
  // ln m = 2 artanh((m − 1) / (m + 1))
  const double ratio = (mantissa - 1) / (mantissa + 1);
  double series = 0;
  for (int term = kTerms; term >= 0; --term) series = series * ratio * ratio + 1.0 / (2 * term + 1);
  const double log2_power = exponent * (twos + 2 * ratio * series / std::numbers::ln2);
  const double whole = std::floor(log2_power);
  const double rest = (log2_power - whole) * std::numbers::ln2;
  double power = 1;
  for (int term = kTerms; term > 0; --term) power = 1 + power * rest / term;
  return std::ldexp(power, static_cast<int>(whole));
}

PowerLaw::PowerLaw(std::uint32_t least, std::uint32_t most, double exponent, double least_weight)
    : least_(least) {
  double total = 0;
  for (std::uint32_t value = least; value <= most; ++value) {
    const double weight = portable_power(value, -exponent) * (value == least ? least_weight : 1);
    cumulative_.push_back(total += weight);
    mean_ += weight * value;
  }
  mean_ /= total;
}

PowerLaw PowerLaw::with_mean(double mean, std::uint32_t most, double exponent) {
  constexpr double kTolerance = 0.03;
  double mass = 0;
  double moment = 0;
  for (std::uint32_t least = most; least >= 1; --least) {
    const double weight = portable_power(least, -exponent);
    const double shortfall = mean - (moment + weight * least) / (mass + weight);
    if (shortfall >= 0) {
      const double excess = least == most ? shortfall : moment / mass - mean;
      if (least == most || shortfall <= std::min(excess, kTolerance * mean)) return {least, most, exponent};
      if (excess <= kTolerance * mean) return {least + 1, most, exponent};
      return {least, most, exponent, (moment - mean * mass) / ((mean - least) * weight)};
    }
    mass += weight;
    moment += weight * least;
  }
  return {1, most, exponent};
}

std::uint32_t PowerLaw::draw(Random& random) const {
  const auto at =
      std::upper_bound(cumulative_.begin(), cumulative_.end() - 1, random.uniform() * cumulative_.back());
  return least_ + static_cast<std::uint32_t>(at - cumulative_.begin());
}

}  // namespace mdmc::generators
