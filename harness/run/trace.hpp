// What the figures need to show one run of MDMC step by step.
#pragma once

#include "harness/api/network_file.hpp"
#include "mdmc/detect.hpp"

namespace harness {

/// α/D, η and ln P for each step; each component's name, from its Jaccard match at the last step; and, if
/// `snapshot_steps` lists any, the network with the main components at those steps.
Json trace_of(const mdmc::Result& result, const Dataset& dataset, const Json& snapshot_steps);

}  // namespace harness
