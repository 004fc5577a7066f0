// The `figures:` section of a config. It is only checked here; python/mdmc/figures acts on it.
#include <set>

#include "harness/api/metrics.hpp"
#include "harness/config/experiment.hpp"

namespace harness {
namespace {

std::vector<std::string> possible_axes(const Experiment& experiment) {
  std::set<std::string> keys;
  for (const NetworkSetting& network : experiment.networks) {
    for (const auto& [key, value] : network.parameters.items()) keys.insert(key);
  }
  for (const Method& method : experiment.methods) {
    for (const auto& [key, value] : method.parameters.items()) keys.insert(key);
  }
  return {keys.begin(), keys.end()};
}

std::vector<std::string> method_names(const Experiment& experiment) {
  std::set<std::string> names;
  for (const Method& method : experiment.methods)
    names.insert({method.label, method.parameters.value("name", method.label)});
  return {names.begin(), names.end()};
}

Json read_published(const Setting& entry) {
  entry.allow_keys({"mean", "std", "k_fin"});
  Json values = Json::object();
  for (const Setting& setting : entry.children) {
    if (setting.key != "k_fin") {
      values[setting.key] = setting.number(-1, 1);
      continue;
    }
    if (setting.kind != Setting::Kind::kMap) setting.fail("expected a map from each K_fin to its count");
    for (const Setting& count : setting.children) {
      const Setting k_fin{
          .kind = Setting::Kind::kScalar, .key = "k_fin", .origin = count.origin, .scalar = count.key};
      values["k_fin"][std::to_string(k_fin.count(0, kMostTrials))] = count.count(0, kMostTrials);
    }
  }
  if (!values.contains("mean")) entry.fail("give the published `mean`");
  return values;
}

}  // namespace

Json read_figures(const Setting& figures, const Experiment& experiment) {
  figures.allow_keys(
      {"metrics", "x", "panels", "markers", "published", "group", "size", "font_size", "format", "methods"});
  Json json = Json::object();
  for (const Setting& setting : figures.children) {
    if (setting.key == "metrics") {
      for (const Setting* metric : setting.items()) json["metrics"].push_back(metric->choice(metric_names()));
    } else if (setting.key == "size") {
      if (setting.items().size() > 2) setting.fail("expected a width in inches, or [width, height]");
      for (const Setting* inches : setting.items()) json["size"].push_back(inches->number(2, 40));
    } else if (setting.key == "font_size") {
      json["font_size"] = setting.number(4, 40);
    } else if (setting.key == "format") {
      for (const Setting* format : setting.items())
        json["format"].push_back(format->choice({"pdf", "png", "svg"}));
    } else if (setting.key == "methods") {
      for (const Setting* method : setting.items())
        json["methods"].push_back(method->choice(method_names(experiment)));
    } else if (setting.key == "group") {
      json["group"] = setting.choice({"folder", "none"});
    } else if (setting.key == "x" || setting.key == "panels") {
      json[setting.key] = setting.choice(possible_axes(experiment));
    } else if (setting.kind != Setting::Kind::kMap) {
      setting.fail(setting.key == "markers" ? "expected a map from true communities' names to shapes"
                                            : "expected a map from methods' names to their figures");
    } else {
      for (const Setting& entry : setting.children) {
        json[setting.key][entry.key] = setting.key == "markers"
                                           ? Json(entry.choice({"triangle", "square", "diamond", "star"}))
                                           : read_published(entry);
      }
    }
  }
  return json;
}

}  // namespace harness
