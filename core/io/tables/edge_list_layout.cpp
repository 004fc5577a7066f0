#include "core/io/tables/edge_list_layout.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <tuple>

#include "core/io/tables/plausibility.hpp"
#include "core/io/tables/table_shapes.hpp"
#include "core/io/text/column_names.hpp"
#include "core/io/text/fields.hpp"

namespace mdmc::io {
namespace {

using Fields = std::vector<std::string>;
using Sample = std::span<const Row>;
using Column = std::optional<std::size_t>;

constexpr std::size_t kMostTitles = 20;

template <class Test>
Column find_column(const Fields& names, const Test& test) {
  const auto found = std::find_if(names.begin(), names.end(), test);
  return found == names.end() ? Column() : static_cast<std::size_t>(found - names.begin());
}

bool is_number(std::string_view field) {
  return parse_number(field) || (field.find_first_not_of("0123456789.,eE+-") == std::string_view::npos &&
                                 parse_number(plain_number(field, DecimalMark::kComma).value_or("")));
}

std::size_t numbers_in(Sample rows, std::size_t column) {
  return static_cast<std::size_t>(std::count_if(rows.begin(), rows.end(), [&](const Row& row) {
    return column < row.fields.size() && is_number(row.fields[column]);
  }));
}

bool ends_recur(const Fields& fields, Sample later) {
  return std::any_of(later.begin(), later.end(), [&](const Row& row) {
    const auto ends = std::span(row.fields).first(std::min<std::size_t>(2, row.fields.size()));
    return std::find_first_of(ends.begin(), ends.end(), fields.begin(), fields.begin() + 2) != ends.end();
  });
}

bool has_known_names(const Fields& fields) {
  return find_column(fields, names_source) && find_column(fields, names_target);
}

bool is_header(const Fields& fields, Sample later) {
  if (fields.size() < 2) return false;
  if (has_known_names(fields) || (names_source(fields[0]) && is_word(fields[1], {"weight"}))) return true;
  if (names_two_kinds(fields[0], fields[1]) && !ends_recur(fields, later)) return true;
  if (fields.size() > 2 && fields[0].empty()) return true;  // above the row numbers that pandas and R write
  if (fields.size() > 2 && later.size() > 2 && !is_number(fields[0]) && numbers_rows(later) &&
      fields.size() == later.front().fields.size())
    return true;
  if (later.empty() || is_number(fields[0]) || is_number(fields[1]) || ends_recur(fields, later))
    return false;
  if (fields.size() == 2 && later.front().fields.size() == 2 && names_pair(fields[0], fields[1])) return true;
  if (fields.size() < later.front().fields.size()) return false;
  if (numbers_in(later, 0) == later.size() && numbers_in(later, 1) == later.size())
    return fields.size() == later.front().fields.size();
  // A word above a column of numbers.
  return fields.size() > 2 && !is_number(fields[2]) &&
         (names_weight(fields[2]) ||
          (numbers_in(later, 2) == later.size() && fields.size() == later.front().fields.size()));
}

bool is_title(const Fields& fields, Sample later, char separator) {
  if (later.empty()) return false;
  if (fields.size() < 2) return true;
  if (is_number(fields[0]) || ends_recur(fields, later)) return false;
  const Sample end = later.last((later.size() + 1) / 2);
  if (numbers_in(end, 0) == end.size() && numbers_in(end, 1) == end.size()) return true;
  const bool prose = fields.size() > 2 && fields.size() != later.back().fields.size() &&
                     !is_number(fields[2]) && !fields[2].starts_with('{');
  return separator == kBlanks && prose;
}

struct Preamble {
  std::size_t titles = 0;
  bool header = false;
};

Preamble find_preamble(Sample rows, char separator, std::optional<bool> header) {
  if (header == false) return {};
  // Whatever precedes a row of known column names is a title, unless it links nodes that occur later.
  for (std::size_t at = 0; at < std::min(rows.size(), kMostTitles); ++at) {
    const Fields& fields = rows[at].fields;
    const bool fits =
        at + 1 == rows.size() || separator != kBlanks || fields.size() == rows[at + 1].fields.size();
    if (has_known_names(fields) && fits && (at == 0 || !ends_recur(fields, rows.subspan(at + 1))))
      return {at, true};
    if (fields.size() >= 2 && ends_recur(fields, rows.subspan(at + 1))) break;
  }
  std::size_t at = 0;
  for (; at < std::min(rows.size() - 1, kMostTitles); ++at) {
    const Sample later = rows.subspan(at + 1);
    if (is_header(rows[at].fields, later) && !has_known_names(rows[at].fields)) return {at, true};
    if (!is_title(rows[at].fields, later, separator)) break;
  }
  return {at, header.value_or(false)};
}

// SNAP and others name the columns in the last comment before the links.
Fields names_in_comment(const Text& text, Dialect dialect) {
  Rows rows(text, dialect);
  rows.next();
  Text comment{.name = text.name, .content = std::string(rows.last_comment())};
  std::erase(comment.content, '"');
  const std::vector<Row> names = sample_rows(comment, dialect);
  return !names.empty() && names[0].fields.size() == rows.size() && named_ends(names[0].fields)
             ? names[0].fields
             : Fields();
}

std::size_t chosen_column(const Text& text, const std::string& choice, const Fields& names,
                          std::size_t width) {
  if (const Column named =
          find_column(names, [&](const std::string& name) { return lower_case(name) == lower_case(choice); }))
    return *named;
  const auto number = parse_count(choice);
  if (number && *number >= 1 && *number <= width) return *number - 1;
  text.fail(fmt::format("there is no column {}; give a number from 1 to {}, or a name from the header [{}]",
                        shown(choice), width, fmt::join(names, ", ")));
}

bool holds_timestamps(Sample rows, std::size_t column) {
  bool round = true;
  for (const Row& row : rows) {
    const std::uint64_t seconds =
        column < row.fields.size() ? parse_count(row.fields[column]).value_or(0) : 0;
    if (seconds < 600'000'000 || seconds > 2'200'000'000) return false;
    round &= seconds % 10'000 == 0;
  }
  return !round;
}

Column named_weight_column(const Fields& names, Sample links, const EdgeListLayout& layout) {
  if (const Column exact =
          find_column(names, [](std::string_view name) { return is_word(name, {"weight"}); }))
    return exact;
  const Column likely = find_column(names, names_weight);
  if (likely && *likely != layout.source && *likely != layout.target && numbers_in(links, *likely) > 0)
    return likely;
  // Otherwise it is the one column after the ends, if there is just one.
  const std::size_t last = std::max(layout.source, layout.target) + 1;
  const bool after_ends = layout.source + layout.target + 3 == 2 * last && (last == 2 || names[0].empty());
  if (names.size() != last + 1 || !after_ends || numbers_in(links, last) == 0 ||
      holds_timestamps(links, last))
    return std::nullopt;
  const bool other_meaning =
      is_word(names[last], {"time", "timestamp", "ts", "t", "date", "year", "month", "day", "id", "edgeid",
                            "key", "type", "label", "layer", "sign", "distance", "length", "cost"});
  return other_meaning ? Column() : last;
}

Column sign_column(const Fields& names, Sample links, EdgeListLayout& layout) {
  const Column column = find_column(names, [](std::string_view name) { return is_word(name, {"sign"}); });
  if (!column || *column == layout.source || *column == layout.target) return std::nullopt;
  const auto has_sign = [&](const Row& row) {
    return *column >= row.fields.size() || sign_of(row.fields[*column]);
  };
  if (std::ranges::all_of(links, has_sign)) return column;
  layout.notes.push_back(
      fmt::format("warning: column {} is not used, since its signs are not numbers, + or -", *column + 1));
  return std::nullopt;
}

Column unnamed_weight_column(const Text& text, Sample links, std::size_t width, EdgeListLayout& layout) {
  if (width > 4 && width == links.size() && numbers_in(links, width - 1) == width) {
    text.fail(
        "pass --format matrix if this is an adjacency matrix, or --columns 1,2 if each row is one link");
  }
  if (lists_neighbours(links)) {
    text.fail(
        "pass --format adjlist if each row is a node and its neighbours, or --columns 1,2 if it is one link");
  }
  const auto shorter = std::find_if(links.begin(), links.end(), [&](const Row& row) {
    return row.fields.size() > 1 && row.fields.size() < width;
  });
  if (width > 3 && shorter != links.end()) {
    text.fail(shorter->line,
              fmt::format("this row has {} fields and another {}; pass --format adjlist if each row is a "
                          "node and its neighbours; if each is one link, quote the labels that hold the "
                          "separator, or pass --columns 1,2 if none does",
                          shorter->fields.size(), width));
  }
  layout.most_fields = std::max<std::size_t>(width, 3);
  if (width > 2 && holds_timestamps(links, 2)) return std::nullopt;
  // With blanks between fields, a word here may well be half of a label, so it is refused as a weight.
  const bool remarks = layout.dialect.separator != kBlanks && links.size() > 1 && numbers_in(links, 2) == 0;
  return width > 2 && remarks ? Column() : 2;
}

// Digits in groups of three, as in 1,234,567.
bool is_grouped(std::string_view digits, char mark) {
  if (digits.size() < 5 || digits.size() % 4 == 0 || digits[0] == '0') return false;
  for (std::size_t at = 0; at < digits.size(); ++at) {
    if ((digits.size() - at) % 4 == 0 ? digits[at] != mark : digits[at] < '0' || digits[at] > '9')
      return false;
  }
  return true;
}

DecimalMark find_decimal_mark(Sample links, std::size_t column, char separator) {
  for (const Row& row : links) {
    if (column >= row.fields.size()) continue;
    const std::string& field = row.fields[column];
    const std::size_t last = field.find_last_of(".,");
    if (last != std::string::npos && !is_grouped(field, field[last]))
      return field[last] == ',' ? DecimalMark::kComma : DecimalMark::kPoint;
  }
  return separator == ',' ? DecimalMark::kPoint : DecimalMark::kUnknown;
}

// The row numbers that pandas and R write, a link's id, or its time.
bool leads_with_no_node(const Fields& names, Sample links) {
  if (names.empty()) {
    const bool words_follow =
        numbers_in(links, 1) + numbers_in(links, 2) == 0 &&
        std::any_of(links.begin(), links.end(), [&](const Row& row) {
          return row.fields.size() > 2 && ends_recur({row.fields[2], row.fields[2]}, links);
        });
    const auto small = [](const Row& row) {
      return row.fields.size() > 2 && std::max(row.fields[1].size(), row.fields[2].size()) < 8;
    };
    return (words_follow && numbers_rows(links)) ||
           (links.size() > 4 && holds_timestamps(links, 0) &&
            std::all_of(links.begin(), links.end(), small) &&
            std::any_of(links.begin(), links.end(), [&](const Row& row) {
              return ends_recur({row.fields[2], row.fields[2]}, links);
            }));
  }
  if (names.size() < 3 || names_weight(names[2])) return names[0].empty();
  return names[0].empty() || names_time(names[0]) ||
         is_word(names[0], {"unnamed", "index", "edgeid", "linkid", "row"}) ||
         (links.size() > 4 && numbers_rows(links) && shared_values(links, 0, 1) == 0 &&
          shared_values(links, 1, 2) > 0) ||
         (is_word(names[0], {"id"}) && numbers_rows(links) && links.size() > 4);
}

std::string relation_column(const GraphReadOptions& options) {
  return options.layer.empty() || options.layer == "none" ? options.time : options.layer;
}

std::vector<std::size_t> columns_without_role(const Fields& names, const GraphReadOptions& options) {
  std::vector<std::size_t> others;
  for (std::size_t at = 0; at < names.size(); ++at) {
    const auto chosen = [&](const std::string& choice) {
      return !choice.empty() &&
             (lower_case(choice) == lower_case(names[at]) || choice == std::to_string(at + 1));
    };
    if (!is_word(names[at], {"weight", "sign"}) && !chosen(options.weight) &&
        !chosen(relation_column(options)))
      others.push_back(at);
  }
  return others;
}

void mention_unused_weights(const GraphReadOptions& options, EdgeListLayout& layout) {
  for (std::size_t at = 0; options.weight.empty() && at < layout.names.size(); ++at) {
    if (names_weight(layout.names[at]) && at != layout.source && at != layout.target && at != layout.weight &&
        at != layout.relation)
      layout.notes.push_back(
          fmt::format("warning: the column {} is not used; name it with --weight if it holds the weights",
                      shown(layout.names[at])));
  }
}

void choose_columns(const Text& text, const GraphReadOptions& options, const Fields& names, Sample links,
                    EdgeListLayout& layout) {
  std::size_t width = names.size();
  for (const Row& row : links) width = std::max(width, row.fields.size());
  if (const std::string choice = relation_column(options); !choice.empty())
    layout.relation = chosen_column(text, choice, names, width);
  if (!options.columns.empty()) {
    if (options.columns.size() < 2 || options.columns.size() > 3)
      text.fail("--columns takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT");
    layout.source = chosen_column(text, options.columns[0], names, width);
    layout.target = chosen_column(text, options.columns[1], names, width);
  } else if (const auto ends = named_ends(names)) {
    std::tie(layout.source, layout.target) = *ends;
  } else if (const std::vector<std::size_t> others = columns_without_role(names, options);
             names.size() > 2 && others.size() == 2) {
    std::tie(layout.source, layout.target) = std::pair(others[0], others[1]);
  } else if (layout.relation == 1) {
    layout.target = 2;
  } else if (layout.relation == 0 || (width > 2 && leads_with_no_node(names, links))) {
    layout.source = 1;
    layout.target = 2;
  } else if (names.empty() && width > 2 && links.size() > 4 && numbers_rows(links)) {
    layout.notes.emplace_back(
        "warning: column 1 was read as nodes; if it only numbers the rows, pass --columns 2,3");
  }
  if (layout.source != 0 || layout.target != 1)
    layout.notes.push_back(fmt::format("links from columns {} and {}", layout.source + 1, layout.target + 1));
  if (layout.relation == layout.source || layout.relation == layout.target)
    text.fail("the column of --layer or --time holds the links' ends too; name another, or pass --columns");
  layout.names_two_kinds = std::max(layout.source, layout.target) < names.size() &&
                           names_two_kinds(names[layout.source], names[layout.target]);
  if (layout.source == layout.target)
    text.fail("the source and the target must be different columns; correct --columns");
  if (options.columns.empty() && layout.target < names.size() && is_word(names[layout.target], {"weight"})) {
    text.fail("the header names no target column; add it, or pass --columns");
  }
  if (layout.has_header && !names.empty() && options.columns.empty()) layout.most_fields = names.size();

  if (layout.dictionaries || layout.dynamic || options.weight == "none") return;
  if (!options.weight.empty() || options.columns.size() == 3) {
    layout.weight =
        chosen_column(text, options.weight.empty() ? options.columns[2] : options.weight, names, width);
  } else if (options.columns.empty() && (!names.empty() || layout.source == 0)) {
    layout.weight = names.empty() ? unnamed_weight_column(text, links, width, layout)
                                  : named_weight_column(names, links, layout);
  }
  if (layout.weight && layout.weight == layout.relation) layout.weight.reset();
  if (options.weight.empty() && options.columns.empty()) layout.sign = sign_column(names, links, layout);
  if (layout.sign) layout.notes.push_back(fmt::format("signs from column {}", *layout.sign + 1));
  const bool weighted = layout.weight && *layout.weight < width;
  if (weighted) {
    layout.decimal_mark = find_decimal_mark(links, *layout.weight, layout.dialect.separator);
    layout.notes.push_back(fmt::format("weights from column {}", *layout.weight + 1));
  }
  if (width > 2U + (weighted ? 1 : 0) + (layout.sign ? 1 : 0) + (layout.relation ? 1 : 0))
    layout.notes.emplace_back("other columns ignored (see --columns and --weight)");
}

// Headers that hold no usable names, or too few. The short one gets the name that it lacks.
bool has_special_first_row(const Text& text, std::vector<Row>& rows, EdgeListLayout& layout) {
  if (has_short_header(text, rows)) {
    rows.front().fields.insert(rows.front().fields.begin(), "");
    return true;
  }
  const CountLine counts = count_line(text, layout.dialect, rows);
  layout.counts_first = counts == CountLine::kYes;
  if (counts == CountLine::kPerhaps) {
    layout.notes.push_back(fmt::format(
        "warning: line {} was read as a link; if it counts the nodes and links, pass --header yes",
        rows.front().line));
  }
  return layout.counts_first || has_numbered_header(rows);
}

}  // namespace

std::optional<double> sign_of(std::string_view field) {
  if (const std::optional<double> number = parse_number(field); number && std::isfinite(*number))
    return *number > 0 ? 1 : *number < 0 ? -1 : 0;
  if (field == "-" || field.starts_with("−") || is_word(field, {"negative", "neg"})) return -1;
  if (field.empty() || field == "+" || is_word(field, {"positive", "pos"})) return 1;
  return std::nullopt;
}

std::optional<std::string> plain_number(std::string_view field, DecimalMark mark) {
  if (mark == DecimalMark::kUnknown) {
    if (is_grouped(field, ',')) return std::nullopt;
    mark = field.find(',') == std::string_view::npos ? DecimalMark::kPoint : DecimalMark::kComma;
  }
  const char decimal = mark == DecimalMark::kComma ? ',' : '.';
  const char group = mark == DecimalMark::kComma ? '.' : ',';
  std::string plain(field);
  for (const std::string_view space : {" ", "\u00a0", "\u202f"}) {  // these group digits too
    for (std::size_t at = 0; (at = plain.find(space, at)) != std::string::npos; ++at)
      plain.replace(at, space.size(), 1, group);
  }
  if (is_grouped(std::string_view(plain).substr(0, plain.find(decimal)), group)) {
    std::erase(plain, group);
  } else {
    plain = field;
  }
  std::replace(plain.begin(), plain.end(), ',', '.');
  return plain;
}

EdgeListLayout edge_list_layout(const Text& text, const GraphReadOptions& options) {
  EdgeListLayout layout;
  layout.dialect = guess_dialect(text);
  layout.two_mode = text.content.starts_with("% bip ");
  layout.dynamic = text.content.starts_with("% sym dynamic") || text.content.starts_with("% asym dynamic") ||
                   text.content.starts_with("% bip dynamic");
  std::vector<Row> rows = sample_rows(text, layout.dialect);
  if (rows.empty()) text.fail("it holds only comments and empty rows; check that this is the right file");

  const bool names_chosen = std::any_of(options.columns.begin(), options.columns.end(),
                                        [](const std::string& c) { return !parse_count(c); });
  const auto names_relation = [&](const std::string& name) {
    return lower_case(name) == lower_case(relation_column(options)) && !name.empty() && !parse_count(name);
  };
  const bool relation_named = find_column(rows.front().fields, names_relation).has_value();
  const Fields commented = names_in_comment(text, layout.dialect);
  const Preamble preamble =
      options.header != false && has_special_first_row(text, rows, layout)
          ? Preamble{0, true}
          : find_preamble(rows, layout.dialect.separator,
                          ((names_chosen || relation_named) && commented.empty()) || text.headed
                              ? true
                              : options.header);
  const Sample links = Sample(rows).subspan(preamble.titles + (preamble.header ? 1 : 0));
  if (links.empty())
    text.fail(rows.back().line, "no links follow this header; if it is a link itself, pass --header no");
  layout.first_line = links.front().line;
  layout.has_header = preamble.header;
  if (preamble.titles > 0)
    layout.notes.push_back(fmt::format("title skipped up to line {}", rows[preamble.titles - 1].line));
  if (preamble.header) layout.notes.push_back(fmt::format("line {} is a header", rows[preamble.titles].line));
  layout.dictionaries = links.front().fields.size() > 2 && links.front().fields[2].starts_with('{');
  layout.weight_key = fmt::format("'{}':", options.weight.empty() ? "weight" : options.weight);
  const Fields& first = links.front().fields;
  if (!layout.dictionaries && layout.dialect.separator == kBlanks && first.back().ends_with('}') &&
      find_column(first, [](std::string_view field) { return field.starts_with('{'); }) > 2)
    text.fail(layout.first_line,
              "labels hold spaces, so a link's two cannot be told apart; save it with tabs between them, as "
              "write_edgelist does with delimiter='\\t'");
  if (options.columns.empty() && !options.header &&
      describes_nodes(rows.front().fields, Sample(rows).subspan(1)))
    text.fail(rows.front().line,
              "this is a table of nodes; give the table of links, or pass --columns 1,2 if it is one");
  const std::size_t above = rows.size() - links.size();
  if (options.columns.empty() && above > 0 && repeats_header(rows[above - 1].fields, links)) {
    text.fail(rows[above - 1].line,
              "this looks like an adjacency matrix; leave only a square table of numbers, with the same "
              "labels in the same order above and beside it");
  }
  const Fields names = !preamble.header      ? commented
                       : layout.counts_first ? Fields()
                                             : rows[preamble.titles].fields;
  choose_columns(text, options, layout.names = names, links, layout);
  mention_unused_weights(options, layout);
  const auto more = [&] {
    constexpr std::size_t kMostRows = 100'000;
    std::vector<Row> many;
    for (Rows all(text, layout.dialect); many.size() < kMostRows && all.next();) {
      if (all.line() >= layout.first_line)
        many.push_back({{all.fields().begin(), all.fields().end()}, all.line()});
    }
    return many;
  };
  if (options.columns.empty() && !options.format && !named_ends(names) && !layout.dictionaries &&
      !text.content.starts_with('%'))
    check_ends(text, links, more, layout);
  return layout;
}

EdgeListLayout layout_of_table(const Text& text, const GraphReadOptions& options,
                               const std::vector<std::string>& names, std::span<const Row> rows) {
  EdgeListLayout layout{.has_header = true, .names = names};
  if (names.size() < 2) text.fail("links need two columns; add the other end");
  if (rows.empty()) return layout;
  choose_columns(text, options, names, rows, layout);
  // Naming the ends does not drop a column that is called weight or sign.
  if (options.columns.size() == 2 && options.weight.empty()) {
    layout.weight = find_column(names, [](std::string_view name) { return lower_case(name) == "weight"; });
    layout.sign = sign_column(names, rows, layout);
  }
  std::erase_if(layout.notes, [](const std::string& note) { return !note.starts_with("warning"); });
  if (layout.weight && options.weight.empty() && lower_case(names[*layout.weight]) != "weight")
    layout.notes.push_back(fmt::format("weights from the column {}", shown(names[*layout.weight])));
  mention_unused_weights(options, layout);
  if (options.columns.empty() && !named_ends(names) && names.size() > 3)
    layout.notes.push_back(
        fmt::format("the links lead from {} to {}; pass --columns if other columns hold their ends",
                    shown(names[layout.source]), shown(names[layout.target])));
  if (options.columns.empty() && !named_ends(names))
    check_ends(
        text, rows, [&] { return std::vector(rows.begin(), rows.end()); }, layout);
  if (layout.names_two_kinds && !options.two_mode && shared_values(rows, layout.source, layout.target) > 0)
    layout.notes.emplace_back(kTwoKindsWarning);
  return layout;
}

std::string_view dictionary_value(std::string_view row, std::string_view key) {
  const std::size_t at = row.find(key);
  if (at == std::string_view::npos) return {};
  row.remove_prefix(at + key.size());
  row = trim(row.substr(0, row.find_first_of(",})")));
  return row.substr(row.find('(') + 1);
}

}  // namespace mdmc::io
