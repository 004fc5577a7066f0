// How a caller follows a solver's work, and stops it.
#pragma once

#include <functional>
#include <string_view>

#include "mdmc/result.hpp"

namespace mdmc {

struct Hooks {
  /// Polled often, from any thread; when it returns true, `detect` throws Stopped.
  std::function<bool()> should_stop;
  /// Called after each Markov step.
  std::function<void(const Step&)> on_step;
  /// Called as `auto` begins each stage of each part of the graph: "partition", "overlaps" and "levels".
  std::function<void(std::string_view)> on_stage;
};

}  // namespace mdmc
