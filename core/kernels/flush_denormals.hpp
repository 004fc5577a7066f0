// Probabilities decay through the denormal range, where x86 arithmetic is many times slower.
#pragma once

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace mdmc::kernels {

/// While it lives, this thread treats denormal numbers as zero.
class FlushDenormals {
 public:
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;

#if defined(__SSE2__)
  FlushDenormals() { _mm_setcsr(saved_ | kFlushInputsAndOutputs); }
  ~FlushDenormals() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned kFlushInputsAndOutputs = 0x8040;
  unsigned saved_ = _mm_getcsr();
#else
  // Arm's cores lose little time on denormal numbers. Not defaulted, or each guard would count as unused.
  FlushDenormals() {}
#endif
};

}  // namespace mdmc::kernels
