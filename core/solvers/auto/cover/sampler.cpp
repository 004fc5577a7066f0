#include "core/solvers/auto/cover/sampler.hpp"

#include <algorithm>
#include <cmath>

#include "core/solvers/auto/cover/joint/set_choice.hpp"
#include "core/solvers/auto/passes/sweep.hpp"

namespace mdmc::solvers {
namespace {

struct Drawn {
  NodeState state;
  NodeId node;
};

// The first community after the main one is kept however unlikely, as the runner-up.
void add_chance(std::vector<Membership>& tally, CommunityId community, double chance, double weight) {
  if (const auto known = std::ranges::find(tally, community, &Membership::community); known != tally.end()) {
    known->probability += weight * chance;
  } else if (chance > tuning::kUnlikely || (tally.size() < 2 && community != kNoLabel)) {
    tally.push_back({community, weight * chance});
  }
}

}  // namespace

Sampler::Sampler(JointModel& model, Run& run, Random& random)
    : model_(model), run_(run), random_(random), rest_(model.nodes.size()) {}

// A node that is sure of its set rests, and its turn counts for the sweeps that it misses, of those that are
// `left`.
template <class Choose>
void Sampler::sweep(bool regular, int left, const Choose& choose) {
  const auto make_chooser = [&] {
    return [&, choice = SetChoice(model_, regular)](std::span<const NodeId> nodes,
                                                    std::vector<Drawn>& drawn) mutable {
      for (std::size_t at = 0; at < nodes.size(); ++at) {
        choice.prefetch(nodes.subspan(at));
        const NodeId node = nodes[at];
        choice.weigh(node);
        const bool sure = choice.chance_of_likeliest() > 1 - tuning::kUnlikely;
        rest_[node] = static_cast<std::uint8_t>(sure ? left : 1);
        drawn.push_back({choose(node, choice), node});
      }
    };
  };
  const auto apply = [&](std::vector<Drawn>& drawn, Relay& /*relay*/) {
    for (const auto& [state, node] : drawn) model_.assign(node, state);
  };
  run_.count(sweep_batches<Drawn>(
      model_.network, [&](NodeId node) { return rest_[node] == 0; }, make_chooser, apply));
  for (std::uint8_t& rest : rest_) --rest;
}

void Sampler::draw(Tallies* tallies, int left) {
  const std::uint64_t seed = random_.bits();
  sweep(run_.options.regularity, std::min(left, tuning::kSettlingSweeps),
        [&](NodeId node, const SetChoice& choice) {
          if (tallies != nullptr)
            choice.for_each_chance([&](std::uint32_t community, float chance) {
              add_chance((*tallies)[node], community, chance, rest_[node]);
            });
          return choice.drawn(Random(seed + node).uniform());
        });
}

std::vector<float> Sampler::settle() {
  std::vector<float> entropy(model_.nodes.size());
  for (int left = 2; left > 0; --left) {
    sweep(false, left, [&](NodeId node, const SetChoice& choice) {
      entropy[node] = -fast_log(choice.chance_of_likeliest());
      return choice.likeliest();
    });
    model_.shared.fit_set_sizes();
  }
  model_.refit();
  return entropy;
}

void Sampler::burn_in(int sweeps, double exploration) {
  for (int made = 0; made < sweeps; ++made) {
    const double open = exploration * std::max(1 - 2.0 * made / sweeps, 0.0);
    const bool refits = made % 2 == 0 || exploration > 0;
    if (refits) model_.refit_priors(open);
    if (made % 2 == 0) model_.pairs = PairPrior(model_.nodes, model_.communities.size());
    // While the prior changes, that matters to every node.
    draw(nullptr, open > 0 ? 1 : sweeps - made);
    if (refits) model_.refit();
  }
}

// Whether next to no membership is within two standard errors of even odds.
bool Sampler::is_settled(const Tallies& tallies, int sweeps) const {
  const auto open = sum_over<double>(tallies.size(), [&](NodeId node) {
    const double counted = sweeps + rest_[node];
    return std::ranges::any_of(tallies[node], [&](const Membership& own) {
      return std::abs(own.probability - counted / 2) < std::sqrt(counted);
    });
  });
  return open <= tuning::kSettledShare * static_cast<double>(tallies.size());
}

Tallies Sampler::sample() {
  Tallies tallies;
  resize_large(tallies, model_.nodes.size());
  const int most = model_.network.budget().scaled(tuning::kSettlingSweeps);
  int made = 0;
  for (; made < most && (made < tuning::kSettlingSweeps || !is_settled(tallies, made)); ++made) {
    if (made % 2 == 0) {
      if (made > 0) model_.refit();
      model_.refit_priors(0);
      if (made == 0 || model_.pairs.active())
        model_.pairs = PairPrior(model_.nodes, model_.communities.size());
    }
    draw(&tallies, most - made);
  }
  for (NodeId node = 0; node < tallies.size(); ++node) {
    for (Membership& own : tallies[node])
      own.probability = std::min(own.probability / (made + rest_[node]), 1.0);
  }
  return tallies;
}

}  // namespace mdmc::solvers
