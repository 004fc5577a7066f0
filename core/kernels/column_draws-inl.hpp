// Draws from many rows of weights at once. Highway includes this file once for each CPU target.
#if defined(MDMC_KERNELS_COLUMN_DRAWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MDMC_KERNELS_COLUMN_DRAWS_INL
#undef MDMC_KERNELS_COLUMN_DRAWS_INL
#else
#define MDMC_KERNELS_COLUMN_DRAWS_INL
#endif

#include <array>
#include <bit>
#include <cstdint>

#include "core/kernels/links.hpp"
#include "core/kernels/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mdmc::kernels::HWY_NAMESPACE {

using Square = Vector[kLanes];

HWY_INLINE void transpose([[maybe_unused]] Square& square) {
#if HWY_TARGET != HWY_SCALAR
  Square next;
  if constexpr (kLanes == 8) {  // shuffles within the halves of a vector are the cheap ones
    HWY_UNROLL(2)
    for (int round = 0; round < 2; ++round) {
      HWY_UNROLL(4)
      for (std::size_t pair = 0; pair < kLanes / 2; ++pair) {
        const std::size_t from = pair / 2 * 4 + pair % 2;
        next[2 * pair] = hn::InterleaveLower(kFloats, square[from], square[from + 2]);
        next[2 * pair + 1] = hn::InterleaveUpper(kFloats, square[from], square[from + 2]);
      }
      HWY_UNROLL(8)
      for (std::size_t row = 0; row < kLanes; ++row) square[row] = next[row];
    }
    HWY_UNROLL(4)
    for (std::size_t row = 0; row < kLanes / 2; ++row) {
      square[row] = hn::ConcatLowerLower(kFloats, next[row + kLanes / 2], next[row]);
      square[row + kLanes / 2] = hn::ConcatUpperUpper(kFloats, next[row + kLanes / 2], next[row]);
    }
  } else {
    HWY_UNROLL(4)
    for (std::size_t round = 0; round < hwy::FloorLog2(kLanes); ++round) {
      HWY_UNROLL(8)
      for (std::size_t row = 0; row < kLanes / 2; ++row) {
        next[row] = hn::ConcatEven(kFloats, square[2 * row + 1], square[2 * row]);
        next[row + kLanes / 2] = hn::ConcatOdd(kFloats, square[2 * row + 1], square[2 * row]);
      }
      HWY_UNROLL(16)
      for (std::size_t row = 0; row < kLanes; ++row) square[row] = next[row];
    }
  }
#endif
}

/// Draws a column from each of many rows of weights, in three short passes without a branch or a long chain:
/// each row's sums down its lanes; a lane for as many rows at once as a vector has lanes; and a column within
/// each chosen lane.
template <class Stride>
class ColumnDraws {
 public:
  explicit ColumnDraws(Stride stride) : stride_(stride) {
    thread_local Floats buffer;  // kept between calls, so that sweeps allocate nothing
    if (buffer.size() < kBatchLinks * stride) buffer.resize(kBatchLinks * stride);
    running_ = buffer.data();
  }

  /// For a `row` below kBatchLinks. `weights(k)` gives the vector at column k.
  template <class Weights>
  HWY_INLINE void set_row(std::size_t row, const Weights& weights) const {
    float* const running = running_ + row * stride_;
    Vector sum = weights(0);
    store(sum, running);
    HWY_UNROLL(8)
    for (std::size_t k = kLanes; k < stride_; k += kLanes) store(sum += weights(k), running + k);
  }

  /// The row's sums down its lanes.
  HWY_INLINE Vector sums(std::size_t row) const { return load(running_ + (row + 1) * stride_ - kLanes); }

  /// Calls `take(place, column)` with a draw from the row `row_at(place)`, for each place below `count`. It
  /// asks for the rows up to the end of a vector. Once in some 1e7 draws, rounding gives a column without
  /// weight, perhaps of the padding.
  template <class RowAt, class Take>
  HWY_INLINE void draw(std::size_t count, const float* uniform, const RowAt& row_at, const Take& take) const {
    HWY_ALIGN std::array<std::uint32_t, kBatchLinks> lane;
    HWY_ALIGN std::array<float, kBatchLinks> rest;
    for (std::size_t first = 0; first < count; first += kLanes) {
      Square square;
      HWY_UNROLL(16)
      for (std::size_t at = 0; at < kLanes; ++at) square[at] = sums(row_at(first + at));
      choose_lanes(square, load(uniform + first), &lane[first], &rest[first]);
    }
    for (std::size_t place = 0; place < count; ++place) {
      const float* const running = running_ + row_at(place) * stride_ + lane[place];
      std::uint32_t passed = 0;
      HWY_UNROLL(8)
      for (std::size_t k = kLanes; k < stride_; k += kLanes)
        passed += below(running[k - kLanes], rest[place]);
      take(place, static_cast<std::uint32_t>(lane[place] + passed * kLanes));
    }
  }

 private:
  // Numbers that are not negative compare as their bits do, which takes fewer instructions.
  static HWY_INLINE std::uint32_t below(float a, float b) {
    return std::bit_cast<std::uint32_t>(a) < std::bit_cast<std::uint32_t>(b) ? 1 : 0;
  }

  static HWY_INLINE void choose_lanes(Square& sums, Vector uniform, std::uint32_t* lanes, float* rest) {
    transpose(sums);
    HWY_UNROLL(16)
    for (std::size_t lane = 1; lane < kLanes; ++lane) sums[lane] += sums[lane - 1];
    const Vector point = uniform * sums[kLanes - 1];
    Vector before = splat(0);
    auto chosen = hn::Zero(kWords);
    HWY_UNROLL(16)
    for (std::size_t lane = 1; lane < kLanes; ++lane) {
      const auto passed = sums[lane - 1] < point;
      before = hn::IfThenElse(passed, sums[lane - 1], before);
      chosen -= hn::BitCast(kWords, hn::VecFromMask(kFloats, passed));
    }
    hn::Store(chosen, kWords, lanes);
    store(point - before, rest);
  }

  Stride stride_;
  float* running_;
};

}  // namespace mdmc::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
