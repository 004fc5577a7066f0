// Finding overlapping communities: the one function that runs any solver.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "mdmc/graph.hpp"
#include "mdmc/options.hpp"
#include "mdmc/result.hpp"

namespace mdmc {

struct Hooks {
  /// Polled often, from any thread; when it returns true, `detect` throws Stopped.
  std::function<bool()> should_stop;
  /// Called after each Markov step.
  std::function<void(const Step&)> on_step;
  /// Called as `auto` begins each stage of each part of the graph: "partition", "overlaps" and "levels".
  std::function<void(std::string_view)> on_stage;
};

/// Runs a solver. The result depends on the graph, the options and the CPU target, and not on the number
/// of threads, which is that of the caller's oneTBB arena. Isolated nodes stay unassigned. Throws InputError
/// for options out of range. `auto` takes memory linear in the links; the others also N × K numbers.
Result detect(const Graph& graph, const Options& options = {}, const Hooks& hooks = {});

/// An estimate of the bytes that `detect` needs at its peak, the graph included.
double memory_needed(std::size_t nodes, std::size_t links, const Options& options);

}  // namespace mdmc
