// Which kinds of data and options go together. What does not is refused by name, and never ignored.
#pragma once

#include "mdmc/data.hpp"
#include "mdmc/options.hpp"

namespace mdmc::solvers {

/// Throws InputError with both names.
void check_combination(const Data& data, const Options& options);

}  // namespace mdmc::solvers
