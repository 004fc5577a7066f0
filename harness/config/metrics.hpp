// The table of metrics. A new metric is one file in core/metrics and one row in metrics.cpp.
#pragma once

#include <string>
#include <vector>

#include "harness/system/json.hpp"
#include "mdmc/cover.hpp"

namespace harness {

/// The headline metric first.
const std::vector<std::string>& metric_names();

/// Each metric by name. `main` is `found` with each node in its main community alone; `nmi` compares that,
/// and is null if it or the truth overlaps.
Json score_cover(const mdmc::Cover& found, const mdmc::Cover& main, const mdmc::Cover& truth);

}  // namespace harness
