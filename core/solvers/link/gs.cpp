// MDMC by Gibbs sampling: p(:|k) ~ Dirichlet(α(:|k) + x_:k), then z_d ∝ η_k p(i|k) p(j|k). With
// `sample_mixture`, each link's π_d ~ Dirichlet(η + z_d) is drawn and takes η's place, as the paper prints
// it.
#include <algorithm>
#include <cmath>
#include <span>

#include "core/kernels/draws.hpp"
#include "core/kernels/rows.hpp"
#include "core/solvers/link/markov_steps.hpp"
#include "core/solvers/link/sample_mean.hpp"

namespace mdmc::solvers {
namespace {

constexpr std::size_t kMixturesAtOnce = 256;

class Gs final : public StepFit {
 public:
  explicit Gs(Problem& problem)
      : problem_(problem),
        random_(problem.random),
        communities_(problem.random_communities()),
        p_(problem.node_table()),
        counts_(problem.node_table()),
        mixture_(problem.options.sample_mixture ? std::min(kMixturesAtOnce, problem.links.size()) : 0,
                 problem.communities()),
        mean_counts_(problem.nodes(), problem.communities()),
        sums_(problem.communities()) {
    count_link_ends(problem.links, communities_, counts_);
  }

  void fit(const Prior& prior, Estimate& estimate) override {
    const Options& options = problem_.options;
    for (std::size_t sweep = 0; sweep < options.burn_in + options.samples; ++sweep) {
      draw_p(prior);
      draw_communities(prior);
      count_link_ends(problem_.links, communities_, counts_);
      problem_.count_sweep();
      if (sweep < options.burn_in) continue;

      mean_counts_.add(counts_);
      if (problem_.observed())
        estimate.log_likelihood.add(log_joint(problem_.links, communities_, prior, counts_));
    }
    mean_counts_.take(estimate.counts);
    set_posterior_mean(prior.mass, estimate);  // what the sampled p average to, without their noise
  }

 private:
  void draw_p(const Prior& prior) {
    fill_row(scale_, sums_.size(), [](std::size_t) { return 1; });
    kernels::add_and_scale(prior.mass, counts_, scale_, p_);
    kernels::draw_gamma(random_, p_);
    kernels::column_sums(p_, sums_);
    // Without a mixture for each link, each of a link's two ends brings the root of η_k's share.
    const double eta_sum = prior.eta_sum();
    fill_row(scale_, sums_.size(), [&](std::size_t k) {
      return (problem_.options.sample_mixture ? 1 : std::sqrt(prior.eta[k] / eta_sum)) / sums_[k];
    });
    kernels::scale_columns(p_, scale_, p_);
  }

  void draw_communities(const Prior& prior) {
    if (!problem_.options.sample_mixture) {
      kernels::draw_communities(problem_.links, 0, p_, nullptr, random_, communities_);
      return;
    }
    fill_row(scale_, sums_.size(), [&](std::size_t k) { return prior.eta[k]; });
    for (std::size_t first = 0; first < communities_.size(); first += mixture_.rows()) {
      const auto chunk =
          std::span(communities_).subspan(first, std::min(mixture_.rows(), communities_.size() - first));
      for (std::size_t link = 0; link < mixture_.rows(); ++link) {
        std::copy(scale_.begin(), scale_.end(), mixture_[link]);
        if (link < chunk.size()) mixture_[link][chunk[link]] += 1;
      }
      kernels::draw_gamma(random_, mixture_);  // the draw below needs no normalised π
      kernels::draw_communities(problem_.links, first, p_, &mixture_, random_, chunk);
    }
  }

  Problem& problem_;
  kernels::RandomLanes random_;
  std::vector<std::uint32_t> communities_;
  Table p_;
  Table counts_;
  Table mixture_;

  SampleMean mean_counts_;
  std::vector<double> sums_;
  Floats scale_;
};

}  // namespace

std::unique_ptr<StepFit> gs_fit(Problem& problem) { return std::make_unique<Gs>(problem); }

}  // namespace mdmc::solvers
