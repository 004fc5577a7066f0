// The one function that runs any solver.
#pragma once

#include "mdmc/data.hpp"
#include "mdmc/hooks.hpp"
#include "mdmc/options.hpp"
#include "mdmc/result.hpp"

namespace mdmc {

/// Runs a solver. The result depends on the data, the options and the CPU target, and not on the number
/// of threads, which is that of the caller's oneTBB arena. Isolated nodes stay unassigned. Throws InputError
/// for options out of range. `auto` takes memory linear in the links; the others also N × K numbers.
Result fit(const Data& data, const Options& options = {}, const Hooks& hooks = {});

}  // namespace mdmc
