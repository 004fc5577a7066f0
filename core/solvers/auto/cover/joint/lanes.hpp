// Loops over a node's links take four at a time, as every CPU can, so that all CPUs give the same sums.
#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <numbers>

#include "core/solvers/auto/choice.hpp"

namespace mdmc::solvers {

inline constexpr std::size_t kLanes = 4;
using Lanes = float __attribute__((vector_size(4 * kLanes)));

inline float sum_of(Lanes lanes) { return (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]); }

inline Lanes lanes_at(const float* values) {
  Lanes lanes;
  std::memcpy(&lanes, values, sizeof(lanes));
  return lanes;
}
inline void store(Lanes lanes, float* values) { std::memcpy(values, &lanes, sizeof(lanes)); }

/// A product of positive numbers that cannot overflow. It needs one logarithm, where a sum needs one for
/// each.
class LongProduct {
 public:
  void multiply(Lanes factors) {
    const auto bits = std::bit_cast<Integers>(mantissas_ * factors);
    twos_ += (bits >> 23) - 127;
    mantissas_ = std::bit_cast<Lanes>((bits & 0x7fffff) | 0x3f800000);
  }
  float log() const {
    return static_cast<float>(twos_[0] + twos_[1] + twos_[2] + twos_[3]) * std::numbers::ln2_v<float> +
           fast_log(mantissas_[0] * mantissas_[1] * mantissas_[2] * mantissas_[3]);
  }

 private:
  using Integers = std::int32_t __attribute__((vector_size(4 * kLanes)));

  Lanes mantissas_{1, 1, 1, 1};
  Integers twos_{};
};

}  // namespace mdmc::solvers
