// The matrix that the kernels work on: a row of K single-precision numbers for each node or link.
#pragma once

#include <algorithm>
#include <cstddef>
#include <new>
#include <vector>

namespace mdmc::kernels {

/// Rows are padded to a multiple of this many numbers: one cache line, and the widest vector.
inline constexpr std::size_t kRowAlignment = 16;

constexpr std::size_t padded(std::size_t count) {
  return (count + kRowAlignment - 1) / kRowAlignment * kRowAlignment;
}

template <class T>
struct CacheLineAllocator {
  using value_type = T;
  static constexpr std::align_val_t kAlignment{kRowAlignment * sizeof(float)};

  CacheLineAllocator() = default;
  template <class Other>
  explicit CacheLineAllocator(const CacheLineAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), kAlignment)); }
  void deallocate(T* block, std::size_t /*count*/) { ::operator delete(block, kAlignment); }
  friend bool operator==(CacheLineAllocator, CacheLineAllocator) { return true; }
};

/// Numbers that start on a cache line.
using Floats = std::vector<float, CacheLineAllocator<float>>;

/// The padding of each row is zero, unless a kernel says otherwise.
class Table {
 public:
  Table() = default;
  Table(std::size_t rows, std::size_t columns)
      : rows_(rows), columns_(columns), stride_(padded(columns)), cells_(rows * stride_) {}

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  std::size_t stride() const { return stride_; }
  std::size_t size() const { return cells_.size(); }

  float* data() { return cells_.data(); }
  const float* data() const { return cells_.data(); }
  float* operator[](std::size_t row) { return cells_.data() + row * stride_; }
  const float* operator[](std::size_t row) const { return cells_.data() + row * stride_; }

  void clear() { std::fill(cells_.begin(), cells_.end(), 0.0F); }

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::size_t stride_ = 0;
  Floats cells_;
};

}  // namespace mdmc::kernels
