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

/// Draws columns of rows of weights. Columns are ordered lane by lane, so that a row needs one prefix sum
/// across lanes however many vectors it has, and no branch.
template <class Stride>
class ColumnDraw {
 public:
  explicit ColumnDraw(Stride stride) : stride_(stride), running_(stride) {
    for (std::size_t level = 0; level < kLevels; ++level) {
      const auto distance = static_cast<std::int32_t>(1U << level);
      const auto from = hn::Iota(kIntegers, 0) - hn::Set(kIntegers, distance);
      shift_[level] = hn::IndicesFromVec(kFloats, hn::Max(from, hn::Zero(kIntegers)));
      shifted_in_[level] = hn::IfThenZeroElse(hn::FirstN(kFloats, 1U << level), splat(1));
    }
    last_lane_ = hn::IndicesFromVec(kFloats, hn::Set(kIntegers, kLanes - 1));
  }

  /// `weights(k)` gives the vector at column k. Once in some 1e7 draws, rounding gives a column of the
  /// padding, which the caller must treat as no move.
  template <class Weights>
  HWY_INLINE std::uint32_t operator()(const Weights& weights, float uniform) {
    Vector lane_sums = weights(0);
    for (std::size_t k = kLanes; k < stride_; k += kLanes) {
      running_.set(k, lane_sums);
      lane_sums += weights(k);
    }
    Vector prefix = lane_sums;
    for (std::size_t level = 0; level < kLevels; ++level) {
      prefix = hn::MulAdd(hn::TableLookupLanes(prefix, shift_[level]), shifted_in_[level], prefix);
    }
    const Vector point = splat(uniform) * hn::TableLookupLanes(prefix, last_lane_);
    const Vector within_lane = point - (prefix - lane_sums);
    std::size_t passed = hn::CountTrue(kFloats, prefix < point);
    for (std::size_t k = kLanes; k < stride_; k += kLanes)
      passed += hn::CountTrue(kFloats, running_.get(k) < within_lane);
    const auto vectors = static_cast<std::uint32_t>(stride_ / kLanes);
    const auto rank = static_cast<std::uint32_t>(passed);
    return rank % vectors * kLanes + rank / vectors;
  }

 private:
  static constexpr hn::RebindToSigned<FloatTag> kIntegers{};
  static constexpr std::size_t kLevels = hwy::FloorLog2(kLanes);
  using Indices = decltype(hn::IndicesFromVec(kFloats, hn::Zero(kIntegers)));

  Indices shift_[kLevels + 1];
  Vector shifted_in_[kLevels + 1];
  Indices last_lane_;
  Stride stride_;
  ScratchRow<Stride> running_;
};

template <class Stride>
void draw_communities_of(Stride stride, const Links& links, std::size_t first, const Table& p,
                         const Table& mixture, RandomLanes& random, std::span<std::uint32_t> communities) {
  ColumnDraw<Stride> draw(stride);
  const NodeId* const sources = links.source.data() + first;
  const NodeId* const targets = links.target.data() + first;
  const float* const rows = p.data();
  const float* const mixtures = mixture.data();
  const std::size_t mixture_step = mixture.rows() == 1 ? 0 : mixture.stride();
  const std::size_t columns = p.columns();
  HWY_ALIGN std::array<float, kLargestBatch> uniform;
  for (std::size_t begin = 0; begin < communities.size(); begin += kLargestBatch) {
    const std::size_t end = std::min(begin + kLargestBatch, communities.size());
    kernels::fill_uniform(random, uniform.data(), end - begin);
    for (std::size_t link = begin; link < end; ++link) {
      const float* const source = rows + sources[link] * stride;
      const float* const target = rows + targets[link] * stride;
      const float* const shares = mixtures + link * mixture_step;
      const std::uint32_t drawn =
          draw([&](std::size_t k) HWY_ATTR { return load(source + k) * load(target + k) * load(shares + k); },
               uniform[link - begin]);
      if (drawn < columns) communities[link] = drawn;
    }
  }
}

void draw_communities(const Links& links, std::size_t first, const Table& p, const Table& mixture,
                      RandomLanes& random, std::span<std::uint32_t> communities) {
  with_stride(p.stride(), [&](auto stride) HWY_ATTR {
    draw_communities_of(stride, links, first, p, mixture, random, communities);
  });
}

struct Move {
  std::uint32_t link;
  std::uint32_t community;
};

HWY_INLINE void accept_moves(const Links& batches, std::span<const Move> moves, const float* uniform,
                             CollapsedChain& chain) {
  float* const mass = chain.mass.data();
  double* const totals = chain.totals.data();
  const std::size_t stride = chain.mass.stride();
  const std::size_t columns = chain.mass.columns();
  for (const auto [link, to] : moves) {
    const double chance = *uniform++;
    if (to >= columns) continue;
    const std::uint32_t from = chain.communities[link];
    const float weight = batches.weight[link];
    const double from_total = totals[from] - 2 * weight;
    const double to_total = totals[to];
    if (chance * chain.proposal_over_eta[to] * (to_total * (to_total + 1)) >
        chain.proposal_over_eta[from] * (from_total * (from_total + 1))) {
      continue;
    }
    totals[from] = from_total;
    totals[to] = to_total + 2 * weight;
    chain.communities[link] = to;
    for (float* const row : {mass + batches.source[link] * stride, mass + batches.target[link] * stride}) {
      row[from] -= weight;
      row[to] += weight;
    }
  }
}

template <class Stride>
void collapsed_sweep_of(Stride stride, const Links& batches, CollapsedChain& chain, RandomLanes& random) {
  constexpr hn::RebindToUnsigned<FloatTag> kWords;
  ColumnDraw<Stride> draw(stride);
  const NodeId* const sources = batches.source.data();
  const NodeId* const targets = batches.target.data();
  const float* const weights = batches.weight.data();
  const std::uint32_t* const communities = chain.communities.data();
  const float* const mass = chain.mass.data();
  const float* const proposal = chain.proposal.data();
  const Vector least_mass = splat(chain.least_mass);
  const auto lane_numbers = hn::Iota(kWords, 0);
  HWY_ALIGN std::array<float, kLargestBatch> uniform;
  std::array<std::uint32_t, kLargestBatch> drawn;
  std::array<Move, kLargestBatch> moves;

  for (std::size_t batch = 0; batch < batches.group_count(); ++batch) {
    const std::uint32_t begin = batches.group_start[batch];
    const std::uint32_t end = batches.group_start[batch + 1];
    kernels::fill_uniform(random, uniform.data(), end - begin);
    for (std::uint32_t link = begin; link < end; ++link) {
      const float* const source = mass + sources[link] * stride;
      const float* const target = mass + targets[link] * stride;
      const auto current = hn::Set(kWords, communities[link]);
      const Vector weight = splat(weights[link]);
      const auto without_own_link = [&](std::size_t k) HWY_ATTR {
        const auto columns = lane_numbers + hn::Set(kWords, static_cast<std::uint32_t>(k));
        const Vector own = hn::IfThenElseZero(hn::RebindMask(kFloats, columns == current), weight);
        return hn::Max(load(source + k) - own, least_mass) * load(proposal + k) *
               hn::Max(load(target + k) - own, least_mass);
      };
      drawn[link - begin] = draw(without_own_link, uniform[link - begin]);
    }
    // A loop of its own: a store whose address waited for a draw would hold up the next draw's loads.
    std::size_t move_count = 0;
    for (std::uint32_t link = begin; link < end; ++link) {
      moves[move_count] = {link, drawn[link - begin]};
      move_count += drawn[link - begin] != communities[link] ? 1 : 0;
    }
    kernels::fill_uniform(random, uniform.data(), move_count);
    accept_moves(batches, {moves.data(), move_count}, uniform.data(), chain);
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

void draw_communities(const Links& links, std::size_t first, const Table& p, const Table& mixture,
                      RandomLanes& random, std::span<std::uint32_t> communities) {
  const FlushDenormals flush;
  HWY_DYNAMIC_DISPATCH(draw_communities)(links, first, p, mixture, random, communities);
}

void collapsed_sweep(const Links& batches, CollapsedChain& chain, RandomLanes& random) {
  const FlushDenormals flush;
  HWY_DYNAMIC_DISPATCH(collapsed_sweep)(batches, chain, random);
}

}  // namespace mdmc::kernels
#endif
