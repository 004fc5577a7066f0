// Fits the overlapping model's parameters to the sets that one sweep drew.
#pragma once

#include <vector>

#include "core/solvers/auto/set_draw.hpp"

namespace mdmc::solvers {

/// `SetModel::log_size_prior` for the given numbers of sets of each size. Sets may grow one past the largest
/// seen. `unseen` is the share of the prior that goes to a geometric law instead of the counts.
std::vector<float> fit_size_prior(std::vector<double> sets_of_size, const std::vector<Block>& blocks,
                                  double unseen);

class SetFit {
 public:
  SetFit(const Network& network, SetModel& model) : network_(network), model_(model) { restart(); }

  void record(NodeId node, const DrawnSet& drawn);

  /// Fits the model to what was recorded, and starts again. `exploration` falls from 1 to 0 early in a run.
  /// While it is positive, sizes of set that nobody has yet stay within reach, and clumps are not measured,
  /// since they would be the overlaps still to be found.
  void update_model(double exploration);

 private:
  void restart();
  void update_size_priors(double unseen);
  void update_regularity();

  struct Sums {
    std::vector<double> explained;  ///< links, by community
    std::vector<std::array<double, kDegreeClasses>> sets_of_size;
    double inside = 0;
    double chi_squared = 0;
    double freedoms = 0;
    double irregular = 0;
    double outside_pairs = 0;
    double expected_outside_pairs = 0;
  };

  const Network& network_;
  SetModel& model_;
  Sums sums_;
  double irregular_share_ = 0.1;
  double squared_sole_volumes_ = 0;
};

}  // namespace mdmc::solvers
