// Many short rounds of work, each of which must wait for the one before. A round may take only microseconds,
// which is what starting a task takes, so the threads stay together from the first round to the last.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <thread>

#include "core/support/pieces.hpp"

namespace mdmc {

inline constexpr std::size_t kCacheLine = 64;

/// For waiting on another thread that is at work now, and will be done within microseconds.
template <class Condition>
void spin_until(const Condition& holds) {
  constexpr int kTurnsBeforeYielding = 1000;  // after which the other thread has probably lost its core
  for (int turn = 0; !holds(); turn += turn < kTurnsBeforeYielding ? 1 : 0) {
    if (turn == kTurnsBeforeYielding) std::this_thread::yield();
#ifdef __x86_64__
    __builtin_ia32_pause();
#endif
  }
}

/// Round r holds the items from `starts[r]` up to `starts[r + 1]`, and at least one. No thread waits for one
/// that holds no items, so it does not matter how many take part, or when they come.
class Relay {
 public:
  Relay(std::span<const std::uint32_t> starts, std::size_t threads) : starts_(starts), threads_(threads) {}

  /// Each thread calls `make_work()` once, and what that returns as `work(round, first, last)` on some items,
  /// at least `least(round)` of them if so many are left. Whoever ends a round calls `finish(round)`. None of
  /// them may start tasks. Call this once.
  template <class Least, class MakeWork, class Finish>
  void run(const Least& least, const MakeWork& make_work, const Finish& finish) {
    const auto take_part = [&](std::size_t /*thread*/) {
      if (open_ == rounds()) return;
      auto work = make_work();
      try {
        for (std::size_t round = open_; round < rounds(); round = open_) {
          if (work_on(round, least(round), work)) {
            finish(round);
            open_ = round + 1;
          }
          spin_until([&] {
            help();
            return open_ > round;
          });
        }
      } catch (...) {
        open_ = rounds();
        throw;
      }
    };
    if (threads_ > 1) return run_tasks(threads_, std::cref(take_part));
    auto work = make_work();
    for (std::size_t round = 0; round < rounds(); ++round) {
      work(round, starts_[round], starts_[round + 1]);
      finish(round);
    }
  }

  std::size_t threads() const { return std::max<std::size_t>(threads_, 1); }

  /// For `finish`. Calls `task(index)` for each index below `count`, on this thread and on those that wait
  /// for it. A task must not throw.
  void share(std::size_t count, const std::function<void(std::size_t)>& task) {
    task_ = &task;
    tasks_done_ = 0;
    tasks_left_ = count;
    help();
    spin_until([&] { return tasks_done_ == count; });
  }

 private:
  void help() {
    for (std::size_t left = tasks_left_; left > 0; left = tasks_left_) {
      if (!tasks_left_.compare_exchange_weak(left, left - 1)) continue;
      (*task_)(left - 1);
      ++tasks_done_;
    }
  }

  std::size_t rounds() const { return starts_.size() - 1; }

  // Each claim is a share of what is left, so that the threads finish together whenever they began. Returns
  // whether this thread was the last.
  template <class Work>
  bool work_on(std::size_t round, std::size_t least, Work& work) {
    const std::size_t end = starts_[round + 1];
    std::size_t made = 0;
    for (std::size_t first = claimed_; first < end; first = claimed_) {
      const std::size_t last = std::min(end, first + std::max(least, (end - first) / (threads_ + 1)));
      if (!claimed_.compare_exchange_weak(first, last)) continue;
      work(round, static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(last));
      made += last - first;
    }
    return made > 0 && (made_ += made) == end;
  }

  alignas(kCacheLine) std::atomic<std::size_t> open_ = 0;  ///< the round
  std::span<const std::uint32_t> starts_;
  std::size_t threads_;
  alignas(kCacheLine) std::atomic<std::size_t> claimed_ = 0;
  std::atomic<std::size_t> made_ = 0;
  alignas(kCacheLine) std::atomic<std::size_t> tasks_left_ = 0;
  std::atomic<std::size_t> tasks_done_ = 0;
  const std::function<void(std::size_t)>* task_ = nullptr;
};

}  // namespace mdmc
