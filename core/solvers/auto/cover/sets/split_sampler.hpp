// Whether one community is two that overlap. A Gibbs sampler puts each member in the first half, the second
// or both, under the set model, while all other memberships stay as they are. Both halves have the whole's
// cohesion.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/solvers/auto/cover/sets/set_chain.hpp"

namespace mdmc::solvers {

/// As bits.
enum Halves : std::uint8_t { kFirstHalf = 1, kSecondHalf = 2, kBothHalves = 3 };
/// At `halves - 1`.
using ByHalves = std::array<float, 3>;

/// The prior on a member's halves. It is learnt from the members that have another community in common with
/// it, since that tends to lie beside one half. `others` numbers a member's other communities from 0.
class HalvesPrior {
 public:
  void add(std::span<const std::uint32_t> others, Halves halves, float sign);
  ByHalves chances(std::span<const std::uint32_t> others) const;
  /// Whether each half has a member of its own.
  bool divides() const { return all_[0] > 0 && all_[1] > 0; }

 private:
  ByHalves all_{};
  std::vector<ByHalves> by_other_;
};

class SplitSampler {
 public:
  /// `place` is working space for each node of the network.
  SplitSampler(const SetChain& chain, std::uint32_t community, std::span<const NodeId> nodes,
               std::vector<NodeId>& place);

  /// Cuts the community by its slowest mode, samples, and returns the evidence that the split gains. Call it
  /// once.
  double gain(Random random);
  /// The last sample, in the order of the nodes.
  const std::vector<Halves>& halves() const { return halves_; }

 private:
  struct Member {
    float degree = 0;
    std::array<float, 2>
        shares{};  ///< of its degree for each of its communities, if in one half and if in both
    /// What being in both halves adds to the log likelihood of its other communities, which then get less of
    /// it.
    float dilution = 0;
  };
  struct InsideLink {
    NodeId place;
    float weight;
    float other_rate;  ///< of the other communities that its ends share, over the background's
  };

  void add_member(const SetChain& chain, std::uint32_t community, NodeId node,
                  const std::vector<NodeId>& place);
  float share(NodeId at) const { return members_[at].shares[halves_[at] / kBothHalves]; }
  void count_in(NodeId at, float sign);
  std::array<float, 4> rates(double more) const;
  ByHalves redraw(NodeId at, Random& random);
  double evidence(Random& random);
  double log_likelihood() const;
  double log_prior() const;

  float cohesion_;
  float chance_rate_;
  std::vector<Member> members_;
  std::vector<Halves> halves_;
  Lists<InsideLink> links_;
  Lists<Neighbour> explained_;  ///< `links_`, each weighted by this community's share of its rate
  Lists<std::uint32_t> others_;
  HalvesPrior prior_;
  std::array<double, 2> volumes_{};
};

}  // namespace mdmc::solvers
