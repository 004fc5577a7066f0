#include "harness/system/heap_meter.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>

#include "core/support/platform.hpp"

namespace harness {
namespace {

thread_local std::ptrdiff_t held_bytes = 0;
thread_local std::ptrdiff_t most_bytes = 0;

void* try_to_allocate(std::size_t bytes, std::size_t alignment = 0) noexcept {
  void* block = nullptr;
  if (alignment <= alignof(std::max_align_t)) {
    block = std::malloc(std::max<std::size_t>(bytes, 1));
  } else if (posix_memalign(&block, alignment, std::max<std::size_t>(bytes, 1)) != 0) {
    return nullptr;
  }
  held_bytes += static_cast<std::ptrdiff_t>(mdmc::platform::allocated_bytes(block));
  most_bytes = std::max(most_bytes, held_bytes);
  return block;
}

void* allocate(std::size_t bytes, std::size_t alignment = 0) {
  void* const block = try_to_allocate(bytes, alignment);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void release(void* block) noexcept {
  held_bytes -= static_cast<std::ptrdiff_t>(mdmc::platform::allocated_bytes(block));
  std::free(block);
}

}  // namespace

HeapMeter::HeapMeter() : start_(held_bytes) { most_bytes = held_bytes; }

std::size_t HeapMeter::peak() const { return static_cast<std::size_t>(most_bytes - start_); }

}  // namespace harness

// The standard library's array forms call these.
void* operator new(std::size_t bytes) { return harness::allocate(bytes); }
void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  return harness::try_to_allocate(bytes);
}
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return harness::allocate(bytes, static_cast<std::size_t>(alignment));
}
void operator delete(void* block) noexcept { harness::release(block); }
void operator delete(void* block, std::size_t /*bytes*/) noexcept { harness::release(block); }
void operator delete(void* block, std::align_val_t /*alignment*/) noexcept { harness::release(block); }
void operator delete(void* block, std::size_t /*bytes*/, std::align_val_t /*alignment*/) noexcept {
  harness::release(block);
}
