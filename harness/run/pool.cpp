#include "harness/run/pool.hpp"

#include <fmt/format.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <atomic>
#include <condition_variable>
#include <cstdlib>
#include <future>
#include <iostream>

#include "harness/run/datasets.hpp"
#include "harness/run/trial.hpp"
#include "harness/system/console.hpp"
#include "harness/system/machine.hpp"
#include "mdmc/error.hpp"

namespace harness {
namespace {

using namespace std::chrono_literals;

constexpr double kCacheShareOfMemory = 0.1;

class Pool {
 public:
  Pool(const Experiment& experiment, const std::vector<const Trial*>& trials, Store& store,
       PoolSettings settings)
      : experiment_(experiment),
        trials_(trials),
        store_(store),
        settings_(settings),
        free_bytes_((1 - kCacheShareOfMemory) * usable_memory()),
        datasets_(experiment, trials, kCacheShareOfMemory * free_bytes_) {}

  void run() {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, settings_.threads);
    tbb::task_arena(static_cast<int>(settings_.threads)).execute([this] {
      tbb::task_group workers;
      for (std::size_t worker = 0; worker < settings_.threads; ++worker) workers.run([this] { work(); });
      workers.wait();
    });
    if (fault_) std::rethrow_exception(fault_);
  }

  void show(Progress& progress) {
    const std::lock_guard lock(mutex_);
    progress.show(done_, cost_done_);
  }

  void stop() { stopping_ = true; }
  /// No record is stored while the lock is held.
  std::unique_lock<std::mutex> freeze() { return std::unique_lock(mutex_); }

 private:
  bool stopping() const { return stopping_ || stop_signal() != 0; }

  // The next trial, once it fits beside the running ones; nothing when there is no more to do.
  const Trial* admit() {
    std::unique_lock lock(mutex_);
    room_.wait(lock, [&] {
      return next_ == trials_.size() || running_ == 0 || trials_[next_]->bytes <= free_bytes_;
    });
    if (next_ == trials_.size() || stopping()) return nullptr;
    ++running_;
    free_bytes_ -= trials_[next_]->bytes;
    return trials_[next_++];
  }

  void work() {
    tbb::task_arena own_thread(1);  // so that a trial's seconds are those of one core
    while (const Trial* trial = admit()) {
      std::exception_ptr fault;
      try {
        own_thread.execute([&] { run_one(*trial); });
      } catch (const mdmc::Stopped&) {
        stop();
      } catch (...) {
        stop();
        fault = std::current_exception();
      }
      const std::lock_guard lock(mutex_);
      if (!fault_) fault_ = fault;
      --running_;
      free_bytes_ += trial->bytes;
      room_.notify_all();
    }
  }

  void run_one(const Trial& trial) {
    const Json record = run_trial(
        trial, experiment_, [&](const auto& should_stop) { return datasets_.take(trial, should_stop); },
        files_of(trial, experiment_, store_.folder()), [this] { return stopping(); });
    if (record.contains("error")) {
      notice(fmt::format("failed: {}: {}", describe(trial, experiment_), record["error"].get<std::string>()));
      if (settings_.fail_fast) stop();
    }
    const std::lock_guard lock(mutex_);
    store_.append(record);
    ++done_;
    cost_done_ += trial.seconds;
  }

  const Experiment& experiment_;
  const std::vector<const Trial*>& trials_;
  Store& store_;
  PoolSettings settings_;
  std::atomic<bool> stopping_ = false;

  std::mutex mutex_;  ///< guards the store and what follows
  std::condition_variable room_;
  double free_bytes_;
  std::size_t next_ = 0;
  std::size_t running_ = 0;
  std::size_t done_ = 0;
  double cost_done_ = 0;
  std::exception_ptr fault_;
  DatasetCache datasets_;
};

// True if the workers ended; false if they ignored a signal for a second.
bool watch(Pool& pool, const std::future<void>& workers, Progress& progress, const Store& store) {
  constexpr int kTicksPerSecond = 10;
  int ticks_since_signal = 0;
  for (int tick = 1; workers.wait_for(1000ms / kTicksPerSecond) != std::future_status::ready; ++tick) {
    if (stop_signal() != 0 && ++ticks_since_signal > kTicksPerSecond) return false;
    pool.show(progress);
    if (tick % kTicksPerSecond == 0) store.sync();
  }
  return true;
}

}  // namespace

void run_trials(const Experiment& experiment, const std::vector<const Trial*>& trials, Store& store,
                PoolSettings settings, const std::function<void()>& finish) {
  double cost = 0;
  for (const Trial* trial : trials) cost += trial->seconds;
  Pool pool(experiment, trials, store, settings);
  std::future<void> workers = std::async(std::launch::async, [&] { pool.run(); });
  bool ended = false;
  try {
    Progress progress(trials.size(), cost);
    ended = watch(pool, workers, progress, store);
  } catch (...) {
    pool.stop();
    throw;
  }
  if (ended) {
    workers.get();
    return finish();
  }
  const auto frozen = pool.freeze();
  finish();
  std::cout.flush();
  std::_Exit(128 + stop_signal());
}

}  // namespace harness
