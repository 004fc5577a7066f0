#include "core/solvers/link/markov_steps.hpp"

#include <algorithm>
#include <numeric>

#include "core/kernels/responsibilities.hpp"
#include "core/kernels/rows.hpp"

namespace mdmc::solvers {
namespace {

// η's fixed point: each community's share of the links, with the sum conserved.
std::vector<double> updated_eta(const Prior& prior, const Table& counts) {
  constexpr double kLeastShare = 1e-12;  // keeps ln η finite
  std::vector<double> eta(counts.columns());
  kernels::column_sums(counts, eta);
  const double link_ends = std::accumulate(eta.begin(), eta.end(), 0.0);
  const double eta_sum = prior.eta_sum();
  for (double& value : eta) value = std::max(value / link_ends, kLeastShare) * eta_sum;
  return eta;
}

void update_alpha(const Problem& problem, const Table& counts, Prior& prior) {
  const double cap = problem.options.alpha_max * static_cast<double>(problem.links.size());
  const std::vector<Slope> slopes = alpha_slopes(prior, counts);
  for (std::size_t k = 0; k < slopes.size(); ++k) {
    prior.alpha[k] = newton_step(prior.alpha[k], slopes[k]);
    if (cap > 0) prior.alpha[k] = std::min(prior.alpha[k], cap);
  }
}

Step describe_step(const Problem& problem, const Prior& prior, const Estimate& estimate,
                   const Floats& shares) {
  Step step{.alpha = prior.alpha,
            .eta = prior.eta,
            .log_likelihood = estimate.log_likelihood.mean(),
            .log_likelihood_std = estimate.log_likelihood.deviation(),
            .main_component = {}};
  for (double& alpha : step.alpha) alpha /= static_cast<double>(problem.links.size());
  Table joint = problem.node_table();
  kernels::scale_columns(estimate.p, shares, joint);
  step.main_component = main_components(joint, problem.strength);
  return step;
}

}  // namespace

void set_posterior_mean(const Table& prior_mass, Estimate& estimate) {
  const std::size_t count = prior_mass.columns();
  std::vector<double> prior_sums(count);
  std::vector<double> link_ends(count);
  kernels::column_sums(prior_mass, prior_sums);
  kernels::column_sums(estimate.counts, link_ends);
  Floats scale;
  fill_row(scale, count, [&](std::size_t k) { return 1 / (prior_sums[k] + link_ends[k]); });
  kernels::add_and_scale(prior_mass, estimate.counts, scale, estimate.p);
}

Result run_markov_steps(Problem& problem, StepFit& step_fit) {
  const Options& options = problem.options;
  const std::size_t count = problem.communities();
  Estimate estimate{.p = problem.random_start(), .counts = problem.node_table(), .log_likelihood = {}};
  Prior prior{.walked = problem.node_table(),
              .alpha = std::vector(count, options.alpha * static_cast<double>(problem.links.size())),
              .eta = std::vector(count, options.eta),
              .offset = std::max(options.prior_offset, kLeastOffset),
              .mass = {}};
  Table assigned_counts = problem.node_table();
  std::vector<std::uint32_t> assigned;
  Floats shares;  // p(k)
  std::vector<Step> trace;

  for (std::size_t step = 0; step < options.steps; ++step) {
    if (problem.directed) {
      problem.directed->step(estimate.p, prior.walked);
    } else {
      kernels::walk(problem.links, problem.strength, estimate.p, prior.walked);
    }
    prior.refresh();
    estimate.log_likelihood = {};
    step_fit.fit(prior, estimate);

    std::vector<double> eta = updated_eta(prior, estimate.counts);
    const double eta_sum = prior.eta_sum();
    fill_row(shares, count, [&](std::size_t k) { return eta[k] / eta_sum; });
    kernels::likeliest_communities(problem.links, estimate.p, shares, assigned);
    if (observed(problem)) {
      if (estimate.log_likelihood.empty())
        estimate.log_likelihood.add(log_joint(problem.links, assigned, prior, assigned_counts));
      Step described = describe_step(problem, prior, estimate, shares);
      if (problem.hooks.on_step) problem.hooks.on_step(described);
      if (options.trace) trace.push_back(std::move(described));
    }

    if (options.alpha_update == AlphaUpdate::kAssigned) {
      count_link_ends(problem.links, assigned, assigned_counts);
      update_alpha(problem, assigned_counts, prior);
    } else if (options.alpha_update == AlphaUpdate::kExpected) {
      update_alpha(problem, estimate.counts, prior);
    }
    prior.eta = std::move(eta);
  }

  kernels::scale_columns(estimate.p, shares, estimate.p);
  Result result = problem.result(estimate.p, assigned);
  result.trace = std::move(trace);
  return result;
}

}  // namespace mdmc::solvers
