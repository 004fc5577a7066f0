// Choosing among a few options by their log probabilities.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <span>

namespace mdmc::solvers {

/// ln x for a positive, normal x, to 4e-6 plus rounding. It inlines, and is three times as fast as std::log.
constexpr float fast_log(float x) {
  constexpr std::uint32_t kRootHalfBits = 0x3f3504f3;
  const auto bits = std::bit_cast<std::uint32_t>(x);
  const std::int32_t twos = static_cast<std::int32_t>(bits - kRootHalfBits) >> 23;
  const auto mantissa = std::bit_cast<float>(bits - (static_cast<std::uint32_t>(twos) << 23U));
  const float ratio = (mantissa - 1) / (mantissa + 1);
  const float square = ratio * ratio;
  return static_cast<float>(twos) * std::numbers::ln2_v<float> +
         ratio * (2 + square * (2.0F / 3 + square * 0.4F));
}

inline constexpr std::size_t kLogBlock = 8;

/// Takes logarithms in whole blocks, which the compiler vectorises; so `values` needs room up to a block's
/// end.
inline void take_logs(float* values, std::size_t count) {
  for (std::size_t block = 0; block < count; block += kLogBlock) {
#pragma GCC unroll 1
    for (std::size_t at = 0; at < kLogBlock; ++at) values[block + at] = fast_log(values[block + at]);
  }
}

/// `value` if `test` is positive and 0 if it is 0, without a branch.
inline float if_positive(float test, float value) { return std::min(test * 1e30F, value); }

/// e^x for x from −80 to 80, to 4e-6 of its value. It inlines and vectorises.
inline float fast_exp(float x) {
  constexpr float kRounder = 0x1.8p23F;  // adding it leaves the nearest whole number in the low bits
  const float shifted = x * std::numbers::log2e_v<float> + kRounder;
  const float rest = x - (shifted - kRounder) * std::numbers::ln2_v<float>;
  const float series =
      1 + rest * (1 + rest * (0.5F + rest * (1 / 6.0F + rest * (1 / 24.0F + rest * (1 / 120.0F)))));
  return std::bit_cast<float>(std::bit_cast<std::uint32_t>(series) +
                              (std::bit_cast<std::uint32_t>(shifted) << 23U));
}

/// Replaces log weights by their weights relative to the largest, and returns the sum.
inline float exponentiate(std::span<float> scores) {
  constexpr float kRoundedAway = -14;
  float best = scores.front();
  for (const float score : scores) best = std::max(best, score);
  float total = 0;
  for (float& score : scores) {
    score = score - best > kRoundedAway ? fast_exp(score - best) : 0;
    total += score;
  }
  return total;
}

/// Draws an index with probability ∝ exp(score), and overwrites the scores.
inline std::size_t draw_by_score(std::span<float> scores, double uniform) {
  float left = static_cast<float>(uniform) * exponentiate(scores);
  std::size_t last_possible = 0;
  for (std::size_t index = 0; index < scores.size(); ++index) {
    if (scores[index] == 0) continue;
    last_possible = index;
    left -= scores[index];
    if (left < 0) break;
  }
  return last_possible;
}

}  // namespace mdmc::solvers
