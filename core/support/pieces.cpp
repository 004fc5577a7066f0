#include "core/support/pieces.hpp"

#include <tbb/parallel_for.h>

namespace mdmc {

void run_tasks(std::size_t count, const std::function<void(std::size_t)>& task) {
  tbb::parallel_for(std::size_t{0}, count, task);
}

}  // namespace mdmc
