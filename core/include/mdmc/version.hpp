// The library's version, and the instruction set that its kernels run on.
#pragma once

#include <string>
#include <vector>

namespace mdmc {

std::string version();

/// The instruction sets that both this build and this CPU offer, best first: AVX-512, AVX2, …, portable.
std::vector<std::string> cpu_targets();

/// The one in use: the best, unless `use_cpu_target` chose another.
std::string cpu_target();

/// Switches the whole process; call it while no solver runs. Throws InputError for a name not on offer.
void use_cpu_target(const std::string& name);

}  // namespace mdmc
