// Special functions, kept behind plain signatures because Eigen is slow to compile.
#pragma once

namespace mdmc {

/// ln Γ(x); unlike std::lgamma, safe on several threads.
double log_gamma(double x);
double digamma(double x);
double trigamma(double x);

}  // namespace mdmc
