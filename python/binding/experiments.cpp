// Generated graphs, and the records of a result folder.
#include "harness/api/generators.hpp"
#include "harness/store/manifest.hpp"
#include "harness/store/store.hpp"
#include "harness/system/machine.hpp"
#include "harness/tables/tuning.hpp"
#include "mdmc/detect.hpp"
#include "python/binding/parts.hpp"

namespace binding {
namespace {

using harness::Json;

const harness::Generator& generator_named(const std::string& name) {
  std::vector<std::string> names;
  for (const harness::Generator& generator : harness::generator_table()) names.push_back(generator.name);
  return *harness::find_generator(keyword_setting("generator", name).choice(names));
}

using Words = std::vector<std::tuple<mdmc::NodeId, std::string, float>>;

std::tuple<mdmc::Graph, mdmc::Cover, Kind, Words, std::vector<mdmc::Cover>> generate(const std::string& name,
                                                                                     const Keywords& given,
                                                                                     std::uint64_t seed) {
  const harness::Generator& generator = generator_named(name);
  const Json settings = generator.settings_from(keyword_settings(given));
  const harness::SizeEstimate size = generator.check(settings);
  harness::require_memory(mdmc::memory_needed(size.nodes, size.links, {}), "this graph");
  mdmc::generators::Benchmark made = generator.generate(settings, seed);
  Words words;
  for (const auto& [node, feature, value] : made.attributes.entries)
    words.emplace_back(node, made.attributes.features[feature].name, value);
  return {std::move(made.graph), std::move(made.truth),
          Kind{std::move(made.relations), std::move(made.sides)}, std::move(words),
          std::move(made.truth_by_step)};
}

// Those of the folder's present config that are reported, in its order.
std::vector<std::string> records(const std::string& folder) {
  const harness::Experiment whole = harness::read_manifest(folder);
  const harness::Records stored(folder);
  const std::vector<harness::Trial> plan = harness::plan_trials(whole);
  const auto [experiment, trials] = harness::Tuning(whole, plan, stored).reported(plan);
  std::vector<std::string> lines;
  for (const harness::Trial& trial : trials) {
    Json record = stored.find(trial.key);
    if (record.is_null()) continue;
    record.update({{"network_label", experiment.networks[trial.network].label},
                   {"method_label", experiment.methods[trial.method].label}});
    lines.push_back(harness::json_text(record));
  }
  return lines;
}

}  // namespace

void bind_experiments(nb::module_& module) {
  module.def("generator_options",
             [](const std::string& name) { return harness::keys_of(generator_named(name).parameters); });
  module.def("generate", in_arena(generate), WithoutGil());
  module.def("records", records, WithoutGil());
}

}  // namespace binding
