// MDMC on sparse tables, in time and memory that do not grow with K. It starts from the partition of `auto`:
// a random start needs every node in every community, or neighbours would share none.
#pragma once

#include "core/solvers/sparse/fits.hpp"

namespace mdmc::solvers {

Result run_sparse_steps(const Data& data, const Options& options, const Hooks& hooks, SparseFit& fit);

template <SparseFit& kFit>
Result solve_sparse(const Data& data, const Options& options, const Hooks& hooks) {
  return run_sparse_steps(data, options, hooks, kFit);
}

}  // namespace mdmc::solvers
