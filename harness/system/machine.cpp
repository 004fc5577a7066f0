#include "harness/system/machine.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <tbb/info.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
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
  return static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
}

// The least `limit_in(folder)` of our control groups and those above them. Lines of /proc/self/cgroup are
// "0::PATH" in version 2, and "N:CONTROLLERS:PATH" in version 1.
template <class LimitIn>
double least_limit(const std::filesystem::path& root, std::string_view controller, const LimitIn& limit_in) {
  double limit = kUnlimited;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    const std::size_t path = line.find('/');
    if (!unified &&
        std::ranges::count(mdmc::io::words_of(std::string_view(line).substr(0, path), ":,"), controller) == 0)
      continue;
    for (std::filesystem::path group = line.substr(path + 1);; group = group.parent_path()) {
      limit = std::min(limit, limit_in(root / "sys/fs/cgroup" / (unified ? "" : controller) / group));
      if (!group.has_relative_path()) break;
    }
  }
  return limit;
}

double memory_limit_in(const std::filesystem::path& group) {
  double bytes = 0;
  return std::ifstream(group / "memory.max") >> bytes ||
                 std::ifstream(group / "memory.limit_in_bytes") >> bytes
             ? bytes
             : kUnlimited;
}

double cpu_quota_in(const std::filesystem::path& group) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? std::ceil(quota / period) : kUnlimited;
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

double cpu_quota(const std::filesystem::path& root) { return least_limit(root, "cpu", cpu_quota_in); }

std::size_t thread_count(std::size_t requested) {
  if (requested > 0) return requested;
  static const double quota = cpu_quota("/");
  return static_cast<std::size_t>(std::min<double>({static_cast<double>(tbb::info::default_concurrency()),
                                                    from_environment("SLURM_CPUS_PER_TASK"), quota}));
}

double usable_memory() {
  rlimit address_space{};
  const bool capped = getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY;
  return std::min({available_memory(), least_limit("/", "memory", memory_limit_in), slurm_grant(),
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
