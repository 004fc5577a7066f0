// Drives the LFR authors' own program, which reads its seed from a file and writes into its working folder.
#pragma once

#include <filesystem>
#include <functional>

#include "generators/lfr.hpp"

namespace harness {

mdmc::generators::Benchmark run_lfr_program(const std::filesystem::path& program,
                                            const mdmc::generators::LfrSettings& settings, std::uint64_t seed,
                                            const std::function<bool()>& should_stop);

}  // namespace harness
