// Networks grouped by their folders, so that a large family does not outweigh a small one.
#pragma once

#include "harness/config/experiment.hpp"

namespace harness {

/// For each method, each metric's mean in each folder and the mean of those means, from the `rows` of the
/// summary. Null unless the networks' files lie in several folders or the config asks for groups.
Json group_means(const Experiment& experiment, const Json& rows);

/// A metric's mean in a row of the summary, or null.
Json mean_of(const Json& row, const std::string& metric);

}  // namespace harness
