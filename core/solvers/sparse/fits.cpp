#include "core/solvers/sparse/fits.hpp"

#include <array>
#include <cmath>
#include <numeric>

namespace mdmc::solvers {
namespace {

using Weights = std::array<double, kMostEntries>;

// Returns their sum.
double weigh(std::span<const LinkChoice> choices, const Masses::View& masses, double gap, Weights& weights) {
  double total = 0;
  for (std::size_t at = 0; at < choices.size(); ++at) total += weights[at] = masses.weight(choices[at], gap);
  return total;
}

std::uint8_t drawn_from(std::span<const double> weights, double left) {
  std::uint8_t passed = 0;
  for (const double weight : weights.first(weights.size() - 1)) passed += (left -= weight) >= 0 ? 1 : 0;
  return passed;
}

// For each task, those of its links that have several choices. The others can never move.
std::vector<std::vector<std::uint32_t>> open_links(const LinkBlocks& blocks, const LinkChoices& choices) {
  std::vector<std::vector<std::uint32_t>> open(blocks.task_count());
  for_indices(open.size(), 1, [&](std::size_t task) {
    for (std::size_t link = blocks.start(task); link < blocks.start(task + 1); ++link) {
      if (choices[link].size() > 1) open[task].push_back(static_cast<std::uint32_t>(link));
    }
  });
  return open;
}

std::size_t links_in(const std::vector<std::vector<std::uint32_t>>& open) {
  return sum_over<std::size_t>(open.size(), [&](std::size_t task) { return open[task].size(); });
}

// Returns the share of the link that has moved.
float update_link(std::span<LinkChoice> choices, float link_weight, const Masses::View& masses) {
  Weights weights;
  const double per_weight = 1 / weigh(choices, masses, 0, weights);
  float moved = 0;
  for (std::size_t at = 0; at < choices.size(); ++at) {
    const auto responsibility = static_cast<float>(weights[at] * per_weight);
    const float change = responsibility - std::exchange(choices[at].responsibility, responsibility);
    masses.add(choices[at], link_weight * change);
    moved += std::abs(change);
  }
  return moved / 2;
}

// Puts each link wholly in one of its choices, drawn by their responsibilities, and returns which.
std::vector<std::uint8_t> draw_first_sample(LinkChoices& choices, std::uint64_t seed) {
  std::vector<std::uint8_t> drawn(choices.size());
  for_indices(choices.size(), [&](std::size_t link) {
    const std::span<LinkChoice> own = choices[link];
    if (own.size() < 2) return;
    Weights weights;
    for (std::size_t at = 0; at < own.size(); ++at) weights[at] = std::exchange(own[at].responsibility, 0);
    drawn[link] = drawn_from(std::span(weights).first(own.size()), Random(seed + link).uniform());
    own[drawn[link]].responsibility = 1;
  });
  return drawn;
}

}  // namespace

// Each link's change counts at once (Neal and Hinton 1998), which has the dense solver's fixed points and
// reaches them sooner.
void fit_sparse_em(Problem& problem, const LinkBlocks& blocks, const Strengths& strengths, Entries& entries,
                   LinkChoices& choices) {
  count_responsibilities(blocks, choices, entries);
  Masses masses(blocks, entries, strengths, 0);  // the posterior's mode has no offset
  auto open = open_links(blocks, choices);
  const double settled = std::sqrt(problem.options.tolerance);
  for (std::size_t iteration = 0; iteration < problem.options.iterations && links_in(open) > 0; ++iteration) {
    problem.count_links(links_in(open));
    masses.sweep([&](std::size_t task, const Masses::View& view) {
      std::erase_if(open[task], [&](std::uint32_t link) {
        return update_link(choices[link], blocks.links()[link].weight, view) < settled;
      });
    });
  }
}

// The responsibilities are the means of the draws' probabilities, which have less noise than the draws.
void fit_sparse_cgs(Problem& problem, const LinkBlocks& blocks, const Strengths& strengths, Entries& entries,
                    LinkChoices& choices) {
  const Options& options = problem.options;
  std::vector<std::uint8_t> drawn = draw_first_sample(choices, problem.random.bits());
  count_responsibilities(blocks, choices, entries);
  Masses masses(blocks, entries, strengths, strengths.offset);
  const auto open = open_links(blocks, choices);
  for (std::size_t sweep = 0; sweep < options.burn_in + options.samples; ++sweep) {
    problem.count_links(links_in(open));
    const double kept = sweep < options.burn_in ? 0 : 1 / static_cast<double>(sweep + 1 - options.burn_in);
    masses.sweep([&, seed = problem.random.bits()](std::size_t task, const Masses::View& view) {
      Random random(seed + task);
      Weights weights;
      for (const std::uint32_t link : open[task]) {
        const std::span<LinkChoice> own = choices[link];
        view.add(own[drawn[link]], -blocks.links()[link].weight);
        const double total = weigh(own, view, 1, weights);
        drawn[link] = drawn_from(std::span(weights).first(own.size()), total * random.uniform());
        view.add(own[drawn[link]], blocks.links()[link].weight);
        for (std::size_t at = 0; kept > 0 && at < own.size(); ++at)
          own[at].responsibility += static_cast<float>(kept * (weights[at] / total - own[at].responsibility));
      }
    });
  }
}

}  // namespace mdmc::solvers
