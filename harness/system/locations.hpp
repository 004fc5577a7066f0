// Where the program's own files are, found from the place of the executable.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace harness {

std::filesystem::path own_executable();

/// The folder that holds configs/.
std::filesystem::path data_folder();
/// The folder that holds draw_figures.py, figures/ and peers/.
std::filesystem::path scripts_folder();

/// The Python interpreters to try: MDMC_PYTHON alone if it is set; otherwise that of the active virtual or
/// conda environment, that of the checkout's .conda, the system's, for which distributions package their
/// libraries, and the first on PATH.
std::vector<std::string> python_interpreters();

}  // namespace harness
