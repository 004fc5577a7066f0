// One detection, as the command line and Python ask for it.
#pragma once

#include <map>

#include "harness/api/notices.hpp"
#include "harness/api/setting.hpp"

namespace harness {

struct DetectRequest {
  /// `given` is by key. It is all checked, and what the solver does not use is left out of `settings`.
  DetectRequest(const Setting& solver, std::size_t communities, std::uint64_t seed,
                const std::map<std::string, Setting>& given);

  Json settings;
  mdmc::Options options;
  Notices notices;  ///< one for each given option that the solver does not use
};

}  // namespace harness
