#include "harness/api/earlier_results.hpp"

#include <fmt/format.h>
#include <charconv>
#include <map>
#include <numeric>
#include <set>

#include "core/graph/label_order.hpp"
#include "core/io/text/fields.hpp"
#include "core/io/text/text.hpp"
#include "core/support/label_index.hpp"
#include "harness/system/json.hpp"
#include "mdmc/error.hpp"
#include "mdmc/io.hpp"

namespace harness {
namespace {

/// The rows of nodes.json.
struct NodeRows {
  /// The rows of a community's members, and of those whose main community it is.
  struct Members {
    mdmc::Community all;
    mdmc::Community main;
  };

  void add(std::string label, std::span<const std::uint64_t> numbers) {
    if (numbers.empty()) return;
    const auto row = static_cast<mdmc::NodeId>(labels.size());
    labels.push_back(std::move(label));
    for (const std::uint64_t& number : numbers) {
      Members& own = by_number[number];
      own.all.push_back(row);
      if (&number == numbers.data()) own.main.push_back(row);
    }
  }

  void append(NodeRows more) {
    const auto first = static_cast<mdmc::NodeId>(labels.size());
    std::ranges::move(more.labels, std::back_inserter(labels));
    for (const auto& [number, members] : more.by_number) {
      Members& own = by_number[number];
      for (const mdmc::NodeId row : members.all) own.all.push_back(first + row);
      for (const mdmc::NodeId row : members.main) own.main.push_back(first + row);
    }
  }

  std::vector<std::string> labels;
  std::map<std::uint64_t, Members> by_number;
};

// For whole lines as we write them, with a node on each. A JSON parser takes much longer.
std::optional<NodeRows> rows_by_lines(std::string_view text) {
  constexpr std::string_view kBeforeLabel = R"({"label": ")";
  constexpr std::string_view kBeforeNumbers = R"(", "communities": [)";
  NodeRows rows;
  std::vector<std::uint64_t> numbers;
  for (; !text.empty(); text.remove_prefix(text.find('\n') + 1)) {
    const std::string_view line = text.substr(0, text.find('\n'));
    const std::size_t label_end = line.find(kBeforeNumbers, kBeforeLabel.size());
    if (!line.starts_with(kBeforeLabel) || label_end == line.npos) return std::nullopt;
    std::string label(line.substr(kBeforeLabel.size(), label_end - kBeforeLabel.size()));
    if (label.find_first_of("\\\"") != label.npos) {
      const Json unescaped = Json::parse('"' + label + '"', nullptr, false);
      if (!unescaped.is_string()) return std::nullopt;
      label = unescaped;
    }
    numbers.clear();
    std::string_view rest = line.substr(label_end + kBeforeNumbers.size());
    while (!rest.starts_with("], ")) {
      const auto [end, fault] = std::from_chars(rest.begin(), rest.end(), numbers.emplace_back());
      if (fault != std::errc()) return std::nullopt;
      rest = {end, rest.end()};
      if (rest.starts_with(", ")) rest.remove_prefix(2);
    }
    if (rest.find('{') != rest.npos) return std::nullopt;
    rows.add(std::move(label), numbers);
  }
  return rows;
}

std::optional<NodeRows> rows_as_written(std::string_view text) {
  constexpr std::size_t kBytesPerPiece = 1U << 20U;
  if (!text.starts_with("[\n") || !text.ends_with("}\n]\n")) return std::nullopt;
  text.remove_suffix(2);
  const auto line_after = [&](std::size_t at) { return text.find('\n', at) + 1; };
  auto pieces = mdmc::Pieces(text.size() - 1, kBytesPerPiece).map([&](std::size_t first, std::size_t last) {
    return rows_by_lines(text.substr(line_after(first), line_after(last) - line_after(first)));
  });
  NodeRows rows;
  for (std::optional<NodeRows>& piece : pieces) {
    if (!piece) return std::nullopt;
    rows.append(std::move(*piece));
  }
  return rows;
}

NodeRows read_rows(const fs::path& file) {
  const std::string text = mdmc::io::read_bytes(file);
  if (std::optional<NodeRows> rows = rows_as_written(text)) return std::move(*rows);
  try {
    NodeRows rows;
    for (const Json& node : Json::parse(text))
      rows.add(plain_text(node.at("label")), node.at("communities").get<std::vector<std::uint64_t>>());
    return rows;
  } catch (const Json::exception&) {
    throw mdmc::InputError(fmt::format("{} is damaged; name the cover.tsv beside it instead", file.string()));
  }
}

/// Communities as indices into their labels, which may repeat.
struct IndexedResult {
  std::vector<std::string> labels;
  std::vector<std::string> names;
  mdmc::Cover cover;
  mdmc::Cover main;
};

IndexedResult read_indexed(const fs::path& path, const mdmc::CoverReadOptions& options) {
  const fs::path file = file_of_result(path);
  if (file.filename() == "nodes.json") {
    NodeRows rows = read_rows(file);
    IndexedResult result{std::move(rows.labels)};
    for (auto& [number, members] : rows.by_number) {
      result.names.push_back(std::to_string(number));
      result.cover.push_back(std::move(members.all));
      result.main.push_back(std::move(members.main));
    }
    return result;
  }
  mdmc::LabelledCover labelled = mdmc::read_cover(file, options);
  IndexedResult result{.names = std::move(labelled.names)};
  for (std::vector<std::string>& labels : labelled.communities) {
    mdmc::Community& members = result.cover.emplace_back(labels.size());
    std::iota(members.begin(), members.end(), result.labels.size());
    std::ranges::move(labels, std::back_inserter(result.labels));
  }
  return result;
}

// Turns the indices into the graph's nodes, and returns how many labels it lacks. Unlike `mdmc::align`, it
// keeps a community that the graph has no node of.
std::size_t find_nodes(IndexedResult& result, const mdmc::Graph& graph, const fs::path& path) {
  mdmc::LabelIndex index;
  for (mdmc::NodeId node = 0; node < graph.node_count(); ++node) index.add(graph.label(node));
  std::vector<mdmc::NodeId> nodes;
  for (const std::string& label : result.labels) nodes.push_back(index.add(label));
  for (mdmc::Cover* cover : {&result.cover, &result.main}) {
    *cover = mdmc::with_nodes_renumbered(std::move(*cover), nodes);
    for (mdmc::Community& members : *cover)
      members.erase(std::unique(members.begin(), std::ranges::lower_bound(members, graph.node_count())),
                    members.end());
  }
  if (std::ranges::all_of(result.cover, &mdmc::Community::empty))
    throw mdmc::InputError(
        fmt::format("{} has none of the graph's nodes, such as {}; name the nodes alike in both",
                    path.string(), mdmc::io::shown(graph.label(0))));
  return index.size() - graph.node_count();
}

// Names that are not all small, distinct numbers from 1 give way to the communities' places.
std::vector<std::uint32_t> numbers_of(const IndexedResult& result) {
  constexpr std::uint64_t kMostNumber = 10'000'000;
  std::vector<std::uint32_t> numbers;
  for (const std::string& name : result.names) {
    const std::uint64_t number = mdmc::io::parse_count(name).value_or(0);
    if (number > 0 && number <= kMostNumber) numbers.push_back(static_cast<std::uint32_t>(number - 1));
  }
  if (std::set(numbers.begin(), numbers.end()).size() == result.cover.size()) return numbers;
  numbers.resize(result.cover.size());
  std::iota(numbers.begin(), numbers.end(), 0U);
  return numbers;
}

}  // namespace

fs::path file_of_result(const fs::path& path) {
  if (!fs::is_directory(path)) return path;
  for (const char* name : {"nodes.json", "cover.tsv"}) {
    if (fs::exists(path / name)) return path / name;
  }
  throw mdmc::InputError(fmt::format(
      "{} has no cover.tsv; name a folder that `harness detect --out` wrote, or a cover", path.string()));
}

EarlierResult read_earlier_result(const fs::path& path, const mdmc::CoverReadOptions& options) {
  const IndexedResult result = read_indexed(path, options);
  const auto labelled = [&](const mdmc::Cover& cover) {
    mdmc::LabelledCover made;
    for (const mdmc::Community& members : cover) {
      std::vector<std::string>& labels = made.communities.emplace_back();
      for (const mdmc::NodeId member : members) labels.push_back(result.labels[member]);
    }
    return made;
  };
  EarlierResult earlier{labelled(result.cover), labelled(result.main)};
  earlier.cover.names = result.names;
  return earlier;
}

mdmc::WarmStart read_start(const fs::path& path, const mdmc::Graph& graph,
                           std::optional<mdmc::CoverLayout> layout, std::vector<std::string>& notices) {
  IndexedResult earlier = read_indexed(path, {.layout = layout, .graph = &graph});
  const std::size_t vanished = find_nodes(earlier, graph, path);
  notices.push_back(fmt::format("start from {}: {} communities; {} of its nodes have vanished", path.string(),
                                earlier.cover.size(), vanished));
  std::vector<std::uint32_t> numbers = numbers_of(earlier);
  return {std::move(earlier.cover), std::move(numbers), std::move(earlier.main)};
}

mdmc::FixedGroups read_fixed(const fs::path& path, const mdmc::Graph& graph,
                             std::optional<mdmc::CoverLayout> layout, std::vector<std::string>& notices) {
  IndexedResult groups = read_indexed(path, {.layout = layout, .graph = &graph});
  const std::size_t strangers = find_nodes(groups, graph, path);
  notices.push_back(fmt::format("fixed from {}: {} groups; {} of its nodes are not in the graph",
                                path.string(), groups.cover.size(), strangers));
  return {std::move(groups.cover), std::move(groups.names)};
}

}  // namespace harness
