// Random variates, a vector at a time.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "core/kernels/table.hpp"
#include "core/support/random.hpp"

namespace mdmc::kernels {

/// Sixteen xoshiro128+ generators side by side, whatever the CPU's vector width.
struct RandomLanes {
  explicit RandomLanes(Random& random) {
    for (auto& word : state) {
      for (std::uint32_t& lane : word) lane = static_cast<std::uint32_t>(random.bits() >> 32U);
    }
  }
  alignas(64) std::array<std::array<std::uint32_t, kRowAlignment>, 4> state{};
};

/// Fills `padded(count)` aligned numbers with uniform variates strictly between 0 and 1.
void fill_uniform(RandomLanes& random, float* out, std::size_t count);

/// The least gamma variate: tiny shapes would otherwise underflow to zero.
inline constexpr float kLeastGamma = 1e-15F;

/// Replaces each shape, the padding too, by a gamma variate of that shape, by Marsaglia and Tsang's method.
void draw_gamma(RandomLanes& random, Table& shapes);

}  // namespace mdmc::kernels
