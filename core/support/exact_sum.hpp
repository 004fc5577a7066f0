#pragma once

#include <cstdint>

namespace mdmc {

/// A sum that is the same in whatever order its terms come, because it counts in whole units of 6e-8. It must
/// stay below 5e11.
class ExactSum {
 public:
  ExactSum& operator+=(float term) {
    units_ += static_cast<std::int64_t>(term * kUnitsInOne);
    return *this;
  }
  ExactSum& operator+=(ExactSum other) {
    units_ += other.units_;
    return *this;
  }
  double value() const { return static_cast<double>(units_) / kUnitsInOne; }

 private:
  static constexpr float kUnitsInOne = 0x1p24F;

  std::int64_t units_ = 0;
};

}  // namespace mdmc
