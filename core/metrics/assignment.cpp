// The heaviest one-to-one matching of communities, by the Hungarian method on the pairs that share a node.
#include <map>
#include <queue>

#include "core/metrics/cover_pair.hpp"
#include "mdmc/metrics.hpp"

namespace mdmc {
namespace {

class Assignment {
 public:
  /// For each row, the cost of each column that it may take. Each row must have a column of its own.
  using Costs = std::vector<std::map<std::size_t, double>>;

  Assignment(const Costs& costs, std::size_t columns)
      : costs_(costs), column_of_(costs.size(), kFree), row_of_(columns, kFree), price_(columns) {
    for (std::size_t row = 0; row < costs.size(); ++row) add(row);
  }

  double cost_of(std::size_t row) const { return costs_[row].at(column_of_[row]); }

 private:
  static constexpr std::size_t kFree = SIZE_MAX;

  // Along the cheapest path to a free column. The prices keep its steps from being negative.
  void add(std::size_t start) {
    using Step = std::tuple<double, std::size_t, std::size_t>;  // the distance, the column, the row before it
    std::priority_queue<Step, std::vector<Step>, std::greater<>> queue;
    std::map<std::size_t, std::pair<double, std::size_t>> reached;
    const auto offer = [&](std::size_t row, double distance) {
      for (const auto& [column, cost] : costs_[row])
        queue.emplace(distance + cost - price_[column], column, row);
    };
    offer(start, 0);
    std::size_t end = kFree;
    while (end == kFree) {
      const auto [distance, column, row] = queue.top();
      queue.pop();
      if (!reached.try_emplace(column, distance, row).second) continue;
      if (const std::size_t holder = row_of_[column]; holder == kFree) {
        end = column;
      } else {
        offer(holder, distance - cost_of(holder) + price_[column]);
      }
    }
    for (const auto& [column, way] : reached) price_[column] += way.first - reached[end].first;
    while (end != kFree) {
      row_of_[end] = reached[end].second;
      std::swap(end, column_of_[row_of_[end]]);
    }
  }

  const Costs& costs_;
  std::vector<std::size_t> column_of_;
  std::vector<std::size_t> row_of_;
  std::vector<double> price_;
};

}  // namespace

double maximum_matching_ratio(const Cover& found, const Cover& truth) {
  const metrics::CoverPair pair(truth, found);
  if (const auto score = pair.trivial_score()) return *score;
  Assignment::Costs costs(truth.size());
  for (std::size_t row = 0; row < truth.size(); ++row)
    costs[row][found.size() + row] = 1;  // to stay unmatched
  pair.for_each_intersection([&](std::size_t row, std::size_t column, double both) {
    costs[row][column] = 1 - both * both / (pair.first.size_of(row) * pair.second.size_of(column));
  });
  const Assignment best(costs, found.size() + truth.size());
  double sum = 0;
  double communities = 0;
  for (std::size_t row = 0; row < truth.size(); ++row) {
    sum += 1 - best.cost_of(row);
    communities += truth[row].empty() ? 0 : 1;
  }
  return sum / communities;
}

}  // namespace mdmc
