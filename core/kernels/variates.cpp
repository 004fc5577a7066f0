#include "core/kernels/variates.hpp"

#include <algorithm>

#include "core/kernels/flush_denormals.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/variates.cpp"
#include <hwy/foreach_target.h>  // must precede the headers that depend on the target

#include "core/kernels/elementary-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mdmc::kernels::HWY_NAMESPACE {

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

constexpr std::size_t kChunk = 2048;
// Room for a packing store past the last entry.
using Chunk = std::array<float, kChunk + 2 * kRowAlignment>;

// Box and Muller's method: each pair of vectors of uniform variates becomes a pair of normal ones.
void fill_normal(RandomLanes& random, float* out, std::size_t count) {
  const std::size_t half = padded((count + 1) / 2);
  HWY_NAMESPACE::fill_uniform(random, out, 2 * half);
  for (std::size_t at = 0; at < half; at += kLanes) {
    const Vector radius = hn::Sqrt(splat(-2) * log_of(load(out + at)));
    Vector cosine;
    Vector sine;
    point_on_circle(load(out + half + at), cosine, sine);
    store(radius * cosine, out + at);
    store(radius * sine, out + half + at);
  }
}

/// The draws of a chunk that are still open. Gamma(a) = Gamma(a + 1) U^(1/a), and `boost` is the second
/// factor.
struct OpenDraws {
  HWY_ALIGN Chunk position{};
  HWY_ALIGN Chunk shape{};
  HWY_ALIGN Chunk boost{};
  std::size_t count = 0;
};

// Most shapes are tiny, and most of their boosts vanish. A draw is opened only where it may exceed
// kLeastGamma, which needs U > exp(−39 a) ≥ 1 − 39 a.
void open_draws(RandomLanes& random, float* cells, std::size_t count, OpenDraws& open) {
  constexpr float kVanishing = -39;  // ln kLeastGamma, less ln of the largest variate that can follow
  HWY_ALIGN Chunk uniform;
  HWY_NAMESPACE::fill_uniform(random, uniform.data(), count);
  std::size_t opened = 0;
  Vector positions = hn::Iota(kFloats, 0);
  for (std::size_t at = 0; at < count; at += kLanes, positions += splat(kLanes)) {
    const Vector shape = load(cells + at);
    const Vector chance = load(&uniform[at]);
    const Packer matters(chance > hn::MulAdd(shape, splat(kVanishing), splat(1)));
    store(splat(kLeastGamma), cells + at);
    matters.store(positions, &open.position[opened]);
    matters.store(shape, &open.shape[opened]);
    matters.store(chance, &open.boost[opened]);
    opened += matters.count();
  }
  open.count = opened;
  for (std::size_t at = 0; at < opened; at += kLanes)
    store(log_of(load(&open.boost[at])) / load(&open.shape[at]), &open.boost[at]);
  for (std::size_t at = 0; at < opened; at += kLanes)
    store(exp_of(hn::Max(load(&open.boost[at]), splat(kVanishing))), &open.boost[at]);
}

// One attempt at each open draw; the few rejected ones stay open. Short loops overlap their latencies better
// than one long loop.
void attempt_draws(RandomLanes& random, float* cells, OpenDraws& open) {
  const std::size_t count = open.count;
  HWY_ALIGN Chunk variate;
  HWY_ALIGN Chunk slack;
  fill_normal(random, variate.data(), count);
  HWY_NAMESPACE::fill_uniform(random, slack.data(), count);
  for (std::size_t at = 0; at < count; at += kLanes) {
    const Vector normal = load(&variate[at]);
    store(hn::MulSub(splat(0.5F) * normal, normal, log_of(load(&slack[at]))), &slack[at]);
    // A root that is not positive must be rejected, as one so small always is.
    const Vector root = hn::Max(
        splat(1) + normal / hn::Sqrt(hn::MulAdd(load(&open.shape[at]), splat(9), splat(6))), splat(1e-12F));
    store(root * root * root, &variate[at]);
  }
  for (std::size_t at = 0; at < count; at += kLanes) {
    const Vector d = load(&open.shape[at]) + splat(2.0F / 3);
    const Vector cube = load(&variate[at]);
    store(hn::MulAdd(d, splat(1) - cube + log_of(cube), load(&slack[at])), &slack[at]);
    store(hn::Max(d * cube * load(&open.boost[at]), splat(kLeastGamma)), &variate[at]);
  }
  for (std::size_t at = 0; at < count; ++at)
    cells[static_cast<std::int32_t>(open.position[at])] = variate[at];
  std::size_t kept = 0;
  for (std::size_t at = 0; at < count; at += kLanes) {
    const Packer rejected(
        hn::And(load(&slack[at]) <= splat(0), hn::FirstN(kFloats, std::min(kLanes, count - at))));
    for (Chunk* column : {&open.position, &open.shape, &open.boost})
      rejected.store(load(&(*column)[at]), &(*column)[kept]);
    kept += rejected.count();
  }
  open.count = kept;
}

void draw_gamma(RandomLanes& random, Table& shapes) {
  OpenDraws open;
  for (std::size_t first = 0; first < shapes.size(); first += kChunk) {
    open_draws(random, shapes.data() + first, std::min(kChunk, shapes.size() - first), open);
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
