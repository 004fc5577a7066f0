#include "harness/run/external.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "core/io/covers/cover_file.hpp"
#include "core/io/text/fields.hpp"
#include "harness/api/reader_options.hpp"
#include "harness/config/command.hpp"
#include "harness/system/files.hpp"
#include "harness/system/measured_process.hpp"
#include "mdmc/error.hpp"

namespace harness {
namespace {

// Numbers rather than labels, and no lone nodes: the one form that every detector reads.
void write_numbered_links(const fs::path& path, const mdmc::Graph& graph) {
  std::ofstream out(path);
  for (const mdmc::Link& link : graph.links()) {
    out << link.source + 1 << '\t' << link.target + 1
        << (graph.weighted() ? fmt::format("\t{}\n", link.weight) : "\n");
  }
  if (!out.flush()) fail_to_write(path);
}

mdmc::Cover read_numbered_cover(const fs::path& path, const Json& method, std::size_t node_count) {
  std::string bytes = fs::exists(path) ? mdmc::io::read_bytes(path) : "";
  if (bytes.find_first_not_of(" \t\r\n") == std::string::npos) {
    throw mdmc::InputError(
        "it wrote nothing; to report no communities, write the line `# one community per line` alone");
  }
  const mdmc::io::Text text = mdmc::io::decode(std::move(bytes), "its output");
  mdmc::Cover cover;
  for (const auto& labels :
       mdmc::io::parse_cover(text, cover_read_options({{"layout", method.value("layout", "communities")}}))
           .communities) {
    mdmc::Community& members = cover.emplace_back();
    for (const std::string& label : labels) {
      const std::uint64_t number = mdmc::io::parse_count(label).value_or(0);
      if (number == 0 || number > node_count)
        text.fail(fmt::format("{} is no node; nodes are the numbers from 1 to {}", mdmc::io::shown(label),
                              node_count));
      members.push_back(static_cast<mdmc::NodeId>(number - 1));
    }
  }
  return cover;
}

}  // namespace

ExternalResult run_external(const mdmc::Graph& graph, const ExternalCall& call,
                            std::string& errors_if_stopped) {
  constexpr std::uint64_t kLargestSeed = 2'147'483'647;  // many programs take a 32-bit int
  const PrivateFolder folder;
  const Placeholders values{{"graph", (folder.path() / "graph.edges").string()},
                            {"output", (folder.path() / "output.cover").string()},
                            {"seconds", (folder.path() / "seconds.txt").string()},
                            {"seed", std::to_string(1 + call.seed % kLargestSeed)},
                            {"k", std::to_string(call.communities)}};
  write_numbered_links(values.at("graph"), graph);
  const Json& method = call.method.parameters;
  const auto [end, peak_bytes] = run_measured(expand_command(method, values, call.config_folder), folder,
                                              call.should_stop, &errors_if_stopped);
  if (!end.succeeded()) throw mdmc::Error("the detector " + end.describe());

  const bool writes_file = json_text(method["command"]).find("{output}") != std::string::npos;
  ExternalResult result{.seconds = end.seconds, .peak_bytes = peak_bytes};
  try {
    result.cover = read_numbered_cover(writes_file ? fs::path(values.at("output")) : end.output, method,
                                       graph.node_count());
  } catch (const mdmc::InputError& error) {
    throw mdmc::Error(fmt::format("the detector gave no cover ({}); it {}", error.what(), end.describe()));
  }
  if (double own = 0; std::ifstream(values.at("seconds")) >> own && own >= 0)
    result.seconds = std::min(own, end.seconds);
  return result;
}

}  // namespace harness
