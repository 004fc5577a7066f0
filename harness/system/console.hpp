// Notices and progress, on stderr.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

namespace harness {

/// The text with control characters made visible, so that a label cannot drive the terminal.
std::string printable(std::string_view text);

/// Prints a line, above the progress bar if there is one. Safe on several threads.
void notice(std::string_view message);

/// Such as "45 s", "3 min 20 s" or "2 h 05 min".
std::string duration_text(double seconds);
std::string bytes_text(double bytes);

/// A bar with the time left on a terminal; in a log, a plain line now and then.
class Progress {
 public:
  Progress(std::size_t trials, double cost);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void show(std::size_t done, double cost_done);

 private:
  std::size_t trials_;
  double cost_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double next_line_seconds_ = 5;
};

/// On a terminal, a line with the stage and the time so far, once the work has taken a while. Its members are
/// safe on several threads.
class StageLine {
 public:
  explicit StageLine(std::string stage);
  StageLine(const StageLine&) = delete;
  StageLine& operator=(const StageLine&) = delete;
  ~StageLine();

  /// An empty stage takes the line away, as is needed before writing to stdout.
  void begin(std::string stage);
  bool on_terminal() const { return shower_.joinable(); }
  void count_pass() { ++passes_; }

 private:
  void keep_showing();

  std::mutex mutex_;
  std::condition_variable ended_signal_;
  bool ended_ = false;
  std::string stage_;
  std::atomic<std::size_t> passes_ = 0;
  std::thread shower_;
};

}  // namespace harness
