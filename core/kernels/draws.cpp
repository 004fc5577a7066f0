#include "core/kernels/draws.hpp"

#include <algorithm>
#include <array>

#include "core/kernels/flush_denormals.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/draws.cpp"
#include <hwy/foreach_target.h>  // must precede the headers that depend on the target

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
  static constexpr std::size_t kMostRows = 32;

  explicit ColumnDraws(Stride stride) : stride_(stride) {
    thread_local Floats buffer;  // kept between calls, so that sweeps allocate nothing
    if (buffer.size() < kMostRows * stride) buffer.resize(kMostRows * stride);
    running_ = buffer.data();
  }

  /// `weights_of(row)(k)` gives the vector at column k. Once in some 1e7 draws, rounding gives a column of
  /// the padding, which the caller must treat as no move.
  template <class WeightsOf, class Take>
  HWY_INLINE void operator()(std::size_t count, const float* uniform, const WeightsOf& weights_of,
                             const Take& take) {
    for (std::size_t first = 0; first < count; first += kMostRows) {
      const std::size_t rows = std::min(kMostRows, count - first);
      for (std::size_t row = 0; row < rows; ++row)
        sum_down_lanes(weights_of(first + row), running_ + row * stride_);
      HWY_ALIGN std::array<std::uint32_t, kMostRows> lane;
      HWY_ALIGN std::array<float, kMostRows> rest;
      for (std::size_t row = 0; row < rows; row += kLanes)
        choose_lanes(running_ + row * stride_, load(uniform + first + row), &lane[row], &rest[row]);
      for (std::size_t row = 0; row < rows; ++row) {
        const float* const running = running_ + row * stride_ + lane[row];
        std::uint32_t passed = 0;
        HWY_UNROLL(8)
        for (std::size_t k = kLanes; k < stride_; k += kLanes)
          passed += running[k - kLanes] < rest[row] ? 1 : 0;
        take(first + row, static_cast<std::uint32_t>(lane[row] + passed * kLanes));
      }
    }
  }

 private:
  template <class Weights>
  HWY_INLINE void sum_down_lanes(const Weights& weights, float* running) const {
    Vector sum = weights(0);
    store(sum, running);
    HWY_UNROLL(8)
    for (std::size_t k = kLanes; k < stride_; k += kLanes) store(sum += weights(k), running + k);
  }

  HWY_INLINE void choose_lanes(const float* running, Vector uniform, std::uint32_t* lanes,
                               float* rest) const {
    Square sums;
    HWY_UNROLL(16)
    for (std::size_t row = 0; row < kLanes; ++row) sums[row] = load(running + (row + 1) * stride_ - kLanes);
    transpose(sums);
    HWY_UNROLL(16)
    for (std::size_t lane = 1; lane < kLanes; ++lane) sums[lane] += sums[lane - 1];
    const Vector point = uniform * sums[kLanes - 1];
    Vector below = splat(0);
    auto chosen = hn::Zero(kWords);
    HWY_UNROLL(16)
    for (std::size_t lane = 1; lane < kLanes; ++lane) {
      const auto passed = sums[lane - 1] < point;
      below = hn::IfThenElse(passed, sums[lane - 1], below);
      chosen -= hn::BitCast(kWords, hn::VecFromMask(kFloats, passed));
    }
    hn::Store(chosen, kWords, lanes);
    store(point - below, rest);
  }

  Stride stride_;
  float* running_;
};

template <bool kMixed, class Stride>
void draw_communities_of(Stride stride, const Links& links, std::size_t first, const Table& factors,
                         const float* mixtures, RandomLanes& random, std::span<std::uint32_t> communities) {
  ColumnDraws<Stride> draw(stride);
  const float* const rows = factors.data();
  const std::size_t columns = factors.columns();
  HWY_ALIGN std::array<float, kLargestBatch> uniform;
  for (std::size_t begin = 0; begin < communities.size(); begin += kLargestBatch) {
    const std::size_t count = std::min(kLargestBatch, communities.size() - begin);
    const NodeId* const sources = links.source.data() + first + begin;
    const NodeId* const targets = links.target.data() + first + begin;
    std::uint32_t* const drawn = communities.data() + begin;
    kernels::fill_uniform(random, uniform.data(), count);
    const auto weights_of = [=](std::size_t link) HWY_ATTR {
      const float* const source = rows + sources[link] * stride;
      const float* const target = rows + targets[link] * stride;
      return [=](std::size_t k) HWY_ATTR {
        const Vector ends = load(source + k) * load(target + k);
        return kMixed ? ends * load(mixtures + (begin + link) * stride + k) : ends;
      };
    };
    draw(count, uniform.data(), weights_of, [=](std::size_t link, std::uint32_t column) {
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

/// The links of one batch, and the communities that were drawn for them.
struct Batch {
  const NodeId* sources;
  const NodeId* targets;
  const float* weights;
  std::uint32_t* communities;
  std::array<std::uint32_t, kLargestBatch> drawn;
};

template <class Stride>
HWY_INLINE void accept_moves(Stride stride, const Batch& batch, std::span<const std::uint32_t> moving,
                             const float* uniform, CollapsedChain& chain) {
  float* const mass = chain.mass.data();
  double* const totals = chain.totals.data();
  const double* const proposal_over_eta = chain.proposal_over_eta.data();
  const std::size_t columns = chain.mass.columns();
  for (const std::uint32_t link : moving) {
    const double chance = *uniform++;
    const std::uint32_t from = batch.communities[link];
    const std::uint32_t to = batch.drawn[link];
    if (to >= columns) continue;
    const float weight = batch.weights[link];
    const double from_total = totals[from] - 2 * weight;
    const double to_total = totals[to];
    if (chance * proposal_over_eta[to] * (to_total * (to_total + 1)) >
        proposal_over_eta[from] * (from_total * (from_total + 1))) {
      continue;
    }
    totals[from] = from_total;
    totals[to] = to_total + 2 * weight;
    batch.communities[link] = to;
    for (float* const row : {mass + batch.sources[link] * stride, mass + batch.targets[link] * stride}) {
      row[from] -= weight;
      row[to] += weight;
    }
  }
}

template <class Stride>
void collapsed_sweep_of(Stride stride, const Links& batches, CollapsedChain& chain, RandomLanes& random) {
  ColumnDraws<Stride> draw(stride);
  const float* const mass = chain.mass.data();
  const Vector least_mass = splat(chain.least_mass);
  ScratchRow<Stride> proposal(stride);
  for (std::size_t k = 0; k < stride; k += kLanes) proposal.set(k, load(chain.proposal.data() + k));
  // A window on this is a row with a single one, at any column.
  thread_local std::vector<float> one_among_zeros;
  one_among_zeros.assign(2 * stride, 0);
  float* const one = &one_among_zeros[stride];
  *one = 1;
  HWY_ALIGN std::array<float, kLargestBatch> uniform;
  std::array<std::uint32_t, kLargestBatch> moving;
  Batch batch;

  for (std::size_t group = 0; group < batches.group_count(); ++group) {
    const std::uint32_t begin = batches.group_start[group];
    const std::uint32_t count = batches.group_start[group + 1] - begin;
    batch.sources = batches.source.data() + begin;
    batch.targets = batches.target.data() + begin;
    batch.weights = batches.weight.data() + begin;
    batch.communities = chain.communities.data() + begin;
    const auto without_own_link = [&](std::size_t link) HWY_ATTR {
      const float* const source = mass + batch.sources[link] * stride;
      const float* const target = mass + batch.targets[link] * stride;
      const std::size_t ahead = std::min<std::size_t>(link + 8, count - 1);
      for (std::size_t k = 0; k < std::min<std::size_t>(stride, 4 * kRowAlignment); k += kRowAlignment) {
        __builtin_prefetch(mass + batch.sources[ahead] * stride + k);
        __builtin_prefetch(mass + batch.targets[ahead] * stride + k);
      }
      const float* const current = one - batch.communities[link];
      return [=, &proposal, weight = batch.weights[link]](std::size_t k) HWY_ATTR {
        const Vector own = hn::LoadU(kFloats, current + k);
        return hn::Max(hn::NegMulAdd(own, splat(weight), load(source + k)), least_mass) * proposal.get(k) *
               hn::Max(hn::NegMulAdd(own, splat(weight), load(target + k)), least_mass);
      };
    };
    kernels::fill_uniform(random, uniform.data(), count);
    draw(count, uniform.data(), without_own_link,
         [&](std::size_t link, std::uint32_t column) { batch.drawn[link] = column; });
    // A loop of its own: a store whose address waited for a draw would hold up the next draw's loads.
    std::size_t move_count = 0;
    for (std::uint32_t link = 0; link < count; ++link) {
      moving[move_count] = link;
      move_count += batch.drawn[link] != batch.communities[link] ? 1 : 0;
    }
    kernels::fill_uniform(random, uniform.data(), move_count);
    accept_moves(stride, batch, {moving.data(), move_count}, uniform.data(), chain);
  }
}

void collapsed_sweep(const Links& batches, CollapsedChain& chain, RandomLanes& random) {
  with_stride(chain.mass.stride(),
              [&](auto stride) HWY_ATTR { collapsed_sweep_of(stride, batches, chain, random); });
}

}  // namespace mdmc::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mdmc::kernels {

HWY_EXPORT(draw_communities);
HWY_EXPORT(collapsed_sweep);

void draw_communities(const Links& links, std::size_t first, const Table& factors, const Table* mixtures,
                      RandomLanes& random, std::span<std::uint32_t> communities) {
  const FlushDenormals flush;
  HWY_DYNAMIC_DISPATCH(draw_communities)(links, first, factors, mixtures, random, communities);
}

void collapsed_sweep(const Links& batches, CollapsedChain& chain, RandomLanes& random) {
  const FlushDenormals flush;
  HWY_DYNAMIC_DISPATCH(collapsed_sweep)(batches, chain, random);
}

}  // namespace mdmc::kernels
#endif
