// The peak memory of another program. Linux starts a child's count at its parent's size, so the program is
// started by a fresh copy of the harness, which is small, and not by the one that holds the graphs.
#pragma once

#include <string_view>

#include "harness/system/process.hpp"

namespace harness {

inline constexpr std::string_view kMeasureFlag = "--measure-command";

struct MeasuredEnd {
  ProcessEnd end;
  /// The largest resident set of the program, or of a child that it waited for.
  std::size_t peak_bytes = 0;
  double cpu_seconds = 0;
};

/// As `run_process`.
MeasuredEnd run_measured(const std::vector<std::string>& arguments, const PrivateFolder& folder,
                         const std::function<bool()>& should_stop, std::string* errors_if_stopped);

/// What the fresh copy does: it runs the null-terminated `arguments`, and leaves a report in its folder.
int run_and_measure(char** arguments);

}  // namespace harness
