// Fits the overlapping model's parameters to the sets that one sweep drew.
#pragma once

#include <tbb/enumerable_thread_specific.h>

#include <array>
#include <span>
#include <vector>

#include "core/solvers/auto/cover/sets/set_draw.hpp"
#include "core/support/exact_sum.hpp"

namespace mdmc::solvers {

/// For each size up to `largest`, ln of the sum over all sets of that size of their communities' sizes
/// multiplied; it ends early if there are no larger sets.
std::vector<double> log_set_weights(const std::vector<Block>& blocks, std::size_t largest);

/// `SetModel::log_size_prior` for the given numbers of sets of each size. Sets may grow as far as
/// `log_weights` reaches. `unseen` is the share of the prior that goes to a geometric law instead of the
/// counts.
std::vector<float> fit_size_prior(std::vector<double> sets_of_size, std::span<const double> log_weights,
                                  double unseen);

class SetFit {
  struct Ends {
    ExactSum inside;
    ExactSum all;
  };
  struct Sums {
    std::vector<ExactSum> explained;  ///< link ends, by community
    std::vector<std::array<double, tuning::kDegreeClasses>> sets_of_size;
    std::array<std::array<Ends, 2>, tuning::kDegreeClasses> ends;  ///< as `SetModel::mixing`
    ExactSum inside;
    ExactSum of_outliers;  ///< their volume
    ExactSum chi_squared;
    double freedoms = 0;

    /// All but `explained`.
    void add_totals(const Sums& more);
  };

 public:
  /// What one thread has recorded. No sum depends on which thread had which node.
  struct Share {
    Sums awake;
    Sums resting;

    [[gnu::always_inline]] void prefetch(std::uint32_t community) const {
      __builtin_prefetch(&awake.explained[community]);
      __builtin_prefetch(&resting.explained[community]);
    }
  };

  /// `regular` allows the factor `Regularity`.
  SetFit(const Network& network, SetModel& model, bool regular)
      : network_(network), model_(model), regular_(regular) {}

  Share& own_share();
  /// A node that `rests` counts again, as it is now, in each later sweep until `wake_all`.
  void record(Share& share, NodeId node, const DrawnSet& drawn, bool rests) const;
  void wake_all();

  /// Fits the model to what was recorded, and starts again. `exploration` falls from 1 to 0 early in a run.
  /// While it is positive, sizes of set that nobody has yet stay within reach.
  void update_model(double exploration);

 private:
  /// Adds up all threads' records, into the model's blocks and `sums_`. Returns the links that communities
  /// explain.
  double collect();
  void update_size_priors(double exploration);
  void update_mixing(double exploration);
  void update_regularity();
  double inside_share() const;

  const Network& network_;
  SetModel& model_;
  bool regular_;
  tbb::enumerable_thread_specific<Share> shares_;
  Sums sums_;
};

}  // namespace mdmc::solvers
