// harness generate: writes one benchmark graph and its communities.
#include <fmt/format.h>

#include "harness/api/generators.hpp"
#include "harness/api/parameters.hpp"
#include "harness/commands/shared.hpp"
#include "harness/run/datasets.hpp"
#include "harness/run/lfr_program.hpp"
#include "harness/run/trial.hpp"
#include "harness/system/console.hpp"
#include "harness/system/machine.hpp"

namespace harness {

namespace {

// Generated nodes are called by their numbers.
void write_relation_rows(std::ostream& out, const mdmc::Relations& relations) {
  const bool named = relations.kind != mdmc::Relations::Kind::kSingle;
  out << "source\ttarget"
      << (!named                                             ? "\n"
          : relations.kind == mdmc::Relations::Kind::kLayers ? "\tlayer\n"
                                                             : "\ttime\n");
  for (const mdmc::Relation& part : relations.parts) {
    for (const mdmc::Link& link : part.links)
      out << link.source + 1 << '\t' << link.target + 1 << (named ? "\t" : "") << part.name << '\n';
  }
}

void write_further_data(const std::string& prefix, const Dataset& dataset) {
  const mdmc::Relations& relations = dataset.data.relations();
  if (!relations.parts.empty())
    replace_file(prefix + ".edges", [&](std::ostream& out) { write_relation_rows(out, relations); });
  if (const mdmc::Attributes& attributes = dataset.data.attributes(); !attributes.empty()) {
    replace_file(prefix + ".attributes.csv", [&](std::ostream& out) {
      out << "node,attribute,value\n";
      for (const auto& [node, feature, value] : attributes.entries)
        out << node + 1 << ',' << attributes.features[feature].name << ',' << value << '\n';
    });
  }
  if (dataset.truth_by_step.empty()) return;
  for (std::size_t step = 0; step < dataset.truth_by_step.size(); ++step)
    write_cover_file(fmt::format("{}.steps/{}.cover", prefix, relations.parts[step].name),
                     dataset.truth_by_step[step], dataset.graph());
}

}  // namespace

int generate_command(const GenerateArguments& arguments) {
  const Generator& generator = *find_generator(arguments.generator);
  const Json settings = generator.settings_from(flag_settings(arguments.settings));
  const SizeEstimate size = generator.check(settings);
  require_memory(mdmc::memory_needed(size.nodes, size.links, {}), "this graph");
  if (!arguments.program.empty()) catch_stop_signals();
  auto benchmark = arguments.program.empty()
                       ? generator.generate(settings, arguments.seed)
                       : run_lfr_program(arguments.program, lfr_settings(settings), arguments.seed,
                                         [] { return stop_signal() != 0; });
  const mdmc::Cover groups = benchmark.groups;
  const Dataset dataset = dataset_of(std::move(benchmark));
  const mdmc::Graph& graph = dataset.graph();
  const mdmc::Cover truth = dataset.truth ? dataset.truth->cover : mdmc::Cover();
  write_dataset(arguments.out, graph, &truth);
  if (!groups.empty()) write_cover_file(arguments.out + ".groups.cover", groups, graph);
  write_further_data(arguments.out, dataset);
  const auto realised = mdmc::generators::measure(graph, truth);
  const auto requested = [&](const char* key) {
    if (dataset.data.relations().parts.size() > 1) return std::string(" (merged)");
    return settings.contains(key) ? fmt::format(" (requested {})", plain_text(settings[key])) : "";
  };
  notice(fmt::format(
      "{0}.edges, {0}.cover: {1} nodes, {2} links, {3} communities; mean degree {4:.2f}{5}, mu {6:.3f}{7}",
      arguments.out, graph.node_count(), graph.link_count(), truth.size(), realised.avg_degree,
      requested("avg_degree"), realised.mu, requested("mu")));
  return kDone;
}

}  // namespace harness
