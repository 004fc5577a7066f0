#include "harness/config/patterns.hpp"

#include <fmt/format.h>
#include <glob.h>

#include <algorithm>
#include <cerrno>
#include <string_view>

#include "mdmc/error.hpp"

namespace harness {

std::vector<std::string> matching_paths(const std::string& pattern, const std::filesystem::path& folder) {
  std::error_code ignored;
  if (pattern.find_first_of("*?[") == std::string::npos || exists(folder / pattern, ignored))
    return {pattern};
  const std::string prefix = pattern.starts_with('/') ? "" : (folder / "").string();
  std::string escaped;
  for (const char c : prefix) {
    if (std::string_view("*?[\\").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  // A folder that cannot be read would silently shorten the list.
  const auto unreadable = [](const char* /*path*/, int error) { return error == EACCES ? 1 : 0; };
  glob_t found{};
  const int status = glob((escaped + pattern).c_str(), GLOB_NOSORT, unreadable, &found);
  std::vector<std::string> paths;
  for (std::size_t at = 0; at < found.gl_pathc; ++at) paths.emplace_back(found.gl_pathv[at] + prefix.size());
  globfree(&found);
  if (status != 0 && status != GLOB_NOMATCH)
    throw mdmc::InputError(fmt::format("a folder of {} cannot be read; check its permissions", pattern));
  std::sort(paths.begin(), paths.end());
  return paths;
}

std::string with_stem(std::string text, std::filesystem::path path) {
  constexpr std::string_view kPlaceholder = "{stem}";
  if (path.extension() == ".gz") path.replace_extension();
  const std::string stem = path.replace_extension().string();
  for (std::size_t at = 0; (at = text.find(kPlaceholder, at)) != std::string::npos; at += stem.size())
    text.replace(at, kPlaceholder.size(), stem);
  return text;
}

}  // namespace harness
