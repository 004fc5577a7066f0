// MDMC from the partition that `auto` finds when it is told K.
#pragma once

#include "core/solvers/link/markov_steps.hpp"
#include "core/solvers/sparse/sparse_steps.hpp"

namespace mdmc::solvers {

/// For each node, its community. An isolated node has 0.
Labels starting_partition(const Graph& graph, Problem& problem);

template <auto kMakeFit>
Result solve_dense(const Data& data, const Options& options, const Hooks& hooks) {
  if (!options.auto_start) return solve_mdmc<kMakeFit>(data, options, hooks);
  Problem problem(data, options, hooks);
  Table start = problem.start_from(starting_partition(data.graph(), problem));
  return run_markov_steps(problem, std::move(start), *kMakeFit(problem));
}

/// It has no other start: a random one needs every node in every community, or neighbours would share none.
template <SparseFit& kFit>
Result solve_sparse(const Data& data, const Options& options, const Hooks& hooks) {
  Problem problem(data, options, hooks);
  return run_sparse_steps(problem, starting_partition(data.graph(), problem), kFit);
}

}  // namespace mdmc::solvers
