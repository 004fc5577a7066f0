// harness init: copies a shipped config, and the data that it names, into the current folder.
#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "core/io/text/text.hpp"
#include "harness/commands/shared.hpp"
#include "harness/system/console.hpp"
#include "harness/system/locations.hpp"
#include "mdmc/error.hpp"

namespace harness {

int init_command(const std::string& name) {
  const fs::path shipped = data_folder() / "configs";
  std::vector<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(shipped)) {
    if (entry.path().extension() == ".yaml") names.push_back(entry.path().stem().string());
  }
  std::sort(names.begin(), names.end());
  if (name.empty()) {
    for (const std::string& known : names) std::cout << known << '\n';
    return kDone;
  }
  const Setting chosen{.kind = Setting::Kind::kScalar,
                       .origin = "init",
                       .scalar = name.ends_with(".yaml") ? fs::path(name).stem().string() : name};
  std::vector<fs::path> files{chosen.choice(names) + ".yaml"};
  const std::string config = mdmc::io::read_bytes(shipped / files.front());
  for (const fs::directory_entry& entry : fs::directory_iterator(shipped / "datasets")) {
    const fs::path file = "datasets" / entry.path().filename();
    if (config.find(file.string()) != std::string::npos) files.push_back(file);
  }
  if (files.size() > 1) files.emplace_back("datasets/CREDITS.md");

  for (const fs::path& file : files) {
    if (fs::exists(file) && file_checksum(file) != file_checksum(shipped / file)) {
      throw mdmc::InputError(fmt::format(
          "{} exists and differs from the shipped one; move it away, or use another folder", file.string()));
    }
  }
  for (const fs::path& file : files) replace_file(file, mdmc::io::read_bytes(shipped / file));
  notice(fmt::format("wrote {0}{1}; now try `harness run {0}`", files.front().string(),
                     files.size() > 1 ? " and datasets/" : ""));
  return kDone;
}

}  // namespace harness
