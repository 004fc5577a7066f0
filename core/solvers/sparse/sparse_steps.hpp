// MDMC on sparse tables, in time and memory that do not grow with K.
#pragma once

#include "core/solvers/auto/labels.hpp"
#include "core/solvers/sparse/fits.hpp"

namespace mdmc::solvers {

Result run_sparse_steps(Problem& problem, const Labels& start, SparseFit& fit);

}  // namespace mdmc::solvers
