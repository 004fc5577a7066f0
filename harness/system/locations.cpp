#include "harness/system/locations.hpp"

#include <cstdlib>

#include "core/support/platform.hpp"
#include "harness/system/process.hpp"

namespace harness {

std::filesystem::path own_executable() {
  // Asked once, at the start, since a rebuild or an upgrade may replace the file during a run.
  static const std::filesystem::path path = [] {
    std::error_code unknown;  // then only the commands that need the data folder fail
    return std::filesystem::weakly_canonical(mdmc::platform::running_executable(), unknown);
  }();
  return path;
}

std::filesystem::path data_folder() {
  const std::filesystem::path folder = own_executable().parent_path();
  if (std::filesystem::exists(folder.parent_path() / "draw_figures.py"))
    return folder.parent_path();  // a wheel
  const bool in_build_folder = std::filesystem::exists(folder / "data/scripts/figures");
  return (folder / (in_build_folder ? "data" : MDMC_DATA_FROM_BIN)).lexically_normal();
}

std::filesystem::path scripts_folder() {
  const std::filesystem::path scripts = data_folder() / "scripts";
  return std::filesystem::exists(scripts) ? scripts : data_folder();
}

std::vector<std::string> python_interpreters() {
  std::vector<std::string> names;
  for (const char* variable : {"VIRTUAL_ENV", "CONDA_PREFIX"}) {
    const char* const prefix = std::getenv(variable);
    if (prefix != nullptr && *prefix != 0) names.push_back(std::string(prefix) + "/bin/python");
  }
  names.insert(names.end(), {(data_folder() / "conda/bin/python").string(), "/usr/bin/python3", "python3"});
  if (const char* const chosen = std::getenv("MDMC_PYTHON")) names = {chosen};
  std::vector<std::string> found;
  for (const std::string& name : names) {
    if (const auto path = find_program(name)) found.push_back(path->string());
  }
  return found;
}

}  // namespace harness
