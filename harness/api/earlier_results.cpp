#include "harness/api/earlier_results.hpp"

#include <fmt/format.h>
#include <charconv>
#include <map>
#include <set>

#include "core/io/text/fields.hpp"
#include "core/io/text/text.hpp"
#include "core/support/label_index.hpp"
#include "core/support/pieces.hpp"
#include "harness/system/json.hpp"
#include "mdmc/error.hpp"
#include "mdmc/io.hpp"

namespace harness {
namespace {

/// All members of a community, and those whose main community it is.
struct Members {
  std::vector<std::string> all;
  std::vector<std::string> main;
};
using MembersByNumber = std::map<std::uint64_t, Members>;

void add_node(const std::string& label, std::span<const std::uint64_t> numbers, MembersByNumber& members) {
  for (const std::uint64_t number : numbers) members[number].all.push_back(label);
  if (!numbers.empty()) members[numbers.front()].main.push_back(label);
}

// For nodes.json as we write it, with a node on each line. A JSON parser takes much longer.
std::optional<MembersByNumber> members_by_lines(std::string_view text) {
  constexpr std::string_view kBeforeLabel = R"({"label": ")";
  constexpr std::string_view kBeforeNumbers = R"(", "communities": [)";
  if (!text.starts_with("[\n") || !text.ends_with("}\n]\n")) return std::nullopt;
  MembersByNumber members;
  std::vector<std::uint64_t> numbers;
  for (text.remove_prefix(2); text != "]\n"; text.remove_prefix(text.find('\n') + 1)) {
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
    add_node(label, numbers, members);
  }
  return members;
}

MembersByNumber read_members(const fs::path& file) {
  const std::string text = mdmc::io::read_bytes(file);
  if (std::optional<MembersByNumber> members = members_by_lines(text)) return std::move(*members);
  try {
    MembersByNumber members;
    for (const Json& node : Json::parse(text))
      add_node(plain_text(node.at("label")), node.at("communities").get<std::vector<std::uint64_t>>(),
               members);
    return members;
  } catch (const Json::exception&) {
    throw mdmc::InputError(fmt::format("{} is damaged; name the cover.tsv beside it instead", file.string()));
  }
}

/// Unlike `mdmc::align`, it keeps a community that the graph has no node of.
class NodeFinder {
 public:
  explicit NodeFinder(const mdmc::Graph& graph) : node_count_(graph.node_count()) {
    for (mdmc::NodeId node = 0; node < node_count_; ++node) index_.add(graph.label(node));
  }

  mdmc::Cover cover_of(const mdmc::LabelledCover& labelled, const fs::path& path) {
    mdmc::Cover cover;
    for (const std::vector<std::string>& labels : labelled.communities) {
      mdmc::Community& members = cover.emplace_back();
      for (const std::string& label : labels) {
        if (const mdmc::NodeId node = index_.add(label); node < node_count_) members.push_back(node);
      }
    }
    mdmc::for_indices(cover.size(), 1, [&](std::size_t at) {
      std::ranges::sort(cover[at]);
      cover[at].erase(std::unique(cover[at].begin(), cover[at].end()), cover[at].end());
    });
    if (std::ranges::all_of(cover, &mdmc::Community::empty))
      throw mdmc::InputError(
          fmt::format("{} has none of the graph's nodes, such as {}; name the nodes alike in both",
                      path.string(), mdmc::io::shown(index_.labels().front())));
    return cover;
  }

  std::size_t strangers() const { return index_.size() - node_count_; }

 private:
  std::size_t node_count_;
  mdmc::LabelIndex index_;
};

// Names that are not all small, distinct numbers from 1 give way to the communities' places.
std::vector<std::uint32_t> numbers_of(const mdmc::LabelledCover& cover) {
  constexpr std::uint64_t kMostNumber = 10'000'000;
  std::vector<std::uint32_t> numbers;
  for (const std::string& name : cover.names) {
    const std::uint64_t number = mdmc::io::parse_count(name).value_or(0);
    if (number > 0 && number <= kMostNumber) numbers.push_back(static_cast<std::uint32_t>(number - 1));
  }
  if (std::set(numbers.begin(), numbers.end()).size() == cover.communities.size()) return numbers;
  numbers.resize(cover.communities.size());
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
  const fs::path file = file_of_result(path);
  if (file.filename() != "nodes.json") return {mdmc::read_cover(file, options)};
  EarlierResult earlier;
  for (auto& [number, members] : read_members(file)) {
    earlier.cover.names.push_back(std::to_string(number));
    earlier.cover.communities.push_back(std::move(members.all));
    earlier.main.communities.push_back(std::move(members.main));
  }
  return earlier;
}

mdmc::WarmStart read_start(const fs::path& path, const mdmc::Graph& graph,
                           std::optional<mdmc::CoverLayout> layout, std::vector<std::string>& notices) {
  const EarlierResult earlier = read_earlier_result(path, {.layout = layout, .graph = &graph});
  NodeFinder nodes(graph);
  mdmc::WarmStart start{nodes.cover_of(earlier.cover, path), numbers_of(earlier.cover)};
  notices.push_back(fmt::format("start from {}: {} communities; {} of its nodes have vanished", path.string(),
                                start.cover.size(), nodes.strangers()));
  if (!earlier.main.communities.empty()) start.main = nodes.cover_of(earlier.main, path);
  return start;
}

mdmc::FixedGroups read_fixed(const fs::path& path, const mdmc::Graph& graph,
                             std::optional<mdmc::CoverLayout> layout, std::vector<std::string>& notices) {
  const mdmc::LabelledCover groups = read_earlier_result(path, {.layout = layout, .graph = &graph}).cover;
  NodeFinder nodes(graph);
  mdmc::FixedGroups fixed{nodes.cover_of(groups, path), groups.names};
  notices.push_back(fmt::format("fixed from {}: {} groups; {} of its nodes are not in the graph",
                                path.string(), fixed.groups.size(), nodes.strangers()));
  return fixed;
}

}  // namespace harness
