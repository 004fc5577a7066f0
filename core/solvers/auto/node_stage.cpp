#include "core/solvers/auto/node_stage.hpp"

#include <algorithm>

namespace mdmc::solvers {
namespace {

void tally(std::span<const std::uint32_t> communities, std::vector<Membership>& held) {
  for (const std::uint32_t community : communities) {
    const auto known =
        std::find_if(held.begin(), held.end(), [&](const Membership& m) { return m.community == community; });
    ++(known == held.end() ? held.emplace_back(Membership{community, 0}) : *known).probability;
  }
}

}  // namespace

std::unique_ptr<SetChain> burn_in(const Network& network, const Labels& start, bool keep_count, double effort,
                                  const Hooks& hooks, Random& random) {
  auto chain = std::make_unique<SetChain>(network, start, keep_count, hooks);
  const auto sweeps = static_cast<int>(6 * effort);
  for (int sweep = 0; sweep < sweeps; ++sweep) chain->sweep(random, 1 - 2.0 * sweep / sweeps);
  return chain;
}

Memberships sample_memberships(SetChain& chain, double effort, Random& random) {
  const auto samples = static_cast<int>(9 * effort);
  Memberships memberships(chain.network().size());
  for (int sample = 0; sample < samples; ++sample) {
    chain.sweep(random);
    for_node_ranges(chain.network(), [&](const tbb::blocked_range<NodeId>& range) {
      for (NodeId node = range.begin(); node < range.end(); ++node)
        tally(chain.sets()[node], memberships[node]);
    });
  }
  for (std::vector<Membership>& held : memberships) {
    for (Membership& membership : held) membership.probability /= samples;
  }
  return memberships;
}

}  // namespace mdmc::solvers
