// Sweep axes, and labels that tell the resulting entries apart.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "harness/config/setting.hpp"
#include "harness/system/json.hpp"

namespace harness {

/// Each of `entries` once for every value of `setting`, which is one value or a list of them.
void multiply(std::vector<Json>& entries, const Setting& setting,
              const std::function<Json(const Setting&)>& read);

/// For each entry, its name and then the parameters in which entries of that name differ.
std::vector<std::string> distinct_labels(const std::vector<std::string>& names,
                                         const std::vector<const Json*>& parameters);

}  // namespace harness
