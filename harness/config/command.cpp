#include "harness/config/command.hpp"

#include <fmt/format.h>

#include <set>

#include "core/io/text/fields.hpp"
#include "harness/config/patterns.hpp"
#include "harness/system/console.hpp"
#include "harness/system/files.hpp"
#include "harness/system/locations.hpp"
#include "harness/system/process.hpp"
#include "mdmc/error.hpp"

namespace harness {
namespace {

/// Replaces each {name} by `replace(name)`.
template <class Replace>
std::string substitute(const std::string& argument, const Replace& replace) {
  std::string text;
  for (std::size_t at = 0; at < argument.size(); ++at) {
    const bool opens = argument[at] == '{' && (at == 0 || argument[at - 1] != '$');
    const std::size_t end = opens
                                ? argument.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_", at + 1)
                                : std::string::npos;
    if (end == std::string::npos || argument[end] != '}' || end == at + 1) {
      text += argument[at];
      continue;
    }
    text += replace(argument.substr(at + 1, end - at - 1));
    at = end;
  }
  return text;
}

bool looks_like_script(const std::string& argument) {
  static const std::set<std::string> suffixes{".py", ".sh", ".R", ".r", ".jl", ".pl", ".rb", ".js", ".jar"};
  return suffixes.contains(fs::path(argument).extension().string()) &&
         argument.find_first_of("{=;:\n") == std::string::npos && !argument.starts_with('-');
}

// What running the detector or the harness writes is left out, or no trial would ever count as done.
bool is_by_product(const fs::path& path) {
  const std::string name = path.filename().string();
  return name.starts_with('.') || name == "__pycache__" || path.extension() == ".pyc" ||
         (fs::is_directory(path) && fs::exists(path / "manifest.json") && fs::exists(path / ".lock"));
}

std::string tree_checksum(const fs::path& path) {
  if (!fs::is_directory(path)) return file_checksum(path);
  std::set<std::string> files;
  for (auto at = fs::recursive_directory_iterator(path); at != fs::recursive_directory_iterator(); ++at) {
    if (is_by_product(at->path())) {
      at.disable_recursion_pending();
    } else if (at->is_regular_file()) {
      files.insert(at->path().lexically_relative(path).string() + ' ' + file_checksum(at->path()));
    }
  }
  return checksum(json_text(files));
}

}  // namespace

std::vector<std::string> placeholders_in(const std::string& argument) {
  std::vector<std::string> names;
  substitute(argument, [&](const std::string& name) { return names.emplace_back(name); });
  return names;
}

std::vector<std::string> expand_command(const Json& method, Placeholders values,
                                        const std::filesystem::path& folder) {
  const std::vector<std::string> pythons = python_interpreters();
  values.emplace("python", pythons.empty() ? "python3" : pythons.front());
  values.emplace("peers", (scripts_folder() / "peers").string());
  for (const auto& [key, value] : method.items()) values.emplace(key, plain_text(value));
  std::vector<std::string> arguments;
  for (const Json& typed : method.at("command")) {
    std::string argument = substitute(typed, [&](const std::string& name) {
      return values.contains(name) ? values[name] : '{' + name + '}';
    });
    std::error_code ignored;
    if (std::filesystem::is_regular_file(folder / argument, ignored))
      argument = std::filesystem::absolute(folder / argument).string();
    arguments.push_back(std::move(argument));
  }
  return arguments;
}

fs::path checked_program(const Json& method, const fs::path& folder) {
  const std::vector<std::string> arguments = expand_command(method, {}, folder);
  const auto program = find_program(arguments.front());
  if (!program) {
    throw mdmc::InputError(fmt::format(
        "{} is not an executable file, beside the config or on PATH; install it or correct the path",
        mdmc::io::shown(arguments.front())));
  }
  for (std::size_t at = 1; at < arguments.size(); ++at) {
    const std::string& argument = arguments[at];
    if (!looks_like_script(argument) || find_program(argument)) continue;
    if (std::error_code ignored; fs::exists(folder / argument, ignored)) continue;
    const std::string message = fmt::format(
        "the script {} is not beside the config or at that path; correct it", mdmc::io::shown(argument));
    if (at == 1) throw mdmc::InputError(message);
    // Further on it may be a file to write, or one inside a container.
    if (arguments[at - 1] != "-c") notice("warning: " + message);
  }
  return *program;
}

Json command_checksums(const Json& method, const fs::path& folder) {
  const std::vector<std::string> arguments = expand_command(method, {}, folder);
  Json checksums = Json::object();
  for (std::size_t at = 0; at < arguments.size(); ++at) {
    const fs::path path = at == 0 ? find_program(arguments[0]).value_or("") : fs::path(arguments[at]);
    std::error_code ignored;
    if (path.is_absolute() && fs::is_regular_file(path, ignored))
      checksums[method["command"][at].get<std::string>()] = file_checksum(path);
  }
  const Json depends = method.value("depends", Json());
  for (const Json& pattern : depends.is_array() ? depends : Json::array()) {
    const std::vector<std::string> paths = matching_paths(pattern, folder);
    if (paths.empty() || !fs::exists(folder / paths.front())) {
      throw mdmc::InputError(
          fmt::format("`depends` lists {}, which is not there; give a path from the config's folder",
                      mdmc::io::shown(plain_text(pattern))));
    }
    for (const std::string& path : paths) checksums[path] = tree_checksum(folder / path);
  }
  return checksums;
}

}  // namespace harness
