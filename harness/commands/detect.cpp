// harness detect: finds the communities of one network.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <iostream>
#include <sstream>

#include "core/support/platform.hpp"
#include "harness/api/folder/detection.hpp"
#include "harness/api/folder/staging.hpp"
#include "harness/api/metrics.hpp"
#include "harness/api/network_file.hpp"
#include "harness/api/reader_options.hpp"
#include "harness/api/request.hpp"
#include "harness/api/solver_options.hpp"
#include "harness/commands/shared.hpp"
#include "harness/system/console.hpp"
#include "harness/system/csv.hpp"
#include "harness/system/figures.hpp"
#include "harness/system/machine.hpp"
#include "mdmc/mdmc.hpp"

namespace harness {
namespace {

DetectRequest asked_for(const DetectArguments& arguments) {
  const Setting solver = flag_setting("solver", arguments.solver);
  if (needs_count(solver.choice(solver_names())) && arguments.communities == 0)
    throw mdmc::InputError(fmt::format(
        "the solver {} must be told the number of communities; pass -k, or use auto", arguments.solver));
  DetectRequest detection(solver, arguments.communities, arguments.seed, flag_settings(arguments.options));
  for (const Notice& unused : detection.notices) notice(unused.text);
  return detection;
}

Json input_settings(const DetectArguments& arguments) {
  Json input = reading_settings(arguments.graph, arguments.reading, arguments.columns);
  input["largest_component"] = arguments.largest_component;
  if (!arguments.attributes.empty()) input["attributes"] = arguments.attributes;
  if (!arguments.attribute_columns.empty()) input["attribute_columns"] = arguments.attribute_columns;
  if (arguments.truth.contains("layout"))
    flag_setting("layout", arguments.truth.at("layout")).choice(layout_names());
  if (arguments.truth.contains("file") || arguments.truth.contains("attribute"))
    input["truth"] = arguments.truth;
  const bool truth_file = arguments.truth.contains("file");
  if (arguments.truth.contains("layout")) {
    if (input.contains("fixed") || input.contains("start_from"))
      input["layout"] = arguments.truth.at("layout");
    else if (!truth_file)
      throw mdmc::InputError(
          "--layout describes the cover of --truth, --fixed or --start-from; name one, or leave it out");
  }
  if (arguments.truth.contains("member") && !truth_file)
    throw mdmc::InputError("--truth-member picks from an archive or a workbook; name that with --truth");
  if (arguments.no_figures && arguments.out.empty())
    notice("warning: --no-figures has no effect without --out");
  if (arguments.truth.contains("column") && !truth_file)
    throw mdmc::InputError("--truth-column picks from a table of nodes; name that with --truth");
  if (arguments.partial) {
    if (!input.contains("truth"))
      throw mdmc::InputError("--partial describes a truth; give one with --truth or --truth-attribute");
    input["truth"]["partial"] = true;
  }
  return input;
}

// `auto` can tell whether a direction helps. It works in the order of the labels, which the reader can give
// at once, unless some file goes by the graph's.
Json for_solver(Json input, const DetectArguments& arguments) {
  input["declared_direction"] = arguments.solver == "auto";
  input["sort_nodes"] = arguments.solver == "auto" && arguments.out.empty() && arguments.attributes.empty() &&
                        !input.contains("truth") && !input.contains("fixed") &&
                        fs::path(input.value("start_from", "")).extension() != ".clu";
  return input;
}

mdmc::Result watched(const mdmc::Data& data, const mdmc::Options& options, StageLine& status) {
  if (!status.on_terminal()) return mdmc::fit(data, options);
  std::size_t step = 1;
  const auto show_step = [&] { status.begin(fmt::format("Markov step {} of {}", step, options.steps)); };
  status.begin("solving");
  return mdmc::fit(
      data, options,
      {.should_stop =
           [&] {
             status.count_pass();
             return false;
           },
       .on_step =
           [&](const mdmc::Step&) {
             if (++step <= options.steps) show_step();
           },
       .on_begin = [&](mdmc::Stage stage) { status.begin(fmt::format("finding the {}", name_of(stage))); }});
}

void describe_choice(const mdmc::Result& result) {
  if (result.levels_left_out)
    return notice(
        "this is the default level; --out writes the others too, and --level finest gives small, tight "
        "groups");
  std::vector<std::size_t> counts;
  for (const mdmc::Level& level : result.levels) counts.push_back(level.cover.size());
  if (counts.size() < 2) return;
  notice(fmt::format("this is level {} of {}, which have {} communities; --level chooses another{}",
                     result.level, counts.size(), fmt::join(counts, ", "),
                     result.level < counts.size() ? ", and --level finest gives small, tight groups" : ""));
}

void describe_result(const mdmc::Graph& graph, const mdmc::Result& result, const Json& facts) {
  constexpr std::size_t kMostNamed = 10;
  for (const Json& finding : facts["findings"]) notice(plain_text(finding["text"]));
  notice(fmt::format("{}: {} communities, {} overlapping nodes, {} unassigned, in {}",
                     plain_text(facts["settings"]["solver"]), result.cover.size(),
                     plain_text(facts["overlapping_nodes"]), plain_text(facts["unassigned_nodes"]),
                     duration_text(facts["seconds"])));
  describe_choice(result);
  const std::vector<mdmc::NodeId> unassigned = result.unassigned();
  std::vector<std::string> labels;
  for (std::size_t at = 0; at < std::min(unassigned.size(), kMostNamed); ++at)
    labels.push_back(graph.label(unassigned[at]));
  if (!labels.empty())
    notice(fmt::format("unassigned: {}{}", fmt::join(labels, ", "),
                       unassigned.size() > kMostNamed ? ", … (--out lists them all in nodes.csv)" : ""));
}

void mention_guarded_labels(const mdmc::Graph& graph) {
  for (mdmc::NodeId node = 0; node < graph.node_count(); ++node) {
    if (!looks_like_formula(graph.label(node))) continue;
    return notice(
        fmt::format("in the CSV files, labels such as {} have an apostrophe in front, so that no spreadsheet "
                    "runs them; nodes.json has them unchanged",
                    mdmc::io::shown(graph.label(node))));
  }
}

}  // namespace

int detect_command(const DetectArguments& arguments) {
  DetectRequest detection = asked_for(arguments);
  detection.options.details = !arguments.out.empty();
  const mdmc::Options& options = detection.options;
  Json facts{{"settings", detection.settings}, {"input", input_settings(arguments)}};
  if (!arguments.out.empty()) {
    check_detection_folder(arguments.out, facts["input"], !arguments.no_figures);
    std::signal(SIGPIPE, SIG_IGN);  // a reader that stops early does not end the work
  }

  const std::size_t threads = thread_count(arguments.threads);
  const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
  mdmc::platform::return_large_blocks();
  StageLine status("reading");
  const Dataset dataset = read_dataset(for_solver(facts["input"], arguments), "");
  const mdmc::Graph& graph = dataset.graph();
  const mdmc::Data& data = dataset.data;
  for (const std::string& line : dataset.notices) notice(line);
  require_memory(mdmc::memory_needed(graph.node_count(), graph.link_count(), options), "this detection");

  const auto start = std::chrono::steady_clock::now();
  // Never freed: that takes a call for each node, and the process is about to end.
  static const mdmc::Result* volatile kept = nullptr;
  kept = new mdmc::Result(
      tbb::task_arena(static_cast<int>(threads)).execute([&] { return watched(data, options, status); }));
  const mdmc::Result& result = *kept;
  status.begin("");
  facts.update({{"seconds", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()},
                {"notices", dataset.notices},
                {"findings", notices_of(data, options, result)}});
  facts.update(counts_of(graph, result));

  static std::stringbuf nowhere;
  if (!result.cover.empty())
    std::cout << CoverPrinter(graph, options.solver == mdmc::Solver::kAuto).text(result.cover);
  if (!std::cout.flush() && errno == EPIPE) std::cout.rdbuf(&nowhere);
  describe_result(graph, result, facts);
  if (dataset.truth) {
    facts["metrics"] = score_on(dataset, result.cover, result.main_cover());
    facts["metrics"]["k_fin"] = facts["k_fin"];
    if (graph.has_negative_weights()) notice(kSignedMetrics);
    print_scores(std::cerr, facts["metrics"]);
  }
  if (arguments.out.empty()) return kDone;
  status.begin(arguments.no_figures ? "writing the folder" : "writing the folder and its report");
  catch_stop_signals();
  StagedFolder folder(arguments.out);
  mention_guarded_labels(graph);
  bool failed = false;
  write_detection(folder.path(), data, result, dataset.attributes, facts, [&] {
    failed = !arguments.no_figures && draw_figures(folder.path(), arguments.out) == Drawn::kFailed;
  });
  folder.commit();
  return failed ? kFault : kDone;
}

}  // namespace harness
