// Reads a graph, finds its communities, and scores them against a node attribute.
#include <iostream>
#include <mdmc/mdmc.hpp>

int main(int count, char** words) {
  if (count != 3) {
    std::cerr << "usage: example GRAPH ATTRIBUTE\n";
    return 2;
  }
  const mdmc::GraphFile file = mdmc::read_graph(words[1]);
  const mdmc::Result result = mdmc::detect(file.graph);
  const mdmc::Cover truth = mdmc::align(file.cover_from_attribute(words[2]), file.graph).cover;
  mdmc::write_cover(std::cout, mdmc::with_labels(result.cover, file.graph));
  std::cout << "overlapping NMI " << mdmc::overlapping_nmi(result.cover, truth).max << '\n';
}
