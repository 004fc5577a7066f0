#include "harness/system/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iterator>
#include <sstream>
#include <thread>

#include "core/support/platform.hpp"
#include "mdmc/error.hpp"

namespace harness {
namespace {

namespace fs = std::filesystem;

std::string end_of_file(const fs::path& path) {
  constexpr std::streamoff kKeptBytes = 4000;
  std::ifstream in(path, std::ios::binary | std::ios::ate);
  in.seekg(std::max<std::streamoff>(0, in.tellg() - kKeptBytes));
  std::string text(std::istreambuf_iterator<char>(in), {});
  text.erase(text.find_last_not_of(" \r\n") + 1);
  return text;
}

pid_t spawn(std::vector<std::string> arguments, const fs::path& folder, const fs::path& output,
            const fs::path& errors) {
  std::vector<char*> pointers;
  for (std::string& argument : arguments) pointers.push_back(argument.data());
  pointers.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, output.c_str(), O_WRONLY | O_CREAT | O_TRUNC,
                                   0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, errors.c_str(), O_WRONLY | O_CREAT | O_TRUNC,
                                   0600);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
  pid_t child = 0;
  const int error = posix_spawnp(&child, pointers[0], &actions, &attributes, pointers.data(),
                                 mdmc::platform::environment());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0)
    throw mdmc::Error(fmt::format("cannot start {} ({}); check its path and permissions", arguments[0],
                                  std::generic_category().message(error)));
  return child;
}

// Leaves the child unreaped, so that its group's number cannot pass to another process before the kill.
bool has_ended(pid_t child) {
  siginfo_t info{};
  return waitid(P_PID, static_cast<id_t>(child), &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

}  // namespace

PrivateFolder::PrivateFolder() {
  std::string pattern = fs::absolute(fs::temp_directory_path() / "mdmc-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) {
    throw mdmc::Error(fmt::format("cannot make the folder {} ({}); set TMPDIR to a writable one", pattern,
                                  std::generic_category().message(errno)));
  }
  path_ = pattern;
}

PrivateFolder::~PrivateFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

std::string ProcessEnd::describe() const {
  const std::string end = signal != 0 ? fmt::format("was ended by signal {} ({})", signal,
                                                    mdmc::platform::signal_description(signal))
                                      : fmt::format("exited with status {}", status);
  return errors.empty() ? end : fmt::format("{}; its stderr: {}", end, errors);
}

ProcessEnd run_process(const std::vector<std::string>& arguments, const PrivateFolder& folder,
                       const std::function<bool()>& should_stop, std::string* errors_if_stopped) {
  using Seconds = std::chrono::duration<double>;
  const fs::path errors = folder.path() / ".stderr";
  ProcessEnd end;
  end.output = folder.path() / ".stdout";
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = spawn(arguments, folder.path(), end.output, errors);
  bool stopped = false;
  while (!has_ended(child) && !stopped) {
    // Looking every hundredth of the time so far measures it to about 1%.
    std::this_thread::sleep_for(
        std::clamp(Seconds(std::chrono::steady_clock::now() - start) / 100, Seconds(2e-4), Seconds(0.05)));
    stopped = should_stop && should_stop();
  }
  end.seconds = Seconds(std::chrono::steady_clock::now() - start).count();
  kill(-child, SIGKILL);
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  end.errors = end_of_file(errors);
  if (stopped) {
    if (errors_if_stopped != nullptr) *errors_if_stopped = end.errors;
    throw mdmc::Stopped();
  }
  end.signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
  end.status = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
  return end;
}

std::optional<fs::path> find_program(const std::string& name) {
  const auto runnable = [](const fs::path& path) {
    std::error_code ignored;
    return fs::is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0;
  };
  if (name.find('/') != std::string::npos)
    return runnable(name) ? std::optional(fs::absolute(name)) : std::nullopt;
  const char* const search = std::getenv("PATH");
  std::istringstream folders(search != nullptr ? search : "/usr/bin:/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (runnable(fs::path(folder) / name)) return fs::absolute(fs::path(folder) / name);
  }
  return std::nullopt;
}

}  // namespace harness
