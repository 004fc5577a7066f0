// The mean and the deviation of a stream of values, by Welford's method.
#pragma once

#include <cmath>

namespace mdmc {

class Moments {
 public:
  void add(double value) {
    const double offset = value - mean_;
    mean_ += offset / ++count_;
    squares_ += offset * (value - mean_);
  }
  bool empty() const { return count_ == 0; }
  double mean() const { return mean_; }
  /// The sample's; 0 for a single value.
  double deviation() const { return count_ > 1 ? std::sqrt(squares_ / (count_ - 1)) : 0; }

 private:
  double count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
};

}  // namespace mdmc
