// Finding overlapping communities in a graph.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "mdmc/fit.hpp"

namespace mdmc {

/// The same as `fit`, for a graph alone.
Result detect(const Graph& graph, const Options& options = {}, const Hooks& hooks = {});

/// The solver that configs and `--solver` call by this name. Throws InputError if there is none.
Solver solver_named(std::string_view name);

/// An estimate of the bytes that `detect` needs at its peak, the graph included.
double memory_needed(std::size_t nodes, std::size_t links, const Options& options);

}  // namespace mdmc
