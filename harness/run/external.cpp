#include "harness/run/external.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <fstream>

#include "core/graph/label_order.hpp"
#include "core/graph/relations.hpp"
#include "core/io/covers/cover_file.hpp"
#include "core/io/text/fields.hpp"
#include "core/support/random.hpp"
#include "harness/api/reader_options.hpp"
#include "harness/config/command.hpp"
#include "harness/system/files.hpp"
#include "harness/system/measured_process.hpp"
#include "mdmc/error.hpp"

namespace harness {
namespace {

/// A detector knows the nodes by numbers in a random order, since a generator's or a file's may follow the
/// truth.
class Numbering {
 public:
  Numbering(const mdmc::Graph& graph, std::uint64_t seed) : node_of_(graph.node_count()) {
    std::iota(node_of_.begin(), node_of_.end(), 0U);
    mdmc::Random(seed).shuffle(node_of_);
    // Many detectors take the highest number for the count of nodes, and expect no gaps below it.
    std::ranges::stable_sort(node_of_, {}, [&](mdmc::NodeId node) { return graph.degree(node) == 0; });
    place_ = mdmc::places_in(node_of_);
  }

  std::size_t size() const { return place_.size(); }
  mdmc::NodeId number(mdmc::NodeId node) const { return place_[node] + 1; }
  mdmc::NodeId node(std::size_t number) const { return node_of_[number - 1]; }

  /// Sorted by the numbers, so that their order tells nothing either.
  std::vector<mdmc::Link> of(std::span<const mdmc::Link> links, bool directed) const {
    std::vector<mdmc::Link> numbered;
    for (const auto& [source, target, weight] : links)
      numbered.push_back({number(source), number(target), weight});
    mdmc::add_up_repeats(numbered, directed);
    return numbered;
  }

 private:
  std::vector<mdmc::NodeId> node_of_;
  std::vector<mdmc::NodeId> place_;
};

// Numbers rather than labels, and no lone nodes: the one form that every detector reads.
void write_links(std::ostream& out, const mdmc::Data& data, const Numbering& numbering) {
  for (const mdmc::Link& link : numbering.of(data.graph().links(), false))
    out << link.source << '\t' << link.target
        << (data.graph().weighted() ? fmt::format("\t{}\n", link.weight) : "\n");
}

void write_listings(std::ostream& out, const mdmc::Data& data, const Numbering& numbering) {
  constexpr std::array kKinds{"single", "layers", "steps"};
  const mdmc::Relations& relations = data.relations();
  const bool two_mode = !data.sides().empty();
  out << fmt::format("# {} {} {}\n", numbering.size(), kKinds.at(static_cast<std::size_t>(relations.kind)),
                     relations.directed ? "directed"
                     : two_mode         ? "two_mode"
                                        : "undirected");
  for (std::size_t part = 0; part < std::max<std::size_t>(relations.parts.size(), 1); ++part) {
    for (mdmc::Link link :
         numbering.of(relations.parts.empty() ? data.graph().links() : relations.parts[part].links,
                      relations.directed)) {
      if (two_mode && data.sides()[numbering.node(link.source)] == 1) std::swap(link.source, link.target);
      out << fmt::format("{}\t{}\t{}\t{}\n", link.source, link.target, link.weight, part + 1);
    }
  }
}

void write_attribute_matrix(std::ostream& out, const mdmc::Data& data, const Numbering& numbering) {
  std::vector<mdmc::AttributeEntry> entries = data.attributes().entries;
  if (entries.empty())
    throw mdmc::InputError(
        "the command needs {attributes}, and this network has none; give it `attributes:`");
  std::ranges::sort(entries, {}, [&](const mdmc::AttributeEntry& entry) {
    return std::pair(numbering.number(entry.node), entry.feature);
  });
  out << fmt::format("%%MatrixMarket matrix coordinate real general\n{} {} {}\n", numbering.size(),
                     data.attributes().features.size(), entries.size());
  for (const auto& [node, feature, value] : entries)
    out << fmt::format("{} {} {}\n", numbering.number(node), feature + 1, value);
}

// A cover for each step. Node n of step t is written as n + (t − 1) N.
std::vector<mdmc::Cover> read_numbered_covers(const fs::path& path, const Json& method,
                                              const Numbering& numbering, std::size_t steps) {
  std::string bytes = fs::exists(path) ? mdmc::io::read_bytes(path) : "";
  if (bytes.find_first_not_of(" \t\r\n") == std::string::npos) {
    throw mdmc::InputError(
        "it wrote nothing; to report no communities, write the line `# one community per line` alone");
  }
  const mdmc::io::Text text = mdmc::io::decode(std::move(bytes), "its output");
  std::vector<mdmc::Cover> covers(steps);
  for (const auto& labels :
       mdmc::io::parse_cover(text, cover_read_options({{"layout", method.value("layout", "communities")}}))
           .communities) {
    std::map<std::size_t, mdmc::Community> by_step;
    for (const std::string& label : labels) {
      const std::uint64_t number = mdmc::io::parse_count(label).value_or(0);
      if (number == 0 || number > steps * numbering.size())
        text.fail(fmt::format("{} is no node; nodes are the numbers from 1 to {}", mdmc::io::shown(label),
                              steps * numbering.size()));
      by_step[(number - 1) / numbering.size()].push_back(numbering.node(1 + (number - 1) % numbering.size()));
    }
    for (auto& [step, members] : by_step) covers[step].push_back(std::move(members));
  }
  return covers;
}

}  // namespace

ExternalResult run_external(const mdmc::Data& data, const ExternalCall& call,
                            std::string& errors_if_stopped) {
  constexpr std::uint64_t kLargestSeed = 2'147'483'647;  // many programs take a 32-bit int
  const PrivateFolder folder;
  Placeholders values{{"graph", (folder.path() / "graph.edges").string()},
                      {"output", (folder.path() / "output.cover").string()},
                      {"seconds", (folder.path() / "seconds.txt").string()},
                      {"seed", std::to_string(1 + call.seed % kLargestSeed)},
                      {"k", std::to_string(call.communities)}};
  const Numbering numbering(data.graph(), call.seed);
  const auto write_file = [&](const std::string& path, auto write) {
    std::ofstream out(path);
    write(out, data, numbering);
    if (!out.flush()) fail_to_write(path);
  };
  write_file(values.at("graph"), write_links);
  const bool takes_relations = call.method.takes("relations");
  if (takes_relations)
    write_file(values["relations"] = (folder.path() / "relations.tsv").string(), write_listings);
  if (call.method.takes("attributes"))
    write_file(values["attributes"] = (folder.path() / "attributes.mtx").string(), write_attribute_matrix);
  const bool by_step = takes_relations && data.relations().kind == mdmc::Relations::Kind::kSteps;
  const Json& method = call.method.parameters;
  const auto [end, peak_bytes, cpu_seconds] = run_measured(expand_command(method, values, call.config_folder),
                                                           folder, call.should_stop, &errors_if_stopped);
  if (!end.succeeded()) throw mdmc::Error("the detector " + end.describe());

  const bool writes_file = json_text(method["command"]).find("{output}") != std::string::npos;
  ExternalResult result{.seconds = end.seconds, .cpu_seconds = cpu_seconds, .peak_bytes = peak_bytes};
  try {
    result.covers = read_numbered_covers(writes_file ? fs::path(values.at("output")) : end.output, method,
                                         numbering, by_step ? data.relations().parts.size() : 1);
  } catch (const mdmc::InputError& error) {
    throw mdmc::Error(fmt::format("the detector gave no cover ({}); it {}", error.what(), end.describe()));
  }
  if (double own = 0; std::ifstream(values.at("seconds")) >> own && own >= 0)
    result.seconds = std::min(own, end.seconds);
  return result;
}

}  // namespace harness
