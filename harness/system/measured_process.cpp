#include "harness/system/measured_process.hpp"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstring>
#include <fstream>
#include <iostream>

#include "core/support/platform.hpp"

namespace harness {
namespace {

constexpr const char* kReport = ".measured";

}  // namespace

MeasuredEnd run_measured(const std::vector<std::string>& arguments, const PrivateFolder& folder,
                         const std::function<bool()>& should_stop, std::string* errors_if_stopped) {
  std::vector<std::string> wrapped{mdmc::platform::running_executable().string(), std::string(kMeasureFlag)};
  wrapped.insert(wrapped.end(), arguments.begin(), arguments.end());
  MeasuredEnd measured{.end = run_process(wrapped, folder, should_stop, errors_if_stopped)};
  std::ifstream report(folder.path() / kReport);
  if (measured.end.succeeded())
    report >> measured.end.status >> measured.end.signal >> measured.end.seconds >> measured.peak_bytes >>
        measured.cpu_seconds;
  return measured;
}

int run_and_measure(char** arguments) {
  constexpr int kCannotStart = 127;
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = fork();
  if (child == 0) execvp(arguments[0], arguments);
  if (child <= 0) {
    std::cerr << "cannot start " << arguments[0] << " (" << std::strerror(errno)
              << "); check its path and permissions\n";
    return kCannotStart;
  }
  int status = 0;
  rusage usage{};
  while (wait4(child, &status, 0, &usage) < 0 && errno == EINTR) {
  }
  const auto seconds = [](const timeval& time) {
    return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
  };
  std::ofstream report(kReport);
  report << (WIFEXITED(status) ? WEXITSTATUS(status) : 0) << ' '
         << (WIFSIGNALED(status) ? WTERMSIG(status) : 0) << ' '
         << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << ' '
         << mdmc::platform::resident_bytes(usage.ru_maxrss) << ' '
         << seconds(usage.ru_utime) + seconds(usage.ru_stime) << std::endl;
  return report ? 0 : 1;
}

}  // namespace harness
