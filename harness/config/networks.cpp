// The `networks:` section of a config.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "generators/process.hpp"
#include "harness/config/experiment.hpp"
#include "harness/config/network_file.hpp"
#include "harness/config/parameters.hpp"
#include "harness/config/sweep.hpp"
#include "harness/system/console.hpp"
#include "harness/system/files.hpp"
#include "mdmc/error.hpp"

namespace harness {
namespace {

/// Raise it whenever the readers make another graph of the same file.
constexpr int kReaderBehaviour = 1;

std::vector<NetworkSetting> generated_networks(const Generator& generator, const Setting& entry,
                                               const fs::path& folder) {
  entry.allow_keys({generator.name, "instances", "name"});
  const Setting& given = *entry.find(generator.name);
  std::vector<std::string> keys = keys_of(generator.parameters);
  if (generator.name == "lfr") keys.emplace_back("program");
  if (given.kind != Setting::Kind::kNothing) given.allow_keys(keys);

  std::vector<Json> grid{Json::object()};
  for (const Parameter& parameter : generator.parameters) grid.front()[parameter.key] = parameter.fallback;
  for (const Setting& setting : given.children) {
    const auto parameter = std::find_if(generator.parameters.begin(), generator.parameters.end(),
                                        [&](const Parameter& p) { return p.key == setting.key; });
    if (parameter != generator.parameters.end())
      multiply(grid, setting, [&](const Setting& item) { return parameter->read(item); });
  }

  NetworkSetting common{.kind = generator.name, .version = std::to_string(generator.behaviour)};
  if (const Setting* instances = entry.find("instances")) common.instances = instances->count(1, kMostTrials);
  const Setting* const program = given.find("program");
  if (program != nullptr) {
    const fs::path path = fs::absolute(folder / program->text());
    if (!mdmc::generators::find_program(path.string()))
      program->fail(fmt::format("{} is not an executable file; correct the path", path.string()));
    common.checksums[program->text()] = common.version = file_checksum(path);
  }
  std::vector<NetworkSetting> networks;
  for (Json& parameters : grid) {
    NetworkSetting& network = networks.emplace_back(common);
    try {
      const SizeEstimate size = generator.check(parameters);
      std::tie(network.nodes, network.links, network.communities) =
          std::tie(size.nodes, size.links, size.communities);
    } catch (const mdmc::InputError& error) {
      given.fail(error.what());
    }
    network.identity = generator.name + json_text(parameters);
    network.parameters = std::move(parameters);
    network.parameters["generator"] = generator.name;
    if (program != nullptr) network.parameters["program"] = program->text();
  }
  return networks;
}

Json read_truth(const Setting& truth) {
  if (truth.kind != Setting::Kind::kMap) return {{"file", truth.text()}};
  truth.allow_keys({"attribute", "file", "layout", "header", "names"});
  if (truth.find("attribute") == nullptr && truth.find("file") == nullptr)
    truth.fail("give `attribute`, `file` or both");
  Json json = Json::object();
  for (const Setting& setting : truth.children) {
    if (setting.key == "names") {
      if (setting.kind != Setting::Kind::kMap)
        setting.fail("expected a map from each community's value to its name");
      for (const Setting& name : setting.children) json["names"][name.key] = name.text();
    } else if (setting.key == "header") {
      json["header"] = setting.flag();
    } else {
      json[setting.key] = setting.key == "layout" ? setting.choice(layout_names()) : setting.text();
    }
  }
  return json;
}

NetworkSetting file_network(Json parameters, const Setting& file, const fs::path& folder) {
  NetworkSetting network{.kind = "file", .version = std::to_string(kReaderBehaviour)};
  Json identity = parameters;
  try {
    if (parameters["file"] == "-") throw mdmc::InputError("a config cannot read standard input; name a file");
    const Dataset dataset = read_dataset(parameters, folder);
    for (const std::string& line : dataset.notices) notice(line);
    network.nodes = dataset.graph.node_count();
    network.links = dataset.graph.link_count();
    network.communities = dataset.truth ? dataset.truth->cover.size() : 0;
    const auto replace_by_checksum = [&](Json& path) {
      const std::string typed = path;
      path = network.checksums[typed] = file_checksum(folder / typed);
    };
    replace_by_checksum(identity["file"]);
    if (identity.contains(Json::json_pointer("/truth/file"))) replace_by_checksum(identity["truth"]["file"]);
  } catch (const mdmc::InputError& error) {
    file.fail(error.what());
  }
  // The truth decides the scores, but must not reach the solver even through its seed.
  network.version += json_text(identity.value("truth", Json()));
  identity.erase("truth");
  network.identity = json_text(identity);
  network.parameters = std::move(parameters);
  return network;
}

std::vector<NetworkSetting> file_networks(const Setting& entry, const fs::path& folder) {
  entry.allow_keys({"file", "truth", "name", "format", "header", "columns", "weight", "largest_component"});
  std::vector<Json> grid{Json::object()};
  for (const Setting& setting : entry.children) {
    if (setting.key == "columns") {
      for (Json& parameters : grid) {
        for (const Setting* column : setting.items()) parameters["columns"].push_back(column->text());
      }
    } else if (setting.key != "name") {
      multiply(grid, setting, [](const Setting& item) -> Json {
        if (item.key == "truth") return read_truth(item);
        if (item.key == "header" || item.key == "largest_component") return item.flag();
        return item.key == "format" ? item.choice(format_names()) : item.text();
      });
    }
  }
  std::vector<NetworkSetting> networks;
  for (Json& parameters : grid)
    networks.push_back(file_network(std::move(parameters), *entry.find("file"), folder));
  return networks;
}

std::vector<NetworkSetting> networks_of(const Setting& entry, const fs::path& folder) {
  if (entry.find("file") != nullptr) return file_networks(entry, folder);
  std::vector<std::string> keys{"file"};
  for (const Generator& generator : generator_table()) {
    if (entry.find(generator.name) != nullptr) return generated_networks(generator, entry, folder);
    keys.push_back(generator.name);
  }
  keys.insert(keys.end(), {"instances", "name", "truth"});
  entry.allow_keys(keys);
  entry.fail("each network needs `file:` or a generator, such as `lfr:`");
}

}  // namespace

std::vector<NetworkSetting> read_networks(const Setting& list, const fs::path& folder) {
  std::vector<NetworkSetting> networks;
  std::vector<std::string> names;
  std::set<std::string> seen;
  for (const Setting* entry : list.items()) {
    for (NetworkSetting& network : networks_of(*entry, folder)) {
      if (const Setting* name = entry->find("name")) network.parameters["name"] = name->text();
      if (!seen.insert(json_text(network.parameters) + std::to_string(network.instances)).second) continue;
      names.push_back(network.parameters.value(
          "name", fs::path(network.parameters.value("file", network.kind)).stem().string()));
      networks.push_back(std::move(network));
    }
    if (networks.size() > kMostRows)
      entry->fail(fmt::format("the config passes the limit of {} network settings; split it", kMostRows));
  }
  std::vector<const Json*> parameters;
  for (const NetworkSetting& network : networks) parameters.push_back(&network.parameters);
  const std::vector<std::string> labels = distinct_labels(names, parameters);
  for (std::size_t at = 0; at < networks.size(); ++at) networks[at].label = labels[at];
  return networks;
}

}  // namespace harness
