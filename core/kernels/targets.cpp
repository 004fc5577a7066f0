// Names Highway's CPU targets, and switches between them.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <hwy/targets.h>

#include <atomic>
#include <cstdint>

#include "mdmc/error.hpp"
#include "mdmc/version.hpp"

namespace mdmc {
namespace {

std::string name_of(std::int64_t target) {
  if (target == HWY_AVX3) return "AVX-512";
  if (target == HWY_SCALAR) return "portable";
  return hwy::TargetName(target);
}

// Asked once, since Highway reports only the chosen target after a switch.
const std::vector<std::int64_t>& offered() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

std::atomic<std::size_t> chosen{0};

}  // namespace

std::string version() { return MDMC_VERSION; }

std::vector<std::string> cpu_targets() {
  std::vector<std::string> names;
  for (const std::int64_t target : offered()) names.push_back(name_of(target));
  return names;
}

std::string cpu_target() { return name_of(offered()[chosen]); }

void use_cpu_target(const std::string& name) {
  for (std::size_t index = 0; index < offered().size(); ++index) {
    if (name_of(offered()[index]) != name) continue;
    chosen = index;
    hwy::SetSupportedTargetsForTest(offered()[index]);
    return;
  }
  throw InputError(
      fmt::format("this CPU has no target '{}'; choose from {}", name, fmt::join(cpu_targets(), ", ")));
}

}  // namespace mdmc
