// A parameter of a solver or a generator, as the config reader, the flags and their help need it.
#pragma once

#include <string>
#include <vector>

#include "harness/api/setting.hpp"
#include "harness/system/json.hpp"

namespace harness {

struct Parameter {
  std::string key;
  std::string help;
  double least = 0;
  double most = 0;
  std::vector<std::string> solvers;  ///< those that use it; empty for a generator's parameter
  std::vector<std::string> choices;
  /// The default. Its type (flag, whole number, number or word) is the parameter's.
  Json fallback;

  Json read(const Setting& setting) const;
  bool applies_to(const std::string& solver) const;
};

using Parameters = std::vector<Parameter>;

/// The upper limit of a parameter that needs none.
inline constexpr double kMany = 1e9;

/// Gives each parameter the member of `defaults` that has its key.
Parameters with_defaults(const Json& defaults, Parameters parameters);

std::vector<std::string> keys_of(const Parameters& parameters);

}  // namespace harness
