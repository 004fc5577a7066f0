#include "core/kernels/draws.hpp"

#include <algorithm>
#include <array>
#include <functional>

#include "core/kernels/flush_denormals.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/draws.cpp"
#include <hwy/foreach_target.h>  // must precede the headers that depend on the target

#include "core/kernels/column_draws-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mdmc::kernels::HWY_NAMESPACE {

template <bool kMixed, class Stride>
void draw_communities_of(Stride stride, const Links& links, std::size_t first, const Table& factors,
                         const float* mixtures, RandomLanes& random, std::span<std::uint32_t> communities) {
  const ColumnDraws<Stride> columns_of(stride);
  const float* const rows = factors.data();
  const std::size_t columns = factors.columns();
  HWY_ALIGN std::array<float, kBatchLinks> uniform;
  for (std::size_t begin = 0; begin < communities.size(); begin += kBatchLinks) {
    const std::size_t count = std::min(kBatchLinks, communities.size() - begin);
    const NodeId* const sources = links.source.data() + first + begin;
    const NodeId* const targets = links.target.data() + first + begin;
    std::uint32_t* const drawn = communities.data() + begin;
    kernels::fill_uniform(random, uniform.data(), count);
    for (std::size_t link = 0; link < count; ++link) {
      const float* const source = rows + sources[link] * stride;
      const float* const target = rows + targets[link] * stride;
      columns_of.set_row(link, [=](std::size_t k) HWY_ATTR {
        const Vector ends = load(source + k) * load(target + k);
        return kMixed ? ends * load(mixtures + (begin + link) * stride + k) : ends;
      });
    }
    columns_of.draw(count, uniform.data(), std::identity(), [=](std::size_t link, std::uint32_t column) {
      if (column < columns) drawn[link] = column;
    });
  }
}

void draw_communities(const Links& links, std::size_t first, const Table& factors, const Table* mixtures,
                      RandomLanes& random, std::span<std::uint32_t> communities) {
  with_stride(factors.stride(), [&](auto stride) HWY_ATTR {
    if (mixtures == nullptr) {
      draw_communities_of<false>(stride, links, first, factors, nullptr, random, communities);
    } else {
      draw_communities_of<true>(stride, links, first, factors, mixtures->data(), random, communities);
    }
  });
}

}  // namespace mdmc::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mdmc::kernels {

HWY_EXPORT(draw_communities);

void draw_communities(const Links& links, std::size_t first, const Table& factors, const Table* mixtures,
                      RandomLanes& random, std::span<std::uint32_t> communities) {
  const FlushDenormals flush;
  HWY_DYNAMIC_DISPATCH(draw_communities)(links, first, factors, mixtures, random, communities);
}

}  // namespace mdmc::kernels
#endif
