#include "harness/run/lfr_program.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <fstream>

#include "harness/system/process.hpp"
#include "mdmc/error.hpp"
#include "mdmc/io.hpp"

namespace harness {
namespace {

// The program reads no exponents, so 1e-05 must be 0.00001.
std::string plain_decimal(double value) {
  std::array<char, 400> digits{};  // room for any double
  return {digits.data(),
          std::to_chars(digits.data(), digits.data() + digits.size(), value, std::chars_format::fixed).ptr};
}

}  // namespace

mdmc::generators::Benchmark run_lfr_program(const std::filesystem::path& program,
                                            const mdmc::generators::LfrSettings& settings, std::uint64_t seed,
                                            const std::function<bool()>& should_stop) {
  constexpr std::uint64_t kLargestSeed = 2'147'483'398;  // that the program's generator takes
  check(settings);
  const PrivateFolder folder;
  if (!(std::ofstream(folder.path() / "time_seed.dat") << 1 + seed % kLargestSeed << std::endl)) {
    throw mdmc::Error(
        fmt::format("cannot write to {}; free some space, or set TMPDIR", folder.path().string()));
  }
  std::vector<std::string> arguments{std::filesystem::absolute(program).string()};
  const auto flag = [&](const char* name, double value) {
    arguments.insert(arguments.end(), {name, plain_decimal(value)});
  };
  flag("-N", settings.nodes);
  flag("-k", settings.avg_degree);
  flag("-maxk", settings.max_degree);
  flag("-mu", settings.mu);
  flag("-t1", settings.degree_exponent);
  flag("-t2", settings.size_exponent);
  flag("-minc", settings.min_size);
  flag("-maxc", settings.max_size);
  flag("-on", settings.overlapping_nodes());
  flag("-om", settings.memberships);
  const ProcessEnd end = run_process(arguments, folder, should_stop);
  if (!end.succeeded()) throw mdmc::Error(fmt::format("{} {}", program.string(), end.describe()));
  try {
    mdmc::Graph graph = mdmc::read_graph(folder.path() / "network.dat").graph;
    mdmc::Cover truth =
        align(mdmc::read_cover(folder.path() / "community.dat", {.layout = mdmc::CoverLayout::kNodes}), graph)
            .cover;
    return {std::move(graph), std::move(truth)};
  } catch (const mdmc::InputError& error) {
    throw mdmc::Error(
        fmt::format("{} left no usable graph ({}); it {}", program.string(), error.what(), end.describe()));
  }
}

}  // namespace harness
