#include "harness/config/command.hpp"

#include "harness/system/locations.hpp"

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
  values.emplace("peers", (data_folder() / "scripts/peers").string());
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

}  // namespace harness
