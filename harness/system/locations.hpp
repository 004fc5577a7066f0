// Where the program's own files are, found from the place of the executable.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace harness {

std::filesystem::path own_executable();

/// The folder that holds configs/ and scripts/.
std::filesystem::path data_folder();

/// The Python interpreters to try: MDMC_PYTHON alone if it is set; otherwise the system's, for which
/// distributions package their libraries, and then the first on PATH.
std::vector<std::string> python_interpreters();

}  // namespace harness
