// Helpers of the kernels. Highway includes this file once for each CPU target, hence the toggling guard.
#if defined(MDMC_KERNELS_VECTOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MDMC_KERNELS_VECTOR_INL
#undef MDMC_KERNELS_VECTOR_INL
#else
#define MDMC_KERNELS_VECTOR_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "core/kernels/table.hpp"

HWY_BEFORE_NAMESPACE();
namespace mdmc::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, kRowAlignment>;
using Vector = hn::Vec<FloatTag>;
inline constexpr FloatTag kFloats;
inline constexpr hn::RebindToUnsigned<FloatTag> kWords;
inline constexpr hn::RebindToSigned<FloatTag> kIntegers;
inline constexpr std::size_t kLanes = hn::MaxLanes(kFloats);

HWY_INLINE Vector load(const float* from) { return hn::Load(kFloats, from); }
HWY_INLINE void store(Vector values, float* to) { hn::Store(values, kFloats, to); }
HWY_INLINE Vector splat(float value) { return hn::Set(kFloats, value); }

template <std::size_t kStride>
using FixedStride = std::integral_constant<std::size_t, kStride>;

/// Calls `kernel(stride)`, with short strides as compile-time constants so that loops over a row unroll.
template <class Kernel>
HWY_INLINE void with_stride(std::size_t stride, const Kernel& kernel) {
  if constexpr (kLanes >= 8) {
    if (stride == 16) return kernel(FixedStride<16>{});
    if (stride == 32) return kernel(FixedStride<32>{});
    if (stride == 48) return kernel(FixedStride<48>{});
    if (stride == 64) return kernel(FixedStride<64>{});
  }
  kernel(stride);
}

/// A row of working space. With a fixed stride the compiler keeps it in registers.
template <class Stride>
class ScratchRow {
 public:
  explicit ScratchRow(Stride /*stride*/) {}
  HWY_INLINE Vector get(std::size_t column) const { return vectors_[column / kLanes]; }
  HWY_INLINE void set(std::size_t column, Vector values) { vectors_[column / kLanes] = values; }

 private:
  Vector vectors_[Stride::value / kLanes];
};

template <>
class ScratchRow<std::size_t> {
 public:
  explicit ScratchRow(std::size_t stride) {
    // Kept between calls, so that sweeps allocate nothing; hence one such row at a time per thread.
    thread_local Floats buffer;
    if (buffer.size() < stride) buffer.resize(stride);
    cells_ = buffer.data();
  }
  HWY_INLINE Vector get(std::size_t column) const { return load(cells_ + column); }
  HWY_INLINE void set(std::size_t column, Vector values) { store(values, cells_ + column); }

 private:
  float* cells_;
};

/// Stores the lanes that a mask selects next to each other.
class Packer {
 public:
  HWY_INLINE explicit Packer(hn::Mask<FloatTag> mask) : mask_(mask) {}
  HWY_INLINE std::size_t count() const { return hn::CountTrue(kFloats, mask_); }

#if HWY_TARGET == HWY_AVX2
  // AVX2 has no instruction for this, so a table gives the order of the lanes.
  template <class Values, class Lane>
  HWY_INLINE void store(Values values, Lane* to) const {
    const hn::Rebind<Lane, FloatTag> tag;
    static constexpr auto kOrders = [] {
      std::array<std::array<std::uint8_t, kLanes>, 1U << kLanes> orders{};
      for (unsigned bits = 0; bits < orders.size(); ++bits) {
        for (std::uint8_t lane = 0, taken = 0; lane < kLanes; ++lane) {
          if ((bits >> lane & 1U) != 0) orders[bits][taken++] = lane;
        }
      }
      return orders;
    }();
    std::array<std::uint8_t, 8> bits;
    hn::StoreMaskBits(kFloats, mask_, bits.data());
    const auto order =
        hn::PromoteTo(kIntegers, hn::LoadU(hn::Rebind<std::uint8_t, FloatTag>(), kOrders[bits[0]].data()));
    hn::StoreU(hn::TableLookupLanes(values, hn::IndicesFromVec(tag, order)), tag, to);
  }
#else
  template <class Values, class Lane>
  HWY_INLINE void store(Values values, Lane* to) const {
    const hn::Rebind<Lane, FloatTag> tag;
    hn::StoreU(hn::Compress(values, hn::RebindMask(tag, mask_)), tag, to);
  }
#endif

 private:
  hn::Mask<FloatTag> mask_;
};

}  // namespace mdmc::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
