// For results that must not depend on the threads.
#pragma once

#include <tbb/global_control.h>
#include <tbb/task_arena.h>

namespace mdmc {

template <class Check>
void on_one_and_eight_threads(const Check& check) {
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, 8);
  for (const int threads : {1, 8}) tbb::task_arena(threads).execute(check);
}

}  // namespace mdmc
