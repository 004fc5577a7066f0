#include "harness/system/locations.hpp"

#include <cstdlib>

#include "generators/process.hpp"

namespace harness {

std::filesystem::path own_executable() { return std::filesystem::read_symlink("/proc/self/exe"); }

std::filesystem::path data_folder() {
  const std::filesystem::path folder = own_executable().parent_path();
  const bool in_build_folder = std::filesystem::exists(folder / "data/scripts/figures");
  return (folder / (in_build_folder ? "data" : MDMC_DATA_FROM_BIN)).lexically_normal();
}

std::vector<std::string> python_interpreters() {
  const char* const chosen = std::getenv("MDMC_PYTHON");
  std::vector<std::string> found;
  for (const char* name :
       chosen != nullptr ? std::vector{chosen} : std::vector{"/usr/bin/python3", "python3"}) {
    if (const auto path = mdmc::generators::find_program(name)) found.push_back(path->string());
  }
  return found;
}

}  // namespace harness
