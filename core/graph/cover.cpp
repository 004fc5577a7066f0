#include "mdmc/cover.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/graph/structure.hpp"
#include "core/support/label_index.hpp"
#include "mdmc/error.hpp"

namespace mdmc {

LabelledCover with_labels(const Cover& cover, const Graph& graph) {
  LabelledCover labelled;
  labelled.communities.resize(cover.size());
  labelled.names.resize(cover.size());
  for_indices(cover.size(), 1, [&](std::size_t community) {
    std::vector<std::string>& members = labelled.communities[community];
    members.reserve(cover[community].size());
    for (const NodeId node : cover[community]) members.push_back(graph.label(node));
    labelled.names[community] = std::to_string(community + 1);
  });
  return labelled;
}

AlignedCover align(const LabelledCover& labelled, const Graph& graph) {
  LabelIndex index;
  for (NodeId node = 0; node < graph.node_count(); ++node) {
    if (index.add(graph.label(node)) != node) {
      throw InputError(
          fmt::format("two nodes of the graph are called '{}'; give each its own label", graph.label(node)));
    }
  }
  AlignedCover aligned;
  std::vector<bool> covered(graph.node_count());
  for (std::size_t position = 0; position < labelled.communities.size(); ++position) {
    Community members;
    for (const std::string& label : labelled.communities[position]) {
      const NodeId node = index.add(label);
      if (node >= graph.node_count()) continue;
      members.push_back(node);
      covered[node] = true;
    }
    if (members.empty()) continue;
    std::sort(members.begin(), members.end());
    members.erase(std::unique(members.begin(), members.end()), members.end());
    aligned.cover.push_back(std::move(members));
    aligned.names.push_back(position < labelled.names.size() ? labelled.names[position]
                                                             : std::to_string(position + 1));
  }
  aligned.missing_from_graph = index.size() - graph.node_count();
  aligned.missing_from_cover = static_cast<std::size_t>(std::count(covered.begin(), covered.end(), false));
  if (aligned.cover.empty() && aligned.missing_from_graph > 0) {
    throw InputError(
        fmt::format("the cover and the graph have no label in common (the cover has '{}', the graph '{}'); "
                    "name the nodes alike in both",
                    index.labels()[graph.node_count()], index.labels().front()));
  }
  return aligned;
}

}  // namespace mdmc
