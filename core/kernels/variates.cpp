#include "core/kernels/variates.hpp"

#include <algorithm>
#include <numbers>

#include "core/kernels/flush_denormals.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/variates.cpp"
#include <hwy/foreach_target.h>  // must precede the headers that depend on the target

#include <hwy/contrib/math/math-inl.h>

#include "core/kernels/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mdmc::kernels::HWY_NAMESPACE {

constexpr hn::RebindToUnsigned<FloatTag> kWords;
constexpr hn::RebindToSigned<FloatTag> kIntegers;

void fill_uniform(RandomLanes& random, float* out, std::size_t count) {
  for (std::size_t lane = 0; lane < kRowAlignment; lane += kLanes) {
    auto s0 = hn::Load(kWords, &random.state[0][lane]);
    auto s1 = hn::Load(kWords, &random.state[1][lane]);
    auto s2 = hn::Load(kWords, &random.state[2][lane]);
    auto s3 = hn::Load(kWords, &random.state[3][lane]);
    for (std::size_t at = 0; at < count; at += kRowAlignment) {
      const Vector top_bits = hn::ConvertTo(kFloats, hn::BitCast(kIntegers, hn::ShiftRight<9>(s0 + s3)));
      store(hn::MulAdd(top_bits, splat(0x1p-23F), splat(0x1p-24F)), out + at + lane);
      const auto shifted = hn::ShiftLeft<9>(s1);
      s2 = hn::Xor(s2, s0);
      s3 = hn::Xor(s3, s1);
      s1 = hn::Xor(s1, s2);
      s0 = hn::Xor(s0, s3);
      s2 = hn::Xor(s2, shifted);
      s3 = hn::RotateRight<21>(s3);
    }
    hn::Store(s0, kWords, &random.state[0][lane]);
    hn::Store(s1, kWords, &random.state[1][lane]);
    hn::Store(s2, kWords, &random.state[2][lane]);
    hn::Store(s3, kWords, &random.state[3][lane]);
  }
}

constexpr std::size_t kChunk = 1024;
// Room for a compressing store past the last entry.
template <class T>
using Chunk = std::array<T, kChunk + 2 * kRowAlignment>;

// Box and Muller's method: each pair of vectors of uniform variates becomes a pair of normal ones.
void fill_normal(RandomLanes& random, float* out, std::size_t count) {
  const std::size_t half = padded((count + 1) / 2);
  HWY_NAMESPACE::fill_uniform(random, out, 2 * half);
  for (std::size_t at = 0; at < half; at += kLanes) {
    const Vector radius = hn::Sqrt(splat(-2) * hn::Log(kFloats, load(out + at)));
    const Vector angle = load(out + half + at) * splat(2 * std::numbers::pi_v<float>);
    store(radius * hn::Cos(kFloats, angle), out + at);
    store(radius * hn::Sin(kFloats, angle), out + half + at);
  }
}

/// The draws of a chunk that are still open.
struct OpenDraws {
  HWY_ALIGN Chunk<std::int32_t> position{};
  HWY_ALIGN Chunk<float> shape{};
  std::size_t count = 0;
};

// Gamma(a) = Gamma(a + 1) U^(1/a). This writes the second factor, and opens a draw of the first only where
// the product can exceed kLeastGamma: most shapes are tiny, and most of their factors vanish.
void draw_boosts(RandomLanes& random, float* cells, std::size_t count, OpenDraws& open) {
  constexpr float kVanishing = -39;  // ln kLeastGamma, less ln of the largest variate that can follow
  HWY_ALIGN Chunk<float> uniform;
  HWY_NAMESPACE::fill_uniform(random, uniform.data(), count);
  std::size_t opened = 0;
  for (std::size_t at = 0; at < count; at += kLanes) {
    const Vector shape = load(cells + at);
    const Vector log_boost = hn::Log(kFloats, load(&uniform[at])) / hn::Max(shape, splat(1e-30F));
    const auto matters = log_boost > splat(kVanishing);
    store(
        hn::IfThenElse(matters, hn::Exp(kFloats, hn::Max(log_boost, splat(kVanishing))), splat(kLeastGamma)),
        cells + at);
    const auto positions = hn::Set(kIntegers, static_cast<std::int32_t>(at)) + hn::Iota(kIntegers, 0);
    hn::StoreU(hn::Compress(positions, hn::RebindMask(kIntegers, matters)), kIntegers,
               &open.position[opened]);
    hn::StoreU(hn::Compress(shape, matters), kFloats, &open.shape[opened]);
    opened += hn::CountTrue(kFloats, matters);
  }
  open.count = opened;
}

// One attempt at each open draw; the few rejected ones stay open.
void attempt_draws(RandomLanes& random, float* cells, OpenDraws& open) {
  HWY_ALIGN Chunk<float> variate;
  HWY_ALIGN Chunk<float> uniform;
  fill_normal(random, variate.data(), open.count);
  HWY_NAMESPACE::fill_uniform(random, uniform.data(), open.count);
  for (std::size_t at = 0; at < open.count; at += kLanes) {
    const Vector d = load(&open.shape[at]) + splat(2.0F / 3);
    const Vector normal = load(&variate[at]);
    const Vector root = splat(1) + normal / hn::Sqrt(splat(9) * d);
    const Vector cube = hn::Max(root * root * root, splat(1e-30F));
    const Vector bound =
        hn::MulAdd(d, splat(1) - cube + hn::Log(kFloats, cube), splat(0.5F) * normal * normal);
    const auto accepted = hn::And(root > splat(0), hn::Log(kFloats, load(&uniform[at])) < bound);
    store(hn::IfThenElseZero(accepted, d * cube), &variate[at]);
  }
  std::size_t rejected = 0;
  for (std::size_t at = 0; at < open.count; ++at) {
    if (variate[at] > 0) {
      float& cell = cells[open.position[at]];
      cell = std::max(cell * variate[at], kLeastGamma);
    } else {
      open.position[rejected] = open.position[at];
      open.shape[rejected++] = open.shape[at];
    }
  }
  open.count = rejected;
}

void draw_gamma(RandomLanes& random, Table& shapes) {
  OpenDraws open;
  for (std::size_t first = 0; first < shapes.size(); first += kChunk) {
    draw_boosts(random, shapes.data() + first, std::min(kChunk, shapes.size() - first), open);
    while (open.count > 0) attempt_draws(random, shapes.data() + first, open);
  }
}

}  // namespace mdmc::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mdmc::kernels {

HWY_EXPORT(fill_uniform);
HWY_EXPORT(draw_gamma);

void fill_uniform(RandomLanes& random, float* out, std::size_t count) {
  HWY_DYNAMIC_DISPATCH(fill_uniform)(random, out, count);
}

void draw_gamma(RandomLanes& random, Table& shapes) {
  const FlushDenormals flush;
  HWY_DYNAMIC_DISPATCH(draw_gamma)(random, shapes);
}

}  // namespace mdmc::kernels
#endif
