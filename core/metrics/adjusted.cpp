// Scores of two partitions that allow for what chance gives.
#include <algorithm>
#include <cmath>
#include <map>

#include "core/metrics/cover_pair.hpp"
#include "core/support/special.hpp"
#include "mdmc/metrics.hpp"

namespace mdmc {
namespace {

/// Counts above 0, each with how often it occurs.
class Tally {
 public:
  void add(double count) {
    if (count == 0) return;
    ++times[count];
    ++distinct;
  }

  template <class Term>
  double sum(const Term& term) const {
    double total = 0;
    for (const auto& [count, often] : times) total += often * term(count);
    return total;
  }

  std::map<double, double> times;
  double distinct = 0;
};

struct Contingency {
  Tally first;
  Tally second;
  Tally cells;
  double nodes = 0;
};

template <class Score>
std::optional<double> of_partitions(const Cover& first, const Cover& second, const Score& score) {
  metrics::CoverPair pair(first, second);
  if (pair.first.overlaps() || pair.second.overlaps()) return std::nullopt;
  if (pair.first.empty() || pair.second.empty()) return 0;
  pair.add_singletons();
  Contingency table{.nodes = static_cast<double>(pair.node_count)};
  for (const Community& members : pair.first.communities)
    table.first.add(static_cast<double>(members.size()));
  for (const Community& members : pair.second.communities)
    table.second.add(static_cast<double>(members.size()));
  pair.for_each_intersection([&](std::size_t, std::size_t, double both) { table.cells.add(both); });
  const bool identical =
      table.cells.distinct == table.first.distinct && table.cells.distinct == table.second.distinct;
  return identical ? 1 : score(table);
}

// What two communities of these sizes add to the mutual information of shuffled labels. Their intersection is
// hypergeometric, and is followed from its mode to where it has no weight left.
double expected_information(double one, double other, double nodes) {
  constexpr double kNegligible = 1e-18;
  const double rest = nodes - one - other;
  const auto information = [&](double both) {
    return both > 0 ? both / nodes * std::log(nodes * both / (one * other)) : 0;
  };
  const double mode = std::floor((one + 1) * (other + 1) / (nodes + 2));
  double total = 1;
  double sum = information(mode);
  for (const double step : {1.0, -1.0}) {
    double both = mode;
    double weight = 1;
    while (weight > kNegligible) {
      weight *= step > 0 ? (one - both) * (other - both) / ((both + 1) * (rest + both + 1))
                         : both * (rest + both) / ((one - both + 1) * (other - both + 1));
      both += step;
      total += weight;
      sum += weight * information(both);
    }
  }
  return sum / total;
}

// The nats that it takes to give each node one of `classes` labels, if each of the `groups` has a
// Dirichlet-multinomial distribution over them. Its concentration is the best in the range that the authors
// search.
double description_length(const Tally& groups, const Tally& cells, double classes) {
  const auto length = [&](double log_alpha) {
    const double alpha = std::exp(log_alpha);
    return groups.sum([&](double size) {
      return log_gamma(size + classes * alpha) - log_gamma(classes * alpha);
    }) - cells.sum([&](double count) { return log_gamma(count + alpha) - log_gamma(alpha); });
  };
  double low = std::log(1e-4);
  double high = std::log(1e4);
  while (high - low > 1e-8) {
    const double third = (high - low) / 3;
    length(low + third) < length(high - third) ? high -= third : low += third;
  }
  return length(low);
}

}  // namespace

std::optional<double> adjusted_rand_index(const Cover& first, const Cover& second) {
  return of_partitions(first, second, [](const Contingency& table) {
    const auto pairs = [](double count) { return count * (count - 1) / 2; };
    const double expected = table.first.sum(pairs) * table.second.sum(pairs) / pairs(table.nodes);
    return (table.cells.sum(pairs) - expected) /
           ((table.first.sum(pairs) + table.second.sum(pairs)) / 2 - expected);
  });
}

std::optional<double> adjusted_mutual_information(const Cover& first, const Cover& second) {
  return of_partitions(first, second, [](const Contingency& table) {
    const auto entropy = [&](double count) { return -count / table.nodes * std::log(count / table.nodes); };
    const double entropies = table.first.sum(entropy) + table.second.sum(entropy);
    const double expected = table.first.sum([&](double one) {
      return table.second.sum([&](double other) { return expected_information(one, other, table.nodes); });
    });
    return (entropies - table.cells.sum(entropy) - expected) / (entropies / 2 - expected);
  });
}

std::optional<double> reduced_mutual_information(const Cover& found, const Cover& truth) {
  return of_partitions(found, truth, [](const Contingency& table) {
    const double classes = table.second.distinct;
    Tally all;
    all.add(table.nodes);
    const double alone = description_length(all, table.second, classes);
    const double most = alone - description_length(table.second, table.second, classes);
    return most > 1e-9 ? (alone - description_length(table.first, table.cells, classes)) / most : 0;
  });
}

}  // namespace mdmc
