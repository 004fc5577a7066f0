// Ball, Karrer and Newman's link model (Phys. Rev. E 84, 036103) by EM from one random start:
// γ_dk ∝ θ_ik θ_jk, then θ_nk = x_nk / sqrt(M_k).
#include <cmath>
#include <utility>

#include "core/kernels/responsibilities.hpp"
#include "core/kernels/rows.hpp"
#include "core/solvers/link/bkn.hpp"
#include "core/solvers/link/problem.hpp"

namespace mdmc::solvers {

Result solve_bkn(const Data& data, const Options& options, const Hooks& hooks) {
  Problem problem(data, options, hooks);
  const std::size_t count = problem.communities();
  Table theta = problem.random_start();
  Table counts = problem.node_table();
  Table previous_counts = problem.node_table();
  std::vector<double> link_ends(count);
  Floats scale;
  for (std::size_t iteration = 0; iteration < options.iterations; ++iteration) {
    std::swap(counts, previous_counts);
    kernels::expected_counts(problem.links, theta, counts);
    problem.count_sweep();
    kernels::column_sums(counts, link_ends);
    fill_row(scale, count, [&](std::size_t k) { return link_ends[k] > 0 ? 1 / std::sqrt(link_ends[k]) : 0; });
    kernels::scale_columns(counts, scale, theta);
    if (problem.converged(counts, previous_counts)) break;
  }
  std::vector<std::uint32_t> link_components;
  fill_row(scale, count, [](std::size_t) { return 1; });
  kernels::likeliest_communities(problem.links, theta, scale, link_components);
  return problem.result(counts, link_components);
}

}  // namespace mdmc::solvers
