// Starts the program, and turns exceptions into exit statuses.
#include <csignal>
#include <fstream>
#include <iostream>

#include "core/io/text/archives.hpp"
#include "core/support/platform.hpp"
#include "harness/command_line.hpp"
#include "harness/commands/commands.hpp"
#include "harness/system/arrow.hpp"
#include "harness/system/console.hpp"
#include "harness/system/locations.hpp"
#include "harness/system/machine.hpp"
#include "harness/system/measured_process.hpp"
#include "harness/system/process.hpp"
#include "mdmc/error.hpp"
#include "mdmc/version.hpp"

namespace harness {
namespace {

// The variable is removed, so that a detector which runs this program cannot write there.
std::string take_error_file() {
  const char* const variable = std::getenv("MDMC_ERROR_FILE");
  std::string path = variable != nullptr ? variable : "";
  unsetenv("MDMC_ERROR_FILE");
  return path;
}

int fail_with(const std::string& message, int status, const std::string& error_file) {
  notice("error: " + message);
  // A calling program, such as the Python package, gets the error apart from the other output.
  if (!error_file.empty()) std::ofstream(error_file) << message;
  return status;
}

}  // namespace
}  // namespace harness

int main(int count, char** words) {
  using namespace harness;
  if (count > 2 && words[1] == kMeasureFlag) return run_and_measure(words + 2);
  mdmc::platform::remember_executable(find_program(words[0]).value_or(words[0]));
  own_executable();
  mdmc::io::use_arrow_reader(read_arrow);
  std::signal(SIGXFSZ, SIG_IGN);  // so that a file size limit is an error to report
  const auto failure = [error_file = take_error_file()](const std::string& message, int status) {
    return fail_with(message, status, error_file);
  };
  try {
    if (const char* target = std::getenv("MDMC_CPU_TARGET")) mdmc::use_cpu_target(target);
    const int status = run_command_line(count, words);
    return std::cout.flush()
               ? status
               : failure("cannot write to standard output; check the space where it goes", kFault);
  } catch (const mdmc::Stopped&) {
    return 128 + stop_signal();
  } catch (const mdmc::InputError& error) {
    return failure(error.what(), kBadInput);
  } catch (const std::bad_alloc&) {
    return failure("out of memory; use a smaller input, fewer threads or a larger machine", kFault);
  } catch (const std::exception& error) {
    return failure(error.what(), kFault);
  }
}
