#include "core/kernels/rows.hpp"

#include <algorithm>
#include <array>

#include "core/kernels/flush_denormals.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/rows.cpp"
#include <hwy/foreach_target.h>  // must precede the headers that depend on the target

#include "core/kernels/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mdmc::kernels::HWY_NAMESPACE {

// Single-precision sums are handed to double precision after this many terms.
constexpr std::size_t kBlock = 128;

void column_sums(const Table& table, std::vector<double>& sums) {
  std::fill(sums.begin(), sums.end(), 0.0);
  for (std::size_t first = 0; first < table.rows(); first += kBlock) {
    const std::size_t last = std::min(first + kBlock, table.rows());
    for (std::size_t k = 0; k < table.columns(); k += kLanes) {
      Vector sum = splat(0);
      for (std::size_t row = first; row < last; ++row) sum += load(table[row] + k);
      HWY_ALIGN std::array<float, kLanes> lanes;
      store(sum, lanes.data());
      for (std::size_t lane = 0; lane < std::min(kLanes, table.columns() - k); ++lane)
        sums[k + lane] += lanes[lane];
    }
  }
}

void scale_columns(const Table& table, const Floats& scale, Table& out) {
  const float* const in = table.data();
  const float* const factors = scale.data();
  float* const result = out.data();
  for (std::size_t row = 0, size = table.size(), stride = table.stride(); row < size; row += stride) {
    for (std::size_t k = 0; k < stride; k += kLanes)
      store(load(in + row + k) * load(factors + k), result + row + k);
  }
}

void add_and_scale(const Table& first, const Table& second, const Floats& scale, Table& out) {
  const float* const left = first.data();
  const float* const right = second.data();
  const float* const factors = scale.data();
  float* const result = out.data();
  for (std::size_t row = 0, size = first.size(), stride = first.stride(); row < size; row += stride) {
    for (std::size_t k = 0; k < stride; k += kLanes) {
      store((load(left + row + k) + load(right + row + k)) * load(factors + k), result + row + k);
    }
  }
}

void accumulate(const Table& table, Table& sum) {
  const float* const in = table.data();
  float* const result = sum.data();
  for (std::size_t at = 0, size = table.size(); at < size; at += kLanes)
    store(load(result + at) + load(in + at), result + at);
}

double distance(const Table& first, const Table& second) {
  double total = 0;
  for (std::size_t begin = 0; begin < first.size(); begin += kBlock * kLanes) {
    Vector sum = splat(0);
    for (std::size_t at = begin; at < std::min(begin + kBlock * kLanes, first.size()); at += kLanes) {
      sum += hn::Abs(load(first.data() + at) - load(second.data() + at));
    }
    total += hn::GetLane(hn::SumOfLanes(kFloats, sum));
  }
  return total;
}

}  // namespace mdmc::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mdmc::kernels {

HWY_EXPORT(column_sums);
HWY_EXPORT(scale_columns);
HWY_EXPORT(add_and_scale);
HWY_EXPORT(accumulate);
HWY_EXPORT(distance);

void column_sums(const Table& table, std::vector<double>& sums) {
  HWY_DYNAMIC_DISPATCH(column_sums)(table, sums);
}

void scale_columns(const Table& table, const Floats& scale, Table& out) {
  const FlushDenormals flush;
  HWY_DYNAMIC_DISPATCH(scale_columns)(table, scale, out);
}

void add_and_scale(const Table& first, const Table& second, const Floats& scale, Table& out) {
  const FlushDenormals flush;
  HWY_DYNAMIC_DISPATCH(add_and_scale)(first, second, scale, out);
}

void accumulate(const Table& table, Table& sum) { HWY_DYNAMIC_DISPATCH(accumulate)(table, sum); }

double distance(const Table& first, const Table& second) {
  const FlushDenormals flush;
  return HWY_DYNAMIC_DISPATCH(distance)(first, second);
}

}  // namespace mdmc::kernels
#endif
