#include "harness/api/node_rows.hpp"

#include <fmt/format.h>

#include <charconv>
#include <optional>
#include <span>

#include "core/io/formats/formats.hpp"
#include "core/io/text/text.hpp"
#include "core/support/large_pages.hpp"
#include "harness/system/json.hpp"
#include "mdmc/error.hpp"

namespace harness {
namespace {

void add_node(std::string label, std::span<const std::uint64_t> numbers, NodeRows& rows) {
  if (numbers.empty()) return;
  const auto row = static_cast<mdmc::NodeId>(rows.labels.size());
  rows.labels.push_back(std::move(label));
  for (const std::uint64_t& number : numbers) {
    NodeRows::Members& own = rows.by_number[number];
    own.all.push_back(row);
    if (&number == numbers.data()) own.main.push_back(row);
  }
}

void append_rows(NodeRows more, NodeRows& rows) {
  const auto first = static_cast<mdmc::NodeId>(rows.labels.size());
  std::ranges::move(more.labels, std::back_inserter(rows.labels));
  for (const auto& [number, members] : more.by_number) {
    NodeRows::Members& own = rows.by_number[number];
    for (const mdmc::NodeId row : members.all) own.all.push_back(first + row);
    for (const mdmc::NodeId row : members.main) own.main.push_back(first + row);
  }
}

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
      std::optional<std::string> unescaped = mdmc::io::unescaped_json('"' + label + '"');
      if (!unescaped) return std::nullopt;
      label = std::move(*unescaped);
    }
    numbers.clear();
    std::string_view rest = line.substr(label_end + kBeforeNumbers.size());
    while (!rest.starts_with("], ")) {
      const auto [end, fault] =
          std::from_chars(rest.data(), rest.data() + rest.size(), numbers.emplace_back());
      if (fault != std::errc()) return std::nullopt;
      rest.remove_prefix(static_cast<std::size_t>(end - rest.data()));
      if (rest.starts_with(", ")) rest.remove_prefix(2);
    }
    if (rest.find('{') != rest.npos) return std::nullopt;
    add_node(std::move(label), numbers, rows);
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
  std::size_t count = 0;
  for (const std::optional<NodeRows>& piece : pieces) {
    if (!piece) return std::nullopt;
    count += piece->labels.size();
  }
  NodeRows rows;
  mdmc::reserve_to_fill(rows.labels, count);
  for (std::optional<NodeRows>& piece : pieces) append_rows(std::move(*piece), rows);
  return rows;
}

}  // namespace

NodeRows read_node_rows(const fs::path& file) {
  const std::string text = mdmc::io::read_bytes(file);
  if (std::optional<NodeRows> rows = rows_as_written(text)) return std::move(*rows);
  try {
    NodeRows rows;
    for (const Json& node : Json::parse(text))
      add_node(plain_text(node.at("label")), node.at("communities").get<std::vector<std::uint64_t>>(), rows);
    return rows;
  } catch (const Json::exception&) {
    throw mdmc::InputError(fmt::format("{} is damaged; name the cover.tsv beside it instead", file.string()));
  }
}

}  // namespace harness
