#include "harness/api/earlier_results.hpp"

#include <fmt/format.h>
#include <map>
#include <set>

#include "core/io/text/fields.hpp"
#include "core/io/text/text.hpp"
#include "core/support/label_index.hpp"
#include "harness/system/json.hpp"
#include "mdmc/error.hpp"
#include "mdmc/io.hpp"

namespace harness {
namespace {

/// Reads nodes.json without making a tree of it.
class NodeRows final : public Json::json_sax_t {
 public:
  bool key(std::string& name) override {
    in_communities_ = name == "communities";
    first_ = true;
    return true;
  }
  bool string(std::string& label) override {
    label_ = label;
    return true;
  }
  bool number_unsigned(std::uint64_t number) override {
    if (in_communities_) {
      auto& [all, main] = members[number];
      all.push_back(label_);
      if (std::exchange(first_, false)) main.push_back(label_);
    }
    return true;
  }
  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(std::int64_t /*value*/) override { return true; }
  bool number_float(double /*value*/, const std::string& /*text*/) override { return true; }
  bool binary(Json::binary_t& /*value*/) override { return true; }
  bool start_object(std::size_t /*size*/) override { return true; }
  bool end_object() override { return true; }
  bool start_array(std::size_t /*size*/) override { return true; }
  bool end_array() override { return true; }
  bool parse_error(std::size_t /*byte*/, const std::string& /*token*/,
                   const Json::exception& /*error*/) override {
    return false;
  }

  /// By the community's number: all members, and those whose main community it is.
  std::map<std::uint64_t, std::pair<std::vector<std::string>, std::vector<std::string>>> members;

 private:
  std::string label_;
  bool in_communities_ = false;
  bool first_ = false;
};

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
      std::ranges::sort(members);
      members.erase(std::unique(members.begin(), members.end()), members.end());
    }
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
  NodeRows rows;
  if (!Json::sax_parse(mdmc::io::read_bytes(file), &rows))
    throw mdmc::InputError(fmt::format("{} is damaged; name the cover.tsv beside it instead", file.string()));
  EarlierResult earlier;
  for (auto& [number, members] : rows.members) {
    earlier.cover.names.push_back(std::to_string(number));
    earlier.cover.communities.push_back(std::move(members.first));
    earlier.main.communities.push_back(std::move(members.second));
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
