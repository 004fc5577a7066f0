#include "core/support/pieces.hpp"

#include <tbb/parallel_for.h>

#include <atomic>

namespace mdmc {

void run_tasks(std::size_t count, const std::function<void(std::size_t)>& task) {
  tbb::parallel_for(std::size_t{0}, count, task);
}

void run_uneven_tasks(std::size_t count, const std::function<double(std::size_t)>& cost,
                      const std::function<void(std::size_t)>& task) {
  constexpr std::size_t kFewTasks = 1024;
  if (count > kFewTasks) return run_tasks(count, task);
  std::vector<std::pair<double, std::size_t>> order;
  for (std::size_t index = 0; index < count; ++index) order.emplace_back(-cost(index), index);
  std::ranges::sort(order);
  std::atomic<std::size_t> next = 0;
  run_tasks(count, [&](std::size_t /*turn*/) { task(order[next++].second); });
}

}  // namespace mdmc
