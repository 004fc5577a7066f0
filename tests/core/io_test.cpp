#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include "core/io/covers/cover_file.hpp"
#include "core/io/formats/formats.hpp"
#include "core/io/links/repeated_links.hpp"
#include "core/support/random.hpp"
#include "mdmc/error.hpp"
#include "tests/core/graphs.hpp"

namespace mdmc {
namespace {

using namespace std::string_literals;

/// Each link as "a-b" or "a-b:weight", and each isolated node, in sorted order.
std::string sketch(const Graph& graph) {
  std::multiset<std::string> parts;
  for (const Link& link : graph.links()) {
    const std::string a = graph.label(link.source);
    const std::string b = graph.label(link.target);
    parts.insert(fmt::format("{}-{}{}", std::min(a, b), std::max(a, b),
                             graph.weighted() ? fmt::format(":{}", link.weight) : ""));
  }
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (graph.degree(node) == 0) parts.insert(graph.label(node));
  }
  return fmt::format("{}", fmt::join(parts, "|"));
}

std::string read(const std::string& bytes, const GraphReadOptions& options = {}) {
  try {
    return sketch(io::parse_graph(io::decode(bytes, "f"), options).graph);
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST(Reading, RepeatsInALargeFileAddUpAsInAMap) {
  Random random(1);
  std::vector<Link> links;
  std::map<std::pair<NodeId, NodeId>, double> directed;
  std::map<std::pair<NodeId, NodeId>, double> undirected;
  std::size_t loops = 0;
  while (links.size() < 50'000) {
    const Link link = links.emplace_back(Link{random.below(300), random.below(300), 1.0 + random.below(4)});
    loops += link.source == link.target ? 1 : 0;
    if (link.source == link.target) continue;
    directed[{link.source, link.target}] += link.weight;
    undirected[std::minmax(link.source, link.target)] += link.weight;
  }
  const io::Repeats repeats = io::merge_repeats(links, 300, true);
  EXPECT_EQ(repeats.self_loops, loops);
  EXPECT_EQ(repeats.same_direction, 50'000 - loops - directed.size());
  EXPECT_EQ(repeats.both_directions, directed.size() - undirected.size());
  std::vector<Link> expected;
  for (const auto& [ends, weight] : undirected) expected.push_back({ends.first, ends.second, weight});
  EXPECT_TRUE(links == expected);
}

TEST(Tgf, IsRecognisedWithBlanksAfterItsMark) { EXPECT_EQ(read("1 a \n2 b \n# \n1 2 \n"), "a-b"); }

std::string read_communities(const std::string& bytes, const CoverReadOptions& options = {}) {
  try {
    std::vector<std::string> lines;
    for (const auto& members : io::parse_cover(io::decode(bytes, "f"), options).communities)
      lines.push_back(fmt::format("{}", fmt::join(members, "+")));
    return fmt::format("{}", fmt::join(lines, "|"));
  } catch (const InputError& error) {
    return error.what();
  }
}

using Cases = std::vector<std::pair<std::string, std::string>>;

TEST(Reading, FilesAsPeopleSaveThem) {
  const Cases cases{
      {"900000001 900000777", "900000001-900000777"},
      {"# comment\nF# OCaml\n", "F#-OCaml"},
      {"Source,Target,Weight\nZoë,\"Li, Wei\",2.5\n", "Li, Wei-Zoë:2.5"},
      {"a;b;0,5\n", "a-b:0.5"},
      {"a b 0,5\nb c 2\n", "a-b:0.5|b-c:2"},
      {"a;b;1.234,5\nb;c;1.000\n", "a-b:1234.5|b-c:1000"},
      {"007 7\n", "007-7"},
      {"a;b;1\u00a0200,5\n", "a-b:1200.5"},
      {"```csv\n\u00a0\"a,1\"\u00a0,b\n```\n", "a,1-b"},
      {"1 2\n2 1\n1 2\n3 3\n", "1-2|3"},
      {"a b 2\nb a 2\n", "a-b:2"},
      {"a b 2\nb a 4\na b 1\n", "a-b:7"},
      {"a b\nb c\nd\n", "a-b|b-c|d"},
      {"My network\n\nfrom\tto\nNew York\tLos Angeles\n", "Los Angeles-New York"},
      {"Friends in 2024,,\n,,\nx,y,calls\na,b,3\nb,c,4\n", "a-b:3|b-c:4"},
      {"Exported from the lab\n1 2\n2 3\n", "1-2|2-3"},
      {"Id,Source,Target,Type,Weight\n0,a,b,Undirected,2\n", "a-b:2"},
      {",x,y\n0,a,b\n1,b,c\n", "a-b|b-c"},
      {"node1 node2\na b\n", "a-b"},
      {"# FromNodeId\tToNodeId\n0\t1\n1 2\n2\t3\n", "0-1|1-2|2-3"},
      {"% sym posweighted\n% 2 3 3\n1 2 4 1200000001\n2 3 5 1200000002\n", "1-2:4|2-3:5"},
      {"% bip unweighted\n1 1\n", "1-right 1"},
      {"1 2 1200000001\n2 3 1200000002\n", "1-2|2-3"},
      {"a b {'weight': 2, 'c': 'x y'}\nb c {}\n", "a-b:2|b-c:1"},
      {"#cpp,#rust\n#rust,#go\n", "#cpp-#rust|#go-#rust"},
      {"a b # the first\nb c\n", "a-b|b-c"},
      {"a,b,friend\nb,c,foe\n", "a-b|b-c"},
      {"sep=;\na,1;b\n", "a,1-b"},
      {"\xef\xbb\xbf"
       "a,b\rb,c\r\n",
       "a-b|b-c"},
      {"Creator \"x\" graph [ node [ id 1 ] node [ id 2 label \"A &amp; &euml;\" graphics [ x 1 ] ] node [ "
       "id 3 label \"A &amp; &euml;\" ]"
       " edge [ source 1 target 2 value 3.5E-4 ] edge [ source 1 target 3 value 1 ] edge [ source 1 target 3 "
       "value 1 ] ]",
       "1-A & ë (2):0.00035|1-A & ë (3):2"},
      {"<g:graphml xmlns:g='x'><g:key id='w' for='edge' "
       "attr.name='weight'><g:default>2</g:default></g:key><g:graph>"
       "<g:edge source='a' target='b'/><g:node id='a'/><g:node id='b'/></g:graph></g:graphml>",
       "a-b:2"},
      {"*Network x\n*VERTICES 4\n*arcs\n1 2\n*EdgesList\n2 3 4\n", "1-2|2-3|2-4"},
      {"*Vertices 3\n1 \"a b\" 0.1\n*Matrix\n0 2 0\n2 0 0\n0 0 0\n", "2-a b:2|3"},
      {"%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 2\n", "1-2|3"},
      {"% by hand\n%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 2\n", "1-2|3"},
      {"%%MatrixMarket matrix array real symmetric\n2 2\n0\n3\n0\n", "1-2:3"},
      {"(1, 2)\n(2, 3)\n", "1-2|2-3"},
      {"['a b', 'c', 2]\n", "a b-c:2"},
      {"time,who,whom\n20,1,2\n40,2,3\n", "1-2|2-3"},
      {"0,a,b\n1,b,c\n", "a-b|b-c"},
      {"\"X1\" \"X2\" \"X3\"\n\"1\" 0 1 0\n\"2\" 1 0 1\n\"3\" 0 1 0\n", "1-2|2-3"},
      {"4 2 1\n2 5\n1 5 3 2\n2 2\n\n", "1-2:5|2-3:2|4"},
      {"1 Red ant\n2 bee\n3\n#\n1 2 2.5\n2 3 knows\n", "3-bee:1|Red ant-bee:2.5"},
      {"1 2\n#\n2 3\n", "1-2|2-3"},
      // These have the shape of a count line, of SIF and of numbers written twice, but are plain links.
      {"3 2\n2 1\n1 3\n", "1-2|1-3|2-3"},
      {"1 pen 2\n2 pen 1\n3 ink 1\n4 ink 2\n", "1-pen:2|2-pen:1|3-ink:1|4-ink:2"},
      {"1 1.0\n1.0 1.1\n", "1-1.0|1.0-1.1"},
  };
  for (const auto& [input, expected] : cases) EXPECT_EQ(read(input), expected) << input;
  EXPECT_EQ(read("p,q,r\na,b,2\n", {.columns = {"q", "p", "r"}}), "a-b:2");
  EXPECT_EQ(read("source target\n", {.header = false}), "source-target");
  EXPECT_EQ(read("a b -1\n", {.weight = "none"}), "a-b");
}

TEST(Reading, RefusesWithTheLineAndTheCause) {
  const Cases cases{
      {"a b 1\nb c -inf\n", "f:2: the weight '-inf' is not a finite number"},
      {"a,b,1\nb,c,NaN\n", "f:2: the weight 'NaN'"},
      {"a b heavy\nb c 1\n", "f:1: the weight 'heavy'"},
      {"a\tb\t1,234\nb\tc\t5\n", "f:1: the comma"},
      {"source,target,weight\na,b,0,5\n", "f:2: this row has 4 fields"},
      {"1 2 3 4\n2 3\n", "f:2: this row has 2 fields"},
      {"1 2\n2 3\n4", "f:3: the last row"},
      {"a,b\n\"c,d\n", "f:2: a quote"},
      {"Source,Weight\na,1\n", "f: the header names no target"},
      {",a,b,c\na,0,2,0\nb,2,0,1\nc,0,1,0\nOther,2,3,1\n", "f:1: this looks like an adjacency matrix"},
      {"c,b,a,\n0,2,0,a\n1,0,2,b\n0,1,0,c\n", "f:1: this looks like an adjacency matrix"},
      {"a,b,c,name\n0,2,0,a\n2,0,1,b\n0,1,0,c\n", "f:1: this looks like an adjacency matrix"},
      {" \n", "f: the file is empty"},
      {"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01"s, "f:2: it is a binary"},
      {"\x1f\x8b\x08", "f: the gzip data is truncated"},
      {"graph [\n node [ id 1 ]\n edge [ source 1", "f:3: the file ends"},
      {"graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "f:1: no node has the id '2'"},
      {"<graphml>\n<graph><node", "f:2: the XML is truncated"},
      {"*Vertices 2000000000\n*Edges\n", "f:1: 2000000000 nodes are declared"},
      {"*Vertices 2\n*Edges\n1 3\n", "f:3: expected a node number"},
      {"My data\n%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 1\n", "f:1: expected the number"},
      {"%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n", "f:3: only 1 of the 2"},
  };
  for (const auto& [input, expected] : cases)
    EXPECT_EQ(read(input).substr(0, expected.size()), expected) << input;
}

TEST(Reading, NamesLabelsThatLookAlike) {
  const auto warns = [](const std::string& text) {
    return io::parse_graph({.content = text}, {}).notice().find("look alike") != std::string::npos;
  };
  EXPECT_TRUE(warns("Ana ANA.\n"));
  EXPECT_TRUE(warns("Jos\u00e9 Jose\u0301\n"));
  EXPECT_FALSE(warns("Jos\u00e9 Jos\u00e8\n"));
}

TEST(Reading, CoversInEachLayout) {
  const Cases cases{{"1 2 3\n3 4 5\n", "1+2+3|3+4+5"},
                    {"1\t1 \n2\t1 2 \n3\t2 \n4\t2 \n", "1+2|2+3+4"},
                    {"community,node\nx,a\nx,b\ny,b\n", "a+b|b"},
                    {"node,community\na\tz,x\nb,x\nc,y\n", "a\tz+b|c"},
                    {"a,red\nb,red\nc,blue\n", "a+b|c"},
                    {"*Vertices 3\n1\n2\n1\n", "1+3|2"},
                    {"New York\tLos Angeles\nSan José\n", "New York+Los Angeles|San José"},
                    {"circle0\t1\t2\ncircle1\t2\t3\n", "1+2|2+3"},
                    {"a: [0]\nb: [0, 1]\nc: [1]\n", "a+b|b+c"},
                    {"[[\"a\", \"b c\"],\n [\"d\"]]", "a+b c|d"},
                    {",x,y\na,0.9,0.1\nb,0.6,0.4\nc,0.2,0.8\n", "a+b|c"}};
  for (const auto& [input, expected] : cases) EXPECT_EQ(read_communities(input), expected) << input;
  EXPECT_NE(read_communities("1 2\n2 3\n").find("--layout"), std::string::npos);
  EXPECT_NE(read_communities("node,community\n,x\n,y\n").find("no row"), std::string::npos);
  EXPECT_EQ(read_communities("1 2\n2 3\n", {.layout = CoverLayout::kNodes}), "1|2");
}

TEST(Reading, FormatsAreFoundByName) {
  EXPECT_EQ(graph_format_named("mtx"), GraphFormat::kMatrixMarket);
  std::set<GraphFormat> formats;
  for (const io::FormatRow& row : io::format_table()) formats.insert(graph_format_named(row.name));
  EXPECT_EQ(formats.size(), io::format_table().size());
  EXPECT_THROW(graph_format_named("dot"), InputError);
}

// Enough links for many buckets, on nodes of which some have none and some very many.
TEST(Graph, ListsTheLinksAndNeighboursOfALargeGraphInOrder) {
  for (const auto& [nodes, weighted] :
       {std::pair(400U, true), {4096U, true}, {4096U, false}, {70001U, true}}) {
    Random random(nodes);
    std::vector<std::map<NodeId, double>> plain(nodes);
    std::vector<Link> links;
    while (links.size() < 30000) {
      const Link link{random.below(nodes), random.below(1 + random.below(nodes)),
                      weighted ? 1 + random.uniform() : 1};
      if (link.source == link.target || !plain[link.source].emplace(link.target, link.weight).second)
        continue;
      plain[link.target][link.source] = link.weight;
      links.push_back(link);
    }
    const Graph graph(nodes, links);
    auto link = graph.links().begin();
    for (NodeId node = 0; node < nodes; ++node) {
      ASSERT_EQ(graph.degree(node), plain[node].size());
      for (std::size_t at = 0; const auto& [other, weight] : plain[node]) {
        ASSERT_EQ(std::pair(graph.neighbours(node)[at], graph.weight(node, at)), std::pair(other, weight));
        ++at;
        if (other < node) continue;
        ASSERT_EQ(std::tuple(link->source, link->target, link->weight), std::tuple(node, other, weight));
        ++link;
      }
    }
  }
}

TEST(Writing, CoversOfNumbersReadBack) {
  Random random(4);
  for (int round = 0; round < 5000; ++round) {
    std::vector<std::string> labels;
    for (std::uint32_t label = 0, count = 2 + random.below(12); label < count; ++label)
      labels.push_back(std::to_string(label));
    LabelledCover cover;
    for (std::uint32_t left = 1 + random.below(8); left > 0; --left) {
      random.shuffle(labels);
      cover.communities.emplace_back(
          labels.begin(), labels.begin() + 1 + random.below(std::min<std::size_t>(labels.size(), 4)));
    }
    std::ostringstream out;
    write_cover(out, cover);
    ASSERT_EQ(io::parse_cover({.content = out.str()}, {}).communities, cover.communities) << out.str();
  }
}

TEST(Writing, WhatIsWrittenReadsBack) {
  const std::vector<std::string> pieces{"a",      "1",     "07", " ",         "\t",  ",", ";",
                                        "\"",     "#",     "%",  "é",         "<b>", "&", "\n",
                                        "source", "graph", "[",  "*Vertices", "{",   "="};
  Random random(9);
  for (int round = 0; round < 3000; ++round) {
    std::set<std::string> distinct;
    for (const std::size_t wanted = 2 + random.below(6); distinct.size() < wanted;) {
      std::string label;
      for (std::size_t left = 1 + random.below(3); left > 0; --left)
        label += pieces[random.below(round % 4 == 0 ? 3 : pieces.size())];
      if (label.find_first_not_of(" \t\n") != std::string::npos) distinct.insert(label);
    }
    std::vector<std::string> labels(distinct.begin(), distinct.end());
    random.shuffle(labels);
    std::vector<Link> links;
    Cover cover{{0}};
    for (NodeId node = 1; node < labels.size(); ++node) {
      if (node == 1 || random.below(4) > 0)
        links.push_back({random.below(node), node, round % 2 == 0 ? 1 : 0.1 + random.uniform()});
      (random.below(2) == 0 ? cover.emplace_back() : cover.back()).push_back(node);
      if (cover.size() > 1 && cover.front().back() != node && random.below(3) == 0)
        cover.front().push_back(node);
    }
    const Graph graph(labels.size(), links, labels);
    std::ostringstream edges;
    write_edge_list(edges, graph);
    ASSERT_EQ(read(edges.str()), sketch(graph)) << edges.str();
    std::ostringstream xml;
    write_graphml(xml, graph, detect(graph, {.solver = Solver::kBkn, .communities = 2, .iterations = 2}));
    ASSERT_EQ(read(xml.str()), sketch(graph)) << xml.str();
    std::ostringstream communities;
    write_cover(communities, with_labels(cover, graph));
    ASSERT_EQ(align(io::parse_cover(io::decode(communities.str(), "f"), {}), graph).cover, cover)
        << communities.str();
  }
}

}  // namespace
}  // namespace mdmc
