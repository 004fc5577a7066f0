// Files that are read on all threads must give what they give row by row.
#include "core/io/tables/plain_rows.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <array>

#include "core/io/formats/formats.hpp"
#include "core/support/random.hpp"
#include "mdmc/error.hpp"
#include "tests/core/graphs.hpp"

namespace mdmc {
namespace {

using namespace std::string_literals;

// Plain rows are read in pieces on several threads, and a comment at the end turns that off.
void expect_as_row_by_row(const std::string& rows, GraphFormat format = GraphFormat::kEdgeList,
                          GraphReadOptions options = {}) {
  options.format = format;
  const auto outcome = [&](const std::string& text) {
    try {
      const GraphFile file = io::parse_graph(io::decode(text, "f"), options);
      std::string found =
          fmt::format("{} repeats, weighted: {}\n", file.report.repeats_merged, file.graph.weighted());
      for (const auto& [source, target, weight] : file.graph.links())
        found += fmt::format("{} {} {}\n", source, target, weight);
      for (NodeId node = 0; node < file.graph.node_count(); ++node) found += file.graph.label(node) + "\n";
      for (const Relation& part : file.relations.parts) {
        for (const auto& [source, target, weight] : part.links)
          found += fmt::format("{} {} {} {}\n", part.name, source, target, weight);
      }
      return found;
    } catch (const InputError& error) {
      return std::string(error.what());
    }
  };
  EXPECT_TRUE(outcome(rows) == outcome(rows + "% the end\n")) << rows.substr(rows.size() - 40);
}

TEST(EdgeList, ManyRowsWithLayersOrTimesReadAsAnyOthers) {
  Random random(1);
  for (const char* label : {"{}", "user{}"}) {
    std::string rows = "source,target,when\n";
    for (std::size_t row = 0; rows.size() < 400'000; ++row) {
      rows += fmt::format(fmt::runtime(label), random.below(300)) + fmt::format(",{},", random.below(300));
      rows += fmt::format("{}\n", row < 20'000 ? row / 7000 : random.below(5));
    }
    for (const char* last : {"", "1,2,soon\n", "1,2,\n"}) {
      expect_as_row_by_row(rows + last, GraphFormat::kEdgeList, {.layer = "when"});
      expect_as_row_by_row(rows + last, GraphFormat::kEdgeList, {.time = "when"});
      expect_as_row_by_row("% sym\n" + rows + last, GraphFormat::kEdgeList,
                           {.directed = true, .layer = "when"});
    }
  }
}

TEST(EdgeList, ManyPlainRowsReadAsAnyOthers) {
  Random random(1);
  for (const char* label : {"{}", "user {}", "\"a\t{}\"", "{}000000000"}) {
    for (const bool weighted : {false, true}) {
      const auto one_of = [&](std::size_t count) {
        return fmt::format(fmt::runtime(label), random.below(count));
      };
      std::string rows;
      while (rows.size() < 400'000) {
        rows += one_of(300) + "\t" + one_of(random.below(2) == 0 ? 300 : 99'999);
        rows += weighted ? fmt::format("\t{}.5\n", random.below(9)) : "\n";
      }
      const io::Text text = io::decode(rows, "f");
      const io::EdgeListLayout layout = io::edge_list_layout(text, {});
      io::Rows first(text, layout.dialect);
      first.next();
      ASSERT_TRUE(io::read_plain_rows(first, layout, {}));
      for (const char* last : {"", "007\t7\n", "12345678\t1\n", "5\n", "1\t400\t0\n", "1\t400\t1e-3\n"})
        expect_as_row_by_row(rows + last);
      expect_as_row_by_row(rows, GraphFormat::kEdgeList, {.sort_nodes = true});
    }
  }
}

TEST(EdgeList, RowsWithFurtherColumnsReadAsAnyOthers) {
  struct Kind {
    const char* header;
    const char* row;  // of source, target and weight
    GraphReadOptions options = {};
  };
  Random random(1);
  for (const auto& [header, row, options] :
       std::vector<Kind>{{"", "{0} {1} {2} 1700000000\n"},
                         {"", "{0}\t{1}\t{2}\n", {.weight = "none"}},
                         {"", "{0} {1} {{}}\n"},
                         {"", "n{0} n{1} {{'year': 1999, 'weight': np.float64({2})}}\n"},
                         {"source,target,day,weight\n", "{0},{1},1 May,{2}\n"},
                         {"weight;target;kind;source\n", "{2};\"n {1}\";call;n {0}\n"}}) {
    const auto row_with = [form = fmt::runtime(row), &random](const char* weight) {
      return fmt::format(form, random.below(900), random.below(900), weight);
    };
    std::string rows = header;
    while (rows.size() < 300'000) rows += row_with(random.below(2) == 0 ? "2.5" : "4");
    const io::Text text = io::decode(rows, "f");
    const io::EdgeListLayout layout = io::edge_list_layout(text, options);
    io::Rows first(text, layout.dialect);
    while (first.line() < layout.first_line) first.next();
    EXPECT_TRUE(io::read_plain_rows(first, layout, options)) << row;
    for (const std::string& last : {""s, row_with("0"), row_with("-1"), row_with(""), row_with("1,5"),
                                    row_with("\"3"), "1 2\n"s, "1 2 {'weight': 3}\n"s, "1 2 {'weight': 3\n"s})
      expect_as_row_by_row(rows + last, GraphFormat::kEdgeList, options);
  }
}

TEST(Metis, ManyListsReadAsAnyOthers) {
  constexpr std::size_t kNodes = 30'000;
  for (const bool weighted : {false, true}) {
    // A path through the even nodes, so that every other line lists none.
    std::string lists;
    for (std::size_t node = 1; node <= kNodes; ++node) {
      lists += weighted ? "7" : "";
      for (const std::size_t other : {node - 2, node + 2}) {
        if (node % 2 == 0 && other > 0 && other <= kNodes)
          lists += weighted ? fmt::format(" {} {}", other, node + other) : fmt::format("{} ", other);
      }
      lists += '\n';
    }
    EXPECT_TRUE(io::read_numbered_lists(lists, {kNodes, weighted ? 1U : 0U, weighted, weighted}));
    for (const std::size_t nodes : {kNodes - 1, kNodes, kNodes + 1}) {
      for (const char* last : {"", "\n\n", "7\n", "7 0 1\n", "7 1\n", "7 1 0\n", "x\n"}) {
        expect_as_row_by_row(
            fmt::format("{} {} {}\n{}{}", nodes, kNodes / 2 - 1, weighted ? 11 : 0, lists, last),
            GraphFormat::kMetis);
      }
    }
  }
}

TEST(Reading, ManyNumberedRowsReadAsAnyOthers) {
  constexpr int kRows = 40'000;
  Random random(1);
  for (const std::string weight : {"", " 2.5"}) {
    std::string rows;
    for (int row = 1; row < kRows; ++row)
      rows += fmt::format("{} {}{}\n", 1 + random.below(900), 1 + random.below(900), weight);
    const io::Text text = io::decode(rows, "f");
    io::Rows first(text, {});
    first.next();
    ASSERT_TRUE(io::read_numbered_rows(first, 900, !weight.empty()));
    for (const std::string& last :
         {"7 901" + weight, "0 1" + weight, "902 1" + weight, "7 901 0"s, "7 901"s}) {
      for (const int declared : {kRows, kRows - 1}) {
        expect_as_row_by_row(fmt::format("%%MatrixMarket matrix coordinate {} general\n901 901 {}\n{}{}\n",
                                         weight.empty() ? "pattern" : "real", declared, rows, last),
                             GraphFormat::kMatrixMarket);
      }
      for (const char* arcs : {"", "*Arcs\n900 901\n"})
        expect_as_row_by_row(fmt::format("*Vertices 901\n1 a\n{}*Edges\n{}{}\n", arcs, rows, last),
                             GraphFormat::kPajek);
    }
  }
}

TEST(EdgeList, AnOddLastRowReadsAsAnyOther) {
  const std::array marks{"a", "b", "1",   "1.0", " ", "\t",       ",", "\"",
                         "#", "%", "```", "(",   ")", "\xc2\xa0", "\n"};
  Random random(seed_for(1));
  const auto noise = [&] {
    std::string text;
    for (std::size_t left = random.below(4); left > 0; --left) text += marks[random.below(marks.size())];
    return text;
  };
  for (const char separator : {' ', '\t', ','}) {
    std::string rows;
    for (int row = 0; row < 12; ++row) rows += fmt::format("{}{}{}\n", row, separator, row + 1);
    for (int turn = 0; turn < 3000; ++turn) expect_as_row_by_row(rows + noise() + separator + noise() + "\n");
  }
}

}  // namespace
}  // namespace mdmc
