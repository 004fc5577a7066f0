// YAML text to a tree of settings, and `--set` on that tree.
#include <fmt/format.h>
#include <yaml-cpp/yaml.h>

#include <algorithm>
#include <set>

#include "core/io/text/fields.hpp"
#include "core/io/text/limits.hpp"
#include "harness/config/yaml.hpp"

namespace harness {
namespace {

using Kind = Setting::Kind;

class Converter {
 public:
  Converter(std::string name, bool with_lines) : name_(std::move(name)), with_lines_(with_lines) {}

  Setting convert(const YAML::Node& node, const std::string& key, const YAML::Mark& place,
                  std::size_t depth) {
    constexpr std::size_t kBytesPerValue = 100;
    Setting setting{.key = key, .origin = with_lines_ ? fmt::format("{}:{}", name_, place.line + 1) : name_};
    values_ += 1 + (key.size() + node.Scalar().size()) / kBytesPerValue;
    if (values_ > kMostConfigValues)
      setting.fail(fmt::format("with its aliases expanded, the config passes the limit of {} values",
                               kMostConfigValues));
    if (depth > mdmc::io::kDeepestNesting)
      setting.fail(fmt::format("values are nested past the limit of {} levels", mdmc::io::kDeepestNesting));
    if (node.IsScalar()) {
      setting.kind = Kind::kScalar;
      setting.scalar = node.Scalar();
    } else if (node.IsSequence()) {
      setting.kind = Kind::kList;
      for (const YAML::Node& item : node)
        setting.children.push_back(convert(item, key, item.Mark(), depth + 1));
    } else if (node.IsMap()) {
      setting.kind = Kind::kMap;
      convert_pairs(node, setting, depth);
    }
    return setting;
  }

 private:
  void convert_pairs(const YAML::Node& node, Setting& map, std::size_t depth) {
    std::set<std::string> keys;
    std::vector<Setting> merged;
    for (const auto& pair : node) {
      Setting child = convert(pair.second, pair.first.Scalar(), pair.first.Mark(), depth + 1);
      if (!keys.insert(child.key).second) child.fail("the key is given twice; keep one");
      (child.key == "<<" ? merged : map.children).push_back(std::move(child));
    }
    for (const Setting& sources : merged) {
      for (const Setting* source : sources.items()) {
        if (source->kind != Kind::kMap) source->fail("only maps can be merged");
        for (const Setting& child : source->children) {
          if (keys.insert(child.key).second) map.children.push_back(child);
        }
      }
    }
  }

  std::string name_;
  bool with_lines_;
  std::size_t values_ = 0;
};

Setting parse(const mdmc::io::Text& text, bool with_lines) {
  if (text.content.size() > kLargestConfigBytes)
    text.fail(fmt::format("it is larger than a config's limit of {} MiB; check that this is the right file",
                          kLargestConfigBytes >> 20U));
  try {
    const YAML::Node document = YAML::Load(text.content);
    return Converter(text.name, with_lines)
        .convert(document, "", document.IsNull() ? YAML::Mark() : document.Mark(), 0);
  } catch (const YAML::Exception& error) {
    text.fail(static_cast<std::size_t>(std::max(error.mark.line, 0)) + 1,
              fmt::format("this is not valid YAML ({}); indent with spaces, close all brackets, and quote "
                          "text that holds {{ }} [ ] : or #",
                          error.msg));
  }
}

void assign(Setting& target, const Setting& value) {
  const std::string key = target.key;
  target = value;
  target.key = key;
  for (Setting& item : target.children) item.key = target.kind == Kind::kList ? key : item.key;
}

std::size_t set_everywhere(Setting& tree, const std::string& key, const Setting& value) {
  std::size_t changed = 0;
  for (Setting& child : tree.children) {
    // A path with {stem} follows the network's file, and is not replaced along with it.
    const bool follows = child.scalar.find("{stem}") != std::string::npos && tree.key == "truth";
    const bool matches = tree.kind == Kind::kMap && child.key == key && !follows;
    if (matches) assign(child, value);
    changed += matches ? 1 : set_everywhere(child, key, value);
  }
  return changed;
}

bool is_named(const Setting& item, const std::string& name) {
  const Setting* const own = item.find(item.find("name") != nullptr ? "name" : "solver");
  return own != nullptr && own->scalar == name;
}

void set_path(Setting& tree, std::string_view path, const Setting& value) {
  if (path.empty()) return assign(tree, value);
  const std::string step(path.substr(0, path.find('.')));
  const std::string_view rest = path.substr(std::min(step.size() + 1, path.size()));
  if (tree.kind == Kind::kList) {
    const auto index = mdmc::io::parse_count(step);
    if (index && *index >= tree.children.size())
      value.fail(fmt::format("{} has no item {}; count from 0", tree.key, step));
    const bool selects = index || step == "*" ||
                         std::any_of(tree.children.begin(), tree.children.end(),
                                     [&](const Setting& item) { return is_named(item, step); });
    for (std::size_t at = 0; at < tree.children.size(); ++at) {
      if (!selects || index == at || step == "*" || is_named(tree.children[at], step))
        set_path(tree.children[at], selects ? rest : path, value);
    }
    return;
  }
  if (tree.kind == Kind::kScalar)
    value.fail(fmt::format("{} is a single value, and has no key '{}'", tree.key, step));
  tree.kind = Kind::kMap;
  const auto child = std::find_if(tree.children.begin(), tree.children.end(),
                                  [&](const Setting& c) { return c.key == step; });
  set_path(child != tree.children.end()
               ? *child
               : tree.children.emplace_back(Setting{.key = step, .origin = value.origin}),
           rest, value);
}

}  // namespace

Setting parse_yaml(const mdmc::io::Text& text) {
  // A second document would be ignored without a word.
  for (std::size_t at = 0; (at = text.content.find("\n---", at)) != std::string::npos; ++at) {
    const bool between_values = parse({text.name, text.content.substr(0, at)}, true).kind != Kind::kNothing;
    if (!between_values) continue;
    if (parse({text.name, text.content.substr(at)}, true).kind == Kind::kNothing) break;
    text.fail(text.line_at(at + 1), "a second YAML document begins here; keep one config in a file");
  }
  return parse(text, true);
}

void apply_override(Setting& config, const std::string& assignment,
                    const std::vector<std::string>& top_level_keys) {
  const std::size_t equals = assignment.find('=');
  const mdmc::io::Text text{"--set " + assignment, assignment.substr(equals + 1)};
  if (equals == std::string::npos || equals == 0)
    text.fail("expected KEY=VALUE, such as seed=2 or networks.0.lfr.mu=[0.1,0.2]");
  const Setting value = parse(text, false);
  std::string path = assignment.substr(0, equals);
  std::replace(path.begin(), path.end(), '[', '.');
  std::erase(path, ']');
  const bool nested_key =
      path.find('.') == std::string::npos &&
      std::find(top_level_keys.begin(), top_level_keys.end(), path) == top_level_keys.end();
  if (!nested_key || set_everywhere(config, path, value) == 0) set_path(config, path, value);
}

}  // namespace harness
