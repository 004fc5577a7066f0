// Whole communities through time: they split and merge within a step, and keep their numbers from one to the
// next.
#pragma once

#include "core/solvers/auto/time/history.hpp"

namespace mdmc::solvers {

/// Numbers the communities anew, from 0. One keeps the number that its members had last, by `mdmc::compare`.
void track(const History& history, Numbers& numbers);

/// Makes the merges and splits that gain, given the adjacent steps. Returns whether there were any.
bool regroup_steps(History& history, Numbers& numbers, Run& run, Random& random);

}  // namespace mdmc::solvers
