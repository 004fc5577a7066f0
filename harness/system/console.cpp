#include "harness/system/console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <mutex>

namespace harness {
namespace {

std::mutex console_mutex;
bool bar_shown = false;

void write_over_bar(const std::string& text, bool is_bar) {
  const std::lock_guard lock(console_mutex);
  std::fputs(((bar_shown ? "\r\x1b[K" : "") + text).c_str(), stderr);
  bar_shown = is_bar;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string visible;
  for (const char c : text) {
    const bool control = static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t';
    visible += control ? fmt::format("\\x{:02x}", static_cast<int>(c)) : std::string(1, c);
  }
  return visible;
}

void notice(std::string_view message) { write_over_bar(printable(message) + '\n', false); }

std::string duration_text(double seconds) {
  const auto whole = static_cast<long long>(std::min(seconds, 1e15));
  if (seconds < 10) return fmt::format("{:.1f} s", seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

std::string bytes_text(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", bytes / 1e6) : fmt::format("{:.1f} GB", bytes / 1e9);
}

Progress::Progress(std::size_t trials, double cost) : trials_(trials), cost_(cost) {}

Progress::~Progress() { write_over_bar("", false); }

void Progress::show(std::size_t done, double cost_done) {
  constexpr std::size_t kBarWidth = 24;
  const double elapsed = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  const double share = cost_ > 0 ? std::min(cost_done / cost_, 1.0) : 0;
  std::string status = fmt::format("{}/{} trials, {:.0f}%", done, trials_, 100 * share);
  if (share > 0) status += fmt::format(", {} left", duration_text(elapsed * (1 - share) / share));
  if (isatty(STDERR_FILENO) == 1) {
    write_over_bar(fmt::format("[{:-<{}}] {}", std::string(static_cast<std::size_t>(share * kBarWidth), '#'),
                               kBarWidth, status),
                   true);
  } else if (elapsed >= next_line_seconds_) {
    next_line_seconds_ = elapsed + std::clamp(elapsed / 4, 10.0, 300.0);
    notice(status);
  }
}

StageLine::StageLine(std::string stage) : stage_(std::move(stage)) {
  if (isatty(STDERR_FILENO) == 1) shower_ = std::thread([this] { keep_showing(); });
}

StageLine::~StageLine() {
  {
    const std::lock_guard lock(mutex_);
    ended_ = true;
  }
  ended_signal_.notify_one();
  if (shower_.joinable()) shower_.join();
  write_over_bar("", false);
}

void StageLine::begin(std::string stage) {
  const std::lock_guard lock(mutex_);
  stage_ = std::move(stage);
  passes_ = 0;
  if (stage_.empty()) write_over_bar("", false);
}

void StageLine::keep_showing() {
  using std::chrono::milliseconds;
  const auto start = std::chrono::steady_clock::now();
  std::unique_lock lock(mutex_);
  for (milliseconds pause(1000); !ended_signal_.wait_for(lock, pause, [this] { return ended_; });
       pause = milliseconds(200)) {
    if (stage_.empty()) continue;
    const double elapsed = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    const std::size_t passes = passes_;
    write_over_bar(fmt::format("{}: {}{}", duration_text(elapsed), stage_,
                               passes > 0 ? fmt::format(", pass {}", passes) : ""),
                   true);
  }
}

}  // namespace harness
