// Ball, Karrer and Newman's link model.
#pragma once

#include "mdmc/data.hpp"
#include "mdmc/hooks.hpp"
#include "mdmc/options.hpp"
#include "mdmc/result.hpp"

namespace mdmc::solvers {

Result solve_bkn(const Data& data, const Options& options, const Hooks& hooks);

}  // namespace mdmc::solvers
