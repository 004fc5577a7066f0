#include "harness/store/manifest.hpp"

#include <fmt/format.h>

#include "mdmc/error.hpp"

namespace harness {

void write_manifest(const fs::path& folder, const Experiment& experiment) {
  Json manifest = stamp();
  manifest["config"] = experiment;
  // Relative, so that the config and its results can move together.
  manifest["config_folder"] =
      fs::relative(fs::absolute(experiment.folder / "."), fs::absolute(folder)).string();
  Json& checksums = manifest["checksums"] = Json::object();
  for (const NetworkSetting& network : experiment.networks) checksums.update(network.checksums);
  for (const Method& method : experiment.methods) checksums.update(method.checksums);
  replace_file(folder / "manifest.json", json_text(manifest, 1) + '\n');
}

Experiment read_manifest(const fs::path& folder) {
  const Json manifest = read_stamped(folder / "manifest.json");
  if (manifest.is_null())
    throw mdmc::InputError(fmt::format(
        "{} has no manifest.json of ours; name a folder that `harness run` wrote", folder.string()));
  try {
    Experiment experiment = manifest.at("config");
    experiment.folder = fs::weakly_canonical(folder / manifest.at("config_folder").get<std::string>());
    return experiment;
  } catch (const Json::exception& error) {
    throw mdmc::InputError(fmt::format("{} is damaged ({}); run its config again",
                                       (folder / "manifest.json").string(), error.what()));
  }
}

}  // namespace harness
