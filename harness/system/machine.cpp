#include "harness/system/machine.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <tbb/info.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <limits>
#include <string>

#include "core/io/text/fields.hpp"
#include "harness/system/console.hpp"
#include "mdmc/error.hpp"

namespace harness {
namespace {

constexpr double kUnlimited = std::numeric_limits<double>::infinity();

std::atomic<int> caught_signal{0};

double from_environment(const char* name) {
  const char* const text = std::getenv(name);
  const std::uint64_t value = mdmc::io::parse_count(text != nullptr ? text : "").value_or(0);
  return value > 0 ? static_cast<double>(value) : kUnlimited;
}

double available_memory() {
  std::ifstream in("/proc/meminfo");
  double kibibytes = 0;
  for (std::string word; in >> word;) {
    if (word == "MemAvailable:" && in >> kibibytes) return 1024 * kibibytes;
  }
  return kUnlimited;
}

// Lines of /proc/self/cgroup are "0::PATH" in version 2, and "N:memory:PATH" in version 1.
double control_group_limit() {
  double limit = kUnlimited;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    const std::filesystem::path root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    for (std::filesystem::path group = line.substr(line.find('/') + 1);; group = group.parent_path()) {
      double bytes = 0;
      if (std::ifstream(root / group / (unified ? "memory.max" : "memory.limit_in_bytes")) >> bytes)
        limit = std::min(limit, bytes);
      if (!group.has_relative_path()) break;
    }
  }
  return limit;
}

// Slurm gives both kinds of grant in mebibytes.
double slurm_grant() {
  double cpus = from_environment("SLURM_CPUS_ON_NODE");
  if (cpus == kUnlimited) cpus = from_environment("SLURM_CPUS_PER_TASK");
  if (cpus == kUnlimited) cpus = 1;
  return std::min(from_environment("SLURM_MEM_PER_NODE"), cpus * from_environment("SLURM_MEM_PER_CPU")) *
         1024 * 1024;
}

}  // namespace

std::size_t thread_count(std::size_t requested) {
  if (requested > 0) return requested;
  return static_cast<std::size_t>(
      std::min<double>(tbb::info::default_concurrency(), from_environment("SLURM_CPUS_PER_TASK")));
}

double usable_memory() {
  rlimit address_space{};
  const bool capped = getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY;
  return std::min({available_memory(), control_group_limit(), slurm_grant(),
                   capped ? static_cast<double>(address_space.rlim_cur) : kUnlimited});
}

bool ignores_memory() {
  const char* const given = std::getenv("MDMC_IGNORE_MEMORY");
  return given != nullptr && std::string_view(given) == "1";
}

void require_memory(double bytes, std::string_view what) {
  const double usable = usable_memory();
  if (bytes <= usable || ignores_memory()) return;
  throw mdmc::InputError(fmt::format(
      "{} needs about {} of memory, and {} is available; use a smaller network, fewer communities, "
      "the solver auto (whose memory does not grow with K), or a larger machine; MDMC_IGNORE_MEMORY=1 tries "
      "anyway",
      what, bytes_text(bytes), bytes_text(usable)));
}

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = [](int signal) { caught_signal = signal; };
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  struct sigaction before {};
  sigaction(SIGHUP, nullptr, &before);
  if (before.sa_handler != SIG_IGN) sigaction(SIGHUP, &action, nullptr);  // nohup must keep working
}

int stop_signal() { return caught_signal; }

}  // namespace harness
