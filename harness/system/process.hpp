// Runs other programs: without a shell, in a private folder, and leaving no process behind.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace harness {

/// A new folder for temporary files, removed with its content on destruction.
class PrivateFolder {
 public:
  PrivateFolder();
  PrivateFolder(const PrivateFolder&) = delete;
  PrivateFolder& operator=(const PrivateFolder&) = delete;
  ~PrivateFolder();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

struct ProcessEnd {
  int status = 0;  ///< the exit status, if no signal ended it
  int signal = 0;
  double seconds = 0;
  std::filesystem::path output;  ///< the file that holds its stdout
  std::string errors;            ///< the end of its stderr

  bool succeeded() const { return status == 0 && signal == 0; }
  /// Such as "exited with status 3", followed by its stderr.
  std::string describe() const;
};

/// Runs `arguments` in `folder`, in a process group of its own, which is killed when the program ends or when
/// `should_stop` returns true. Then it throws Stopped, after saving the stderr in `errors_if_stopped`.
ProcessEnd run_process(const std::vector<std::string>& arguments, const PrivateFolder& folder,
                       const std::function<bool()>& should_stop = {},
                       std::string* errors_if_stopped = nullptr);

/// The executable file that a name stands for: the name itself if it has a slash, otherwise one on PATH.
std::optional<std::filesystem::path> find_program(const std::string& name);

}  // namespace harness
