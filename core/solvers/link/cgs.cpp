// MDMC by collapsed Gibbs sampling: with p and π integrated out,
// z_d ∝ η_k (α(i|k) + x_ik) (α(j|k) + x_jk) / (t_k (t_k + 1)), all counts without link d.
#include <algorithm>

#include "core/kernels/collapsed.hpp"
#include "core/kernels/rows.hpp"
#include "core/solvers/link/markov_steps.hpp"
#include "core/solvers/link/sample_mean.hpp"

namespace mdmc::solvers {
namespace {

class Cgs final : public StepFit {
 public:
  explicit Cgs(Problem& problem)
      : problem_(problem),
        random_(problem.random),
        batches_(kernels::disjoint_batches(problem.links, problem.random)),
        mean_mass_(problem.nodes(), problem.communities()) {
    chain_.communities = problem.random_communities();
    chain_.mass = problem.node_table();
    chain_.totals.resize(problem.communities());
    chain_.proposal_over_eta.resize(problem.communities());
  }

  void fit(const Prior& prior, Estimate& estimate) override {
    const Options& options = problem_.options;
    count_link_ends(batches_, chain_.communities, chain_.mass);
    kernels::column_sums(chain_.mass, chain_.totals);
    for (std::size_t k = 0; k < chain_.totals.size(); ++k) chain_.totals[k] += prior.total(k);
    kernels::accumulate(prior.mass, chain_.mass);
    chain_.least_mass = static_cast<float>(prior.offset);

    for (std::size_t sweep = 0; sweep < options.burn_in + options.samples; ++sweep) {
      // Frozen once samples are kept: a proposal that followed the chain would bias them.
      if (sweep <= options.burn_in) refresh_proposal(prior);
      kernels::collapsed_sweep(batches_, chain_, random_);
      problem_.count_sweep();
      if (sweep < options.burn_in) continue;
      mean_mass_.add(chain_.mass);
      if (problem_.observed())
        estimate.log_likelihood.add(log_joint(batches_, chain_.communities, prior, estimate.counts));
    }

    mean_mass_.take(estimate.counts);
    std::transform(estimate.counts.data(), estimate.counts.data() + estimate.counts.size(), prior.mass.data(),
                   estimate.counts.data(),
                   [](float mass, float prior_mass) { return std::max(mass - prior_mass, 0.0F); });
    set_posterior_mean(prior.mass, estimate);
  }

 private:
  void refresh_proposal(const Prior& prior) {
    double largest = 0;
    for (std::size_t k = 0; k < chain_.totals.size(); ++k) {
      // A community with next to no mass would otherwise draw every proposal, only to be rejected.
      const double total = std::max(chain_.totals[k], 1.0);
      chain_.proposal_over_eta[k] = 1 / (total * (total + 1));
      largest = std::max(largest, prior.eta[k] * chain_.proposal_over_eta[k]);
    }
    fill_row(chain_.proposal, chain_.totals.size(),
             [&](std::size_t k) { return prior.eta[k] * chain_.proposal_over_eta[k] / largest; });
  }

  Problem& problem_;
  kernels::RandomLanes random_;
  kernels::Links batches_;
  kernels::CollapsedChain chain_;
  SampleMean mean_mass_;
};

}  // namespace

std::unique_ptr<StepFit> cgs_fit(Problem& problem) { return std::make_unique<Cgs>(problem); }

}  // namespace mdmc::solvers
