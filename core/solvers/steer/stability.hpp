// How far to trust a result: the detection is repeated on resamples of the links.
#pragma once

#include <functional>

#include "mdmc/fit.hpp"

namespace mdmc::solvers {

/// A resample keeps each link with this probability. A community returns in it if their Jaccard index lies
/// this far on the way from what chance gives to 1.
inline constexpr double kResampledShare = 0.8;
inline constexpr double kReturningJaccard = 0.7;

/// Fills the result's two lists of stability. `solve` is given each resample, and a seed for it. Of the
/// levels that it finds, the one that is most like the result counts.
void measure_stability(const Data& data, const Options& options,
                       const std::function<Result(const Data&, const Options&)>& solve, Result& result);

}  // namespace mdmc::solvers
