// Elementary functions for the kernels. They handle no special values, which makes them half as long as
// Highway's. Each is good to a few parts in 1e7.
#if defined(MDMC_KERNELS_ELEMENTARY_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MDMC_KERNELS_ELEMENTARY_INL
#undef MDMC_KERNELS_ELEMENTARY_INL
#else
#define MDMC_KERNELS_ELEMENTARY_INL
#endif

#include <bit>
#include <numbers>

#include "core/kernels/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mdmc::kernels::HWY_NAMESPACE {

/// The coefficients run from the constant term up.
template <class... Higher>
HWY_INLINE Vector polynomial(Vector x, float constant, Higher... higher) {
  if constexpr (sizeof...(higher) == 0) {
    return splat(constant);
  } else {
    return hn::MulAdd(polynomial(x, higher...), x, splat(constant));
  }
}

/// For positive normal numbers: x = 2^e m with m between √½ and √2, and ln m = 2 artanh((m − 1) / (m + 1)).
HWY_INLINE Vector log_of(Vector x) {
  const auto root_half = hn::Set(kIntegers, std::bit_cast<std::int32_t>(std::numbers::sqrt2_v<float> / 2));
  const auto bits = hn::BitCast(kIntegers, x);
  const auto exponent = hn::ShiftRight<23>(bits - root_half);
  const Vector mantissa = hn::BitCast(kFloats, bits - hn::ShiftLeft<23>(exponent));
  const Vector ratio = (mantissa - splat(1)) / (mantissa + splat(1));
  return hn::MulAdd(ratio, polynomial(ratio * ratio, 2, 2.0F / 3, 2.0F / 5, 2.0F / 7),
                    hn::ConvertTo(kFloats, exponent) * splat(std::numbers::ln2_v<float>));
}

/// For x between −80 and 80: e^x = 2^n e^r, with r within half of ln 2.
HWY_INLINE Vector exp_of(Vector x) {
  const Vector rounder = splat(0x1.8p23F);  // a sum with this has the nearest integer in its lowest bits
  const Vector sum = hn::MulAdd(x, splat(std::numbers::log2e_v<float>), rounder);
  const Vector rest = hn::NegMulAdd(sum - rounder, splat(std::numbers::ln2_v<float>), x);
  const Vector series = polynomial(rest, 1, 1.0F, 1.0F / 2, 1.0F / 6, 1.0F / 24, 1.0F / 120, 1.0F / 720);
  return hn::BitCast(kFloats, hn::BitCast(kWords, series) + hn::ShiftLeft<23>(hn::BitCast(kWords, sum)));
}

/// The cosine and sine of 2π (`turns` − ½), for `turns` between 0 and 1, by way of half the angle.
HWY_INLINE void point_on_circle(Vector turns, Vector& cosine, Vector& sine) {
  const Vector x = (turns - splat(0.5F)) * splat(std::numbers::pi_v<float>);
  const Vector half_sine =
      x * polynomial(x * x, 1, -1.0F / 6, 1.0F / 120, -1.0F / 5040, 1.0F / 362880, -1.0F / 39916800);
  const Vector half_cosine =
      polynomial(x * x, 1, -1.0F / 2, 1.0F / 24, -1.0F / 720, 1.0F / 40320, -1.0F / 3628800);
  cosine = hn::NegMulAdd(half_sine, half_sine, half_cosine * half_cosine);
  sine = (half_sine + half_sine) * half_cosine;
}

}  // namespace mdmc::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
