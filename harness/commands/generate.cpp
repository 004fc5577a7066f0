// harness generate: writes one benchmark graph and its communities.
#include <fmt/format.h>

#include "harness/api/generators.hpp"
#include "harness/api/parameters.hpp"
#include "harness/commands/shared.hpp"
#include "harness/run/lfr_program.hpp"
#include "harness/run/trial.hpp"
#include "harness/system/console.hpp"
#include "harness/system/machine.hpp"

namespace harness {

int generate_command(const GenerateArguments& arguments) {
  const Generator& generator = *find_generator(arguments.generator);
  const Json settings = generator.settings_from(flag_settings(arguments.settings));
  const SizeEstimate size = generator.check(settings);
  require_memory(mdmc::memory_needed(size.nodes, size.links, {}), "this graph");
  if (!arguments.program.empty()) catch_stop_signals();
  const auto benchmark = arguments.program.empty()
                             ? generator.generate(settings, arguments.seed)
                             : run_lfr_program(arguments.program, lfr_settings(settings), arguments.seed,
                                               [] { return stop_signal() != 0; });
  write_dataset(arguments.out, benchmark.graph, &benchmark.truth);
  if (!benchmark.groups.empty())
    write_cover_file(arguments.out + ".groups.cover", benchmark.groups, benchmark.graph);
  const auto realised = mdmc::generators::measure(benchmark.graph, benchmark.truth);
  notice(fmt::format(
      "{0}.edges, {0}.cover: {1} nodes, {2} links, {3} communities; mean degree {4:.2f} (requested {5}), mu "
      "{6:.3f} (requested {7})",
      arguments.out, benchmark.graph.node_count(), benchmark.graph.link_count(), benchmark.truth.size(),
      realised.avg_degree, plain_text(settings["avg_degree"]), realised.mu, plain_text(settings["mu"])));
  return kDone;
}

}  // namespace harness
