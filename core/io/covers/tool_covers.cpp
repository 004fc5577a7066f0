#include "core/io/covers/tool_covers.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "core/io/covers/cover_builder.hpp"
#include "core/io/formats/formats.hpp"
#include "core/io/tables/rows.hpp"
#include "core/io/text/fields.hpp"

namespace mdmc::io {
namespace {

using Read = std::optional<LabelledCover>;

// The last comment names the columns, or in a CSV file the header does. Of a tree, the top modules are taken.
// A node is in the modules of all its states.
Read from_infomap(const Text& text) {
  const bool table = text.content.starts_with("path,");
  Rows rows(text, {.separator = table ? ',' : kBlanks});
  if ((!table && !text.content.starts_with('#')) || !rows.next()) return std::nullopt;
  const std::vector<std::string_view> names =
      table ? words_of(rows.raw(), ",") : words_of(rows.last_comment(), " :");
  const bool tree = names.size() > 2 && names[0] == "path" && names[1] == "flow";
  if ((!tree && (names.size() < 3 || names[2] != "flow")) || (table && !rows.next())) return std::nullopt;
  // From the end, since a name may hold spaces without quotes.
  const auto named = std::ranges::find_if(names, [](std::string_view name) {
    return is_word(name, {"nodeid", "physicalid"});
  });
  const std::size_t from_end = named != names.end() ? static_cast<std::size_t>(names.end() - named)
                               : tree               ? 1
                                                    : 0;
  CoverBuilder cover;
  do {
    if (rows[0].starts_with('*')) break;  // an .ftree goes on with links
    if (rows.size() < std::max<std::size_t>(3, from_end))
      rows.fail("the row is shorter than Infomap writes them; check whether the file is truncated");
    cover.add(rows[from_end == 0 ? 0 : rows.size() - from_end],
              tree ? rows[0].substr(0, rows[0].find(':')) : rows[1]);
  } while (rows.next());
  return std::move(cover).finish();
}

// Reads the list whose [ is at `at`, and moves past its ].
std::optional<std::vector<std::string>> read_list(std::string_view text, std::size_t& at) {
  std::vector<std::string> items;
  for (++at; (at = text.find_first_not_of(" \t\n,", at)) != kNowhere;) {
    if (text[at] == ']') {
      ++at;
      return items;
    }
    const bool quoted = text[at] == '"' || text[at] == '\'';
    std::size_t end = quoted ? at + 1 : text.find_first_of(" \t\n,[]", at);
    while (quoted && end < text.size() && text[end] != text[at]) end += text[end] == '\\' ? 2 : 1;
    if (end >= text.size() || end == at) break;
    items.emplace_back(quoted ? text.substr(at + 1, end - at - 1) : text.substr(at, end - at));
    if (quoted && items.back().find('\\') != kNowhere)
      items.back() = unescaped_json(text.substr(at, end + 1 - at)).value_or(items.back());
    at = quoted ? end + 1 : end;
  }
  return std::nullopt;
}

Read from_json(const Text& text) {
  const std::string_view content = text.content;
  const std::size_t key = content.starts_with('{') ? content.find("\"communities\"") : 0;
  std::size_t at = content.find_first_not_of(" \t\n:", key == 0 || key == kNowhere ? key : key + 13);
  if (at == kNowhere || content[at] != '[') return std::nullopt;
  CoverBuilder cover;
  std::size_t count = 0;
  for (++at; (at = content.find_first_not_of(" \t\n,", at)) != kNowhere && content[at] == '[';) {
    const auto members = read_list(content, at);
    if (!members)
      text.fail("a list of members is not closed, or holds lists; check whether the file is truncated");
    ++count;
    for (const std::string& member : *members) cover.add(member, std::to_string(count));
  }
  if (count == 0) return std::nullopt;
  if (at == kNowhere || content[at] != ']')
    text.fail("the list of communities is not closed; check whether the file is truncated");
  return std::move(cover).finish();
}

// Each line is a list of members, perhaps after its name. Or it is a node and its communities.
Read from_lists(const Text& text) {
  if (text.content.find('[') > text.content.find('\n')) return std::nullopt;
  CoverBuilder by_community;
  CoverBuilder by_node;
  LabelIndex items;
  std::size_t count = 0;
  for (const std::string_view line : words_of(text.content, "\n")) {
    std::size_t at = line.find('[');
    if (at == kNowhere) return std::nullopt;
    const std::vector<std::string_view> name = words_of(line.substr(0, at), " \t,:\"");
    const auto members = read_list(line, at);
    if (!members || name.size() > 1 || line.find_first_not_of(" \t\"", at) != kNowhere) return std::nullopt;
    ++count;
    for (const std::string_view member : *members) {
      items.add(member);
      by_community.add(member, name.empty() ? std::to_string(count) : std::string(name[0]));
      if (!name.empty()) by_node.add(name[0], member);
    }
  }
  LabelledCover nodes_first = std::move(by_node).finish();
  // There are fewer communities than nodes.
  return items.size() < count && !nodes_first.communities.empty() ? nodes_first
                                                                  : std::move(by_community).finish();
}

// Python prints communities as sets, frozensets or tuples, in a list or one on each line. They become lists.
Read from_printed_sets(const Text& text) {
  const std::string_view start = trim(std::string_view(text.content).substr(0, 16));
  const std::size_t opened = start.find_first_not_of("[(");
  if (opened > 2 || !(start[opened] == '{' || start.substr(opened).starts_with("frozenset") ||
                      start.starts_with("[(") || start.starts_with("([")))
    return std::nullopt;
  Text lists{.name = text.name};
  char quote = 0;
  std::string_view rest = text.content;
  for (std::size_t wrapped = 0; !rest.empty(); rest.remove_prefix(1)) {
    for (const std::string_view call : {"frozenset(", "np.int64(", "np.int32(", "np.str_("}) {
      if (quote != 0 || !rest.starts_with(call) || rest.size() == call.size()) continue;
      rest.remove_prefix(call.size());
      ++wrapped;
    }
    const char c = rest.front();
    if (c == quote || (quote == 0 && (c == '"' || c == '\''))) quote = quote == 0 ? c : '\0';
    if (quote == 0 && c == ':') return std::nullopt;  // a dict
    if (quote == 0 && c == ')' && wrapped > 0) {
      --wrapped;
    } else {
      lists.content += quote != 0 ? c : c == '{' || c == '(' ? '[' : c == '}' || c == ')' ? ']' : c;
    }
  }
  const Read nested = from_json(lists);
  return nested ? nested : from_lists(lists);
}

// GMT has a name and a description before the members, and SNAP's circles have a name.
Read from_named_sets(const Text& text) {
  CoverBuilder cover;
  LabelIndex names;
  std::size_t count = 0;
  for (Rows rows(text, {.separator = '\t'}); rows.next();) {
    const auto has_space = [](std::string_view field) { return field.find(' ') != kNowhere; };
    const bool described =
        rows.size() > 2 && rows[0].find("://") == kNowhere &&
        (lower_case(text.name).find(".gmt") != kNowhere || rows[1].find("://") != kNowhere ||
         rows[1].empty() || is_word(rows[1], {"na", "null", "none"}) ||
         (rows.size() > 4 && has_space(rows[1]) &&
          std::ranges::none_of(std::span(rows.fields()).subspan(2), has_space)));
    const bool circle = rows.size() > 1 && is_word(rows[0], {"circle"}) && !is_word(rows[1], {"circle"});
    if ((!described && !circle) || names.add(rows[0]) != count++) return std::nullopt;
    for (const std::string_view member : std::span(rows.fields()).subspan(described ? 2 : 1))
      cover.add(member, rows[0]);
  }
  return count == 0 ? Read() : std::move(cover).finish();
}

// Below a header, each node has 0s and 1s, or shares that add up to 1. It joins the communities where it has
// over a half, or else its best one.
Read from_columns(const Text& text) {
  Rows rows(text, guess_dialect(text));
  if (!rows.next() || rows.size() < 3) return std::nullopt;
  const std::vector<std::string> names(rows.fields().begin(), rows.fields().end());
  const auto single = [](const std::string& name) {
    return name.find_first_of("0123456789") == kNowhere &&
           is_word(name, {"community", "cluster", "group", "module", "class"});
  };
  if (parse_number(names[0]) || std::any_of(names.begin(), names.end(), single)) return std::nullopt;
  CoverBuilder cover;
  std::size_t count = 0;
  for (std::vector<double> shares; rows.next(); ++count, shares.clear()) {
    for (const std::string_view field : std::span(rows.fields()).subspan(1))
      shares.push_back(lower_case(field) == "true"    ? 1
                       : lower_case(field) == "false" ? 0
                                                      : parse_number(field).value_or(-1));
    const bool flags =
        std::all_of(shares.begin(), shares.end(), [](double share) { return share == 0 || share == 1; });
    if (rows.size() != names.size() || *std::min_element(shares.begin(), shares.end()) < 0 ||
        !(flags || std::abs(std::accumulate(shares.begin(), shares.end(), 0.0) - 1) < 0.02))
      return std::nullopt;
    const double best = *std::max_element(shares.begin(), shares.end());
    for (std::size_t at = 0; at < shares.size(); ++at) {
      if (shares[at] > 0 && (shares[at] > 0.5 || shares[at] == best)) cover.add(rows[0], names[at + 1]);
    }
  }
  return count > 2 ? std::move(cover).finish() : Read();
}

}  // namespace

std::optional<std::vector<std::string>> printed_list(std::string_view cell) {
  if (!cell.starts_with('[') && !(cell.starts_with('{') && cell.ends_with('}'))) return std::nullopt;
  std::string list(cell);
  if (list.front() == '{') list.back() = ']';
  std::size_t at = 0;
  auto items = read_list(list, at);
  return at == list.size() ? std::move(items) : std::nullopt;
}

std::optional<LabelledCover> parse_tool_cover(const Text& text) {
  for (const auto parse :
       {from_infomap, from_printed_sets, from_json, from_lists, from_named_sets, from_columns}) {
    if (Read cover = parse(text); cover && !cover->communities.empty()) return cover;
  }
  return std::nullopt;
}

}  // namespace mdmc::io
