#pragma once

#include "mdmc/data.hpp"
#include "mdmc/hooks.hpp"
#include "mdmc/options.hpp"
#include "mdmc/result.hpp"

namespace mdmc::solvers {

/// For a graph with links. docs/model.md states the models.
Result solve_auto(const Data& data, const Options& options, const Hooks& hooks);

/// The node stage of `auto`, started from the main communities of another solver's result.
Result refine(const Graph& graph, Result start, const Options& options, const Hooks& hooks);

}  // namespace mdmc::solvers
