#pragma once

#include "mdmc/error.hpp"
#include "mdmc/hooks.hpp"

namespace mdmc::solvers {

inline void stop_if_asked(const Hooks& hooks) {
  if (hooks.should_stop && hooks.should_stop()) throw Stopped();
}

}  // namespace mdmc::solvers
