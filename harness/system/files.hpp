// Writing files so that a crash or a full disk loses nothing that was there.
#pragma once

#include <filesystem>
#include <functional>
#include <ostream>
#include <string>
#include <string_view>

namespace harness {

namespace fs = std::filesystem;

/// Throws mdmc::Error with the path, the cause in `errno`, and a remedy.
[[noreturn]] void fail_to_write(const fs::path& path);

/// Writes a temporary file beside `path`, syncs it, and renames it. Makes the folder if need be.
void replace_file(const fs::path& path, const std::function<void(std::ostream&)>& write);
void replace_file(const fs::path& path, std::string_view content);

/// True for a temporary file of `replace_file`, which a killed run may have left.
bool is_temporary(const fs::path& path);

/// Sixteen hexadecimal digits that depend on the text. They guard against accidents, not forgery.
std::string checksum(std::string_view text);
std::string file_checksum(const fs::path& path);

/// An open file, closed on destruction.
class Descriptor {
 public:
  Descriptor(const fs::path& path, int flags);
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  int number() const { return number_; }
  void sync() const;

 private:
  fs::path path_;
  int number_;
};

}  // namespace harness
