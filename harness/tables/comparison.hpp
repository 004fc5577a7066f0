// Tells a win from noise: methods' scores are compared graph by graph.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "harness/plan/plan.hpp"

namespace harness {

class Comparison {
 public:
  explicit Comparison(const Experiment& experiment);

  void add(const Trial& trial, double score);

  /// Mean scores and ranks over the graphs on which every method has a score, and paired differences over
  /// those on which both have one. With a single graph, its trials take the graphs' place.
  Json result(const std::string& metric) const;

 private:
  struct Sum {
    double score = 0;
    double count = 0;
    double mean() const { return score / count; }
  };
  using Unit = std::vector<Sum>;  ///< by method

  /// With Friedman's test of them.
  std::pair<Json, Json> ranks(bool lowest_wins) const;
  Json difference(std::size_t first, std::size_t second) const;

  const Experiment& experiment_;
  bool single_graph_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Unit> units_;
};

}  // namespace harness
