#include "core/io/formats/formats.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "core/io/tables/rows.hpp"
#include "core/io/tables/totals.hpp"
#include "core/io/text/cells.hpp"
#include "core/io/text/fields.hpp"
#include "core/support/label_index.hpp"
#include "core/support/row_named.hpp"
#include "mdmc/error.hpp"

namespace mdmc {
namespace io {

// Each is in its format's own file.
Recognise looks_like_mpx, looks_like_vna, looks_like_npz, looks_like_dl, looks_like_pajek,
    looks_like_matrix_market, looks_like_matrix, looks_like_adjacency_list, looks_like_metis, looks_like_sif,
    looks_like_lgl, looks_like_tgf;
Parse parse_mpx, parse_vna, parse_npz, parse_node_link, parse_dl, parse_matrix, parse_adjacency_list,
    parse_sif, parse_lgl, parse_gexf, parse_edge_list, parse_gml, parse_graphml, parse_pajek,
    parse_matrix_market;

namespace {

constexpr std::array kFormats{
    FormatRow{"npz", "scipy sparse matrix", looks_like_npz, parse_npz, false, GraphFormat::kNpz},
    FormatRow{"json", "node-link JSON", looks_like_node_link, parse_node_link, false, GraphFormat::kNodeLink},
    FormatRow{"dl", "UCINET DL", looks_like_dl, parse_dl, false, GraphFormat::kDl},
    FormatRow{"mtx", "Matrix Market", looks_like_matrix_market, parse_matrix_market, false,
              GraphFormat::kMatrixMarket},
    FormatRow{"gexf", "GEXF", looks_like_gexf, parse_gexf, false, GraphFormat::kGexf},
    FormatRow{"graphml", "GraphML", looks_like_graphml, parse_graphml, false, GraphFormat::kGraphml},
    FormatRow{"vna", "VNA", looks_like_vna, parse_vna, false, GraphFormat::kVna},
    FormatRow{"mpx", "multinet", looks_like_mpx, parse_mpx, false, GraphFormat::kMpx},
    FormatRow{"pajek", "Pajek", looks_like_pajek, parse_pajek, false, GraphFormat::kPajek},
    FormatRow{"gml", "GML", looks_like_gml, parse_gml, false, GraphFormat::kGml},
    FormatRow{"adjlist", "adjacency list", looks_like_adjacency_list, parse_adjacency_list, true,
              GraphFormat::kAdjacencyList},
    FormatRow{"lgl", "LGL", looks_like_lgl, parse_lgl, true, GraphFormat::kLgl},
    FormatRow{"tgf", "TGF", looks_like_tgf, parse_tgf, true, GraphFormat::kTgf},
    FormatRow{"metis", "METIS", looks_like_metis, parse_metis, true, GraphFormat::kMetis},
    FormatRow{"matrix", "adjacency matrix", looks_like_matrix, parse_matrix, true, GraphFormat::kMatrix},
    FormatRow{"sif", "SIF", looks_like_sif, parse_sif, true, GraphFormat::kSif},
    FormatRow{"edgelist", "edge list", [](const Text&) { return true; }, parse_edge_list, false,
              GraphFormat::kEdgeList},
};

const FormatRow& format_row(GraphFormat format) {
  return *std::find_if(kFormats.begin(), kFormats.end() - 1,
                       [&](const FormatRow& row) { return row.format == format; });
}

bool names_weights(GraphFormat format) {
  constexpr std::array kNaming{GraphFormat::kEdgeList, GraphFormat::kGml,      GraphFormat::kGraphml,
                               GraphFormat::kGexf,     GraphFormat::kNodeLink, GraphFormat::kVna,
                               GraphFormat::kMpx};
  return std::ranges::count(kNaming, format) > 0;
}

GraphFile parse_as(const FormatRow& row, const Text& text, const GraphReadOptions& options) {
  if (!text.table) return row.parse(text, options);
  return row.format == GraphFormat::kEdgeList ? parse_link_columns(text, options)
                                              : row.parse(with_all_rows(text), options);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace

std::span<const FormatRow> format_table() { return kFormats; }

const FormatRow& recognise_format(const Text& text, bool by_shape) {
  return *std::find_if(kFormats.begin(), kFormats.end(), [&](const FormatRow& row) {
    return (by_shape || !row.plain_rows) && row.recognises(text);
  });
}

GraphFile parse_graph(const Text& text, const GraphReadOptions& options) {
  const bool by_shape = options.columns.empty() && options.time.empty() &&
                        (options.layer.empty() || options.layer == "none") &&
                        !text.content.starts_with(kOwnHeader);
  if (by_shape && !text.table && options.format.value_or(GraphFormat::kMatrix) == GraphFormat::kMatrix) {
    if (const std::optional<Text> plain = without_totals(text)) return parse_graph(*plain, options);
  }
  const FormatRow& likely = options.format ? format_row(*options.format) : recognise_format(text, by_shape);
  // Of the formats that only their shape tells, a matrix alone can have a header.
  const bool ruled_out = !options.format && (options.header || text.headed) && likely.plain_rows &&
                         likely.format != GraphFormat::kMatrix;
  const FormatRow& row = ruled_out ? kFormats.back() : likely;
  if (row.format != GraphFormat::kEdgeList && !options.columns.empty()) {
    text.fail(fmt::format("--columns is for edge lists, and this is {}; leave it out", row.title));
  }
  if (!names_weights(row.format) && !options.weight.empty() && options.weight != "none")
    text.fail(fmt::format("{} has no names for its weights; leave --weight out", row.title));
  GraphFile file = parse_as(row, text, options);
  file.report.format = row.format;
  file.report.notes.insert(file.report.notes.begin(), text.notes.begin(), text.notes.end());
  for (auto& [name, values] : file.attributes) values.resize(file.graph.node_count());
  return file;
}

std::size_t links_if_it_parses(Parse* parse, const Text& text) {
  try {
    return parse(text, {.distances = false}).graph.link_count();
  } catch (const InputError&) {
    return 0;
  }
}

}  // namespace io

GraphFormat graph_format_named(std::string_view name) {
  return row_named(io::format_table(), name, "format").format;
}

GraphFile read_graph(const std::filesystem::path& path, const GraphReadOptions& options) {
  return io::parse_graph(io::read_keeping_table(path, options.member, options.encoding), options);
}

std::string GraphFile::notice() const {
  std::string line = fmt::format(
      "{}, {}, {}, {}", io::format_row(report.format).title, io::counted(graph.node_count(), "node"),
      io::counted(graph.link_count(), "link"), graph.weighted() ? "weighted" : "unweighted");
  if (const auto second = static_cast<std::size_t>(std::ranges::count(sides, 1)); second > 0)
    line += fmt::format("; two modes, of {} and {} nodes", sides.size() - second, second);
  for (const std::string& change : changes()) line += "; " + change;
  return line;
}

std::vector<std::string> GraphFile::changes() const {
  std::vector<std::string> parts;
  const auto mention = [&](std::size_t count, std::string_view noun, std::string_view fate) {
    if (count > 0) parts.push_back(io::counted(count, noun).append(fate));
  };
  mention(report.directions_merged, "opposite direction", " merged");
  mention(report.repeats_merged, "repeat", " merged");
  mention(report.self_loops, "self-loop", " dropped");
  mention(report.zero_weights, "zero weight", " dropped");
  mention(report.isolated_nodes, "isolated node", "");
  parts.insert(parts.end(), report.notes.begin(), report.notes.end());
  return parts;
}

LabelledCover GraphFile::cover_from_attribute(const std::string& attribute) const {
  const auto found = attributes.find(attribute);
  if (found == attributes.end()) {
    std::vector<std::string> names;
    for (const auto& [name, values] : attributes) names.push_back(name);
    throw InputError(fmt::format("the nodes have no attribute {}; they have [{}]", io::shown(attribute),
                                 fmt::join(names, ", ")));
  }
  LabelIndex values;
  LabelledCover cover;
  for (NodeId node = 0; node < found->second.size(); ++node) {
    for (const std::string_view value : io::words_of(found->second[node], {&kListSeparator, 1})) {
      if (io::means_no_community(value)) continue;
      const std::uint32_t community = values.add(value);
      cover.communities.resize(values.size());
      cover.communities[community].push_back(graph.label(node));
    }
  }
  cover.names = std::move(values).take_labels();
  return cover;
}

}  // namespace mdmc
