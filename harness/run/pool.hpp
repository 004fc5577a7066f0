// Runs trials on a oneTBB pool, one thread each, and as many at once as memory allows.
#pragma once

#include <functional>
#include <vector>

#include "harness/plan/plan.hpp"
#include "harness/store/store.hpp"

namespace harness {

struct PoolSettings {
  std::size_t threads = 1;
  bool fail_fast = false;
};

/// Starts the trials in the given order, appends each record to the store, and then calls `finish`. A caught
/// signal stops the trials; if one does not stop within a second, the process ends after `finish`.
void run_trials(const Experiment& experiment, const std::vector<const Trial*>& trials, Store& store,
                PoolSettings settings, const std::function<void()>& finish);

}  // namespace harness
