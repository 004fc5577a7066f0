// Finding overlapping communities: the one function that runs any solver.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "mdmc/graph.hpp"
#include "mdmc/hooks.hpp"
#include "mdmc/options.hpp"
#include "mdmc/result.hpp"

namespace mdmc {

/// Runs a solver. The result depends on the graph, the options and the CPU target, and not on the number
/// of threads, which is that of the caller's oneTBB arena. Isolated nodes stay unassigned. Throws InputError
/// for options out of range. `auto` takes memory linear in the links; the others also N × K numbers.
Result detect(const Graph& graph, const Options& options = {}, const Hooks& hooks = {});

/// The solver that configs and `--solver` call by this name. Throws InputError if there is none.
Solver solver_named(std::string_view name);

/// An estimate of the bytes that `detect` needs at its peak, the graph included.
double memory_needed(std::size_t nodes, std::size_t links, const Options& options);

}  // namespace mdmc
