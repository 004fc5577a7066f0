// Fits the overlapping model's parameters to the sets that one sweep drew.
#pragma once

#include <vector>

#include "core/solvers/auto/cover/set_draw.hpp"

namespace mdmc::solvers {

/// `SetModel::log_size_prior` for the given numbers of sets of each size. Sets may grow one past the largest
/// seen. `unseen` is the share of the prior that goes to a geometric law instead of the counts.
std::vector<float> fit_size_prior(std::vector<double> sets_of_size, const std::vector<Block>& blocks,
                                  double unseen);

class SetFit {
 public:
  /// `regular` allows the factor `Regularity`.
  SetFit(const Network& network, SetModel& model, bool regular)
      : network_(network), model_(model), regular_(regular) {
    wake_all();
  }

  /// A node that `rests` counts again, as it is now, in each later sweep until `wake_all`.
  void record(NodeId node, const DrawnSet& drawn, bool rests);
  void wake_all() { sums_ = resting_ = {.explained = std::vector<double>(model_.blocks.size())}; }

  /// Fits the model to what was recorded, and starts again. `exploration` falls from 1 to 0 early in a run.
  /// While it is positive, sizes of set that nobody has yet stay within reach.
  void update_model(double exploration);

 private:
  void update_size_priors(double exploration);
  void update_mixing(double exploration);
  void update_regularity();
  double inside_share() const;

  struct Ends {
    double inside = 0;
    double all = 0;
  };
  struct Sums {
    std::vector<double> explained;  ///< links, by community
    std::vector<std::array<double, tuning::kDegreeClasses>> sets_of_size;
    std::array<std::array<Ends, 2>, tuning::kDegreeClasses> ends;  ///< as `SetModel::mixing`
    double inside = 0;
    double chi_squared = 0;
    double freedoms = 0;
    double irregular = 0;
  };

  void add(Sums& sums, NodeId node, const DrawnSet& drawn) const;

  const Network& network_;
  SetModel& model_;
  bool regular_;
  Sums sums_;
  Sums resting_;
  double irregular_share_ = tuning::kNegligible;
};

}  // namespace mdmc::solvers
