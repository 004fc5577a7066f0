// Ball, Karrer and Newman's link model.
#pragma once

#include "mdmc/graph.hpp"
#include "mdmc/hooks.hpp"
#include "mdmc/options.hpp"
#include "mdmc/result.hpp"

namespace mdmc::solvers {

Result solve_bkn(const Graph& graph, const Options& options, const Hooks& hooks);

}  // namespace mdmc::solvers
