// Lets the communities of a warm start keep their numbers, and says what has changed.
#pragma once

#include "mdmc/data.hpp"
#include "mdmc/result.hpp"

namespace mdmc::solvers {

/// The result must have one level. A new community gets a number above all of the start's.
void keep_numbers(const WarmStart& start, Result& result);

}  // namespace mdmc::solvers
