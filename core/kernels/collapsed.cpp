#include "core/kernels/collapsed.hpp"

#include <algorithm>
#include <array>

#include "core/kernels/flush_denormals.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/collapsed.cpp"
#include <hwy/foreach_target.h>  // must precede the headers that depend on the target

#include "core/kernels/column_draws-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mdmc::kernels::HWY_NAMESPACE {

/// The sum of each row, in the lane of its number.
HWY_INLINE Vector row_sums(Square& rows) {
#if HWY_TARGET != HWY_SCALAR
  if constexpr (kLanes == 8) {  // shuffles within the halves of a vector are the cheap ones
    const auto halved = [](Vector a, Vector b) HWY_ATTR {
      return hn::InterleaveLower(kFloats, a, b) + hn::InterleaveUpper(kFloats, a, b);
    };
    const auto of_four = [&](const Vector* four)
                             HWY_ATTR { return halved(halved(four[0], four[2]), halved(four[1], four[3])); };
    const Vector lower = of_four(rows);
    const Vector upper = of_four(rows + kLanes / 2);
    return hn::ConcatLowerLower(kFloats, upper, lower) + hn::ConcatUpperUpper(kFloats, upper, lower);
  }
  HWY_UNROLL(4)
  for (std::size_t left = kLanes / 2; left > 0; left /= 2) {
    HWY_UNROLL(8)
    for (std::size_t row = 0; row < left; ++row) {
      rows[row] = hn::ConcatEven(kFloats, rows[2 * row + 1], rows[2 * row]) +
                  hn::ConcatOdd(kFloats, rows[2 * row + 1], rows[2 * row]);
    }
  }
#endif
  return rows[0];
}

/// The proposal's factors, with a zero for a link's own community. Each community has a copy of the run of
/// factors that holds its zero; a short row is one run.
template <class Stride>
class OtherFactors {
 public:
  explicit OtherFactors(const CollapsedChain& chain) : all_(chain.proposal.data()) {
    thread_local Floats buffer;  // kept between calls, so that sweeps allocate nothing
    buffer.resize(chain.mass.columns() * kRun);
    for (std::size_t k = 0; k < chain.mass.columns(); ++k) {
      std::copy_n(all_ + k / kRun * kRun, kRun, &buffer[k * kRun]);
      buffer[k * kRun + k % kRun] = 0;
    }
    copies_ = buffer.data();
  }

  HWY_INLINE Vector at(std::size_t k, std::size_t own) const {
    return load(kShort || (k ^ own) < kRun ? copies_ + own * kRun + k % kRun : all_ + k);
  }

 private:
  static constexpr bool kShort = Stride{} != 0;
  static constexpr std::size_t kRun = kShort ? Stride{} : kRowAlignment;

  const float* all_;
  const float* copies_;
};

/// Most links stay where they are, and telling which takes only a sum over the other communities. So a draw
/// has two steps: whether the link leaves, and for the few that do, where it goes.
template <class Stride>
class BatchSampler {
 public:
  BatchSampler(Stride stride, const Links& batches, CollapsedChain& chain, RandomLanes& random)
      : stride_(stride), batches_(batches), chain_(chain), random_(random), others_(chain), draws_(stride) {}

  HWY_INLINE void sample(std::size_t first, std::size_t last) {
    kernels::fill_uniform(random_, uniform_.data(), last - first);
    weigh(first, last - first);
    const std::size_t leaving = list_leaving(last - first);
    const std::size_t half = padded(leaving);
    kernels::fill_uniform(random_, uniform_.data(), 2 * half);
    draws_.draw(
        leaving, uniform_.data(),
        [&](std::size_t place) { return static_cast<std::size_t>(leaving_[place]); },
        [&](std::size_t place, std::uint32_t column) { drawn_[place] = column; });
    accept_moves(first, leaving, &uniform_[half]);
  }

 private:
  // The passes copy the members that they read, since a store to a row might change those for all the
  // compiler knows.
  HWY_NOINLINE void weigh(std::size_t first, std::size_t count) {
    const float* const mass = chain_.mass.data();
    const float* const proposal = chain_.proposal.data();
    const NodeId* const sources = batches_.source.data() + first;
    const NodeId* const targets = batches_.target.data() + first;
    const float* const weights = batches_.weight.data() + first;
    const std::uint32_t* const communities = chain_.communities.data() + first;
    const Stride stride = stride_;
    const float least = chain_.least_mass;
    const OtherFactors<Stride> others = others_;
    const ColumnDraws<Stride> draws = draws_;
    for (std::size_t link = 0; link < count; ++link) {
      const float* const source = mass + sources[link] * stride;
      const float* const target = mass + targets[link] * stride;
      const std::size_t own = communities[link];
      stays_[link] = std::max(source[own] - weights[link], least) * proposal[own] *
                     std::max(target[own] - weights[link], least);
      draws.set_row(link, [=](std::size_t k)
                              HWY_ATTR { return load(source + k) * load(target + k) * others.at(k, own); });
    }
  }

  HWY_NOINLINE std::size_t list_leaving(std::size_t count) {
    const ColumnDraws<Stride> draws = draws_;
    std::size_t leaving = 0;
    Vector links = hn::Iota(kFloats, 0);
    for (std::size_t link = 0; link < count; link += kLanes, links += splat(kLanes)) {
      Square sums;
      HWY_UNROLL(16)
      for (std::size_t row = 0; row < kLanes; ++row) sums[row] = draws.sums(link + row);
      const Vector others = row_sums(sums);
      const Vector stays = load(&stays_[link]);
      const Packer leaves(hn::And(load(&uniform_[link]) * (stays + others) < others,
                                  links < splat(static_cast<float>(count))));
      leaves.store(hn::ConvertTo(kIntegers, links), &leaving_[leaving]);
      leaving += leaves.count();
    }
    return leaving;
  }

  HWY_NOINLINE void accept_moves(std::size_t first, std::size_t count, const float* uniform) {
    float* const mass = chain_.mass.data();
    double* const totals = chain_.totals.data();
    const double* const proposal_over_eta = chain_.proposal_over_eta.data();
    const std::size_t columns = chain_.mass.columns();
    const NodeId* const sources = batches_.source.data() + first;
    const NodeId* const targets = batches_.target.data() + first;
    const float* const weights = batches_.weight.data() + first;
    std::uint32_t* const communities = chain_.communities.data() + first;
    const float least = chain_.least_mass;
    const Stride stride = stride_;
    for (std::size_t place = 0; place < count; ++place) {
      const std::size_t link = leaving_[place];
      const std::uint32_t from = communities[link];
      const std::uint32_t to = drawn_[place];
      if (to >= columns || to == from) continue;
      const float weight = weights[link];
      const double from_total = totals[from] - 2 * weight;
      const double to_total = totals[to];
      if (uniform[place] * proposal_over_eta[to] * (to_total * to_total + to_total) >
          proposal_over_eta[from] * (from_total * from_total + from_total)) {
        continue;
      }
      totals[from] = from_total;
      totals[to] = to_total + 2 * weight;
      communities[link] = to;
      for (float* const row : {mass + sources[link] * stride, mass + targets[link] * stride}) {
        row[from] = std::max(row[from] - weight, least);
        row[to] += weight;
      }
    }
  }

  HWY_ALIGN std::array<float, 2 * kBatchLinks> uniform_{};
  HWY_ALIGN std::array<float, kBatchLinks> stays_{};          ///< the weight of each link's own community
  std::array<std::int32_t, kBatchLinks + kLanes> leaving_{};  ///< places in the batch
  std::array<std::uint32_t, kBatchLinks> drawn_{};
  Stride stride_;
  const Links& batches_;
  CollapsedChain& chain_;
  RandomLanes& random_;
  OtherFactors<Stride> others_;
  ColumnDraws<Stride> draws_;
};

void collapsed_sweep(const Links& batches, CollapsedChain& chain, RandomLanes& random) {
  with_stride(chain.mass.stride(), [&](auto stride) HWY_ATTR {
    BatchSampler sampler(stride, batches, chain, random);
    for (std::size_t group = 0; group < batches.group_count(); ++group)
      sampler.sample(batches.group_start[group], batches.group_start[group + 1]);
  });
}

}  // namespace mdmc::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mdmc::kernels {

HWY_EXPORT(collapsed_sweep);

void collapsed_sweep(const Links& batches, CollapsedChain& chain, RandomLanes& random) {
  const FlushDenormals flush;
  HWY_DYNAMIC_DISPATCH(collapsed_sweep)(batches, chain, random);
}

}  // namespace mdmc::kernels
#endif
