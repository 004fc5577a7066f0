#include "core/solvers/auto/passes/slow_mode.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/solvers/auto/passes/link_sums.hpp"

namespace mdmc::solvers {

std::vector<float> slow_mode(const Lists<Neighbour>& inside, Random random, std::size_t steps) {
  const std::size_t size = inside.size();
  std::vector<float> degree(size, kTiny);
  std::vector<float> mode(size);
  std::vector<Neighbour> room;
  for (std::size_t node = 0; node < size; ++node) {
    for (const Neighbour& neighbour : summable(inside[node], room)) degree[node] += neighbour.weight;
    mode[node] = static_cast<float>(random.uniform());
  }
  const double volume = std::accumulate(degree.begin(), degree.end(), 0.0);
  const auto per_volume = static_cast<float>(1 / volume);
  // Adding the mean degree to each, as Qin and Rohe (2013) do, keeps the mode from settling on a few
  // nodes of low degree.
  const auto padding = static_cast<float>(volume / static_cast<double>(size));
  for (std::size_t step = 0; step < steps; ++step) {
    const auto mean =
        static_cast<float>(std::inner_product(mode.begin(), mode.end(), degree.begin(), 0.0) / volume);
    float largest = kTiny;
    for (float& value : mode) {
      value -= mean;
      largest = std::max(largest, std::abs(value));
    }
    for (float& value : mode) value /= largest;
    // Updating in place converges about twice as fast, and cannot swing between the sides of a tree. The
    // constant part that creeps back meanwhile is left out, since in a dense community it would outgrow the
    // mode.
    float crept = 0;
    for (std::size_t node = 0; node < size; ++node) {
      float sum = 0;
      for (const auto [other, weight] : summable(inside[node], room)) sum += weight * mode[other];
      const float value = (sum - degree[node] * crept) / (degree[node] + padding);
      crept += (value - mode[node]) * degree[node] * per_volume;
      mode[node] = value;
    }
  }
  return mode;
}

}  // namespace mdmc::solvers
